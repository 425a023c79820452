// Labels for belief propagation to start from. Small groups are merged two at a
// time by their likelihood, as in Peixoto (2014, Physical Review E 89, 012804).
// Then whole groups move, for as long as the likelihood rises.
#ifndef NSBM_CORE_SEARCH_GROUP_SEARCH_H_
#define NSBM_CORE_SEARCH_GROUP_SEARCH_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <queue>
#include <tuple>
#include <utility>
#include <vector>

#include "core/graph/link_graph.h"
#include "core/search/block_likelihood.h"
#include "core/search/local_moves.h"
#include "core/search/small_groups.h"

namespace nsbm {

// Merges the pair of groups that loses least, until `least` are left, and
// returns the stage of at most `most` that has the best rough evidence. A
// merger changes the gains of other pairs only a little, so each is brought up
// to date when it comes to the top. Large unconnected parts are never merged:
// see large_parts() in R.
inline Labels merge_groups(const LinkGraph& graph, const Labels& groups,
                           int least, int most, SearchState& state) {
  BlockLikelihood blocks(graph, groups, state.options);
  const int count = count_groups(groups);
  Labels home = singletons(count);
  // The gain, the two groups, and how many were left when it was computed.
  std::priority_queue<std::tuple<double, int, int, int>> pairs;
  int left = count;
  std::vector<BlockLikelihood::Neighbour> neighbours;
  // Among very many groups, only tied ones are weighed while any are left.
  bool all = count <= state.options.most_groups;
  // The pairs of a with each of the groups from `first` to before `last`.
  const auto enqueue = [&](int a, int first, int last) {
    state.context.poll();
    bool listed = false;
    for (int b = first; b < last; ++b) {
      if (a == b || home[b] != b || blocks.lie_apart(a, b)) continue;
      if (!all && !blocks.are_tied(a, b)) continue;
      if (!std::exchange(listed, true)) blocks.list_neighbours(a, neighbours);
      pairs.emplace(blocks.gain_of_merging(a, neighbours, b), a, b, left);
    }
  };
  const auto enqueue_all = [&] {
    for (int a = 0; a < count; ++a) {
      if (home[a] == a) enqueue(a, a + 1, count);
    }
  };
  enqueue_all();
  std::vector<int> changed_at(count, count);
  Labels best = home;
  double gained = 0;
  double top = left > most ? -HUGE_VAL : -blocks.cost(left);
  while (left > least) {
    if (pairs.empty() && !std::exchange(all, true)) enqueue_all();
    if (pairs.empty()) break;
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
    gained += gain;
    const double value = left > most ? -HUGE_VAL : gained - blocks.cost(left);
    if (value >= top) std::tie(best, top) = std::pair(home, value);
    enqueue(a, 0, count);
  }
  return renumbered(project(groups, best));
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

struct Proposal {
  Labels groups;
  int K = 0;
};

// Small groups, and the number of communities that they suggest, up to `most`.
// There are at least twice as many groups, so that few hold two communities.
// The Louvain method leaves many nodes in the wrong one, which would blur every
// merger.
inline Proposal propose(const LinkGraph& graph, int least, int most,
                        SearchState& state) {
  for (int wanted = 2 * least;;) {
    Labels groups =
        move_nodes(graph, first_groups(graph, wanted, state), state);
    const int K =
        least == most
            ? most
            : std::max(least, count_groups(merge_groups(graph, groups, least,
                                                        most, state)));
    if (count_groups(groups) >= std::min(2 * K, graph.nodes()))
      return {std::move(groups), K};
    wanted = 3 * K;
  }
}

// The `pieces` are merged to between `least` and `most` communities, and then
// move whole.
inline Labels assemble(const LinkGraph& graph, const Labels& pieces, int least,
                       int most, SearchState& state) {
  const Labels groups = cap_groups(
      graph, pieces, most_groups(most, state.options), state.context);
  const LinkGraph coarse(graph, groups, state.context);
  const Labels merged =
      merge_groups(coarse, singletons(coarse.nodes()), least, most, state);
  return project(groups, move_nodes(coarse, merged, state));
}

}  // namespace nsbm

#endif  // NSBM_CORE_SEARCH_GROUP_SEARCH_H_
