// What a node makes of the others' beliefs, while its own stays as it was.
#ifndef NSBM_CORE_BP_REVISIT_H_
#define NSBM_CORE_BP_REVISIT_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "core/bp/node_update.h"
#include "core/bp/shortlist.h"
#include "core/bp/start.h"
#include "core/bp/state.h"

namespace nsbm {

// Over the node's known label, or else over its shortlist.
inline void listen_to_likely(std::size_t i, const State& state,
                             const Start& start, Shortlist& shortlist,
                             NodeUpdate& update) {
  if (start.known_label(i) > 0) {
    update.labels = {{static_cast<std::uint32_t>(start.known[i] - 1)}, 1};
  } else {
    shortlist.choose(i, state, update.labels);
  }
  update.listen(i);
}

// Scratch space for one task. It only reads the state.
class Revisit {
 public:
  Revisit(State& state, const Start& start, Shortlist shortlist, bool portable)
      : state_(state),
        start_(start),
        shortlist_(std::move(shortlist)),
        update_(state, portable),
        chances_(state.K) {}

  const NodeUpdate& likely_labels(std::size_t i) {
    listen_to_likely(i, state_, start_, shortlist_, update_);
    return update_;
  }

  // The probabilities of all labels of node i, known or not. It listens to a
  // few at a time.
  const std::vector<double>& all_chances(std::size_t i) {
    FewLabels& labels = update_.labels;
    // Each batch is measured from the likeliest so far.
    double top = -HUGE_VAL;
    for (std::size_t first = 0; first < state_.K; first += kMostListed) {
      labels.size = std::min(kMostListed, state_.K - first);
      std::iota(labels.label.begin(), labels.label.end(), first);
      update_.listen(i);
      const double log_total = update_.log_total();
      const double less = std::exp(-std::abs(log_total - top));
      const bool leads = log_total > top;
      for (std::size_t k = 0; leads && k < first; ++k) chances_[k] *= less;
      for (std::size_t c = 0; c < labels.size; ++c)
        chances_[first + c] = update_.chance(c) * (leads ? 1 : less);
      top = std::max(top, log_total);
    }
    const double total = std::accumulate(chances_.begin(), chances_.end(), 0.0);
    for (double& chance : chances_)
      chance = std::max(chance / total, kLeastChance);
    return chances_;
  }

 private:
  // No label is ruled out, since its logarithm may be taken.
  static constexpr double kLeastChance = 2e-12;

  const State& state_;
  const Start& start_;
  Shortlist shortlist_;
  NodeUpdate update_;
  std::vector<double> chances_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_REVISIT_H_
