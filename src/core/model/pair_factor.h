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

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/base/buffer.h"
#include "core/base/lanes.h"
#include "core/base/per_label.h"
#include "core/model/lambda_grid.h"
#include "core/model/normaliser.h"
#include "core/model/weighted_pairs.h"

namespace nsbm {

// Where the rows and the columns of a node's labels begin among K^2 blocks.
struct OwnBlocks {
  NSBM_INLINE void set(std::size_t c, std::size_t label, std::size_t K) {
    column[c] = label;
    row[c] = label * K;
  }

  Indices row, column;
};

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

  // The powers p^weight of the names that i has `Sent` to the other node, or
  // else received from it, if they came `first` in the pair or else second.
  template <bool Sent>
  class Powers {
   public:
    NSBM_INLINE Powers(const PairFactor& factor, const PairEnd& end, bool first)
        : factor_(factor),
          end_(end),
          first_(first),
          table_(names().several() ? nullptr : factor.table(names(), first)) {}

    // For the label l of the other node and each of `own`.
    template <int Count>
    NSBM_INLINE void load(const OwnBlocks& own, std::size_t l,
                          Lanes (&powers)[Count]) const {
      const Indices& blocks = Sent ? own.row : own.column;
      const std::size_t other = Sent ? l : l * factor_.K_;
      if (table_ != nullptr) {
        const Lanes* line = table_ + other;
        unrolled<Count>([&](int c)
                            NSBM_INLINE { powers[c] = line[blocks[c]]; });
        return;
      }
      unrolled<Count>([&](int c) NSBM_INLINE { powers[c] = all_lanes(1); });
      const auto multiply = [&](const TieLevels& tie) NSBM_INLINE {
        const Lanes* line = factor_.table(tie, first_) + other;
        unrolled<Count>([&](int c) NSBM_INLINE {
          powers[c] = within_bounds(powers[c] * line[blocks[c]]);
        });
      };
      factor_.pairs_.for_several(end_, Sent, multiply);
    }

   private:
    const TieLevels& names() const { return Sent ? end_.sent : end_.received; }

    const PairFactor& factor_;
    const PairEnd& end_;
    bool first_;
    const Lanes* table_;
  };

  // The factor for each lambda of i, times the other's `cavity` for label l,
  // summed over its lambda, up to a constant. The cavity has a number for each
  // lambda if the other names i, and else only their sum.
  Lanes operator()(const PairEnd& end, std::size_t k, std::size_t l,
                   const float* cavity) const {
    OwnBlocks own{};
    own.set(0, k, K_);
    Lanes sum{};
    for (int order = 0; order < end.orders(); ++order) {
      Lanes powers[1];
      float other = *cavity;
      if (end.received.exists()) {
        Powers<false>(*this, end, order == 1).load(own, l, powers);
        other = sum_of(*reinterpret_cast<const Lanes*>(cavity) * powers[0]);
      }
      powers[0] = all_lanes(1);
      if (end.sent.exists())
        Powers<true>(*this, end, order == 0).load(own, l, powers);
      sum += powers[0] * other;
    }
    return sum;
  }

 private:
  // Several names together count for no more than one may: exp(kDeepestTie).
  NSBM_INLINE static Lanes within_bounds(const Lanes& power) {
    constexpr float kLargest = 6.566e7F;
    return larger(larger(power * -1, all_lanes(-kLargest)) * -1,
                  all_lanes(1 / kLargest));
  }

  NSBM_INLINE const Lanes* table(const TieLevels& tie, bool first) const {
    const std::size_t level = first ? tie.first : tie.second;
    return &powers_[(tie.layer * levels_ + level - 1) * K_ * K_];
  }

  const WeightedPairs& pairs_;
  std::size_t K_, levels_;
  Buffer<Lanes> powers_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_MODEL_PAIR_FACTOR_H_
