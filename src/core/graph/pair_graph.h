// A network as pairs of nodes that are tied in either direction, or in both.
#ifndef NSBM_CORE_GRAPH_PAIR_GRAPH_H_
#define NSBM_CORE_GRAPH_PAIR_GRAPH_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>

#include "core/base/buffer.h"
#include "core/base/context.h"
#include "core/graph/sparse.h"

namespace nsbm {

// Each pair has two ends, one in the list of either node. A node's ends are in
// rising order of the other node, its friend. Self-ties are left out.
class PairGraph {
 public:
  static constexpr int kNoTie = -1;

  PairGraph(const SparseView& a, Context& context)
      : n_(a.n),
        start_(static_cast<std::size_t>(a.n) + 1),
        mirror_(2 * a.ties()),
        friend_(2 * a.ties()),
        tie_(2 * a.ties()),
        tie_back_(2 * a.ties()) {
    merge_lists(a, context);
    Buffer<End> next(n_);
    std::copy_n(start_.data(), n_, next.data());
    for (std::size_t end = 0; end < ends(); ++end)
      mirror_[end] = next[friend_[end]]++;
  }

  int nodes() const { return n_; }
  std::size_t ends() const { return start_[n_]; }
  std::size_t first(std::size_t i) const { return start_[i]; }
  std::size_t last(std::size_t i) const { return start_[i + 1]; }
  std::size_t degree(std::size_t i) const { return last(i) - first(i); }
  const int* friends(std::size_t i) const { return friend_.data() + first(i); }

  int friend_at(std::size_t end) const { return friend_[end]; }
  // The same pair, seen from the friend.
  std::size_t mirror(std::size_t end) const { return mirror_[end]; }
  // The matrix's entries for the ties to and from the friend, or kNoTie.
  int tie(std::size_t end) const { return tie_[end]; }
  int tie_back(std::size_t end) const { return tie_back_[end]; }
  bool names(std::size_t end) const { return tie_[end] != kNoTie; }
  bool mutual(std::size_t end) const {
    return (tie_[end] | tie_back_[end]) >= 0;
  }

 private:
  using End = std::uint32_t;  // Twice as many as an int can count ties.
  static constexpr int kPollEvery = 4096;

  struct Sent {
    int target, tie;
  };

  // The ties by sender. Those of node i end before `stop[i]`.
  static Buffer<Sent> sent_lists(const SparseView& a, Buffer<int>& stop,
                                 Context& context) {
    std::fill_n(stop.data(), a.n, 0);
    for (std::size_t e = 0; e < a.ties(); ++e) ++stop[a.row[e]];
    std::exclusive_scan(stop.data(), stop.data() + a.n, stop.data(), 0);
    Buffer<Sent> sent(a.ties());
    for (int j = 0; j < a.n; ++j) {
      if (j % kPollEvery == 0) context.poll();
      for (int e = a.start[j]; e < a.start[j + 1]; ++e)
        sent[stop[a.row[e]]++] = {j, e};
    }
    return sent;
  }

  void merge_lists(const SparseView& a, Context& context) {
    Buffer<int> stop(a.n);
    const Buffer<Sent> sent = sent_lists(a, stop, context);
    End end = 0;
    for (int i = 0, out = 0; i < a.n; ++i) {
      if (i % kPollEvery == 0) context.poll();
      start_[i] = end;
      for (int in = a.start[i]; in < a.start[i + 1] || out < stop[i];) {
        const int sender = in < a.start[i + 1] ? a.row[in] : a.n;
        const int target = out < stop[i] ? sent[out].target : a.n;
        friend_[end] = std::min(sender, target);
        tie_[end] = target <= sender ? sent[out++].tie : kNoTie;
        tie_back_[end] = sender <= target ? in++ : kNoTie;
        if (friend_[end] != i) ++end;
      }
    }
    start_[a.n] = end;
  }

  int n_;
  Buffer<End> start_, mirror_;
  Buffer<int> friend_, tie_, tie_back_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_GRAPH_PAIR_GRAPH_H_
