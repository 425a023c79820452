// The order in which a greedy search visits nodes.
#ifndef NSBM_CORE_SEARCH_LOCAL_MOVES_H_
#define NSBM_CORE_SEARCH_LOCAL_MOVES_H_

#include <cstddef>
#include <deque>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/base/random.h"
#include "core/graph/link_graph.h"
#include "core/search/options.h"

namespace nsbm {

// What the steps of one search share.
struct SearchState {
  const GroupSearchOptions& options;
  Random random;
  Context& context;
};

// Gives each node the label best_label(node, weights), where `weights` are its
// ties with each label. Nodes come in random order, and again whenever a
// neighbour has moved to another label than theirs (Traag, Waltman and van Eck
// 2019, Scientific Reports 9, 5233).
template <typename BestLabel>
void move_locally(const LinkGraph& graph, Labels& labels, SearchState& state,
                  const BestLabel& best_label) {
  const int n = graph.nodes();
  std::deque<int> queue;
  for (int i = 0; i < n; ++i) {
    queue.push_back(i);
    std::swap(queue.back(), queue[state.random.below(i + 1)]);
  }
  std::vector<char> queued(n, 1);
  GroupWeights weights(n);
  const std::size_t most = state.options.most_visits * labels.size();
  for (std::size_t visit = 0; visit < most && !queue.empty(); ++visit) {
    if (visit % 1024 == 0) state.context.poll();
    graph.look_ahead(queue.size(), labels, weights,
                     [&](std::size_t ahead) { return queue[ahead]; });
    const int node = queue.front();
    queue.pop_front();
    queued[node] = 0;
    graph.add_weights(node, labels, weights);
    const int label = best_label(node, weights);
    weights.clear();
    if (label == labels[node]) continue;
    labels[node] = label;
    graph.for_links(node, [&](const Link& link) {
      if (queued[link.node] != 0 || labels[link.node] == label) return;
      queued[link.node] = 1;
      queue.push_back(link.node);
    });
  }
}

}  // namespace nsbm

#endif  // NSBM_CORE_SEARCH_LOCAL_MOVES_H_
