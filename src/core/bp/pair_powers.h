// The affinities to the power of each pair's weight, for one sweep.
#ifndef NSBM_CORE_BP_PAIR_POWERS_H_
#define NSBM_CORE_BP_PAIR_POWERS_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "core/base/quad.h"
#include "core/bp/pair_model.h"

namespace nsbm {

// Factors stay within this and its inverse, so that a product of three is a
// normal number in single precision.
inline constexpr float kLeastFactor = 1e-12F;

class PairPowers {
 public:
  // Until tabulate(), all affinities are 1 and all shares alike.
  PairPowers(std::size_t K, std::size_t levels, double weight_step)
      : K_(K),
        quads_(count_quads(K)),
        levels_(levels),
        weight_step_(weight_step),
        table_(levels * (K + 1) * quads_, all_four(1)),
        share_(quads_) {
    std::fill_n(floats(share_.data()), K, 1 / static_cast<float>(K));
  }

  void tabulate(const PairModel& model) {
    std::copy_n(model.share().begin(), K_, floats(share_.data()));
    for (std::size_t level = 0; level < levels_; ++level)
      std::fill_n(row(level, K_), quads_, Quad{});
    std::vector<Quad> logs(quads_, all_four(1));
    Quad deepest{};
    for (std::size_t l = 0; l < K_; ++l) {
      std::copy_n(&model.affinity()[l * K_], K_, floats(logs.data()));
      for (std::size_t q = 0; q < quads_; ++q) {
        const Quad step = log_of(logs[q]) * static_cast<float>(weight_step_);
        deepest = larger(deepest, larger(step, -step));
        fill_levels(l, q, exp_of(step));
      }
    }
    step_depth_ = largest_of(deepest);
  }

  // K + 1 rows. Row l is the message from a friend who is surely in community
  // l, and row K that from a friend of whom only the shares are known.
  const Quad* rows(std::size_t level) const {
    return &table_[level * (K_ + 1) * quads_];
  }
  // A bound on the absolute logarithm of their entries.
  float depth(std::size_t level) const {
    return std::min(static_cast<float>(level) * step_depth_, kDeepest);
  }
  float weight(std::size_t level) const {
    return static_cast<float>(level) * static_cast<float>(weight_step_);
  }
  const Quad* share() const { return share_.data(); }
  std::size_t levels() const { return levels_; }

 private:
  static constexpr float kDeepest = 27.7F;  // -log(kLeastFactor)

  Quad* row(std::size_t level, std::size_t l) {
    return &table_[(level * (K_ + 1) + l) * quads_];
  }

  void fill_levels(std::size_t l, std::size_t q, Quad step) {
    Quad power = all_four(1);
    for (std::size_t level = 0; level < levels_; ++level) {
      row(level, l)[q] = power;
      row(level, K_)[q] += floats(share())[l] * power;
      power = larger(power * step, all_four(kLeastFactor));
      power = -larger(-power, all_four(-1 / kLeastFactor));
    }
  }

  std::size_t K_, quads_, levels_;
  double weight_step_;
  std::vector<Quad> table_, share_;
  float step_depth_ = 0;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_PAIR_POWERS_H_
