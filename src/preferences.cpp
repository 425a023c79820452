#include <cstddef>
#include <vector>

#include "core/posterior/node_estimates.h"
#include "core/posterior/preference_scores.h"
#include "glue.h"

namespace {

nsbm::DenseView<const double> matrix_in(const Rcpp::List& list,
                                        const char* name) {
  SEXP matrix = list[name];
  return {REAL(matrix), Rf_nrows(matrix), Rf_ncols(matrix)};
}

nsbm::SenderCounts sender_counts(const Rcpp::List& senders) {
  return {INTEGER(senders["labels"]), matrix_in(senders, "counts"),
          matrix_in(senders, "exposure")};
}

nsbm::PreferenceModel preference_model(const Rcpp::List& model) {
  return {matrix_in(model, "log_b"),
          Rcpp::as<std::vector<double>>(model["edges"]),
          Rcpp::as<std::vector<double>>(model["log_prior"])};
}

}  // namespace

// The fields of PreferenceScores. `cell_covariance` has only its lower
// triangle.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_preference_scores(const Rcpp::List& senders,
                                 const Rcpp::List& model,
                                 const Rcpp::List& control) {
  const nsbm::SenderCounts counts = sender_counts(senders);
  const nsbm::PreferenceModel preferences = preference_model(model);
  const int K = counts.count.cols;
  const auto cells = static_cast<int>(preferences.cells());
  Rcpp::NumericMatrix blocks(K * K, 4);
  Rcpp::NumericMatrix block_by_cell(K * K, cells);
  Rcpp::NumericMatrix communities(K, 4);
  Rcpp::NumericMatrix cell_counts(K, cells);
  Rcpp::NumericMatrix lambda_by_cell(K, cells);
  Rcpp::NumericMatrix cell_covariance(cells, cells);
  {
    using nsbm::glue::output_view;
    nsbm::Context context = nsbm::glue::make_context(control);
    nsbm::add_preference_scores(
        counts, REAL(senders["weight"]), preferences,
        {output_view(blocks), output_view(block_by_cell),
         output_view(communities), output_view(cell_counts),
         output_view(lambda_by_cell), output_view(cell_covariance)},
        context);
  }
  Rcpp::colnames(blocks) =
      Rcpp::CharacterVector{"score", "information", "expected", "by_lambda"};
  Rcpp::colnames(communities) = Rcpp::CharacterVector{
      "size", "log_likelihood", "lambda", "lambda_variance"};
  return Rcpp::List::create(Rcpp::Named("blocks") = blocks,
                            Rcpp::Named("block_by_cell") = block_by_cell,
                            Rcpp::Named("communities") = communities,
                            Rcpp::Named("cell_counts") = cell_counts,
                            Rcpp::Named("lambda_by_cell") = lambda_by_cell,
                            Rcpp::Named("cell_covariance") = cell_covariance);
}

// For each of several `versions` of the senders, under the prior of the first.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_estimate_nodes(const Rcpp::List& versions,
                              const Rcpp::List& model,
                              const Rcpp::LogicalVector& wanted,
                              const Rcpp::List& control) {
  const nsbm::PreferenceModel preferences = preference_model(model);
  std::vector<nsbm::SenderCounts> counts;
  std::vector<nsbm::DenseView<double>> tables;
  Rcpp::List result;
  for (const Rcpp::List senders : versions) {
    counts.push_back(sender_counts(senders));
    Rcpp::NumericMatrix out(counts.back().count.rows, 4);
    Rcpp::colnames(out) =
        Rcpp::CharacterVector{"lambda", "variance", "total", "outside"};
    tables.push_back(nsbm::glue::output_view(out));
    result.push_back(out);
  }
  nsbm::Context context = nsbm::glue::make_context(control);
  const nsbm::ActivityPrior prior =
      nsbm::choose_activity(counts.front(), preferences, context);
  for (std::size_t version = 0; version < counts.size(); ++version) {
    nsbm::estimate_nodes(counts[version], preferences, prior, LOGICAL(wanted),
                         tables[version], context);
  }
  return result;
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_spread_of_nodes(const Rcpp::List& senders,
                                        const Rcpp::List& model, double tail,
                                        const Rcpp::List& control) {
  nsbm::Context context = nsbm::glue::make_context(control);
  const nsbm::SenderCounts counts = sender_counts(senders);
  Rcpp::NumericMatrix out(counts.count.rows, 4);
  nsbm::spread_of_nodes(counts, preference_model(model), tail,
                        nsbm::glue::output_view(out), context);
  Rcpp::colnames(out) =
      Rcpp::CharacterVector{"lower", "upper", "reach", "reach_variance"};
  return out;
}
