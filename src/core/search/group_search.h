// Labels for belief propagation to start from. Small groups are merged two at a
// time by their likelihood, as in Peixoto (2014, Physical Review E 89, 012804).
// Then groups and single nodes move, for as long as the likelihood rises.
#ifndef NSBM_CORE_SEARCH_GROUP_SEARCH_H_
#define NSBM_CORE_SEARCH_GROUP_SEARCH_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <queue>
#include <tuple>
#include <utility>
#include <vector>

#include "core/graph/link_graph.h"
#include "core/search/block_likelihood.h"
#include "core/search/local_moves.h"
#include "core/search/small_groups.h"

namespace nsbm {

// At first and after each merger, it sees the group that each has gone into,
// the gain, and the cost() of the blocks.
using MergerObserver = std::function<void(const Labels&, double, double)>;

// Merges the pair of groups that loses least, until at most K are left. A
// merger changes the gains of other pairs only a little, so each is brought up
// to date when it comes to the top. Large unconnected parts are never merged:
// see with_parts() in R.
inline Labels merge_groups(const LinkGraph& graph, const Labels& groups, int K,
                           SearchState& state,
                           const MergerObserver& observe = nullptr) {
  BlockLikelihood blocks(graph, groups, state.options);
  const int count = count_groups(groups);
  Labels home = singletons(count);
  // The gain, the two groups, and how many were left when it was computed.
  std::priority_queue<std::tuple<double, int, int, int>> pairs;
  int left = count;
  std::vector<BlockLikelihood::Neighbour> neighbours;
  // The pairs of a with each of the groups from `first` to before `last`.
  const auto enqueue = [&](int a, int first, int last) {
    state.context.poll();
    bool listed = false;
    for (int b = first; b < last; ++b) {
      if (a == b || home[b] != b || blocks.lie_apart(a, b)) continue;
      if (!std::exchange(listed, true)) blocks.list_neighbours(a, neighbours);
      pairs.emplace(blocks.gain_of_merging(a, neighbours, b), a, b, left);
    }
  };
  for (int a = 0; a < count; ++a) enqueue(a, a + 1, count);
  std::vector<int> changed_at(count, count);
  if (observe) observe(home, 0, blocks.cost(left));
  while (left > K && !pairs.empty()) {
    const auto [gain, a, b, computed_at] = pairs.top();
    pairs.pop();
    if (computed_at > std::min(changed_at[a], changed_at[b])) continue;
    if (computed_at > left) {
      enqueue(a, b, b + 1);
      continue;
    }
    blocks.merge(a, b);
    std::replace(home.begin(), home.end(), b, a);
    changed_at[a] = changed_at[b] = --left;
    if (observe) observe(home, gain, blocks.cost(left));
    enqueue(a, 0, count);
  }
  return renumbered(project(groups, home));
}

// Moves single nodes to their neighbours' communities. None is left empty.
inline Labels move_nodes(const LinkGraph& graph, Labels labels,
                         SearchState& state) {
  BlockLikelihood blocks(graph, labels, state.options);
  move_locally(graph, labels, state, [&](int i, const GroupWeights& weights) {
    const int own = labels[i];
    const NodeTotals& node = graph.totals(i);
    const std::vector<int>& near = weights.groups();
    const auto is_own = [&](int k) { return k == own; };
    if (std::all_of(near.begin(), near.end(), is_own) ||
        blocks.size(own) == node.size) {
      return own;
    }
    blocks.shift(node, weights, own, -1);
    int best = own;
    double most =
        blocks.gain_of_adding(node, weights, own) + state.options.least_gain;
    for (const int k : near) {
      const double gain =
          k == own ? most : blocks.gain_of_adding(node, weights, k);
      if (gain > most) std::tie(best, most) = std::pair(k, gain);
    }
    blocks.shift(node, weights, best, 1);
    return best;
  });
  return labels;
}

inline int most_groups(int K, const GroupSearchOptions& options) {
  return options.most_groups + options.groups_a_community * K;
}

// At least K small groups, to begin merging, if there are so many nodes.
inline Labels first_groups(const LinkGraph& graph, int K, SearchState& state) {
  const GroupSearchOptions& options = state.options;
  double resolution = std::pow(options.most_resolution, state.random.uniform());
  Labels groups = small_groups(graph, resolution, state);
  // At last every node is a group of its own.
  while (count_groups(groups) < std::min(K, graph.nodes()))
    groups = small_groups(graph, resolution *= 2, state);
  return cap_groups(graph, groups, most_groups(K, options), state.context);
}

// The `groups` are merged to K, and then move whole, and last node by node.
inline Labels assemble(const LinkGraph& graph, const Labels& groups, int K,
                       SearchState& state) {
  const LinkGraph coarse(graph, groups, state.context);
  const Labels merged =
      merge_groups(coarse, singletons(coarse.nodes()), K, state);
  return move_nodes(graph, project(groups, move_nodes(coarse, merged, state)),
                    state);
}

// In a crossing, the communities are cut where a new division into twice as
// many cuts them, and are assembled again from those pieces. What two searches
// keep together is seldom wrong (Ovelgoenne and Geyer-Schulz 2013, Contemporary
// Mathematics 588, 187).
inline Labels search_groups(const LinkGraph& graph, int K, int crossings,
                            SearchState& state) {
  const auto value = [&](const Labels& labels) {
    return BlockLikelihood(graph, labels, state.options).value();
  };
  Labels best = assemble(graph, first_groups(graph, K, state), K, state);
  for (int crossing = 0; crossing < crossings; ++crossing) {
    const Labels finer =
        assemble(graph, first_groups(graph, K, state), 2 * K, state);
    const Labels pieces =
        cap_groups(graph, crossed(best, finer), most_groups(K, state.options),
                   state.context);
    Labels labels = assemble(graph, pieces, K, state);
    if (value(labels) > value(best)) best = std::move(labels);
  }
  return best;
}

}  // namespace nsbm

#endif  // NSBM_CORE_SEARCH_GROUP_SEARCH_H_
