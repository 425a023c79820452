// A network whose nodes may stand for groups, with the ties of each listed in
// both directions.
#ifndef NSBM_CORE_GRAPH_LINK_GRAPH_H_
#define NSBM_CORE_GRAPH_LINK_GRAPH_H_

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/graph/node_lists.h"
#include "core/graph/sparse.h"

namespace nsbm {

// A group for each node, counting from 0.
using Labels = std::vector<int>;

inline int count_groups(const Labels& labels) {
  return *std::max_element(labels.begin(), labels.end()) + 1;
}

inline Labels singletons(int n) {
  Labels labels(n);
  std::iota(labels.begin(), labels.end(), 0);
  return labels;
}

// Numbers the groups without gaps, in the order of their first members.
inline Labels renumbered(Labels labels) {
  std::vector<int> number(count_groups(labels), -1);
  int next = 0;
  for (int& label : labels) {
    if (number[label] < 0) number[label] = next++;
    label = number[label];
  }
  return labels;
}

// Each node takes the label of its group.
inline Labels project(Labels groups, const Labels& group_labels) {
  for (int& group : groups) group = group_labels[group];
  return groups;
}

struct Link {
  int node;
  float sent, received;
};

// What a node stands for: its members, and the weight that they send, receive,
// and send among themselves.
struct NodeTotals {
  double size = 0, sent = 0, received = 0, inside = 0;
  // The large unconnected part that the members lie in, from 1, or else 0.
  int part = 0;

  void add(const NodeTotals& other, double sign = 1) {
    size += sign * other.size;
    sent += sign * other.sent;
    received += sign * other.received;
    inside += sign * other.inside;
    part = std::max(part, other.part);
  }
};

// The weight between one node and each group that it has ties with.
class GroupWeights {
 public:
  explicit GroupWeights(int groups) : weights_(groups) {}

  void add(int group, const Link& link) {
    Both& both = weights_[group];
    if (both.sent == 0 && both.received == 0) groups_.push_back(group);
    both.sent += link.sent;
    both.received += link.received;
  }

  void clear() {
    for (const int group : groups_) weights_[group] = {};
    groups_.clear();
  }

  void prefetch(int group) const { __builtin_prefetch(&weights_[group], 1); }

  const std::vector<int>& groups() const { return groups_; }
  double sent(int group) const { return weights_[group].sent; }
  double received(int group) const { return weights_[group].received; }

 private:
  struct Both {
    double sent = 0, received = 0;
  };

  std::vector<Both> weights_;
  std::vector<int> groups_;
};

class LinkGraph {
 public:
  // Weights must be positive in single precision. Self-ties are left out.
  LinkGraph(const SparseView& a, Context& context)
      : start_(static_cast<std::size_t>(a.n) + 1),
        totals_(a.n, {1, 0, 0, 0, 0}) {
    const auto each_tie = [&](const auto& visit) {
      for (int j = 0; j < a.n; ++j) {
        if (j % kPollEvery == 0) context.poll();
        for (int e = a.start[j]; e < a.start[j + 1]; ++e) {
          if (a.row[e] != j)
            visit(a.row[e], j, static_cast<float>(a.weight[e]));
        }
      }
    };
    each_tie([&](int i, int j, float weight) {
      ++start_[i + 1];
      ++start_[j + 1];
      totals_[i].sent += weight;
      totals_[j].received += weight;
    });
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    links_.resize(start_.back());
    std::vector<std::size_t> next(start_);
    each_tie([&](int i, int j, float weight) {
      links_[next[i]++] = {j, weight, 0};
      links_[next[j]++] = {i, 0, weight};
    });
  }

  // A node for each group of `fine`.
  LinkGraph(const LinkGraph& fine, const Labels& groups, Context& context)
      : start_(1), totals_(count_groups(groups)) {
    const NodeLists members = collect_lists(nodes(), [&](const auto& add) {
      for (int i = 0; i < fine.nodes(); ++i) add(groups[i], i);
    });
    GroupWeights weights(nodes());
    for (int g = 0; g < nodes(); ++g) {
      if (g % kPollEvery == 0) context.poll();
      for (const int* i = members.begin(g); i < members.end(g); ++i) {
        fine.look_ahead(members.end(nodes() - 1) - i, groups, weights,
                        [i](std::size_t ahead) { return i[ahead]; });
        totals_[g].add(fine.totals(*i));
        fine.add_weights(*i, groups, weights);
      }
      totals_[g].inside += weights.sent(g);
      for (const int other : weights.groups()) {
        if (other == g) continue;
        links_.push_back({other, static_cast<float>(weights.sent(other)),
                          static_cast<float>(weights.received(other))});
      }
      start_.push_back(links_.size());
      weights.clear();
    }
  }

  // For each node, as NodeTotals has it.
  void set_parts(const int* part) {
    for (NodeTotals& own : totals_) own.part = *part++;
  }

  int nodes() const { return static_cast<int>(totals_.size()); }
  const NodeTotals& totals(int node) const { return totals_[node]; }

  template <typename Visit>
  void for_links(int node, const Visit& visit) const {
    for (std::size_t e = start_[node]; e < start_[node + 1]; ++e) {
      visit(links_[e]);
    }
  }

  // Fetches what add_weights() will need for the nodes that are next: at(0) is
  // the node at hand, and `left` are to come. Each step needs the one before.
  // In a graph that outgrows the caches, this saves half the time.
  template <typename At>
  void look_ahead(std::size_t left, const Labels& groups,
                  const GroupWeights& weights, const At& at) const {
    constexpr std::size_t kCachedLinks = 1 << 17;
    constexpr std::size_t kLinksInLine = 5;
    if (links_.size() < kCachedLinks || left <= 12) return;
    __builtin_prefetch(&start_[at(12)]);
    __builtin_prefetch(&totals_[at(12)]);
    __builtin_prefetch(&groups[at(12)]);
    for (std::size_t e = start_[at(8)]; e < start_[at(8) + 1];
         e += kLinksInLine)
      __builtin_prefetch(&links_[e]);
    for_links(at(4), [&](const Link& link) {
      __builtin_prefetch(&groups[link.node]);
    });
    for_links(at(2),
              [&](const Link& link) { weights.prefetch(groups[link.node]); });
  }

  void add_weights(int node, const Labels& groups,
                   GroupWeights& weights) const {
    for_links(node,
              [&](const Link& link) { weights.add(groups[link.node], link); });
  }

 private:
  static constexpr int kPollEvery = 4096;

  std::vector<std::size_t> start_;
  std::vector<Link> links_;
  std::vector<NodeTotals> totals_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_GRAPH_LINK_GRAPH_H_
