// What a node could have copied when it gave a name.
//
// Names are given in a random order, which is the same as giving each a time t
// that is uniform on (0, 1). At time t any other tie is there with chance t,
// and a mutual pair is joined with chance 1 - (1 - t)^2. A tie that is kept
// from the last wave is always there. Counts of the sender's other openings are
// replaced by their means, so no order need be drawn. Each Quad holds a value
// for the four times of kTimes.
#ifndef NSBM_CORE_DEPENDENCE_OPENINGS_H_
#define NSBM_CORE_DEPENDENCE_OPENINGS_H_

#include <array>
#include <cstddef>
#include <vector>

#include "core/base/quad.h"
#include "core/dependence/shared_friends.h"
#include "core/graph/pair_graph.h"

namespace nsbm {

// The Gauss-Legendre rule of four points on (0, 1).
inline constexpr Quad kTimes{0.06943184F, 0.33000948F, 0.66999052F,
                             0.93056816F};
inline constexpr Quad kTimeWeights{0.17392742F, 0.32607258F, 0.32607258F,
                                   0.17392742F};

// One way of copying, as it stands for the tie from i to j.
struct Opening {
  Quad candidate{};  // The chance that j is among its candidates,
  Quad share{};      // and then the share of them that is j's.
  Quad others{};     // The chance that it has another candidate.
};

// By its bond, the chance that a pair is joined.
inline Quad joined_by(Bond bond) {
  if (bond == kKept) return all_four(1);
  return bond == kMutual ? kTimes * (2 - kTimes) : kTimes;
}

// For each node, the friends that it is expected to have.
inline std::vector<Quad> count_friends(const PairGraph& graph,
                                       const int* kept) {
  std::vector<Quad> counts(graph.nodes());
  for (std::size_t i = 0; i < counts.size(); ++i) {
    for (std::size_t end = graph.first(i); end < graph.last(i); ++end)
      counts[i] += joined_by(bond_at(graph, kept, end));
  }
  return counts;
}

// Of one sender at a time. Scratch space for one task.
class Openings {
 public:
  Openings(const PairGraph& graph, const int* kept,
           const std::vector<Quad>& friends, std::size_t most_scanned)
      : graph_(graph),
        kept_(kept),
        friends_(friends),
        most_scanned_(most_scanned) {
    for (const Bond one : {kOneWay, kMutual, kKept}) {
      for (const Bond other : {kOneWay, kMutual, kKept}) {
        const Quad chance = joined_by(one) * joined_by(other);
        path_chance_[one + other] = chance;
        log_no_path_[one + other] = log_of(larger(1 - chance, kNever));
      }
    }
  }

  // Adds up the sender's expected openings, and the chances that it has none.
  void look_at(int i) {
    first_ = graph_.first(i);
    shared_.assign(graph_.degree(i), {});
    returns_ = paths_ = Quad{};
    no_return_ = no_path_ = all_four(1);
    for (std::size_t end = first_; end < graph_.last(i); ++end) {
      returns_ += unreturned(end);
      no_return_ = larger(no_return_ * (1 - unreturned(end)), kNever);
      paths_ += joined(end) * onward(end);
      no_path_ = larger(no_path_ * no_path_through(end), kNever);
      if (!graph_.names(end)) continue;
      shared_[end - first_] = shared_friends(graph_, i, graph_.friend_at(end),
                                             most_scanned_, kept_);
      // Paths to someone already named are closed.
      paths_ -= there(graph_.tie(end)) * over_paths(end, path_chance_);
    }
  }

  // The candidates are those who have named i, and whom i has not named. With
  // a Poisson number of others, of mean r, j's share is (1 - exp(-r)) / r.
  Opening of_return(std::size_t end) const {
    const Quad others = larger(returns_ - unreturned(end), kFew);
    return {there(graph_.tie_back(end)), (1 - decay(others)) / others,
            larger(1 - no_return_ / (1 - unreturned(end)), Quad{})};
  }

  // The candidates are the far ends of i's paths of two steps.
  Opening of_closure(std::size_t end) const {
    Opening opening;
    opening.others = larger(1 - no_path_ / no_path_through(end), Quad{});
    const Quad paths = over_paths(end, path_chance_);
    if (paths[0] == 0) return opening;
    opening.candidate = 1 - decay(-over_paths(end, log_no_path_));
    // The tie itself is not there yet, so only j's naming i joins the two.
    const Quad early = there(graph_.tie_back(end));
    const Quad rest =
        paths_ - (joined(end) - early) * onward(end) - (1 - kTimes) * paths;
    const Quad own = paths / opening.candidate;
    opening.share = own / (own + larger(rest, Quad{}));
    return opening;
  }

 private:
  // As SharedFriends is.
  using ByPath = std::array<Quad, SharedFriends().size()>;
  // Floors that keep single precision out of trouble, and change no result.
  static constexpr Quad kNever{1e-20F, 1e-20F, 1e-20F, 1e-20F};
  static constexpr Quad kFew{1e-3F, 1e-3F, 1e-3F, 1e-3F};

  static Quad decay(Quad x) { return exp_of(larger(-x, all_four(-40))); }

  Quad there(int tie) const {
    if (tie == PairGraph::kNoTie) return Quad{};
    return kept_ != nullptr && kept_[tie] != 0 ? all_four(1) : kTimes;
  }
  Quad joined(std::size_t end) const {
    return joined_by(bond_at(graph_, kept_, end));
  }
  Quad unreturned(std::size_t end) const {
    return there(graph_.tie_back(end)) * (1 - there(graph_.tie(end)));
  }
  // The friend's other friends. No path is walked, so a hub costs nothing.
  Quad onward(std::size_t end) const {
    return friends_[graph_.friend_at(end)] - joined(end);
  }
  Quad no_path_through(std::size_t end) const {
    return larger(1 - joined(end) * (1 - decay(onward(end))), kNever);
  }
  // The sum of `values` over the paths that lead to the friend.
  Quad over_paths(std::size_t end, const ByPath& values) const {
    const SharedFriends& count = shared_[end - first_];
    const std::size_t sums = 2 * (kept_ != nullptr ? kKept : kMutual) + 1;
    Quad sum{};
    for (std::size_t m = 0; m < sums; ++m) sum += count[m] * values[m];
    return sum;
  }

  const PairGraph& graph_;
  const int* kept_;
  const std::vector<Quad>& friends_;
  std::size_t most_scanned_, first_ = 0;
  ByPath path_chance_{}, log_no_path_{};
  std::vector<SharedFriends> shared_;
  Quad returns_{}, paths_{}, no_return_{}, no_path_{};
};

}  // namespace nsbm

#endif  // NSBM_CORE_DEPENDENCE_OPENINGS_H_
