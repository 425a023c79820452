// The tied pairs of a network, with the weights that their ties count by.
#ifndef NSBM_CORE_MODEL_WEIGHTED_PAIRS_H_
#define NSBM_CORE_MODEL_WEIGHTED_PAIRS_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include "core/base/buffer.h"
#include "core/base/context.h"
#include "core/base/lanes.h"
#include "core/base/random.h"
#include "core/graph/pair_graph.h"
#include "core/model/layers.h"
#include "core/model/weight_levels.h"

namespace nsbm {

// For each name, its weight if it was the first of its pair, and if
// it was the second, and so may have been a return. Both are 0, or neither.
struct TieWeights {
  const double *first, *second;
};

// The levels of those, 0 for no tie, and the name's layer. Where a node names
// another in `several` layers, the levels say only whether the order matters.
struct TieLevels {
  static constexpr std::uint16_t kSeveral = UINT16_MAX;

  std::uint8_t first, second;
  std::uint16_t layer;

  bool exists() const { return first > 0; }
  bool several() const { return layer == kSeveral; }
};

// A pair, as one of its nodes sees it.
struct PairEnd {
  int other;
  // How many numbers, for each label that the other node lists, come before
  // what it tells this one. See Belief.
  std::uint32_t place;
  TieLevels sent, received;

  // Which name came first matters only if they then weigh differently.
  int orders() const {
    return ((sent.first ^ sent.second) | (received.first ^ received.second)) > 0
               ? 2
               : 1;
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
  WeightedPairs(const PairGraph& graph, const Names& names,
                const TieWeights& weights, std::size_t most_levels,
                Context& context)
      : graph_(graph),
        layers_(names.layers),
        ends_(graph.ends()),
        list_start_(names.start != nullptr ? graph.ends() + 1 : 0),
        sent_(graph.nodes() * layers_),
        all_sent_(layers_),
        width_(graph.nodes(), kLanes * layers_) {
    const WeightLevels levels({weights.first, weights.second}, names.count,
                              most_levels);
    weight_.assign(levels.weights().begin(), levels.weights().end());
    const std::size_t nodes = graph.nodes();
    // The lists grow in the order of the nodes, so one task makes them all.
    const std::size_t chunk = list_start_.empty() ? kNodeChunk : nodes;
    context.for_chunks(nodes, chunk, [&](auto begin, auto stop) {
      std::vector<TieLevels> own;
      for (std::size_t i = begin; i < stop; ++i)
        add_node(i, names, weights, levels, own);
    });
    add_up(context);
  }

  const PairGraph& graph() const { return graph_; }
  std::size_t layers() const { return layers_; }
  const PairEnd* begin(std::size_t i) const { return &ends_[graph_.first(i)]; }
  const PairEnd* end(std::size_t i) const { return &ends_[graph_.last(i)]; }

  // These call visit(levels) for each name. `end` must be no copy.
  template <typename Visit>
  NSBM_INLINE void for_several(const PairEnd& end, bool sent,
                               const Visit& visit) const {
    std::size_t own = &end - ends_.data();
    if (!sent) own = graph_.mirror(own);
    for (std::size_t at = list_start_[own]; at < list_start_[own + 1]; ++at)
      visit(lists_[at]);
  }
  template <typename Visit>
  NSBM_INLINE void for_sent(const PairEnd& end, const Visit& visit) const {
    if (end.sent.several()) {
      for_several(end, true, visit);
    } else if (end.sent.exists()) {
      visit(end.sent);
    }
  }
  template <typename Visit>
  NSBM_INLINE void for_received(const PairEnd& end, const Visit& visit) const {
    if (end.received.several()) {
      for_several(end, false, visit);
    } else if (end.received.exists()) {
      visit(end.received);
    }
  }

  // The weight of each level, of a name, and of all that a node or everyone
  // sends in a layer, over all copies.
  const std::vector<float>& weights() const { return weight_; }
  NSBM_INLINE float mean(const TieLevels& tie) const {
    return (weight_[tie.first] + weight_[tie.second]) / 2;
  }
  float sent(std::size_t i, std::size_t layer) const {
    return sent_[i * layers_ + layer];
  }
  const std::vector<double>& all_sent() const { return all_sent_; }
  float copies() const { return copies_; }
  // Of any one node.
  std::size_t most_pairs() const { return most_pairs_; }
  // How many numbers a node's Belief holds for each label.
  std::size_t width(std::size_t i) const { return width_[i]; }

 private:
  static constexpr std::size_t kNodeChunk = 4096;

  // Writes what node i sends, at both ends of its pairs. `own` is scratch
  // space.
  void add_node(std::size_t i, const Names& names, const TieWeights& weights,
                const WeightLevels& levels, std::vector<TieLevels>& own) {
    for (std::size_t end = graph_.first(i); end < graph_.last(i); ++end) {
      look_ahead(end, names, weights);
      own.clear();
      names.for_tie(graph_.tie(end), [&](int name, int layer) {
        const TieLevels tie{levels.level(weights.first[name]),
                            levels.level(weights.second[name]),
                            static_cast<std::uint16_t>(layer)};
        if (tie.exists()) own.push_back(tie);
        sent_[i * layers_ + layer] += mean(tie);
      });
      const TieLevels sent = ends_[end].sent = stand_in(own);
      if (!list_start_.empty()) list_start_[end + 1] = lists_.size();
      PairEnd& mirror = ends_[graph_.mirror(end)];
      mirror.other = static_cast<int>(i);
      mirror.place = width_[i];
      mirror.received = sent;
      width_[i] += sent.exists() ? kLanes : 1;
    }
  }

  // Fetches what add_node() will need for a pair to come.
  NSBM_INLINE void look_ahead(std::size_t end, const Names& names,
                              const TieWeights& weights) const {
    end = std::min(end + 24, graph_.ends() - 1);
    __builtin_prefetch(&ends_[graph_.mirror(end)], 1);
    if (names.start != nullptr) return;
    __builtin_prefetch(weights.first + std::max(graph_.tie(end), 0));
    __builtin_prefetch(weights.second + std::max(graph_.tie(end), 0));
  }

  // What stands for the `names` of one tie. Several go into the lists.
  TieLevels stand_in(const std::vector<TieLevels>& names) {
    if (names.empty()) return {0, 0, 0};
    if (names.size() == 1) return names.front();
    TieLevels all{1, 1, TieLevels::kSeveral};
    for (const TieLevels& name : names) {
      lists_.push_back(name);
      if (name.first != name.second) all.second = 2;
    }
    return all;
  }

  // The weight that some nodes send in each layer, and the squares of their
  // pairs' weights.
  struct Sums {
    std::vector<double> sent;
    double squares = 0;
  };

  Sums sum_nodes(std::size_t first, std::size_t stop) const {
    Sums sums{std::vector<double>(layers_)};
    for (const PairEnd* at = begin(first); at < end(stop - 1); ++at) {
      double sent = 0;
      double received = 0;
      for_sent(*at, [&](const TieLevels& tie) {
        sent += mean(tie);
        sums.sent[tie.layer] += mean(tie);
      });
      for_received(*at, [&](const TieLevels& tie) { received += mean(tie); });
      sums.squares += sent * (sent + received);
    }
    return sums;
  }

  void add_up(Context& context) {
    const std::size_t nodes = graph_.nodes();
    std::vector<Sums> parts(count_chunks(nodes, kNodeChunk));
    context.for_chunks(nodes, kNodeChunk, [&](auto first, auto stop) {
      parts[first / kNodeChunk] = sum_nodes(first, stop);
    });
    double squares = 0;
    for (const Sums& part : parts) {
      squares += part.squares;
      for (std::size_t t = 0; t < layers_; ++t) all_sent_[t] += part.sent[t];
    }
    const double total =
        std::accumulate(all_sent_.begin(), all_sent_.end(), 0.0);
    copies_ = squares > total ? static_cast<float>(squares / total) : 1;
    for (std::size_t i = 0; i < nodes; ++i)
      most_pairs_ = std::max(most_pairs_, graph_.degree(i));
  }

  const PairGraph& graph_;
  std::size_t layers_;
  Buffer<PairEnd> ends_;
  std::vector<std::uint32_t> list_start_;
  std::vector<TieLevels> lists_;
  std::vector<float> weight_, sent_;
  std::vector<double> all_sent_;
  std::vector<std::uint32_t> width_;
  std::size_t most_pairs_ = 0;
  float copies_ = 1;
};

// The weights once it is drawn which pairs were not made by closure. A name is
// `direct` with its chance, in that share of the `draws` of one seed, and then
// has its expected weight over that chance. A pair's names share their luck.
inline std::vector<double> draw_direct(const PairGraph& graph,
                                       const Names& names,
                                       const double* expected,
                                       const double* direct, std::uint64_t seed,
                                       double share_of_draws) {
  std::vector<double> weights(names.count);
  for (std::size_t end = 0; end < graph.ends(); ++end) {
    if (!graph.names(end)) continue;
    double luck = Random(seed, std::min(end, graph.mirror(end))).uniform() +
                  share_of_draws;
    if (luck > 1) luck -= 1;
    names.for_tie(graph.tie(end), [&](int name, int) {
      if (luck < direct[name]) weights[name] = expected[name] / direct[name];
    });
  }
  return weights;
}

}  // namespace nsbm

#endif  // NSBM_CORE_MODEL_WEIGHTED_PAIRS_H_
