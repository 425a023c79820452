// The tied pairs of a network, with the weights that their ties count by.
#ifndef NSBM_CORE_MODEL_WEIGHTED_PAIRS_H_
#define NSBM_CORE_MODEL_WEIGHTED_PAIRS_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/base/buffer.h"
#include "core/base/lanes.h"
#include "core/base/random.h"
#include "core/graph/pair_graph.h"
#include "core/model/weight_levels.h"

namespace nsbm {

// For each stored tie, its weight if it was the first name of its pair, and if
// it was the second, and so may have been a return. Both are 0, or neither.
struct TieWeights {
  const double *first, *second;
};

// The levels of those, 0 for no tie.
struct TieLevels {
  std::uint8_t first, second;

  bool exists() const { return first > 0; }
};

// A pair, as one of its nodes sees it.
struct PairEnd {
  int other;
  // How many numbers, for each label that the other node lists, come before
  // what it tells this one. See Belief.
  std::uint32_t place;
  TieLevels sent, received;

  bool order_matters() const {
    return sent.first != sent.second || received.first != received.second;
  }
};

// Untied pairs act through their mean alone. That balances the tied pairs'
// factors only while the squares of the pairs' weights add up to no more than
// the weights do, as with rare counts. In a dense network they add up to more,
// and propagation would find communities in noise. So each pair is then taken
// as several `copies` of a lighter one (fractional propagation: Wiegerinck and
// Heskes 2003, Advances in Neural Information Processing Systems 15).
class WeightedPairs {
 public:
  WeightedPairs(const PairGraph& graph, const TieWeights& weights,
                std::size_t ties, std::size_t most_levels)
      : graph_(graph),
        ends_(graph.ends()),
        sent_(graph.nodes()),
        width_(graph.nodes(), kLanes) {
    const WeightLevels levels({weights.first, weights.second}, ties,
                              most_levels);
    weight_.assign(levels.weights().begin(), levels.weights().end());
    const auto levels_of = [&](int tie) -> TieLevels {
      if (tie == PairGraph::kNoTie) return {0, 0};
      return {levels.level(weights.first[tie]),
              levels.level(weights.second[tie])};
    };
    double total = 0;
    double squares = 0;
    for (int i = 0; i < graph.nodes(); ++i) {
      for (std::size_t end = graph.first(i); end < graph.last(i); ++end) {
        const TieLevels sent = levels_of(graph.tie(end));
        const TieLevels received = levels_of(graph.tie_back(end));
        ends_[graph.mirror(end)] = {i, width_[i], received, sent};
        width_[i] += sent.exists() ? kLanes : 1;
        sent_[i] += mean(sent);
        total += mean(sent);
        squares += double{mean(sent)} * (mean(sent) + mean(received));
      }
    }
    copies_ = squares > total ? static_cast<float>(squares / total) : 1;
  }

  const PairGraph& graph() const { return graph_; }
  const PairEnd* begin(std::size_t i) const { return &ends_[graph_.first(i)]; }
  const PairEnd* end(std::size_t i) const { return &ends_[graph_.last(i)]; }
  // The weight of each level, of a tie and of all that a node sends, over all
  // copies.
  const std::vector<float>& weights() const { return weight_; }
  NSBM_INLINE float mean(const TieLevels& tie) const {
    return (weight_[tie.first] + weight_[tie.second]) / 2;
  }
  float sent(std::size_t i) const { return sent_[i]; }
  float copies() const { return copies_; }
  // How many numbers a node's Belief holds for each label.
  std::size_t width(std::size_t i) const { return width_[i]; }

 private:
  const PairGraph& graph_;
  Buffer<PairEnd> ends_;
  std::vector<float> weight_, sent_;
  std::vector<std::uint32_t> width_;
  float copies_ = 1;
};

// The weights once it is drawn which pairs were not made by closure. A tie is
// `direct` with its chance, in that share of the `draws` of one seed, and then
// has its expected weight over that chance. A pair's ties share their luck.
inline std::vector<double> draw_direct(const PairGraph& graph,
                                       const double* expected, std::size_t ties,
                                       const double* direct, std::uint64_t seed,
                                       double share_of_draws) {
  std::vector<double> weights(ties);
  for (std::size_t end = 0; end < graph.ends(); ++end) {
    if (!graph.names(end)) continue;
    const int tie = graph.tie(end);
    double luck = Random(seed, std::min(end, graph.mirror(end))).uniform() +
                  share_of_draws;
    if (luck > 1) luck -= 1;
    if (luck < direct[tie]) weights[tie] = expected[tie] / direct[tie];
  }
  return weights;
}

}  // namespace nsbm

#endif  // NSBM_CORE_MODEL_WEIGHTED_PAIRS_H_
