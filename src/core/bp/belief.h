// What a node believes, and tells the nodes that it is tied to.
#ifndef NSBM_CORE_BP_BELIEF_H_
#define NSBM_CORE_BP_BELIEF_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <utility>
#include <vector>

#include "core/base/buffer.h"
#include "core/base/lanes.h"
#include "core/base/per_label.h"
#include "core/model/weighted_pairs.h"

namespace nsbm {

// It lists only the node's likely labels, the likeliest first, so that neither
// memory nor the time for a message grows with K. For each it holds the node's
// activity in each layer, and then, pair after pair, its cavity: the
// probability of the label and of each lambda, were that pair not there. Where
// the node names nobody, lambda is summed out.
class Belief {
 public:
  std::array<float, kMostListed> chance{};
  std::array<std::uint16_t, kMostListed> label{};

  std::size_t size() const { return size_; }

  Lanes* activity(std::size_t layer) const {
    return reinterpret_cast<Lanes*>(values_) + layer * size();
  }
  float* first_cavity(std::size_t layers) const {
    return values_ + size() * kLanes * layers;
  }
  // What it tells the node at `end`: this many numbers for each label.
  static std::size_t stride(const PairEnd& end) {
    return end.received.exists() ? kLanes : 1;
  }
  const float* cavity(const PairEnd& end) const {
    // A lone label needs no visit to distant memory.
    const float* places[] = {values_ + size() * end.place, chance.data()};
    return places[size() * stride(end) == 1];
  }

 private:
  friend class Beliefs;
  std::size_t size_ = 0;
  float* values_ = nullptr;
};

// Those of all nodes. Each sweep renews them in the nodes' order, so their
// values form a queue, which is kept in a few large blocks. Apart on the heap,
// they make a sweep of 100,000 nodes half as long again.
class Beliefs {
 public:
  explicit Beliefs(std::size_t nodes) : nodes_(nodes), beliefs_(nodes) {
    std::uninitialized_default_construct_n(beliefs_.data(), nodes);
  }

  std::size_t size() const { return nodes_; }
  Belief& operator[](std::size_t i) { return beliefs_[i]; }
  const Belief& operator[](std::size_t i) const { return beliefs_[i]; }

  // For the next node in turn. Its values are then undefined.
  void renew(std::size_t i, std::size_t labels, std::size_t width) {
    Belief& belief = beliefs_[i];
    if (belief.values_ != nullptr && --queue_.front().holders == 0) {
      if (spare_.size() < kMostSpare)
        spare_.push_back(std::move(queue_.front()));
      queue_.pop_front();
    }
    const std::size_t needed = labels * width;
    if (queue_.empty() || used_ + needed > queue_.back().room)
      add_block(needed);
    ++queue_.back().holders;
    belief.size_ = labels;
    belief.values_ = &queue_.back().values[used_];
    used_ += needed;
  }

 private:
  static constexpr std::size_t kLargestBlock = std::size_t{1} << 20U;
  // Beyond these, a run gives memory back as its labels become sure.
  static constexpr std::size_t kMostSpare = 2;

  struct Block {
    Buffer<float> values;
    std::size_t room, holders;
  };

  void add_block(std::size_t needed) {
    while (!spare_.empty() && spare_.back().room < needed) spare_.pop_back();
    if (spare_.empty()) {
      const std::size_t room =
          std::max(needed, std::min(nodes_ * kLanes * kLanes, kLargestBlock));
      spare_.push_back({Buffer<float>(room), room, 0});
    }
    queue_.push_back(std::move(spare_.back()));
    spare_.pop_back();
    used_ = 0;
  }

  std::size_t nodes_, used_ = 0;
  Buffer<Belief> beliefs_;
  std::deque<Block> queue_;
  std::vector<Block> spare_;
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
