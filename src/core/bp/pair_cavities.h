// Two ways to store c_ji, the belief of friend j without node i, and to compute
// with it. pair_propagation.h has the symbols. Both classes have:
//
//   choose_labels   Sees the belief of the node that is about to send.
//   store           Sets c_ij from q_i / m_ji, and returns sum_k c_ij m_ji.
//   message         Computes m_ji.
//   add_joint       Adds a pair's weight to the blocks, by the chance
//                   c_ji(l) omega_kl^w q_i(k) / m_ji(k) of its two labels.
//   bank_joint      Moves those sums to double precision, before they are so
//                   large that small terms are lost.
//   finish_joint    Completes them after a sweep.
#ifndef NSBM_CORE_BP_PAIR_CAVITIES_H_
#define NSBM_CORE_BP_PAIR_CAVITIES_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "core/base/quad.h"
#include "core/base/simd.h"
#include "core/bp/pair_powers.h"

namespace nsbm {

// Adds the rows of K numbers in `from` to `to`, and clears them.
inline void bank_rows(std::vector<Quad>& from, std::size_t K,
                      std::vector<double>& to) {
  const std::size_t quads = count_quads(K);
  for (std::size_t row = 0; row < to.size() / K; ++row) {
    const float* values = floats(&from[row * quads]);
    for (std::size_t k = 0; k < K; ++k) to[row * K + k] += values[k];
  }
  std::fill(from.begin(), from.end(), Quad{});
}

// Every label's probability, in `Quads` quads. A message takes K^2 products.
template <std::size_t Quads>
class WholeCavities {
 public:
  struct Cavity {
    Quad chance[Quads];
  };

  WholeCavities(std::size_t K, const PairPowers& powers)
      : K_(K), powers_(powers), joint_(K * Quads) {}

  static constexpr std::size_t quads() { return Quads; }

  void choose_labels(const Quad* /*belief*/) {}

  float store(const Quad* without, const Quad* /*message*/,
              Cavity& cavity) const {
    Quad total = without[0];
    NSBM_UNROLL
    for (std::size_t q = 1; q < Quads; ++q) total += without[q];
    const float scale = 1 / sum_of(total);
    NSBM_UNROLL
    for (std::size_t q = 0; q < Quads; ++q)
      cavity.chance[q] = larger(without[q] * scale, all_four(kLeastFactor));
    return scale;
  }

  void message(const Cavity& cavity, std::size_t level, Quad* result) const {
    const Quad* row = powers_.rows(level);
    Cavity sum{};
    for (std::size_t l = 0; l < K_; ++l, row += Quads) {
      const float chance = floats(cavity.chance)[l];
      NSBM_UNROLL
      for (std::size_t q = 0; q < Quads; ++q) sum.chance[q] += chance * row[q];
    }
    std::copy_n(sum.chance, Quads, result);
  }

  void add_joint(const Cavity& cavity, std::size_t level, const Quad* without) {
    Cavity own;
    NSBM_UNROLL
    for (std::size_t q = 0; q < Quads; ++q)
      own.chance[q] = without[q] * powers_.weight(level);
    const Quad* row = powers_.rows(level);
    Quad* joint = joint_.data();
    for (std::size_t l = 0; l < K_; ++l, row += Quads, joint += Quads) {
      const float chance = floats(cavity.chance)[l];
      NSBM_UNROLL
      for (std::size_t q = 0; q < Quads; ++q)
        joint[q] += chance * row[q] * own.chance[q];
    }
  }

  void bank_joint(std::vector<double>& between) {
    bank_rows(joint_, K_, between);
  }
  void finish_joint(std::vector<double>& /*between*/) {}

 private:
  std::size_t K_;
  const PairPowers& powers_;
  std::vector<Quad> joint_;
};

// For many communities, of which a node has weight on only a few. Its likeliest
// labels are listed, and all others are taken in proportion to their shares:
//
//   c(l) = rest pi_l + (the excess of l, if it is listed).
//
// A message then takes a few times K products, and memory does not grow with K.
class ListedCavities {
 public:
  static constexpr std::size_t kMostListed = 7;

  struct Cavity {
    std::array<float, kMostListed> excess;
    float rest;
    std::array<std::uint16_t, kMostListed> label;
    std::uint16_t listed;
  };

  ListedCavities(std::size_t K, const PairPowers& powers)
      : K_(K),
        quads_(count_quads(K)),
        powers_(powers),
        joint_(K * quads_),
        rest_joint_(powers.levels() * quads_),
        banked_rest_(powers.levels() * K),
        unlisted_(quads_, all_four(1)) {}

  std::size_t quads() const { return quads_; }

  void choose_labels(const Quad* belief) {
    float* unlisted = floats(unlisted_.data());
    for (std::size_t s = 0; s < chosen_.listed; ++s)
      unlisted[chosen_.label[s]] = 1;
    list_likeliest(floats(belief));
    for (std::size_t s = 0; s < chosen_.listed; ++s)
      unlisted[chosen_.label[s]] = 0;
    unlisted_share_ = dot(unlisted_.data(), powers_.share());
  }

  float store(const Quad* without, const Quad* message, Cavity& cavity) const {
    const float rest = dot(without, unlisted_.data()) / unlisted_share_;
    cavity = chosen_;
    float total = rest;
    float overlap = rest * dot(message, powers_.share());
    for (std::size_t s = 0; s < chosen_.listed; ++s) {
      const std::size_t l = chosen_.label[s];
      const float excess =
          std::max(floats(without)[l] - rest * floats(powers_.share())[l], 0.F);
      total += cavity.excess[s] = excess;
      overlap += excess * floats(message)[l];
    }
    const float scale = 1 / total;
    for (float& excess : cavity.excess) excess *= scale;
    cavity.rest = std::max(rest * scale, kLeastFactor);
    return overlap * scale;
  }

  void message(const Cavity& cavity, std::size_t level, Quad* result) const {
    const std::size_t quads = quads_;
    const Quad* rows = powers_.rows(level);
    const Quad* row = rows + K_ * quads;
    const float rest = cavity.rest;
    for (std::size_t q = 0; q < quads; ++q) result[q] = rest * row[q];
    for (std::size_t s = 0; s < cavity.listed; ++s) {
      const float excess = cavity.excess[s];
      row = rows + cavity.label[s] * quads;
      for (std::size_t q = 0; q < quads; ++q) result[q] += excess * row[q];
    }
  }

  void add_joint(const Cavity& cavity, std::size_t level, const Quad* without) {
    const std::size_t quads = quads_;
    const float weight = powers_.weight(level);
    const float rest = weight * cavity.rest;
    Quad* joint = &rest_joint_[level * quads];
    for (std::size_t q = 0; q < quads; ++q) joint[q] += rest * without[q];
    for (std::size_t s = 0; s < cavity.listed; ++s) {
      const float excess = weight * cavity.excess[s];
      const Quad* row = powers_.rows(level) + cavity.label[s] * quads;
      joint = &joint_[cavity.label[s] * quads];
      for (std::size_t q = 0; q < quads; ++q)
        joint[q] += excess * row[q] * without[q];
    }
  }

  void bank_joint(std::vector<double>& between) {
    bank_rows(joint_, K_, between);
    bank_rows(rest_joint_, K_, banked_rest_);
  }

  // The rest is the same for all friends, so it is spread over the labels once.
  void finish_joint(std::vector<double>& between) {
    for (std::size_t level = 1; level < powers_.levels(); ++level) {
      const double* rest = &banked_rest_[level * K_];
      for (std::size_t l = 0; l < K_; ++l) {
        const float* row = floats(powers_.rows(level) + l * quads_);
        const double share = floats(powers_.share())[l];
        for (std::size_t k = 0; k < K_; ++k)
          between[l * K_ + k] += share * row[k] * rest[k];
      }
    }
    std::fill(banked_rest_.begin(), banked_rest_.end(), 0);
  }

 private:
  // A label less likely than this moves no friend's belief that shows.
  static constexpr float kLeastListed = 3e-3F;

  float dot(const Quad* a, const Quad* b) const {
    Quad sum{};
    for (std::size_t q = 0; q < quads_; ++q) sum += a[q] * b[q];
    return sum_of(sum);
  }

  // By insertion, the likeliest first.
  void list_likeliest(const float* belief) {
    std::size_t listed = 0;
    float least = kLeastListed;
    for (std::size_t k = 0; k < K_; ++k) {
      if (belief[k] <= least) continue;
      std::size_t s = listed < kMostListed ? listed++ : listed - 1;
      for (; s > 0 && belief[chosen_.label[s - 1]] < belief[k]; --s)
        chosen_.label[s] = chosen_.label[s - 1];
      chosen_.label[s] = static_cast<std::uint16_t>(k);
      if (listed == kMostListed) least = belief[chosen_.label.back()];
    }
    chosen_.listed = static_cast<std::uint16_t>(listed);
  }

  std::size_t K_, quads_;
  const PairPowers& powers_;
  std::vector<Quad> joint_, rest_joint_;
  std::vector<double> banked_rest_;
  // The sending node's list, 1 for each label not on it, and their share.
  Cavity chosen_{};
  std::vector<Quad> unlisted_;
  float unlisted_share_ = 1;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_PAIR_CAVITIES_H_
