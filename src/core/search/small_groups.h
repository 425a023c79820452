// Many small groups of well-tied nodes, by the Louvain method (Blondel,
// Guillaume, Lambiotte and Lefebvre 2008, Journal of Statistical Mechanics,
// P10008). They are the pieces from which communities are put together.
#ifndef NSBM_CORE_SEARCH_SMALL_GROUPS_H_
#define NSBM_CORE_SEARCH_SMALL_GROUPS_H_

#include <algorithm>
#include <vector>

#include "core/graph/link_graph.h"
#include "core/search/local_moves.h"

namespace nsbm {

// One level. With ties taken in both directions, a node of degree d joins the
// group g that raises the modularity most,
//
//   w_g - resolution d D_g / D,
//
// where w_g is its weight with g, D_g the degree of g, and D that of all nodes.
inline Labels join_neighbours(const LinkGraph& graph, double resolution,
                              SearchState& state) {
  const auto degree = [&](int i) {
    return graph.totals(i).sent + graph.totals(i).received;
  };
  Labels groups = singletons(graph.nodes());
  std::vector<double> group_degree(graph.nodes());
  double total = 0;
  for (int i = 0; i < graph.nodes(); ++i) total += group_degree[i] = degree(i);
  move_locally(graph, groups, state, [&](int i, const GroupWeights& weights) {
    const double cost = resolution * degree(i) / total;
    const auto gain = [&](int g) {
      return weights.sent(g) + weights.received(g) - cost * group_degree[g];
    };
    int best = groups[i];
    group_degree[best] -= degree(i);
    for (const int g : weights.groups()) {
      if (gain(g) > gain(best)) best = g;
    }
    group_degree[best] += degree(i);
    return best;
  });
  return renumbered(groups);
}

inline Labels small_groups(const LinkGraph& graph, double resolution,
                           SearchState& state) {
  Labels groups = join_neighbours(graph, resolution, state);
  LinkGraph coarse(graph, groups, state.context);
  for (;;) {
    const Labels level = join_neighbours(coarse, resolution, state);
    if (count_groups(level) == coarse.nodes()) return groups;
    groups = project(groups, level);
    coarse = LinkGraph(coarse, level, state.context);
  }
}

// Keeps the `most` largest groups. Any other joins the kept one that it has
// most weight with, or else the smallest.
inline Labels cap_groups(const LinkGraph& graph, const Labels& groups, int most,
                         Context& context) {
  if (count_groups(groups) <= most) return groups;
  const LinkGraph coarse(graph, groups, context);
  Labels home = singletons(coarse.nodes());
  Labels by_size = home;
  std::stable_sort(by_size.begin(), by_size.end(), [&](int a, int b) {
    return coarse.totals(a).size > coarse.totals(b).size;
  });
  std::vector<char> kept(coarse.nodes());
  for (int rank = 0; rank < most; ++rank) kept[by_size[rank]] = 1;
  GroupWeights weights(coarse.nodes());
  const auto weight = [&](int h) {
    return weights.sent(h) + weights.received(h);
  };
  for (int rank = most; rank < coarse.nodes(); ++rank) {
    const int g = by_size[rank];
    coarse.add_weights(g, home, weights);
    home[g] = by_size[most - 1];
    for (const int h : weights.groups()) {
      if (kept[h] != 0 && weight(h) > weight(home[g])) home[g] = h;
    }
    weights.clear();
  }
  return renumbered(project(groups, home));
}

}  // namespace nsbm

#endif  // NSBM_CORE_SEARCH_SMALL_GROUPS_H_
