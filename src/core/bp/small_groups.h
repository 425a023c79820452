// Many small groups of well-tied nodes, by the Louvain method (Blondel,
// Guillaume, Lambiotte and Lefebvre 2008, Journal of Statistical Mechanics,
// P10008). They are the pieces from which communities are put together.
#ifndef NSBM_CORE_BP_SMALL_GROUPS_H_
#define NSBM_CORE_BP_SMALL_GROUPS_H_

#include <algorithm>
#include <vector>

#include "core/bp/local_moves.h"
#include "core/graph/link_graph.h"

namespace nsbm {

// One level. With ties taken in both directions, a node of degree d joins the
// group g that raises the modularity most,
//
//   w_g - resolution d D_g / D,
//
// where w_g is its weight with g, D_g the degree of g, and D that of the parent
// which they must share.
inline Labels join_neighbours(const LinkGraph& graph, const Labels& parent,
                              double resolution, SearchState& state) {
  const auto degree = [&](int i) {
    return graph.totals(i).sent + graph.totals(i).received;
  };
  Labels groups = singletons(graph.nodes());
  std::vector<double> group_degree(graph.nodes());
  std::vector<double> parent_degree(count_groups(parent));
  for (int i = 0; i < graph.nodes(); ++i) {
    parent_degree[parent[i]] += group_degree[i] = degree(i);
  }
  move_locally(graph, groups, state, [&](int i, const GroupWeights& weights) {
    const double cost = resolution * degree(i) / parent_degree[parent[i]];
    const auto gain = [&](int g) {
      return weights.sent(g) + weights.received(g) - cost * group_degree[g];
    };
    int best = groups[i];
    group_degree[best] -= degree(i);
    for (const int g : weights.groups()) {
      // A group bears the number of a node of its parent.
      if (gain(g) > gain(best) && parent[g] == parent[i]) best = g;
    }
    group_degree[best] += degree(i);
    return best;
  });
  return renumbered(groups);
}

// No group crosses from one `parent` to another.
inline Labels small_groups(const LinkGraph& graph, const Labels& parent,
                           double resolution, SearchState& state) {
  Labels groups = join_neighbours(graph, parent, resolution, state);
  Labels level = groups;
  LinkGraph coarse(graph, level, state.context);
  for (int depth = 0; depth < state.options.most_levels; ++depth) {
    level = join_neighbours(coarse, labels_of_groups(groups, parent),
                            resolution, state);
    if (count_groups(level) == coarse.nodes()) break;
    groups = project(groups, level);
    coarse = LinkGraph(coarse, level, state.context);
  }
  return groups;
}

// Keeps the `most` largest groups, and the largest of each parent. Any other
// joins the kept one of its parent that it has most weight with, or else that
// which is smallest.
inline Labels cap_groups(const LinkGraph& graph, const Labels& groups,
                         const Labels& parent, int most, Context& context) {
  if (count_groups(groups) <= most) return groups;
  const LinkGraph coarse(graph, groups, context);
  const Labels family = labels_of_groups(groups, parent);
  Labels home = singletons(coarse.nodes());
  Labels by_size = home;
  std::stable_sort(by_size.begin(), by_size.end(), [&](int a, int b) {
    return coarse.totals(a).size > coarse.totals(b).size;
  });
  std::vector<char> kept(coarse.nodes());
  std::vector<int> smallest(count_groups(parent), -1);
  GroupWeights weights(coarse.nodes());
  for (int rank = 0; rank < coarse.nodes(); ++rank) {
    const int g = by_size[rank];
    if (rank < most || smallest[family[g]] < 0) {
      kept[g] = 1;
      smallest[family[g]] = g;
      continue;
    }
    coarse.add_weights(g, home, weights);
    const auto weight = [&](int h) {
      return weights.sent(h) + weights.received(h);
    };
    home[g] = smallest[family[g]];
    for (const int h : weights.groups()) {
      if (kept[h] != 0 && family[h] == family[g] && weight(h) > weight(home[g]))
        home[g] = h;
    }
    weights.clear();
  }
  return renumbered(project(groups, home));
}

}  // namespace nsbm

#endif  // NSBM_CORE_BP_SMALL_GROUPS_H_
