// Where a run of belief propagation begins.
#ifndef NSBM_CORE_BP_START_H_
#define NSBM_CORE_BP_START_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "core/base/dense.h"
#include "core/bp/belief.h"
#include "core/bp/options.h"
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
  // One for each relation, or none if B is to be found from the labels.
  std::vector<std::vector<double>> log_b;
  // One for each layer.
  std::vector<double> powers;
  GridValues lambda_prior = kLambdaGuess;
  // Null, or the chances of survival.h.
  const double* keeping = nullptr;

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
    for (std::size_t layer = 0; layer < state.layers.size(); ++layer) {
      belief.activity(layer)[s] =
          prior * (belief.chance[s] * state.pairs.sent(i, layer));
    }
  }
  float* cavity = belief.first_cavity(state.layers.size());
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

// The blocks of a relation under the likeliest labels: their `weight`, and that
// which chance would give them. Ranks count by their powers.
struct BlockTable {
  std::vector<double> weight, by_chance;
};

inline std::vector<BlockTable> block_tables(const State& state,
                                            const SweepSums& sums,
                                            const Start& start,
                                            double share_guess) {
  const std::size_t K = state.K;
  const std::vector<double> zeros(K * K);
  std::vector<std::vector<double>> weights(state.layers.size(), zeros);
  // Unlike the beliefs, these stay in the cache.
  std::vector<std::uint16_t> likeliest(state.beliefs.size());
  for (std::size_t i = 0; i < likeliest.size(); ++i)
    likeliest[i] = state.beliefs[i].label[0];
  for (std::size_t i = 0; i < likeliest.size(); ++i) {
    const std::size_t k = likeliest[i];
    for (auto* end = state.pairs.begin(i); end < state.pairs.end(i); ++end) {
      state.pairs.for_sent(*end, [&](const TieLevels& tie) {
        weights[tie.layer][k * K + likeliest[end->other]] +=
            state.pairs.mean(tie);
      });
    }
  }
  std::vector<BlockTable> tables;
  for (const Relation& relation : state.survey.relations) {
    BlockTable table{zeros, zeros};
    for (std::size_t t = 0; t < relation.layers; ++t) {
      const std::size_t layer = relation.first + t;
      const double unit =
          std::max(start.powers[layer], 0.0) / relation.distinct;
      const std::vector<CommunityTotals>& totals = sums.communities[layer];
      const auto scale = popularity_scales(sums.size, totals, share_guess);
      std::vector<double> sent(K);
      double mass = 0;
      for (std::size_t l = 0; l < K; ++l) mass += totals[l].mass * scale[l];
      for (std::size_t b = 0; b < K * K; ++b) sent[b / K] += weights[layer][b];
      for (std::size_t b = 0; b < K * K; ++b) {
        table.weight[b] += unit * weights[layer][b];
        table.by_chance[b] +=
            unit * sent[b / K] * totals[b % K].mass * scale[b % K] / mass;
      }
    }
    tables.push_back(std::move(table));
  }
  return tables;
}

// Turns each block's weight into the log of its ratio to chance, and returns
// their chi^2. One more tie, at the rate of all blocks of its kind, keeps the
// ratio finite.
inline double take_log_ratios(BlockTable& table, std::size_t K, bool level) {
  auto& [weight, by_chance] = table;
  const auto kind = [K](std::size_t b) { return b % (K + 1) == 0 ? 0 : 1; };
  double seen[] = {1, 1};
  double expected[] = {1, 1};
  for (std::size_t b = 0; b < K * K; ++b) {
    seen[kind(b)] += weight[b];
    expected[kind(b)] += by_chance[b];
  }
  double squares = 0;
  for (std::size_t b = 0; b < K * K; ++b) {
    if (level) weight[b] = by_chance[b] * seen[kind(b)] / expected[kind(b)];
    const double gap = weight[b] - by_chance[b];
    squares += gap * gap / (by_chance[b] + 1);
    weight[b] = std::log((weight[b] + 1) /
                         (by_chance[b] + expected[kind(b)] / seen[kind(b)]));
  }
  return squares;
}

// The log B of each relation, from the labels.
//
// Poor labels give a B so flat that propagation would forget them. They spread
// only past the Kesten-Stigum threshold (Decelle et al. 2011), where the signal
// 2 chi^2 / (n (K - 1)) of the blocks' tables is 1. So for rough labels log B
// is stretched until that is `least_signal`.
inline std::vector<std::vector<double>> first_log_b(
    const State& state, const SweepSums& sums, const Start& start,
    const PropagationOptions& options) {
  const std::size_t K = state.K;
  auto tables = block_tables(state, sums, start, options.prior.share_guess);
  std::vector<std::vector<double>> log_b;
  auto squares = static_cast<double>(K * K);
  for (std::size_t r = 0; r < tables.size(); ++r) {
    squares += state.survey.relations[r].distinct *
               take_log_ratios(tables[r], K, start.level);
    log_b.push_back(std::move(tables[r].weight));
  }
  const double wanted = options.least_signal *
                        static_cast<double>(state.beliefs.size() * (K - 1)) / 2;
  if (!start.rough || squares > wanted) return log_b;
  for (std::vector<double>& one : log_b) {
    for (double& value : one) value *= std::sqrt(wanted / squares);
  }
  return log_b;
}

}  // namespace nsbm

#endif  // NSBM_CORE_BP_START_H_
