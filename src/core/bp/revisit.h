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

  // The probabilities of all labels of node i, known or not. The rough score
  // stands in for those that are not on its shortlist, as far as it leaves them
  // the least likely.
  const std::vector<double>& all_chances(std::size_t i) {
    FewLabels& labels = update_.labels;
    shortlist_.choose(i, state_, labels);
    update_.listen(i);
    float most = 0;
    float least = 1;
    for (std::size_t c = 0; c < labels.size; ++c) {
      most = std::max(most, update_.chance(c));
      least = std::min(least, update_.chance(c));
    }
    if (labels.size < kMostListed) least = most;
    for (std::size_t k = 0; k < state_.K; ++k)
      chances_[k] = std::min(most * shortlist_.odds(k), least);
    for (std::size_t c = 0; c < labels.size; ++c)
      chances_[labels[c]] = update_.chance(c);
    const double total = std::accumulate(chances_.begin(), chances_.end(), 0.0);
    for (double& chance : chances_)
      chance = std::max(chance / total, double{Shortlist::kLeastOdds});
    return chances_;
  }

 private:
  const State& state_;
  const Start& start_;
  Shortlist shortlist_;
  NodeUpdate update_;
  std::vector<double> chances_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_REVISIT_H_
