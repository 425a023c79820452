// The ties of a network listed by sender, with reciprocated ties paired up.
#ifndef NSBM_CORE_TIE_TABLE_H_
#define NSBM_CORE_TIE_TABLE_H_

#include <cstddef>
#include <numeric>
#include <vector>

#include "context.h"
#include "sparse.h"

namespace nsbm {

// A network as the search for labels sees it. Weights take few distinct values,
// so that their powers can be tabulated.
struct WorkingNetwork {
  SparseView ties;
  const unsigned char* level = nullptr;  // Of each entry, if there are several.
  std::vector<double> level_weight;
  // Unobserved pairs and their transpose. Both have no nodes if there are none.
  SparseView hidden_senders;
  SparseView hidden_targets;

  int level_of(int entry) const { return level != nullptr ? level[entry] : 0; }
};

// Calls visit(i) for `node` itself and for the rows in its column of `hidden`:
// the partners with whom no tie could have been seen.
template <typename Visit>
void for_each_unseen(const SparseView& hidden, int node, const Visit& visit) {
  visit(node);
  if (hidden.n == 0) return;
  for (int e = hidden.start[node]; e < hidden.start[node + 1]; ++e) {
    if (hidden.row[e] != node) visit(hidden.row[e]);
  }
}

struct Tie {
  int target;
  int code;  // Its entry in the matrix, or the complement of its slot.

  bool paired() const { return code < 0; }
  // The two ties of a pair have the slots 2p and 2p + 1.
  std::size_t slot() const { return static_cast<std::size_t>(~code); }
};

// Self-ties say nothing about labels and are left out.
class TieTable {
 public:
  // Past `most_paired` reciprocated ties, all ties are taken one by one.
  TieTable(const SparseView& a, std::size_t most_paired, Context& context)
      : start_(static_cast<std::size_t>(a.n) + 1) {
    transpose(a, context);
    std::size_t reciprocated = 0;
    for_each_returned(a, context, [&](Tie&, int, int) { ++reciprocated; });
    if (reciprocated > 0 && reciprocated <= most_paired) pair_up(a, context);
  }

  const Tie* begin(int sender) const { return ties_.data() + start_[sender]; }
  const Tie* end(int sender) const { return ties_.data() + start_[sender + 1]; }
  std::size_t slots() const { return slot_entry_.size(); }
  int entry(const Tie& tie) const {
    return tie.paired() ? slot_entry_[tie.slot()] : tie.code;
  }

 private:
  static constexpr int kPollEvery = 4096;

  void transpose(const SparseView& a, Context& context) {
    for (int j = 0; j < a.n; ++j) {
      for (int e = a.start[j]; e < a.start[j + 1]; ++e) {
        if (a.row[e] != j) ++start_[a.row[e] + 1];
      }
    }
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    ties_.resize(start_.back());
    std::vector<int> next(start_);
    for (int j = 0; j < a.n; ++j) {
      if (j % kPollEvery == 0) context.poll();
      for (int e = a.start[j]; e < a.start[j + 1]; ++e) {
        if (a.row[e] != j) ties_[next[a.row[e]]++] = {j, e};
      }
    }
  }

  // Calls visit(tie, sender, entry of the tie that returns it).
  template <typename Visit>
  void for_each_returned(const SparseView& a, Context& context,
                         const Visit& visit) {
    for (int i = 0; i < a.n; ++i) {
      if (i % kPollEvery == 0) context.poll();
      int e = a.start[i];
      int t = start_[i];
      while (e < a.start[i + 1] && t < start_[i + 1]) {
        const int gap = a.row[e] - ties_[t].target;
        if (gap == 0) visit(ties_[t], i, e);
        e += static_cast<int>(gap <= 0);
        t += static_cast<int>(gap >= 0);
      }
    }
  }

  void pair_up(const SparseView& a, Context& context) {
    std::vector<int> slot_of(a.ties());
    for_each_returned(a, context, [&](Tie& tie, int sender, int back) {
      if (sender < tie.target) {
        for (const int entry : {tie.code, back}) {
          slot_of[entry] = static_cast<int>(slot_entry_.size());
          slot_entry_.push_back(entry);
        }
      }
      tie.code = ~slot_of[tie.code];
    });
  }

  std::vector<int> start_;
  std::vector<Tie> ties_;
  std::vector<int> slot_entry_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_TIE_TABLE_H_
