#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "core/posterior/ratio_profile.h"
#include "glue.h"

namespace {

using Doubles = std::vector<double>;
using Rcpp::Named;

// Empty if the `list` has no such element.
Doubles doubles(const Rcpp::List& list, const char* name) {
  return list.containsElementNamed(name) ? Rcpp::as<Doubles>(list[name])
                                         : Doubles();
}

std::vector<int> from_zero(SEXP positions) {
  auto codes = Rcpp::as<std::vector<int>>(positions);
  for (int& code : codes) --code;
  return codes;
}

std::vector<const int*> integer_views(const Rcpp::List& vectors) {
  std::vector<const int*> views;
  for (SEXP one : vectors) views.push_back(INTEGER(one));
  return views;
}

nsbm::Term read_term(const Rcpp::List& given) {
  nsbm::Term term{given.containsElementNamed("values"), given["log_ratio"],
                  doubles(given, "share"), doubles(given, "values"),
                  doubles(given, "own")};
  (term.is_number ? term.values : term.own).resize(term.share.size());
  return term;
}

std::vector<nsbm::Term> read_terms(const Rcpp::List& given) {
  std::vector<nsbm::Term> terms;
  for (const Rcpp::List term : given) terms.push_back(read_term(term));
  return terms;
}

// `sized` names an element that has a value for each product.
nsbm::RatioProducts read_products(const Rcpp::List& given, const char* sized) {
  return {static_cast<std::size_t>(Rf_xlength(given[sized])),
          integer_views(given["above"]), integer_views(given["below"])};
}

nsbm::StrataShape read_strata(const Rcpp::List& strata) {
  return {nsbm::glue::strata_view(strata),
          read_products(strata["reads"], "cell"),
          read_products(strata["writes"], "cell")};
}

nsbm::RatioData read_data(const std::vector<nsbm::Term>& terms,
                          const Rcpp::List& strata, const Rcpp::List& groups) {
  const Rcpp::List unseen = groups["unseen"];
  nsbm::RatioData data{
      read_strata(strata),
      {from_zero(groups["stratum"]), from_zero(groups["label"]),
       Rcpp::as<std::vector<int>>(groups["width"]),
       Rcpp::as<std::vector<int>>(groups["corner"]), from_zero(groups["table"]),
       from_zero(unseen["from"]), from_zero(unseen["to"]),
       doubles(groups, "sent"), doubles(groups, "received"),
       doubles(groups, "blocks"), doubles(unseen, "weight")},
      read_products(unseen, "weight"),
      {}};
  if (!groups.containsElementNamed("named")) return data;
  const Rcpp::List named = groups["named"];
  for (const nsbm::Term& term : terms) data.observed.emplace_back(term.kinds());
  read_products(named, "weight")
      .add_slopes(doubles(named, "weight"), 1, data.observed);
  return data;
}

nsbm::RatioOptions read_options(const Rcpp::List& options) {
  const Doubles range = doubles(options, "log_range");
  return {options["ratio_sd"],           options["category_sd"],
          std::min(-range[0], range[1]), options["margin_tolerance"],
          options["least_slope"],        options["usual_information"],
          options["most_rounds"]};
}

Rcpp::NumericMatrix sums_by_node(const nsbm::Strata& strata, const int* stratum,
                                 const Rcpp::NumericMatrix& values) {
  Rcpp::NumericMatrix sums(values.nrow(), values.ncol());
  nsbm::node_ratio_sums(strata, stratum, nsbm::glue::input_view(values),
                        nsbm::glue::output_view(sums));
  return sums;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_kind_table(const Rcpp::List& term) {
  const nsbm::KindTable table = nsbm::kind_table(read_term(term));
  return Rcpp::List::create(Named("log_ratio") = table.log_ratio,
                            Named("slope") = table.slope);
}

// The values of the `reads` and `writes`, each term's `log_ratios` by kind, and
// the `reach` of each node: its cpp_ratio_sums() of the `popularity`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_strata_ratios(const Rcpp::List& terms, const Rcpp::List& strata,
                             const Rcpp::NumericMatrix& popularity) {
  const nsbm::StrataRatios ratios(read_strata(strata), read_terms(terms));
  Rcpp::List log_ratios;
  for (const nsbm::KindTable& table : ratios.tables)
    log_ratios.push_back(table.log_ratio);
  return Rcpp::List::create(
      Named("reads") = ratios.reads, Named("writes") = ratios.writes,
      Named("log_ratios") = log_ratios,
      Named("reach") =
          sums_by_node(ratios.view(), INTEGER(strata["stratum"]), popularity));
}

// `values` has a row for each node. The ratios are without their scale.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_ratio_sums(const Rcpp::List& homophily,
                                   const Rcpp::NumericMatrix& values) {
  return sums_by_node(nsbm::glue::strata_view(homophily),
                      INTEGER(homophily["stratum"]), values);
}

// fit_margins() in R describes the arguments. `limits` has a column for each of
// the `free` terms.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_margins(const Rcpp::List& terms, const Rcpp::List& strata,
                           const Rcpp::List& groups, const Rcpp::List& start,
                           const Rcpp::IntegerVector& free,
                           const Rcpp::NumericMatrix& limits,
                           const Rcpp::IntegerVector& factors,
                           const Rcpp::List& options,
                           const Rcpp::List& control) {
  const std::vector<nsbm::Term> given = read_terms(terms);
  const nsbm::RatioData data = read_data(given, strata, groups);
  const nsbm::RatioOptions settings = read_options(options);
  std::vector<nsbm::FreeRatio> ratios;
  for (const int term : from_zero(free)) {
    const std::size_t f = ratios.size();
    ratios.push_back({term, limits(0, f), limits(1, f)});
  }
  nsbm::Context context = nsbm::glue::make_context(control);
  nsbm::RatioProfile profile(
      data, given,
      {doubles(start, "activity"), doubles(start, "popularity"),
       doubles(start, "B")},
      settings, context);
  profile.learn_common(ratios);
  profile.learn_categories(from_zero(factors));
  const nsbm::Score score = profile.score();
  // No thread was started, so R may allocate while the context lives.
  Doubles log_ratio;
  Rcpp::List own;
  for (const nsbm::Term& term : profile.terms()) {
    log_ratio.push_back(term.log_ratio);
    own.push_back(term.own);
  }
  const nsbm::Margins& margins = profile.margins();
  return Rcpp::List::create(
      Named("log_ratio") = log_ratio, Named("own") = own,
      Named("value") = score.value, Named("slope") = score.slope,
      Named("activity") = margins.activity,
      Named("popularity") = margins.popularity, Named("B") = margins.B);
}

// Each of the `codes` has a level from 1 for each node.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_level_factors(const Rcpp::List& codes,
                                      const std::vector<double>& observed,
                                      const std::vector<double>& expected,
                                      int rounds) {
  return nsbm::level_factors(integer_views(codes), observed, expected, rounds);
}
