// Where a run of belief propagation begins.
#ifndef NSBM_CORE_BP_START_H_
#define NSBM_CORE_BP_START_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "core/base/dense.h"
#include "core/bp/belief.h"
#include "core/bp/state.h"
#include "core/model/lambda_grid.h"

namespace nsbm {

// Labels count from 1.
struct Start {
  // Without data if there are `labels`, but always n x K.
  DenseView<const double> membership;
  const int* labels = nullptr;
  // Whether the labels may be little better than chance.
  bool rough = false;
  // Whether B begins with one value off its diagonal, which joins the halves of
  // a community that the labels split.
  bool level = false;
  // Null, or for each node the label that it keeps, or a number below 1.
  const int* known = nullptr;
  // Empty if B is to be found from the labels.
  std::vector<double> log_b;
  GridValues lambda_prior = kLambdaGuess;

  int known_label(std::size_t i) const {
    return known != nullptr ? known[i] : 0;
  }
};

// Each node tells all others its probabilities at the start.
inline void begin_belief(std::size_t i, const Start& start, float least_listed,
                         State& state) {
  BestLabels listed(std::min(least_listed, 0.5F / static_cast<float>(state.K)));
  if (start.known_label(i) > 0) {
    listed.consider(start.known[i] - 1, 1);
  } else if (start.labels != nullptr) {
    listed.consider(start.labels[i] - 1, 1);
  } else {
    for (std::size_t k = 0; k < state.K; ++k)
      listed.consider(k, static_cast<float>(start.membership(i, k)));
  }
  float total = 0;
  for (std::size_t s = 0; s < listed.size; ++s) total += listed.score[s];
  Belief& belief = state.beliefs[i];
  state.beliefs.renew(i, listed.size, state.pairs.width(i));
  Lanes prior;
  set_lanes(prior, start.lambda_prior);
  for (std::size_t s = 0; s < listed.size; ++s) {
    belief.label[s] = listed.label[s];
    belief.chance[s] = listed.score[s] / total;
    belief.activity()[s] = prior * (belief.chance[s] * state.pairs.sent(i));
  }
  float* cavity = belief.first_cavity();
  for (auto* end = state.pairs.begin(i); end < state.pairs.end(i); ++end) {
    for (std::size_t s = 0; s < listed.size; ++s) {
      if (!end->sent.exists()) {
        *cavity++ = belief.chance[s];
      } else {
        *reinterpret_cast<Lanes*>(cavity) = prior * belief.chance[s];
        cavity += kLanes;
      }
    }
  }
}

// Each block's weight under the likeliest labels, over that which chance would
// give it. One more tie, at the rate of all blocks of its kind, keeps it
// finite.
//
// Poor labels give a B so flat that propagation would forget them. They spread
// only past the Kesten-Stigum threshold (Decelle et al. 2011), where the signal
// 2 chi^2 / (n (K - 1)) of the blocks' table is 1. So for rough labels log B
// is stretched until that is `least_signal`.
inline std::vector<double> first_log_b(const State& state,
                                       const SweepSums& sums,
                                       const std::vector<float>& scale,
                                       const Start& start,
                                       double least_signal) {
  const std::size_t K = state.K;
  std::vector<double> weight(K * K);
  std::vector<double> sent(K);
  for (std::size_t i = 0; i < state.beliefs.size(); ++i) {
    const std::size_t k = state.beliefs[i].label[0];
    sent[k] += state.pairs.sent(i);
    for (auto* end = state.pairs.begin(i); end < state.pairs.end(i); ++end) {
      weight[k * K + state.beliefs[end->other].label[0]] +=
          state.pairs.mean(end->sent);
    }
  }
  double mass = 0;
  for (std::size_t l = 0; l < K; ++l)
    mass += sums.communities[l].mass * scale[l];
  const auto by_chance = [&](std::size_t b) {
    return sent[b / K] * sums.communities[b % K].mass * scale[b % K] / mass;
  };
  const auto kind = [K](std::size_t b) { return b % (K + 1) == 0 ? 0 : 1; };
  double seen[] = {1, 1};
  double expected[] = {1, 1};
  for (std::size_t b = 0; b < K * K; ++b) {
    seen[kind(b)] += weight[b];
    expected[kind(b)] += by_chance(b);
  }
  double squares = 0;
  for (std::size_t b = 0; b < K * K; ++b) {
    if (start.level)
      weight[b] = by_chance(b) * seen[kind(b)] / expected[kind(b)];
    const double gap = weight[b] - by_chance(b);
    squares += gap * gap / (by_chance(b) + 1);
    weight[b] = std::log((weight[b] + 1) /
                         (by_chance(b) + expected[kind(b)] / seen[kind(b)]));
  }
  if (!start.rough) return weight;
  const double wanted =
      least_signal * static_cast<double>(state.beliefs.size() * (K - 1)) / 2;
  const double stretch =
      std::max(std::sqrt(wanted / (squares + static_cast<double>(K * K))), 1.0);
  for (double& value : weight) value *= stretch;
  return weight;
}

}  // namespace nsbm

#endif  // NSBM_CORE_BP_START_H_
