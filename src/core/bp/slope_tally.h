// What the nodes add to the slopes of log B, kept for each lambda in single
// precision, so that a node's step is one addition for each block. It is moved
// into the sums of the sweep before rounding errors could show.
#ifndef NSBM_CORE_BP_SLOPE_TALLY_H_
#define NSBM_CORE_BP_SLOPE_TALLY_H_

#include <algorithm>
#include <cstddef>
#include <memory>

#include "core/base/buffer.h"
#include "core/base/lanes.h"
#include "core/bp/state.h"

namespace nsbm {

class SlopeTally {
 public:
  SlopeTally(std::size_t K, std::size_t layers)
      : K_(K), size_((2 * K + 1) * K), values_(layers * size_) {
    std::uninitialized_fill_n(values_.data(), layers * size_, Lanes{});
  }

  // By block: the weight that was sent, and the activity of senders times the
  // mass that they could not have named.
  Lanes* sent(std::size_t layer) const { return &values_[layer * size_]; }
  Lanes* unseen(std::size_t layer) const { return sent(layer) + K_ * K_; }
  // By community: what the order of names adds to the mean weight sent.
  Lanes* surplus(std::size_t layer) const { return unseen(layer) + K_ * K_; }

  // The nodes that it takes between two moves. A block gets a K-th of theirs.
  std::size_t room() const { return std::max<std::size_t>(K_, 16) * 4 * K_; }

  NSBM_INLINE void move_to(SweepSums& sums, const LayerState& layer) {
    const std::size_t t = layer.index;
    for (std::size_t b = 0; b < K_ * K_; ++b) {
      sums.scores[t][b].slope += sum_of(sent(t)[b] * kLambda);
      layer.normaliser.expect(b, unseen(t)[b], -1, sums.scores[t][b]);
    }
    for (std::size_t k = 0; k < K_; ++k)
      add_lanes(sums.communities[t][k].activity, surplus(t)[k]);
    std::fill_n(sent(t), size_, Lanes{});
  }

 private:
  std::size_t K_, size_;
  Buffer<Lanes> values_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_SLOPE_TALLY_H_
