#include <cstddef>
#include <vector>

#include "core/posterior/margins.h"
#include "glue.h"

// `values` has a row for each node. The ratios are without their scale.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_ratio_sums(const Rcpp::List& homophily,
                                   const Rcpp::NumericMatrix& values) {
  const nsbm::Strata strata = nsbm::glue::strata_view(homophily);
  const int* stratum = INTEGER(homophily["stratum"]);
  const nsbm::DenseView<const double> given = nsbm::glue::input_view(values);
  const std::size_t width = given.cols;
  const auto for_values = [&](const auto& visit) {
    for (int k = 0; k < given.cols; ++k) {
      for (int i = 0; i < given.rows; ++i)
        visit(i, k, (stratum[i] - 1) * width + k);
    }
  };
  nsbm::Rows rows(strata.count * width);
  for_values([&](int i, int k, std::size_t at) { rows[at] += given(i, k); });
  rows = nsbm::ratio_sums(strata, rows, width);
  Rcpp::NumericMatrix result(given.rows, given.cols);
  const nsbm::DenseView<double> sums = nsbm::glue::output_view(result);
  for_values([&](int i, int k, std::size_t at) { sums(i, k) = rows[at]; });
  return result;
}

// scaled_margins() in R describes the arguments.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_scale_margins(const Rcpp::List& matrices,
                             const Rcpp::List& groups,
                             const std::vector<double>& unseen,
                             const Rcpp::List& start, double tolerance,
                             int most_rounds, const Rcpp::List& control) {
  const auto doubles = [](const Rcpp::List& list, const char* name) {
    return Rcpp::as<std::vector<double>>(list[name]);
  };
  const auto from_zero = [&](const char* name) {
    auto codes = Rcpp::as<std::vector<int>>(groups[name]);
    for (int& code : codes) --code;
    return codes;
  };
  const nsbm::Strata strata = nsbm::glue::strata_view(matrices);
  const nsbm::GroupTotals totals{from_zero("stratum"),
                                 from_zero("label"),
                                 Rcpp::as<std::vector<int>>(groups["width"]),
                                 Rcpp::as<std::vector<int>>(groups["corner"]),
                                 from_zero("table"),
                                 from_zero("unseen_from"),
                                 from_zero("unseen_to"),
                                 doubles(groups, "sent"),
                                 doubles(groups, "received"),
                                 doubles(groups, "blocks"),
                                 unseen};
  nsbm::MarginScaling scaling(
      strata, totals,
      {doubles(start, "activity"), doubles(start, "popularity"),
       doubles(start, "B")});
  nsbm::Margins margins;
  {
    nsbm::Context context = nsbm::glue::make_context(control);
    margins = scaling.run(tolerance, most_rounds, context);
  }
  using Rcpp::Named;
  return Rcpp::List::create(
      Named("activity") = margins.activity,
      Named("popularity") = margins.popularity, Named("B") = margins.B,
      Named("flows") =
          Rcpp::List::create(Named("reads") = scaling.flows(true),
                             Named("writes") = scaling.flows(false)));
}
