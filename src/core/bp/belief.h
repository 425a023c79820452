// What a node believes, and tells the nodes that it is tied to.
#ifndef NSBM_CORE_BP_BELIEF_H_
#define NSBM_CORE_BP_BELIEF_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>

#include "core/base/lanes.h"
#include "core/bp/options.h"
#include "core/model/weighted_pairs.h"

namespace nsbm {

// It lists only the node's likely labels, so that neither memory nor the time
// for a message grows with K. For each it holds the node's activity, and then,
// pair after pair, its cavity: the probability of the label and of each lambda,
// were that pair not there. Where the node names nobody, lambda is summed out.
class Belief {
 public:
  std::array<float, kMostListed> chance{};
  std::array<std::uint16_t, kMostListed> label{};

  std::size_t size() const { return size_; }

  // The values are then undefined.
  void resize(std::size_t labels, std::size_t width) {
    size_ = static_cast<std::uint32_t>(labels);
    if (size_ <= room_ && 2 * size_ >= room_) return;
    values_.reset(new float[labels * width]);
    room_ = size_;
  }

  Lanes* activity() const { return reinterpret_cast<Lanes*>(values_.get()); }
  float* first_cavity() const { return values_.get() + size() * kLanes; }
  // What it tells the node at `end`: this many numbers for each label.
  static std::size_t stride(const PairEnd& end) {
    return end.received.exists() ? kLanes : 1;
  }
  const float* cavity(const PairEnd& end) const {
    return values_.get() + size() * end.place;
  }

 private:
  std::uint32_t size_ = 0, room_ = 0;
  std::unique_ptr<float[]> values_;
};

// Keeps the labels of the highest scores that it is shown, the best first.
class BestLabels {
 public:
  std::array<float, kMostListed> score{};
  std::array<std::size_t, kMostListed> label{};
  std::size_t size = 0;

  explicit BestLabels(float least) : least_(least) {}

  NSBM_INLINE void consider(std::size_t candidate, float value) {
    if (!(value > least_)) return;
    std::size_t s = size < kMostListed ? size++ : size - 1;
    for (; s > 0 && score[s - 1] < value; --s) {
      score[s] = score[s - 1];
      label[s] = label[s - 1];
    }
    score[s] = value;
    label[s] = candidate;
    if (size == kMostListed) least_ = score.back();
  }

 private:
  float least_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_BELIEF_H_
