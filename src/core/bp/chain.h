// Each person's labels form a Markov chain over the waves, from the first that
// they are present in to the last. Forward and backward messages give a wave's
// propagation its priors, and take back what its ties say (Ghasemian, Zhang,
// Clauset, Moore and Peel 2016, Physical Review X 6, 031005).
#ifndef NSBM_CORE_BP_CHAIN_H_
#define NSBM_CORE_BP_CHAIN_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/base/dense.h"
#include "core/model/transitions.h"

namespace nsbm {

class Chain {
 public:
  // `present` has people by waves. `into` leads into each wave, the first too.
  Chain(DenseView<const int> present, std::size_t K,
        std::vector<Transitions> into, Context& context)
      : present_(present),
        people_(present.rows),
        waves_(present.cols),
        K_(K),
        context_(context),
        into_(std::move(into)),
        spans_(people_, {waves_, 0}),
        likelihood_(people_ * waves_ * K, 1),
        forward_(likelihood_),
        backward_(likelihood_),
        moved_(people_ * waves_),
        later_(K) {
    for (std::size_t t = 0; t < waves_; ++t) {
      for (std::size_t p = 0; p < people_; ++p) {
        if (present(p, t) != 0) spans_[p] = {std::min(spans_[p].first, t), t};
      }
    }
  }

  std::size_t waves() const { return waves_; }
  const Transitions& into(std::size_t t) const { return into_[t]; }

  // Of the ties of wave t, for each label of person p. It begins as 1.
  float* likelihood(std::size_t p, std::size_t t) {
    return &likelihood_[at(p, t)];
  }

  // Brings the forward messages to wave t, once they are at the one before.
  void advance(std::size_t t) {
    for_people(t, [&](std::size_t p) {
      float* next = &forward_[at(p, t)];
      if (spans_[p].first == t) {
        std::copy_n(into_[t].of_joiners(), K_, next);
        return;
      }
      std::fill_n(next, K_, 0);
      for_filtered(p, t - 1, [&](std::size_t k, float chance) {
        const float* row = into_[t].from(k);
        for (std::size_t l = 0; l < K_; ++l) next[l] += chance * row[l];
      });
    });
  }

  // After advance(t): the probabilities of the labels, given all other waves.
  void cavity(std::size_t p, std::size_t t, float* chances) const {
    for (std::size_t k = 0; k < K_; ++k)
      chances[k] = forward_[at(p, t) + k] * backward_[at(p, t) + k];
    normalise(chances);
  }

  // After advance() to all waves: renews the backward messages and the flows.
  // It returns the log-likelihood of the chains.
  double smooth() {
    double log_likelihood = 0;
    flows_.assign(waves_, Flows(K_));
    seen_.assign(waves_, Flows(K_));
    for (std::size_t t = waves_; t-- > 0;) {
      for_people(t, [&](std::size_t p) {
        log_likelihood += std::log(evidence(p, t));
        if (spans_[p].first < t) {
          step_back(p, t);
        } else {
          posterior(p, t, later_.data());
          for (std::size_t l = 0; l < K_; ++l)
            flows_[t].count[K_ * K_ + l] += later_[l];
        }
      });
    }
    return log_likelihood;
  }

  // The rest is for after smooth().
  double learn(std::size_t t, const std::vector<float>& shares) {
    // The first wave's shares are those of its joiners.
    return into_[t].update(t > 0 ? flows_[t] : Flows(K_), shares);
  }

  void posterior(std::size_t p, std::size_t t, float* chances) const {
    cavity(p, t, chances);
    for (std::size_t k = 0; k < K_; ++k)
      chances[k] *= likelihood_[at(p, t) + k];
    normalise(chances);
  }

  // The probability that p has another label in wave t than in the one before.
  float moved(std::size_t p, std::size_t t) const {
    return moved_[t * people_ + p];
  }

  // Of those who are present in both waves.
  const Flows& seen_flows(std::size_t t) const { return seen_[t]; }

 private:
  static constexpr std::size_t kPollEvery = 1024;
  // Labels below this probability are passed over, so that a message costs K
  // rather than its square.
  static constexpr float kNegligible = 1e-7F;
  static constexpr float kLeast = 1e-12F;

  struct Span {
    std::size_t first, last;
  };

  std::size_t at(std::size_t p, std::size_t t) const {
    return (t * people_ + p) * K_;
  }

  template <typename Visit>
  void for_people(std::size_t t, const Visit& visit) {
    for (std::size_t p = 0; p < people_; ++p) {
      if (p % kPollEvery == 0) context_.poll();
      if (spans_[p].first <= t && t <= spans_[p].last) visit(p);
    }
  }

  void normalise(float* chances) const {
    const float total = std::accumulate(chances, chances + K_, 0.0F);
    for (std::size_t k = 0; k < K_; ++k)
      chances[k] = std::max(chances[k] / total, kLeast);
  }

  // The chance of the ties of wave t, given the earlier ones.
  float evidence(std::size_t p, std::size_t t) const {
    const float* forward = &forward_[at(p, t)];
    return std::inner_product(forward, forward + K_, &likelihood_[at(p, t)],
                              0.0F);
  }

  // Calls visit(k, chance) for the labels, given the waves up to t.
  template <typename Visit>
  void for_filtered(std::size_t p, std::size_t t, const Visit& visit) const {
    const float scale = 1 / evidence(p, t);
    for (std::size_t k = 0, c = at(p, t); k < K_; ++k, ++c) {
      const float chance = forward_[c] * likelihood_[c] * scale;
      if (chance > kNegligible) visit(k, chance);
    }
  }

  void step_back(std::size_t p, std::size_t t) {
    for (std::size_t l = 0; l < K_; ++l)
      later_[l] = likelihood_[at(p, t) + l] * backward_[at(p, t) + l];
    normalise(later_.data());
    float* back = &backward_[at(p, t - 1)];
    std::fill_n(back, K_, kLeast);
    for (std::size_t l = 0; l < K_; ++l) {
      if (later_[l] < kNegligible) continue;
      for (std::size_t k = 0; k < K_; ++k)
        back[k] += into_[t].from(k)[l] * later_[l];
    }
    count_flows(p, t);
  }

  void count_flows(std::size_t p, std::size_t t) {
    const float* back = &backward_[at(p, t - 1)];
    const bool seen = present_(p, t - 1) != 0 && present_(p, t) != 0;
    double total = 0;
    for_filtered(p, t - 1, [&](std::size_t k, float chance) {
      total += chance * back[k];
    });
    double moved = 0;
    for_filtered(p, t - 1, [&](std::size_t k, float chance) {
      const double scale = chance / total;
      for (std::size_t l = 0; l < K_; ++l) {
        if (later_[l] < kNegligible) continue;
        const double both = scale * into_[t].from(k)[l] * later_[l];
        flows_[t].count[k * K_ + l] += both;
        if (seen) seen_[t].count[k * K_ + l] += both;
        if (l != k) moved += both;
      }
    });
    moved_[t * people_ + p] = static_cast<float>(moved);
    flows_[t].doubt += moved * (1 - moved);
  }

  DenseView<const int> present_;
  std::size_t people_, waves_, K_;
  Context& context_;
  std::vector<Transitions> into_;
  std::vector<Span> spans_;
  // By wave, person and label.
  std::vector<float> likelihood_, forward_, backward_;
  std::vector<float> moved_, later_;
  std::vector<Flows> flows_, seen_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_CHAIN_H_
