// Labels for belief propagation to start from. Small groups are merged two at a
// time by their likelihood, as in Peixoto (2014, Physical Review E 89, 012804).
// Then nodes and groups move, and one community is split while two others are
// merged, for as long as the likelihood rises.
#ifndef NSBM_CORE_BP_GROUP_SEARCH_H_
#define NSBM_CORE_BP_GROUP_SEARCH_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <queue>
#include <tuple>
#include <utility>
#include <vector>

#include "core/bp/block_likelihood.h"
#include "core/bp/local_moves.h"
#include "core/bp/small_groups.h"
#include "core/graph/link_graph.h"

namespace nsbm {

struct Candidate {
  Labels labels;
  double score = 0;
};

inline void sort_by_score(std::vector<Candidate>& candidates) {
  std::stable_sort(
      candidates.begin(), candidates.end(),
      [](const Candidate& a, const Candidate& b) { return a.score > b.score; });
}

inline bool any_pair(int /*a*/, int /*b*/) { return true; }

// Sees the group that each has gone into after a merger, and its gain.
using MergerObserver = std::function<void(const Labels&, double)>;

// Merges the pair of groups that loses least, among those that are
// allowed(a, b), until K are left. A merger changes the gains of other pairs
// only a little, so each is brought up to date when it comes to the top. Large
// unconnected parts are never merged: see with_parts() in R.
template <typename Allowed>
Labels merge_groups(const LinkGraph& graph, const Labels& groups, int K,
                    SearchState& state, const Allowed& allowed,
                    const MergerObserver& observe = nullptr) {
  BlockLikelihood blocks(graph, groups, state.options);
  const int count = count_groups(groups);
  Labels home = singletons(count);
  // The gain, the two groups, and how many were left when it was computed.
  std::priority_queue<std::tuple<double, int, int, int>> pairs;
  int left = count;
  std::vector<BlockLikelihood::Neighbour> neighbours;
  // The pairs of a with each of the groups from `first` to before `last`.
  const auto offer = [&](int a, int first, int last) {
    state.context.poll();
    bool listed = false;
    for (int b = first; b < last; ++b) {
      if (a == b || home[b] != b || !allowed(a, b) || blocks.lie_apart(a, b))
        continue;
      if (!std::exchange(listed, true)) blocks.list_neighbours(a, neighbours);
      pairs.emplace(blocks.gain_of_merging(a, neighbours, b), a, b, left);
    }
  };
  for (int a = 0; a < count; ++a) offer(a, a + 1, count);
  std::vector<int> changed_at(count, count);
  while (left > K && !pairs.empty()) {
    const auto [gain, a, b, computed_at] = pairs.top();
    pairs.pop();
    if (computed_at > std::min(changed_at[a], changed_at[b])) continue;
    if (computed_at > left) {
      offer(a, b, b + 1);
      continue;
    }
    blocks.merge(a, b);
    std::replace(home.begin(), home.end(), b, a);
    changed_at[a] = changed_at[b] = --left;
    if (observe) observe(home, gain);
    offer(a, 0, count);
  }
  return renumbered(project(groups, home));
}

// Moves single nodes to their neighbours' communities. None is left empty.
inline Candidate move_nodes(const LinkGraph& graph, Labels labels,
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
  return {std::move(labels), blocks.value()};
}

// Labels with one community more, number K, which is half of community k.
// Empty if k cannot be halved.
inline Labels split_community(const LinkGraph& graph, Labels labels, int k,
                              SearchState& state) {
  const int K = count_groups(labels);
  const auto first = std::find(labels.begin(), labels.end(), k);
  if (std::count(first, labels.end(), k) < 2) return {};
  Labels apart = labels;
  int next = K;
  for (std::size_t i = first - labels.begin() + 1; i < apart.size(); ++i) {
    if (apart[i] == k) apart[i] = next++;
  }
  const auto in_k = [&](int g) { return g == k || g >= K; };
  const Labels halves =
      merge_groups(graph, apart, K + 1, state,
                   [&](int a, int b) { return in_k(a) && in_k(b); });
  if (count_groups(halves) > K + 1) return {};
  const int staying = halves[first - labels.begin()];
  for (std::size_t i = 0; i < labels.size(); ++i) {
    if (labels[i] == k && halves[i] != staying) labels[i] = K;
  }
  return labels;
}

// For the communities that gain most by being split: that split, then the best
// merger that does not undo it. The best comes first.
inline std::vector<Candidate> split_and_merge(const LinkGraph& graph,
                                              const Labels& labels,
                                              SearchState& state) {
  const int K = count_groups(labels);
  std::vector<Candidate> splits;
  for (int k = 0; k < K; ++k) {
    Labels split = split_community(graph, labels, k, state);
    if (split.empty()) continue;
    const double score = BlockLikelihood(graph, split, state.options).value();
    splits.push_back({std::move(split), score});
  }
  sort_by_score(splits);
  splits.resize(std::min(splits.size(), state.options.most_splits));
  std::vector<Candidate> moves;
  for (const Candidate& split : splits) {
    const auto moved = std::find(split.labels.begin(), split.labels.end(), K);
    const int k = labels[moved - split.labels.begin()];
    const Labels merged = merge_groups(
        graph, move_nodes(graph, split.labels, state).labels, K, state,
        [&](int a, int b) { return std::minmax(a, b) != std::minmax(k, K); });
    if (count_groups(merged) == K)
      moves.push_back(move_nodes(graph, merged, state));
  }
  sort_by_score(moves);
  return moves;
}

// At least K small groups, each within one `parent`.
inline Labels find_groups(const LinkGraph& graph, const Labels& parent, int K,
                          SearchState& state) {
  const GroupSearchOptions& options = state.options;
  double resolution =
      options.least_resolution *
      std::pow(options.most_resolution / options.least_resolution,
               state.random.uniform());
  Labels groups = small_groups(graph, parent, resolution, state);
  // At last every node is a group of its own.
  while (count_groups(groups) < K) {
    groups = small_groups(graph, parent, resolution *= 2, state);
  }
  return groups;
}

inline int most_groups(int K, const GroupSearchOptions& options) {
  return options.most_groups + options.groups_a_community * K;
}

// The groups that a search begins by merging.
inline Labels first_groups(const LinkGraph& graph, const Labels& parent, int K,
                           SearchState& state) {
  return cap_groups(graph, find_groups(graph, parent, K, state),
                    Labels(graph.nodes()), most_groups(K, state.options),
                    state.context);
}

// The pieces that moves between the communities of `labels` are made of.
inline Labels cut_communities(const LinkGraph& graph, const Labels& labels,
                              SearchState& state) {
  const int K = count_groups(labels);
  return cap_groups(graph, find_groups(graph, labels, K, state), labels,
                    most_groups(K, state.options), state.context);
}

// Cuts the communities into new groups, and climbs by moving those.
inline Candidate regroup(const LinkGraph& graph, const Labels& labels,
                         SearchState& state) {
  const int K = count_groups(labels);
  const Labels groups = cut_communities(graph, labels, state);
  const LinkGraph coarse(graph, groups, state.context);
  Candidate best = move_nodes(coarse, labels_of_groups(groups, labels), state);
  for (int step = 0; step < K; ++step) {
    std::vector<Candidate> moves = split_and_merge(coarse, best.labels, state);
    if (moves.empty() || moves[0].score < best.score + state.options.least_rise)
      break;
    best = std::move(moves[0]);
  }
  return move_nodes(graph, project(groups, best.labels), state);
}

// One search for K communities, from groups that each lie within one `parent`.
// With `regrouping` it climbs on, at about ten times the cost.
inline Candidate search_groups(const LinkGraph& graph, const Labels& parent,
                               int K, bool regrouping, SearchState& state) {
  const Labels groups = first_groups(graph, parent, K, state);
  Candidate best =
      move_nodes(graph, merge_groups(graph, groups, K, state, any_pair), state);
  for (int round = 0; regrouping && round < state.options.most_rounds;
       ++round) {
    const double before = best.score;
    best = regroup(graph, best.labels, state);
    regrouping = best.score > before + state.options.least_rise;
  }
  return best;
}

// Labels that lie one split and one merger away from `labels`.
inline std::vector<Candidate> neighbours_of(const LinkGraph& graph,
                                            const Labels& labels,
                                            SearchState& state) {
  const Labels groups = cut_communities(graph, labels, state);
  std::vector<Candidate> moves =
      split_and_merge(LinkGraph(graph, groups, state.context),
                      labels_of_groups(groups, labels), state);
  for (Candidate& move : moves)
    move = move_nodes(graph, project(groups, move.labels), state);
  sort_by_score(moves);
  return moves;
}

}  // namespace nsbm

#endif  // NSBM_CORE_BP_GROUP_SEARCH_H_
