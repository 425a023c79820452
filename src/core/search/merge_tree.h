// One search among small groups that gives labels for every K at once: the
// groups are merged all the way, and each stage is kept.
#ifndef NSBM_CORE_SEARCH_MERGE_TREE_H_
#define NSBM_CORE_SEARCH_MERGE_TREE_H_

#include <utility>
#include <vector>

#include "core/search/group_search.h"

namespace nsbm {

struct MergeTree {
  Labels groups;
  // Element K - 1 is for K communities: the label of each group, and a rough
  // evidence for those labels, up to a constant.
  std::vector<Labels> cuts;
  std::vector<double> values;
};

// At least `width` groups to grow a tree from. The Louvain method leaves many
// nodes in the wrong one, which would blur every merger.
inline Labels find_leaves(const LinkGraph& graph, int width,
                          SearchState& state) {
  return move_nodes(graph, first_groups(graph, width, state), state);
}

inline MergeTree grow_merge_tree(const LinkGraph& graph, Labels groups,
                                 SearchState& state) {
  MergeTree tree;
  tree.groups = std::move(groups);
  int left = count_groups(tree.groups);
  tree.cuts.resize(left);
  tree.values.resize(left);
  double value = 0;
  const auto keep = [&](const Labels& home, double gain, double cost) {
    tree.cuts[--left] = renumbered(home);
    tree.values[left] = (value += gain) - cost;
  };
  merge_groups(graph, tree.groups, 1, state, keep);
  return tree;
}

}  // namespace nsbm

#endif  // NSBM_CORE_SEARCH_MERGE_TREE_H_
