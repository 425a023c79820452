// R's memory for the result of a run, which a worker fills through views.
#ifndef NSBM_PROPAGATE_RESULT_H_
#define NSBM_PROPAGATE_RESULT_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/bp/imputation.h"
#include "core/bp/run.h"
#include "glue.h"
#include "propagate_input.h"

namespace nsbm::glue {

class Result {
 public:
  Result(const std::vector<Network>& networks, DenseView<const int> present,
         int K, const Rcpp::List& settings)
      : networks_(networks), K_(K) {
    const Counts all = networks.back().after();
    labels_ = add<INTSXP>("labels", all.nodes);
    probability_ = add<REALSXP>("probability", all.nodes);
    log_b_ = add<REALSXP>("log_b", K_, K_ * all.relations);
    powers_ = add<REALSXP>("powers", all.layers);
    prior_mean_ = add<REALSXP>("prior_mean", all.relations);
    prior_variance_ = add<REALSXP>("prior_variance", all.relations);
    lambda_prior_ = add<REALSXP>("lambda_prior", kLanes);
    const bool membership = settings["membership"];
    if (membership) membership_ = add<REALSXP>("membership", all.nodes, K_);
    const std::size_t draws = Rcpp::as<int>(settings["draws"]);
    if (draws > 0) add_draws(all.nodes, draws);
    const std::size_t people = present.rows;
    const std::size_t steps = present.cols - 1;
    keeping_ = add<REALSXP>("keeping", 2, all.relations);
    transitions_ = add<REALSXP>("transitions", K_, K_ * steps);
    if (!Rcpp::as<bool>(settings["chain"])) return;
    flows_ = add<REALSXP>("flows", K_, K_ * steps);
    moved_ = add<REALSXP>("moved", people, steps);
    paths_ = add<REALSXP>("paths", people * linked_waves(present), K_);
  }

  std::size_t communities() const { return K_; }

  void fill(Run& run, int max_sweeps, std::uint64_t seed) {
    status_ = run.converge(max_sweeps);
    for (std::size_t w = 0; w < networks_.size(); ++w) {
      fill_parameters(run.propagation(w), run.survival(w), networks_[w].before);
      fill_nodes(run.propagation(w), networks_[w], seed + (w << 32U));
    }
    if (const auto& chain = run.chain()) fill_chain(*chain);
  }

  Rcpp::List finish() {
    fields_["log_likelihood"] = status_.log_likelihood;
    fields_["evidence"] = status_.evidence;
    fields_["sweeps"] = status_.sweeps;
    fields_["converged"] = status_.converged;
    return fields_;
  }

 private:
  template <int Type>
  using View = DenseView<typename Rcpp::Vector<Type>::stored_type>;

  // A vector of zeros, and a matrix of them.
  template <int Type>
  View<Type> add(const char* name, std::size_t size) {
    Rcpp::Vector<Type> values(size);
    fields_[name] = values;
    return {values.begin(), static_cast<int>(size), 1};
  }
  template <int Type>
  View<Type> add(const char* name, std::size_t rows, std::size_t cols) {
    Rcpp::Matrix<Type> values(static_cast<int>(rows), static_cast<int>(cols));
    fields_[name] = values;
    return {values.begin(), values.nrow(), values.ncol()};
  }

  // Each wave has room for as many layers as any has.
  void add_draws(std::size_t nodes, std::size_t draws) {
    std::size_t& layers = imputation_.layers;
    for (const Network& network : networks_)
      layers = std::max(layers, network.survey.layers.size());
    imputation_.labels = add<INTSXP>("drawn_labels", nodes, draws);
    imputation_.counts =
        add<REALSXP>("drawn_counts", nodes, K_ * layers * draws);
    imputation_.expected = add<REALSXP>("counts", nodes, K_ * layers);
  }

  void fill_parameters(const Propagation& propagation, const Survival& survival,
                       const Counts& before) {
    double* power = powers_.data + before.layers;
    std::size_t r = before.relations;
    for (const Preferences& own : propagation.preferences()) {
      for (std::size_t b = 0; b < K_ * K_; ++b)
        log_b_(b / K_, r * K_ + b % K_) = own.blocks().log_b()[b];
      power = std::copy(own.powers().begin(), own.powers().end(), power);
      prior_mean_(r, 0) = own.blocks().mean();
      prior_variance_(r, 0) = own.blocks().variance();
      std::copy_n(survival.chances(r - before.relations).begin(), 2,
                  &keeping_(0, r));
      ++r;
    }
    for (int m = 0; m < kLanes; ++m) {
      lambda_prior_(m, 0) +=
          propagation.lambda_prior()[m] / static_cast<double>(networks_.size());
    }
  }

  void fill_nodes(Propagation& propagation, const Network& network,
                  std::uint64_t seed) {
    const State& state = propagation.state();
    const std::size_t first = network.before.nodes;
    for (std::size_t i = 0; i < state.beliefs.size(); ++i) {
      labels_(first + i, 0) = state.beliefs[i].label[0] + 1;
      probability_(first + i, 0) = state.beliefs[i].chance[0];
    }
    if (membership_.data != nullptr) {
      propagation.revisit_all([&](Revisit& revisit, std::size_t i) {
        const std::vector<double>& chances = revisit.all_chances(i);
        for (std::size_t k = 0; k < K_; ++k)
          membership_(first + i, k) = chances[k];
      });
    }
    if (imputation_.labels.data == nullptr) return;
    Imputation own = imputation_;
    own.names = network.names;
    own.weights = network.face;
    own.seed = seed;
    own.labels.data += first;
    own.counts.data += first;
    own.expected.data += first;
    propagation.revisit_all([&](Revisit& revisit, std::size_t i) {
      own.impute(i, revisit.likely_labels(i), state);
    });
  }

  void fill_chain(const Chain& chain) {
    for (std::size_t t = 1; t < chain.waves(); ++t) {
      for (std::size_t b = 0; b < K_ * K_; ++b) {
        const std::size_t column = (t - 1) * K_ + b % K_;
        transitions_(b / K_, column) = chain.into(t).from(b / K_)[b % K_];
        if (flows_.data != nullptr)
          flows_(b / K_, column) = chain.seen_flows(t).count[b];
      }
    }
    const std::size_t people = moved_.rows;
    std::vector<float> chances(K_);
    for (std::size_t cell = 0; cell < people * chain.waves(); ++cell) {
      const std::size_t p = cell % people;
      const std::size_t t = cell / people;
      if (t > 0) moved_(p, t - 1) = chain.moved(p, t);
      chain.posterior(p, t, chances.data());
      for (std::size_t k = 0; k < K_; ++k) paths_(cell, k) = chances[k];
    }
  }

  const std::vector<Network>& networks_;
  std::size_t K_;
  Rcpp::List fields_;
  DenseView<int> labels_;
  DenseView<double> probability_, log_b_, powers_, prior_mean_, prior_variance_,
      lambda_prior_, membership_, keeping_, transitions_, flows_, moved_,
      paths_;
  Imputation imputation_{};
  RunStatus status_;
};

}  // namespace nsbm::glue

#endif  // NSBM_PROPAGATE_RESULT_H_
