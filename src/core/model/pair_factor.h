// The factor of a tied pair. With node i in community k and j in l, a fresh
// name from i to j is p_ij = B_kl^lambda_i / R(k, lambda_i) times as likely as
// in a single community. Either name may have come first, so the factor is
//
//   (p_ij^first_ij p_ji^second_ji + p_ij^second_ij p_ji^first_ji) / 2.
//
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
      : pairs_(pairs), K_(K), powers_((pairs.weights().size() - 1) * K * K) {}

  // `log_b` is from below_top().
  NSBM_INLINE void tabulate(const std::vector<float>& log_b,
                            const Normaliser& normaliser) {
    Lanes* power = powers_.data();
    for (std::size_t level = 1; level < pairs_.weights().size(); ++level) {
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
    const Lanes led = term(end.sent.first, end.received.second, k, l, cavity);
    if (!end.order_matters()) return led;
    return (led + term(end.sent.second, end.received.first, k, l, cavity)) *
           0.5F;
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
    if (!end.received.exists() && !end.order_matters() && end.sent.exists()) {
      const Lanes* table = &power(end.sent.first, 0, 0);
      each([&](std::size_t k, std::size_t s)
               NSBM_INLINE { return table[k * K_ + other[s]] * cavity[s]; },
           as_is);
    } else if (!end.sent.exists() && !end.order_matters() &&
               end.received.exists()) {
      const Lanes* table = &power(end.received.first, 0, 0);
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

  // The factor for one order, in which the two ties have these levels.
  NSBM_INLINE Lanes term(std::size_t sent, std::size_t received, std::size_t k,
                         std::size_t l, const float* cavity) const {
    const float other = received == 0
                            ? *cavity
                            : sum_of(*reinterpret_cast<const Lanes*>(cavity) *
                                     power(received, l, k));
    return sent == 0 ? all_lanes(other) : power(sent, k, l) * other;
  }

 private:
  NSBM_INLINE const Lanes& power(std::size_t level, std::size_t k,
                                 std::size_t l) const {
    return powers_[((level - 1) * K_ + k) * K_ + l];
  }

  const WeightedPairs& pairs_;
  std::size_t K_;
  Buffer<Lanes> powers_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_MODEL_PAIR_FACTOR_H_
