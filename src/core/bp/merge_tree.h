// One search among small groups that offers labels for every K at once: the
// groups are merged all the way, and each stage is kept.
#ifndef NSBM_CORE_BP_MERGE_TREE_H_
#define NSBM_CORE_BP_MERGE_TREE_H_

#include <cmath>
#include <utility>
#include <vector>

#include "core/bp/group_search.h"

namespace nsbm {

struct MergeTree {
  Labels groups;
  // Element K - 1 is for K communities: the label of each group, and the block
  // likelihood less that of the groups. Both are empty for a K so small that it
  // would join large unconnected parts.
  std::vector<Labels> cuts;
  std::vector<double> values;
};

// At least `width` groups to grow a tree from. The Louvain method leaves many
// nodes in the wrong one, which would blur every merger.
inline Labels find_leaves(const LinkGraph& graph, int width,
                          SearchState& state) {
  return move_nodes(graph,
                    first_groups(graph, Labels(graph.nodes()), width, state),
                    state)
      .labels;
}

inline MergeTree grow_merge_tree(const LinkGraph& graph, Labels groups,
                                 SearchState& state) {
  MergeTree tree;
  tree.groups = std::move(groups);
  int left = count_groups(tree.groups);
  tree.cuts.resize(left);
  tree.values.assign(left, NAN);
  double value = 0;
  const auto keep = [&](const Labels& home, double gain) {
    tree.cuts[--left] = renumbered(home);
    tree.values[left] = value += gain;
  };
  keep(singletons(left), 0);
  merge_groups(graph, tree.groups, 1, state, any_pair, keep);
  return tree;
}

}  // namespace nsbm

#endif  // NSBM_CORE_BP_MERGE_TREE_H_
