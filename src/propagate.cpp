#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "core/bp/imputation.h"
#include "core/bp/propagation.h"
#include "glue.h"

namespace {

const int* optional_labels(SEXP labels) {
  return Rf_isNull(labels) ? nullptr : INTEGER(labels);
}

nsbm::Homophily read_homophily(const Rcpp::List& network) {
  if (Rf_isNull(network["homophily"])) return {};
  const Rcpp::List homophily = network["homophily"];
  SEXP shares = network["log_shares"];
  return {nsbm::glue::strata_view(homophily), INTEGER(homophily["stratum"]),
          REAL(homophily["scale"]), REAL(network["self_ratios"]),
          Rf_isNull(shares) ? nsbm::DenseView<const double>()
                            : nsbm::glue::input_view(shares)};
}

// The core stores B row by row.
nsbm::Start read_start(const Rcpp::List& given, int n,
                       const Rcpp::List& settings) {
  nsbm::Start start;
  start.membership = {nullptr, n, Rcpp::as<int>(settings["K"])};
  start.known = optional_labels(settings["known"]);
  if (given.containsElementNamed("membership")) {
    start.membership.data = REAL(given["membership"]);
  } else {
    start.labels = INTEGER(given["labels"]);
  }
  start.rough = given.containsElementNamed("rough");
  start.level = start.rough && Rcpp::as<bool>(given["level"]);
  if (given.containsElementNamed("log_b")) {
    const Rcpp::NumericMatrix log_b =
        Rcpp::transpose(Rcpp::as<Rcpp::NumericMatrix>(given["log_b"]));
    start.log_b.assign(log_b.begin(), log_b.end());
  }
  if (given.containsElementNamed("lambda_prior")) {
    std::copy_n(REAL(given["lambda_prior"]), nsbm::kLanes,
                start.lambda_prior.begin());
  }
  return start;
}

// R's memory for the result of a run, which a worker fills through the views.
class Result {
 public:
  Result(int n, int K, bool membership, int draws)
      : K_(K),
        labels_(add<INTSXP>("labels", n, 0)),
        probability_(add<REALSXP>("probability", n, 0)),
        log_b_(add<REALSXP>("log_b", K, K)),
        lambda_prior_(add<REALSXP>("lambda_prior", nsbm::kLanes, 0)) {
    if (membership) membership_ = add<REALSXP>("membership", n, K);
    if (draws == 0) return;
    imputation_.labels = add<INTSXP>("drawn_labels", n, draws);
    imputation_.counts = add<REALSXP>("drawn_counts", n, K * draws);
    imputation_.expected = add<REALSXP>("counts", n, K);
  }

  void fill(nsbm::Propagation& propagation, const double* weights,
            std::uint64_t seed) {
    status_ = propagation.run();
    const nsbm::State& state = propagation.state();
    for (std::size_t i = 0; i < state.beliefs.size(); ++i) {
      labels_(i, 0) = state.beliefs[i].label[0] + 1;
      probability_(i, 0) = state.beliefs[i].chance[0];
    }
    for (int b = 0; b < K_ * K_; ++b)
      log_b_(b / K_, b % K_) = propagation.blocks().log_b()[b];
    std::copy_n(propagation.lambda_prior().begin(), nsbm::kLanes,
                lambda_prior_.data);
    prior_mean_ = propagation.blocks().mean();
    prior_variance_ = propagation.blocks().variance();
    imputation_.weights = weights;
    imputation_.seed = seed;
    if (membership_.data != nullptr) {
      propagation.revisit(true, [&](std::size_t i, const auto& update) {
        for (int k = 0; k < K_; ++k) membership_(i, k) = update.chance(k);
      });
    }
    if (imputation_.labels.data != nullptr) {
      propagation.revisit(false, [&](std::size_t i, const auto& update) {
        imputation_.impute(i, update, state);
      });
    }
  }

  Rcpp::List finish() {
    fields_["log_likelihood"] = status_.log_likelihood;
    fields_["evidence"] = status_.evidence;
    fields_["sweeps"] = status_.sweeps;
    fields_["converged"] = status_.converged;
    fields_["prior_mean"] = prior_mean_;
    fields_["prior_variance"] = prior_variance_;
    return fields_;
  }

 private:
  // Zeros: a matrix, or without `cols` a vector.
  template <int Type>
  nsbm::DenseView<typename Rcpp::Vector<Type>::stored_type> add(
      const char* name, int rows, int cols) {
    Rcpp::Vector<Type> values(static_cast<R_xlen_t>(rows) * std::max(cols, 1));
    if (cols > 0) values.attr("dim") = Rcpp::Dimension(rows, cols);
    fields_[name] = values;
    return {values.begin(), rows, cols};
  }

  int K_;
  Rcpp::List fields_;
  nsbm::DenseView<int> labels_;
  nsbm::DenseView<double> probability_, log_b_, lambda_prior_, membership_{};
  nsbm::Imputation imputation_{};
  nsbm::RunStatus status_;
  double prior_mean_ = 0, prior_variance_ = 0;
};

}  // namespace

// A run from each of `starts`. propagate() in R describes the arguments.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_propagate(const Rcpp::List& network, const Rcpp::List& starts,
                         const Rcpp::List& settings, double seed,
                         const Rcpp::List& control) {
  const nsbm::SparseView ties = nsbm::glue::sparse_view(network["weights"]);
  const double* face = nsbm::glue::sparse_view(network["adjacency"]).weight;
  const nsbm::Survey survey{
      REAL(network["popularity"]),
      nsbm::glue::optional_view(network["hidden_senders"]),
      nsbm::glue::optional_view(network["hidden_targets"]),
      read_homophily(network)};
  const nsbm::TieWeights weights{REAL(network["first"]),
                                 REAL(network["second"])};
  SEXP direct = settings["direct"];
  const double* chance = Rf_isNull(direct) ? nullptr : REAL(direct);
  nsbm::PropagationOptions options;
  options.max_sweeps = settings["max_sweeps"];
  options.tolerance = settings["tolerance"];
  options.portable = settings["portable"];
  const auto count = static_cast<int>(starts.size());
  std::vector<nsbm::Start> first;
  std::vector<Result> results;
  results.reserve(count);
  for (int run = 0; run < count; ++run) {
    first.push_back(read_start(starts[run], ties.n, settings));
    results.emplace_back(ties.n, settings["K"], settings["membership"],
                         settings["draws"]);
  }
  {
    const std::uint64_t bits = nsbm::glue::as_seed(seed);
    nsbm::Context context = nsbm::glue::make_context(control);
    const nsbm::PairGraph graph(ties, context);
    const auto weigh = [&](const nsbm::TieWeights& given) {
      return nsbm::WeightedPairs(graph, given, ties.ties(),
                                 options.weight_levels);
    };
    const auto finish = [&](std::size_t run, const nsbm::WeightedPairs& pairs) {
      nsbm::Propagation propagation(survey, pairs, first[run], options,
                                    context);
      results[run].fill(propagation, face, bits + 1 + run);
    };
    if (chance == nullptr) {
      const nsbm::WeightedPairs pairs = weigh(weights);
      context.for_each(count, [&](std::size_t run) { finish(run, pairs); });
    } else {
      context.for_each(count, [&](std::size_t run) {
        const auto draw = [&](const double* expected) {
          return nsbm::draw_direct(graph, expected, ties.ties(), chance, bits,
                                   static_cast<double>(run) / count);
        };
        finish(run, weigh({draw(weights.first).data(),
                           draw(weights.second).data()}));
      });
    }
  }
  Rcpp::List runs(count);
  for (int run = 0; run < count; ++run) runs[run] = results[run].finish();
  return runs;
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_lambda_grid() {
  std::vector<double> grid(nsbm::kLanes);
  for (int m = 0; m < nsbm::kLanes; ++m) grid[m] = nsbm::kLambda[m];
  return grid;
}
