// The weights of pairs, as propagation over pairs takes them.
#ifndef NSBM_CORE_BP_PAIR_LEVELS_H_
#define NSBM_CORE_BP_PAIR_LEVELS_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/base/context.h"
#include "core/base/random.h"
#include "core/bp/options.h"
#include "core/graph/pair_graph.h"

namespace nsbm {

// The weight at each end of each pair, in steps of PairOptions::weight_step.
using PairLevels = std::vector<std::uint8_t>;

inline std::size_t count_levels(const PairLevels& levels) {
  std::uint8_t top = 0;
  for (const std::uint8_t level : levels) top = std::max(top, level);
  return std::size_t{top} + 1;
}

// Each pair has its expected number of fresh names: the sum of the `weights` of
// its ties.
inline PairLevels expected_levels(const PairGraph& graph, const double* weights,
                                  const PairOptions& options,
                                  Context& context) {
  constexpr std::size_t kChunk = 1 << 16;
  const auto weight = [&](int tie) {
    return tie == PairGraph::kNoTie ? 0 : weights[tie];
  };
  PairLevels levels(graph.ends());
  context.for_chunks(levels.size(), kChunk, [&](auto begin, auto stop) {
    for (std::size_t end = begin; end < stop; ++end) {
      const double both = weight(graph.tie(end)) + weight(graph.tie_back(end));
      levels[end] = static_cast<std::uint8_t>(
          std::clamp<double>(both / options.weight_step + 0.5, 1, UINT8_MAX));
    }
  });
  return levels;
}

// Each pair has a whole number of them, with the same mean. The `draws` of one
// seed are stratified: a pair of weight 1/4 is kept in a quarter of them.
inline PairLevels drawn_levels(const PairGraph& graph, PairLevels levels,
                               const PairOptions& options, std::uint64_t seed,
                               int draw, int draws) {
  const auto name = static_cast<unsigned>(1 / options.weight_step);
  const unsigned turn = name * draw / draws;
  for (std::size_t end = 0; end < levels.size(); ++end) {
    const std::size_t pair = std::min(end, graph.mirror(end));
    const auto bits = static_cast<unsigned>(mix_bits(seed + pair));
    const unsigned names = (levels[end] + (bits + turn) % name) / name;
    levels[end] = std::min<unsigned>(names * name, UINT8_MAX);
  }
  return levels;
}

}  // namespace nsbm

#endif  // NSBM_CORE_BP_PAIR_LEVELS_H_
