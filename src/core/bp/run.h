// One run of belief propagation, until it converges. A survey of several waves
// has a propagation for each, and a chain that joins them. Its sweeps take one
// thread, and several runs go side by side.
#ifndef NSBM_CORE_BP_RUN_H_
#define NSBM_CORE_BP_RUN_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <deque>
#include <optional>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/base/dense.h"
#include "core/bp/chain.h"
#include "core/bp/options.h"
#include "core/bp/propagation.h"
#include "core/bp/survival.h"

namespace nsbm {

// Both are measured from a single community. The evidence is the log-likelihood
// with the parameters integrated out.
struct RunStatus {
  double log_likelihood = 0, evidence = 0;
  int sweeps = 0;
  bool converged = false;
};

// Where a network stands among the waves. Times count from 0, people from 1.
struct Wave {
  std::size_t time = 0;
  const int* person = nullptr;
  OldTies old_ties;
};

// How many of the waves of `present` a chain links: none without a step.
inline std::size_t linked_waves(DenseView<const int> present) {
  return present.cols > 1 ? present.cols : 0;
}

class Run {
 public:
  Run(std::size_t K, const PropagationOptions& options, Context& context)
      : K_(K), options_(options), context_(context), cavity_(K) {}

  // In the order of time. Its arguments must outlive the run.
  void add(const Survey& survey, const WeightedPairs& pairs, const Start& start,
           const Wave& wave) {
    parts_.emplace_back(survey, pairs, start, wave, options_, context_);
    nodes_ += static_cast<double>(pairs.graph().nodes());
    rough_ = start.rough;
  }

  // After add() for all waves that have ties. `transitions` is null, or has
  // those of each step side by side. `known` is null, or has a label from 1 for
  // some cells of `present`, which holds also where there are no ties.
  void join(DenseView<const int> present, const int* known,
            const double* transitions) {
    std::vector<Transitions> into;
    for (std::size_t t = 0; t < linked_waves(present); ++t) {
      const bool given = transitions != nullptr && t > 0;
      into.emplace_back(shares_at(t),
                        given ? transitions + (t - 1) * K_ * K_ : nullptr,
                        options_.prior);
    }
    if (into.empty()) return;
    chain_.emplace(present, K_, std::move(into), context_);
    if (known != nullptr) hold({known, present.rows, present.cols}, *chain_);
    for (Part& part : parts_) begin_likelihoods(part, *chain_);
    for (std::size_t t = 0; t < chain_->waves(); ++t) chain_->advance(t);
    chain_->smooth();
  }

  RunStatus converge(int max_sweeps) {
    RunStatus status;
    // Rough labels first catch up with their B.
    for (int held = 0; rough_ && held < options_.held_sweeps; ++held) {
      sweep(0);
      if (is_still()) break;
    }
    double stride = 1;
    while (status.sweeps < max_sweeps && !status.converged) {
      const double before = status.evidence;
      status.log_likelihood = sweep(damping(status.sweeps));
      status.evidence = status.log_likelihood - learn();
      const bool rose = status.sweeps > 0 && status.evidence > before;
      stride = rose ? std::min(2 * stride, options_.longest_stride) : 1;
      for (Part& part : parts_) part.propagation.learn_lambda(stride);
      // Where the evidence is vast, B creeps on long after the labels are sure.
      const double scale = std::max(nodes_, status.evidence);
      status.converged =
          ++status.sweeps > 1 && is_still() &&
          std::abs(status.evidence - before) < options_.tolerance * scale;
    }
    return status;
  }

  Propagation& propagation(std::size_t w) { return parts_[w].propagation; }
  const Survival& survival(std::size_t w) const { return parts_[w].survival; }
  const std::optional<Chain>& chain() const { return chain_; }

 private:
  struct Part {
    Part(const Survey& survey, const WeightedPairs& pairs, const Start& start,
         const Wave& place, const PropagationOptions& options, Context& context)
        : wave(place),
          propagation(survey, pairs, start, options, context),
          survival(place.old_ties, survey.relations.size(), start.keeping,
                   options.prior) {}

    const Wave& wave;
    Propagation propagation;
    Survival survival;
  };

  // A wave without ties has those of the nearest earlier one, or of the first.
  std::vector<float> shares_at(std::size_t t) const {
    std::size_t w = 0;
    while (w + 1 < parts_.size() && parts_[w + 1].wave.time <= t) ++w;
    return parts_[w].propagation.shares();
  }

  float damping(int sweeps) const {
    if (sweeps <= options_.undamped_sweeps) return 0;
    const float early = static_cast<float>(options_.undamped_sweeps) /
                        static_cast<float>(sweeps);
    return 1 - early * early;
  }

  bool is_still() const {
    double change = 0;
    for (const Part& part : parts_) change += part.propagation.change();
    return change < options_.tolerance * nodes_;
  }

  void hold(DenseView<const int> known, Chain& chain) const {
    for (int t = 0; t < known.cols; ++t) {
      for (int p = 0; p < known.rows; ++p) {
        if (known(p, t) <= 0) continue;
        std::fill_n(chain.likelihood(p, t), K_, 0);
        chain.likelihood(p, t)[known(p, t) - 1] = 1;
      }
    }
  }

  void begin_likelihoods(const Part& part, Chain& chain) const {
    const Beliefs& beliefs = part.propagation.state().beliefs;
    for (std::size_t i = 0; i < beliefs.size(); ++i) {
      float* likelihood =
          chain.likelihood(part.wave.person[i] - 1, part.wave.time);
      std::fill_n(likelihood, K_,
                  options_.first_doubt / static_cast<float>(K_));
      for (std::size_t s = 0; s < beliefs[i].size(); ++s)
        likelihood[beliefs[i].label[s]] += beliefs[i].chance[s];
    }
  }

  // Returns Bethe's log-likelihood.
  double sweep(float damping) {
    if (!chain_) return parts_.front().propagation.sweep(damping);
    double log_likelihood = 0;
    auto part = parts_.begin();
    for (std::size_t t = 0; t < chain_->waves(); ++t) {
      chain_->advance(t);
      if (part != parts_.end() && part->wave.time == t)
        log_likelihood += sweep_wave(*part++, *chain_, damping);
    }
    return log_likelihood + chain_->smooth();
  }

  // A node's likelihood is its posterior over the chain's cavity. That has a
  // mean of 1 under the cavity, so the node is not counted twice.
  double sweep_wave(Part& part, Chain& chain, float damping) {
    const Wave& wave = part.wave;
    const Beliefs& beliefs = part.propagation.state().beliefs;
    float* log_priors = part.propagation.own_priors();
    for (std::size_t i = 0; i < beliefs.size(); ++i) {
      chain.cavity(wave.person[i] - 1, wave.time, cavity_.data());
      for (std::size_t k = 0; k < K_; ++k)
        log_priors[i * K_ + k] = std::log(cavity_[k]);
    }
    const double of_old_ties =
        part.survival.tell(beliefs, K_, log_priors, context_);
    const double of_names = part.propagation.sweep(damping);
    for (std::size_t i = 0; i < beliefs.size(); ++i) {
      chain.cavity(wave.person[i] - 1, wave.time, cavity_.data());
      float* likelihood = chain.likelihood(wave.person[i] - 1, wave.time);
      for (std::size_t k = 0; k < K_; ++k)
        likelihood[k] = part.propagation.posterior(i)[k] / cavity_[k];
    }
    return of_old_ties + of_names;
  }

  // The M step (Dempster, Laird and Rubin 1977). It returns what the parameters
  // of the last sweep cost in evidence.
  double learn() {
    double penalty = 0;
    for (Part& part : parts_)
      penalty += part.propagation.learn() + part.survival.learn();
    for (std::size_t t = 0; chain_ && t < chain_->waves(); ++t)
      penalty += chain_->learn(t, shares_at(t));
    return penalty;
  }

  std::size_t K_;
  const PropagationOptions& options_;
  Context& context_;
  std::deque<Part> parts_;
  std::optional<Chain> chain_;
  std::vector<float> cavity_;
  double nodes_ = 0;
  bool rough_ = false;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_RUN_H_
