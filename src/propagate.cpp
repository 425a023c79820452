#include "core/bp/propagate.h"

#include <algorithm>
#include <vector>

#include "core/bp/held_labels.h"
#include "glue.h"

namespace {

nsbm::WorkingNetwork working_network(const Rcpp::List& network) {
  nsbm::WorkingNetwork result;
  result.ties = nsbm::glue::sparse_view(network["adjacency"]);
  result.level_weight = Rcpp::as<std::vector<double>>(network["level_weight"]);
  if (result.level_weight.size() > 1) result.level = RAW(network["level"]);
  if (network.containsElementNamed("hidden_senders")) {
    result.hidden_senders = nsbm::glue::sparse_view(network["hidden_senders"]);
    result.hidden_targets = nsbm::glue::sparse_view(network["hidden_targets"]);
  }
  return result;
}

// The core stores B row by row.
nsbm::LabelModel label_model(const Rcpp::List& start,
                             const nsbm::PriorOptions& prior) {
  const Rcpp::NumericMatrix log_b =
      Rcpp::transpose(Rcpp::as<Rcpp::NumericMatrix>(start["log_b"]));
  nsbm::GridValues weight = nsbm::kLambdaGuess;
  if (start.containsElementNamed("lambda_weight")) {
    std::copy_n(REAL(start["lambda_weight"]), weight.size(), weight.begin());
  }
  return {static_cast<std::size_t>(log_b.nrow()),
          {log_b.begin(), log_b.end()},
          weight,
          prior};
}

nsbm::PropagationOptions propagation_options(const Rcpp::List& network,
                                             int max_sweeps, double tolerance) {
  nsbm::PropagationOptions options;
  options.degree_corrected = network["degree_corrected"];
  options.inverse_temperature = network["inverse_temperature"];
  options.max_sweeps = max_sweeps;
  options.tolerance = tolerance;
  return options;
}

Rcpp::List model_state(const nsbm::LabelModel& model, int K,
                       const nsbm::Convergence& status,
                       const nsbm::PropagationOptions& options) {
  return Rcpp::List::create(
      Rcpp::Named("log_b") =
          Rcpp::transpose(Rcpp::NumericMatrix(K, K, model.log_b().begin())),
      Rcpp::Named("lambda_weight") = Rcpp::NumericVector(
          model.lambda_weight().begin(), model.lambda_weight().end()),
      Rcpp::Named("lambda_grid") = Rcpp::NumericVector(
          nsbm::kLambdaGrid.begin(), nsbm::kLambdaGrid.end()),
      Rcpp::Named("share_guess") = options.prior.share_guess,
      Rcpp::Named("prior_mean") = model.prior_mean(),
      Rcpp::Named("prior_variance") = model.prior_variance(),
      Rcpp::Named("log_likelihood") = status.log_likelihood(),
      Rcpp::Named("oscillation") = status.oscillation(),
      Rcpp::Named("complexity") = model.complexity(),
      Rcpp::Named("converged") = status.converged(),
      Rcpp::Named("sweeps") = status.sweeps());
}

}  // namespace

// `network` comes from working_network() in R. The result can be a `start`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_propagate(const Rcpp::List& network, const Rcpp::List& start,
                         bool fixed_labels, int max_sweeps, double tolerance,
                         int draws, double seed, const Rcpp::List& control) {
  const Rcpp::NumericMatrix first = start["membership"];
  const int n = first.nrow();
  const int K = first.ncol();
  Rcpp::NumericMatrix membership(n, K);
  Rcpp::NumericMatrix counts(draws > 0 ? n : 0, K);
  Rcpp::IntegerMatrix drawn_labels(n, draws);
  Rcpp::NumericMatrix drawn_counts(n, K * draws);

  nsbm::PropagationOptions options =
      propagation_options(network, max_sweeps, tolerance);
  options.fixed_labels = fixed_labels;
  if (start.containsElementNamed("held_sweeps"))
    options.held_sweeps = start["held_sweeps"];
  options.fixed_model = start.containsElementNamed("fixed_model");
  const nsbm::WorkingNetwork ties = working_network(network);
  nsbm::Context context = nsbm::glue::make_context(control);
  nsbm::Propagation propagation(ties, nsbm::glue::input_view(first),
                                label_model(start, options.prior), options,
                                context);
  const nsbm::Convergence status = propagation.run();
  propagation.write_membership(nsbm::glue::output_view(membership));
  if (draws > 0) {
    propagation.impute(
        nsbm::glue::as_seed(seed), {INTEGER(drawn_labels), n, draws},
        nsbm::glue::output_view(drawn_counts), nsbm::glue::output_view(counts));
  }

  Rcpp::List state = model_state(propagation.model(), K, status, options);
  state["membership"] = membership;
  state["counts"] = counts;
  state["drawn_labels"] = drawn_labels;
  state["drawn_counts"] = drawn_counts;
  return state;
}

// The same for `labels` from 1 to K, without what it says of each node.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_held(const Rcpp::List& network,
                        const Rcpp::IntegerVector& labels, int K,
                        const Rcpp::List& start, int max_sweeps,
                        double tolerance, const Rcpp::List& control) {
  const nsbm::PropagationOptions options =
      propagation_options(network, max_sweeps, tolerance);
  const nsbm::WorkingNetwork ties = working_network(network);
  nsbm::Context context = nsbm::glue::make_context(control);
  nsbm::HeldLabels held(ties, INTEGER(labels), K,
                        label_model(start, options.prior), options, context);
  const nsbm::Convergence status = held.run();
  return model_state(held.model(), K, status, options);
}

// [[Rcpp::export(rng = false)]]
double cpp_mutual_weight(const Rcpp::S4& adjacency) {
  return nsbm::mutual_weight(nsbm::glue::sparse_view(adjacency));
}
