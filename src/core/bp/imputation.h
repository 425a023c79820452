// The communities that each node's ties go into, for the estimates of B.
#ifndef NSBM_CORE_BP_IMPUTATION_H_
#define NSBM_CORE_BP_IMPUTATION_H_

#include <cstddef>
#include <cstdint>

#include "core/base/dense.h"
#include "core/base/random.h"
#include "core/bp/node_update.h"
#include "core/bp/state.h"

namespace nsbm {

// An index below `size`, drawn in proportion to weight(index).
template <typename Weight>
std::size_t draw_index(std::size_t size, Random& random, const Weight& weight) {
  double left = 0;
  for (std::size_t i = 0; i < size; ++i) left += weight(i);
  left *= random.uniform();
  std::size_t index = 0;
  while (index + 1 < size && (left -= weight(index)) > 0) ++index;
  return index;
}

// Draw d fills column d of `labels`, counting from 1, and the next K columns of
// `counts` for each layer with the `weights` that each node sends into each
// community. `expected` takes the mean of those, given the sender's likeliest
// label.
struct Imputation {
  Names names;
  // That `counts` has room for, which may be more than those of the names.
  std::size_t layers;
  const double* weights;
  std::uint64_t seed;
  DenseView<int> labels;
  DenseView<double> counts, expected;

  // Draws the node's label and lambda, and then the labels of those it names.
  void impute(std::size_t i, const NodeUpdate& update,
              const State& state) const {
    const std::size_t options = update.labels.size;
    std::size_t best = 0;
    for (std::size_t c = 1; c < options; ++c) {
      if (update.chance(c) > update.chance(best)) best = c;
    }
    const Lanes lambda = update.marginal(best) * (1 / update.chance(best));
    for_ties(i, update.labels[best], state,
             [&](int tie, const Belief& other, const Lanes* chance) {
               for (std::size_t s = 0; s < other.size(); ++s) {
                 add(tie, sum_of(lambda * chance[s]), expected, i,
                     other.label[s], state.K);
               }
             });
    Random random(seed, i);
    for (int draw = 0; draw < labels.cols; ++draw) {
      const std::size_t c = draw_index(
          options, random, [&](std::size_t at) { return update.chance(at); });
      const auto m =
          static_cast<int>(draw_index(kLanes, random, [&](std::size_t at) {
            return update.marginal(c)[static_cast<int>(at)];
          }));
      labels(i, draw) = static_cast<int>(update.labels[c]) + 1;
      for_ties(i, update.labels[c], state,
               [&](int tie, const Belief& other, const Lanes* chance) {
                 const std::size_t s =
                     draw_index(other.size(), random,
                                [&](std::size_t at) { return chance[at][m]; });
                 add(tie, 1, counts, i,
                     draw * layers * state.K + other.label[s], state.K);
               });
    }
  }

  // Adds this `share` of a tie's names, from `column` on in steps of K.
  void add(int tie, double share, const DenseView<double>& table, std::size_t i,
           std::size_t column, std::size_t K) const {
    names.for_tie(tie, [&](int name, int layer) {
      table(i, column + layer * K) += weights[name] * share;
    });
  }

  // Calls visit(tie, target, chance) for each tie of i, with the chance of
  // each label that the target lists, given that i is in k, for each lambda.
  template <typename Visit>
  void for_ties(std::size_t i, std::size_t k, const State& state,
                const Visit& visit) const {
    const PairGraph& graph = state.pairs.graph();
    Lanes chance[kMostListed];
    const PairEnd* end = state.pairs.begin(i);
    for (std::size_t e = graph.first(i); e < graph.last(i); ++e, ++end) {
      if (!graph.names(e)) continue;
      const Belief& other = state.beliefs[end->other];
      Lanes total{};
      for (std::size_t s = 0; s < other.size(); ++s) {
        total += chance[s] =
            state.factor(*end, k, other.label[s],
                         other.cavity(*end) + s * Belief::stride(*end));
      }
      for (std::size_t s = 0; s < other.size(); ++s)
        chance[s] = chance[s] / total;
      visit(graph.tie(e), other, chance);
    }
  }
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_IMPUTATION_H_
