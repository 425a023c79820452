// The factor of a tied pair. With node i in community k and j in l, a fresh
// name from i to j is p_ij = B_kl^lambda_i / R(k, lambda_i) times as likely as
// in a single community. Either name may have come first, so the factor is
//
//   (p_ij^first_ij p_ji^second_ji + p_ij^second_ij p_ji^first_ji) / 2.
//
// Where i names j in several layers, p_ij^first_ij is the product over those.
// Given the two labels, each term splits into a part for each node's lambda.
#ifndef NSBM_CORE_MODEL_PAIR_FACTOR_H_
#define NSBM_CORE_MODEL_PAIR_FACTOR_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/base/buffer.h"
#include "core/base/lanes.h"
#include "core/model/lambda_grid.h"
#include "core/model/normaliser.h"
#include "core/model/weighted_pairs.h"

namespace nsbm {

class PairFactor {
 public:
  PairFactor(const WeightedPairs& pairs, std::size_t K)
      : pairs_(pairs),
        K_(K),
        levels_(pairs.weights().size() - 1),
        powers_(pairs.layers() * levels_ * K * K) {}

  // `log_b` is from below_top().
  NSBM_INLINE void tabulate(std::size_t layer, const std::vector<float>& log_b,
                            const Normaliser& normaliser) {
    Lanes* power = powers_.data() + layer * levels_ * K_ * K_;
    for (std::size_t level = 1; level <= levels_; ++level) {
      const float weight = pairs_.weights()[level] / pairs_.copies();
      for (std::size_t k = 0; k < K_; ++k) {
        for (std::size_t l = 0; l < K_; ++l) {
          const Lanes liking =
              kLambda * log_b[k * K_ + l] + normaliser.log_scale(l);
          const Lanes fall = (normaliser.log_reach(k) - liking) * weight;
          *power++ =
              exp_of(larger(fall, all_lanes(-kDeepestTie)) * -1, -kDeepestTie);
        }
      }
    }
  }

  // The factor for each lambda of i, times the other's `cavity` for label l,
  // summed over its lambda. The cavity has a number for each of those if the
  // other names i, and else only their sum.
  NSBM_INLINE Lanes operator()(const PairEnd& end, std::size_t k, std::size_t l,
                               const float* cavity) const {
    const Lanes led = term<true>(end, k, l, cavity);
    if (!end.order_matters()) return led;
    return (led + term<false>(end, k, l, cavity)) * 0.5F;
  }

  // That, summed over the `listed` labels of the other, for each of `labels`.
  // Most pairs have a single tie, and get shorter loops.
  NSBM_INLINE void messages(const PairEnd& end, const std::uint16_t* other,
                            std::size_t listed, const float* cavity,
                            const std::vector<std::size_t>& labels,
                            Lanes* message) const {
    const auto* wide = reinterpret_cast<const Lanes*>(cavity);
    const auto each = [&](const auto& term, const auto& finish) NSBM_INLINE {
      for (const std::size_t k : labels) {
        Lanes sum = term(k, 0);
        for (std::size_t s = 1; s < listed; ++s) sum += term(k, s);
        *message++ = finish(sum);
      }
    };
    const auto as_is = [](const Lanes& sum) NSBM_INLINE { return sum; };
    const bool plain =
        !end.order_matters() && !end.sent.several() && !end.received.several();
    if (plain && !end.received.exists() && end.sent.exists()) {
      const Lanes* table = &power<true>(end.sent, 0);
      each([&](std::size_t k, std::size_t s)
               NSBM_INLINE { return table[k * K_ + other[s]] * cavity[s]; },
           as_is);
    } else if (plain && !end.sent.exists() && end.received.exists()) {
      const Lanes* table = &power<true>(end.received, 0);
      each([&](std::size_t k, std::size_t s)
               NSBM_INLINE { return table[other[s] * K_ + k] * wide[s]; },
           [](const Lanes& sum) NSBM_INLINE { return all_lanes(sum_of(sum)); });
    } else {
      const std::size_t stride = end.received.exists() ? kLanes : 1;
      each(
          [&](std::size_t k, std::size_t s) NSBM_INLINE {
            return (*this)(end, k, other[s], cavity + s * stride);
          },
          as_is);
    }
  }

  // The factor for one order: whether i has `Led`, by naming first.
  template <bool Led>
  NSBM_INLINE Lanes term(const PairEnd& end, std::size_t k, std::size_t l,
                         const float* cavity) const {
    const auto sent = [&](const auto& visit)
                          NSBM_INLINE { pairs_.for_sent(end, visit); };
    const auto received = [&](const auto& visit)
                              NSBM_INLINE { pairs_.for_received(end, visit); };
    const float other =
        end.received.exists()
            ? sum_of(*reinterpret_cast<const Lanes*>(cavity) *
                     product<!Led>(end.received, l * K_ + k, received))
            : *cavity;
    if (!end.sent.exists()) return all_lanes(other);
    return product<Led>(end.sent, k * K_ + l, sent) * other;
  }

 private:
  // exp(kDeepestTie): several names together count for no more than one may.
  static constexpr float kLargest = 6.566e7F;

  template <bool First>
  NSBM_INLINE const Lanes& power(const TieLevels& tie,
                                 std::size_t block) const {
    const std::size_t level = First ? tie.first : tie.second;
    return powers_[(tie.layer * levels_ + level - 1) * K_ * K_ + block];
  }

  template <bool First, typename ForNames>
  NSBM_INLINE Lanes product(const TieLevels& all, std::size_t block,
                            const ForNames& for_names) const {
    if (!all.several()) return power<First>(all, block);
    Lanes result = all_lanes(1);
    for_names([&](const TieLevels& tie) NSBM_INLINE {
      result =
          larger(result * power<First>(tie, block) * -1, all_lanes(-kLargest)) *
          -1;
      result = larger(result, all_lanes(1 / kLargest));
    });
    return result;
  }

  const WeightedPairs& pairs_;
  std::size_t K_, levels_;
  Buffer<Lanes> powers_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_MODEL_PAIR_FACTOR_H_
