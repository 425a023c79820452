#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "core/bp/imputation.h"
#include "core/bp/propagation.h"
#include "glue.h"

namespace {

const int* optional_integers(SEXP values) {
  return Rf_isNull(values) ? nullptr : INTEGER(values);
}

nsbm::Layer read_layer(const Rcpp::List& layer) {
  nsbm::Homophily ratios;
  if (!Rf_isNull(layer["homophily"])) {
    const Rcpp::List homophily = layer["homophily"];
    ratios = {nsbm::glue::strata_view(homophily), INTEGER(homophily["stratum"]),
              REAL(homophily["scale"]), REAL(layer["self_ratios"])};
  }
  return {REAL(layer["popularity"]),
          nsbm::glue::optional_view(layer["hidden_senders"]),
          nsbm::glue::optional_view(layer["hidden_targets"]), ratios};
}

nsbm::Survey read_survey(const Rcpp::List& network) {
  nsbm::Survey survey;
  const Rcpp::List relations = network["relations"];
  for (const Rcpp::List relation : relations) {
    const Rcpp::List layers = relation["layers"];
    survey.relations.push_back({survey.layers.size(),
                                static_cast<std::size_t>(layers.size()),
                                relation["distinct"]});
    for (const Rcpp::List layer : layers)
      survey.layers.push_back(read_layer(layer));
  }
  SEXP shares = network["log_shares"];
  if (!Rf_isNull(shares)) survey.log_shares = nsbm::glue::input_view(shares);
  return survey;
}

// R sets the relations' B side by side, and the core stores each row by row.
std::vector<std::vector<double>> read_log_b(const Rcpp::NumericMatrix& given) {
  const int K = given.nrow();
  std::vector<std::vector<double>> log_b(given.ncol() / K);
  for (int first = 0; first < given.ncol(); first += K) {
    for (int b = 0; b < K * K; ++b)
      log_b[first / K].push_back(given(b / K, first + b % K));
  }
  return log_b;
}

nsbm::Start read_start(const Rcpp::List& given, int n,
                       const Rcpp::List& settings) {
  nsbm::Start start;
  start.powers = Rcpp::as<std::vector<double>>(given["powers"]);
  start.membership = {nullptr, n, Rcpp::as<int>(settings["K"])};
  start.known = optional_integers(settings["known"]);
  if (given.containsElementNamed("membership")) {
    start.membership.data = REAL(given["membership"]);
  } else {
    start.labels = INTEGER(given["labels"]);
  }
  start.rough = given.containsElementNamed("rough");
  start.level = start.rough && Rcpp::as<bool>(given["level"]);
  if (given.containsElementNamed("log_b"))
    start.log_b = read_log_b(given["log_b"]);
  if (given.containsElementNamed("lambda_prior")) {
    std::copy_n(REAL(given["lambda_prior"]), nsbm::kLanes,
                start.lambda_prior.begin());
  }
  return start;
}

// R's memory for the result of a run, which a worker fills through the views.
class Result {
 public:
  Result(int n, int K, int relations, int layers, bool membership, int draws)
      : K_(K),
        labels_(add<INTSXP>("labels", n, 0)),
        probability_(add<REALSXP>("probability", n, 0)),
        log_b_(add<REALSXP>("log_b", K, K * relations)),
        powers_(add<REALSXP>("powers", layers, 0)),
        prior_mean_(add<REALSXP>("prior_mean", relations, 0)),
        prior_variance_(add<REALSXP>("prior_variance", relations, 0)),
        lambda_prior_(add<REALSXP>("lambda_prior", nsbm::kLanes, 0)) {
    if (membership) membership_ = add<REALSXP>("membership", n, K);
    if (draws == 0) return;
    imputation_.labels = add<INTSXP>("drawn_labels", n, draws);
    imputation_.counts = add<REALSXP>("drawn_counts", n, K * layers * draws);
    imputation_.expected = add<REALSXP>("counts", n, K * layers);
  }

  void fill(nsbm::Propagation& propagation, const nsbm::Names& names,
            const double* weights, std::uint64_t seed) {
    status_ = propagation.run();
    const nsbm::State& state = propagation.state();
    for (std::size_t i = 0; i < state.beliefs.size(); ++i) {
      labels_(i, 0) = state.beliefs[i].label[0] + 1;
      probability_(i, 0) = state.beliefs[i].chance[0];
    }
    double* power = powers_.data;
    for (int r = 0; r < prior_mean_.rows; ++r) {
      const nsbm::Preferences& own = propagation.preferences()[r];
      for (int b = 0; b < K_ * K_; ++b)
        log_b_(b / K_, r * K_ + b % K_) = own.blocks().log_b()[b];
      power = std::copy(own.powers().begin(), own.powers().end(), power);
      prior_mean_(r, 0) = own.blocks().mean();
      prior_variance_(r, 0) = own.blocks().variance();
    }
    std::copy_n(propagation.lambda_prior().begin(), nsbm::kLanes,
                lambda_prior_.data);
    imputation_.names = names;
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
  nsbm::DenseView<double> probability_, log_b_, powers_, prior_mean_,
      prior_variance_, lambda_prior_, membership_{};
  nsbm::Imputation imputation_{};
  nsbm::RunStatus status_;
};

}  // namespace

// A run from each of `starts`. propagate() in R describes the arguments.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_propagate(const Rcpp::List& network, const Rcpp::List& starts,
                         const Rcpp::List& settings, double seed,
                         const Rcpp::List& control) {
  const nsbm::SparseView ties = nsbm::glue::sparse_view(network["adjacency"]);
  const nsbm::Survey survey = read_survey(network);
  const Rcpp::List order = network["order"];
  const nsbm::Names names{static_cast<std::size_t>(Rf_xlength(order["weight"])),
                          survey.layers.size(),
                          optional_integers(order["start"]),
                          optional_integers(order["layer"])};
  const double* face = REAL(order["weight"]);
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
    results.emplace_back(ties.n, settings["K"], survey.relations.size(),
                         names.layers, settings["membership"],
                         settings["draws"]);
  }
  {
    const std::uint64_t bits = nsbm::glue::as_seed(seed);
    nsbm::Context context = nsbm::glue::make_context(control);
    const nsbm::PairGraph graph(ties, context);
    const auto weigh = [&](const nsbm::TieWeights& given) {
      return nsbm::WeightedPairs(graph, names, given, options.weight_levels);
    };
    const auto finish = [&](std::size_t run, const nsbm::WeightedPairs& pairs) {
      nsbm::Propagation propagation(survey, pairs, first[run], options,
                                    context);
      results[run].fill(propagation, names, face, bits + 1 + run);
    };
    if (chance == nullptr) {
      const nsbm::WeightedPairs pairs = weigh(weights);
      context.for_each(count, [&](std::size_t run) { finish(run, pairs); });
    } else {
      context.for_each(count, [&](std::size_t run) {
        const auto draw = [&](const double* expected) {
          return nsbm::draw_direct(graph, names, expected, chance, bits,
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
