// The likelihood of labels that are certain, with lambda = 1 and B, theta and
// the popularities at their maxima (Karrer and Newman 2011, Physical Review E
// 83, 016107). It is cheap to update, so it guides the search for starts.
//
// With m_kl the weight from community k to l, s_k and r_k what k sends and
// receives, n_k its size and f(x) = x log x, it is up to a constant
//
//   sum_kl f(m_kl) - sum_k f(s_k) - sum_k r_k log M_k + w sum_k f(n_k),
//
// where the mass M_k is r_k under degree correction, and else n_k. The last sum
// is the probability of the labels under the communities' shares, and w is the
// option `label_weight`.
#ifndef NSBM_CORE_SEARCH_BLOCK_LIKELIHOOD_H_
#define NSBM_CORE_SEARCH_BLOCK_LIKELIHOOD_H_

#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "core/graph/link_graph.h"
#include "core/search/options.h"

namespace nsbm {

class BlockLikelihood {
 public:
  struct Weight {
    double x, f_of_x;
  };
  struct Neighbour {
    int community;
    Weight sent, received;
  };

  BlockLikelihood(const LinkGraph& graph, const Labels& labels,
                  const GroupSearchOptions& options)
      : options_(options),
        K_(count_groups(labels)),
        blocks_(static_cast<std::size_t>(K_) * K_),
        totals_(K_) {
    for (int i = 0; i < graph.nodes(); ++i) {
      const int k = labels[i];
      totals_[k].add(graph.totals(i));
      block(k, k) += graph.totals(i).inside;
      graph.for_links(i, [&](const Link& link) {
        block(k, labels[link.node]) += link.sent;
      });
    }
  }

  double value() const {
    double total = 0;
    for (const double weight : blocks_) total += f(weight);
    for (const NodeTotals& k : totals_) total += margin(k);
    return total;
  }

  double size(int k) const { return totals_[k].size; }

  bool are_tied(int a, int b) const { return block(a, b) + block(b, a) > 0; }

  bool lie_apart(int a, int b) const {
    const int one = totals_[a].part;
    const int other = totals_[b].part;
    return one > 0 && other > 0 && one != other;
  }

  // What the likelihood overstates the evidence for the `filled` communities
  // by: the rest of the labels' cost, and that of describing how the weight
  // between communities falls into blocks (Peixoto 2013, Physical Review
  // Letters 110, 148701).
  double cost(int filled) const {
    double labels = 0;
    double between = 0;
    for (int k = 0; k < K_; ++k) {
      labels -= f(totals_[k].size);
      between += totals_[k].sent - block(k, k);
    }
    const double blocks = filled * (filled - 1.0);
    return (options_.label_cost - options_.label_weight) * labels +
           f(between + blocks) - f(between) - f(blocks);
  }

  // Puts a node into community k (`sign` 1), or takes it out (-1).
  void shift(const NodeTotals& node, const GroupWeights& weights, int k,
             double sign) {
    totals_[k].add(node, sign);
    block(k, k) += sign * node.inside;
    for (const int l : weights.groups()) {
      block(k, l) += sign * weights.sent(l);
      block(l, k) += sign * weights.received(l);
    }
  }

  // Of putting a node that has been taken out into community k.
  double gain_of_adding(const NodeTotals& node, const GroupWeights& weights,
                        int k) const {
    double gain =
        rise(block(k, k), node.inside + weights.sent(k) + weights.received(k));
    for (const int l : weights.groups()) {
      if (l == k) continue;
      gain += rise(block(k, l), weights.sent(l)) +
              rise(block(l, k), weights.received(l));
    }
    return gain + margin_rise(totals_[k], node);
  }

  // The communities that a has ties with, in either direction.
  void list_neighbours(int a, std::vector<Neighbour>& neighbours) const {
    neighbours.clear();
    for (int l = 0; l < K_; ++l) {
      const double sent = block(a, l);
      const double received = block(l, a);
      if (l != a && (sent > 0 || received > 0))
        neighbours.push_back({l, {sent, f(sent)}, {received, f(received)}});
    }
  }

  // `neighbours` are those of a.
  double gain_of_merging(int a, const std::vector<Neighbour>& neighbours,
                         int b) const {
    const double aa = block(a, a);
    const double ab = block(a, b);
    const double ba = block(b, a);
    const double bb = block(b, b);
    double gain = f(aa + ab + ba + bb) - f(aa) - f(ab) - f(ba) - f(bb);
    for (const auto& [l, sent, received] : neighbours) {
      if (l != b)
        gain += pooling(sent, block(b, l)) + pooling(received, block(l, b));
    }
    return gain + margin_rise(totals_[a], totals_[b]) - margin(totals_[b]);
  }

  // Leaves community b empty.
  void merge(int a, int b) {
    totals_[a].add(totals_[b]);
    totals_[b] = {};
    for (int l = 0; l < K_; ++l) block(a, l) += std::exchange(block(b, l), 0);
    for (int l = 0; l < K_; ++l) block(l, a) += std::exchange(block(l, b), 0);
  }

 private:
  // Rounding can leave an empty block just below 0.
  static double f(double x) { return x > 0 ? x * std::log(x) : 0; }
  static double rise(double x, double more) {
    return more > 0 ? f(x + more) - f(x) : 0;
  }
  static double pooling(const Weight& one, double y) {
    return one.x > 0 && y > 0 ? f(one.x + y) - one.f_of_x - f(y) : 0;
  }

  double margin(const NodeTotals& k) const {
    if (k.size <= 0) return 0;
    const double as_target = options_.degree_corrected
                                 ? f(k.received)
                                 : k.received * std::log(k.size);
    return options_.label_weight * f(k.size) - f(k.sent) - as_target;
  }

  double margin_rise(const NodeTotals& k, NodeTotals more) const {
    more.add(k);
    return margin(more) - margin(k);
  }

  double& block(int k, int l) { return blocks_[index(k, l)]; }
  double block(int k, int l) const { return blocks_[index(k, l)]; }
  std::size_t index(int k, int l) const {
    return static_cast<std::size_t>(k) * K_ + l;
  }

  const GroupSearchOptions& options_;
  int K_;
  std::vector<double> blocks_;
  std::vector<NodeTotals> totals_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_SEARCH_BLOCK_LIKELIHOOD_H_
