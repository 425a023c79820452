// The normaliser of a sender's choice, through which the untied pairs count.
// With M_l the expected popularity of community l in all, it is the reach
//
//   R_i(k, lambda) = sum_l (M_l - what i could not have named) B_kl^lambda.
//
// Here and in the pairs' factors, B_kl^lambda carries the scale s_l of the
// popularities in l: see popularity_scales().
//
// A node of popularity rho that joins l adds to every sender's reach, which
// lowers the log-likelihood by rho times the field
//
//   H_j(l) = sum over the i who could have named j of E(d_i B_kl^lambda / R_i),
//
// where d_i is the weight that i sends.
#ifndef NSBM_CORE_MODEL_NORMALISER_H_
#define NSBM_CORE_MODEL_NORMALISER_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "core/base/buffer.h"
#include "core/base/lanes.h"
#include "core/base/per_label.h"
#include "core/model/block_matrix.h"
#include "core/model/lambda_grid.h"

namespace nsbm {

// Each row of log B, less its largest entry. A sender's choice stays the same,
// and no power of B exceeds 1.
inline std::vector<float> below_top(const std::vector<double>& log_b,
                                    std::size_t K) {
  std::vector<float> result(log_b.size());
  for (std::size_t first = 0; first < log_b.size(); first += K) {
    const double top = *std::max_element(&log_b[first], &log_b[first] + K);
    for (std::size_t b = first; b < first + K; ++b)
      result[b] = static_cast<float>(log_b[b] - top);
  }
  return result;
}

// No tie counts for more than so many units of log-likelihood, which keeps the
// product of four within single precision.
inline constexpr float kDeepestTie = 18;

// What some nodes add to one community: their popularity, and for each lambda
// their activity, which is d_i R / R_i with R the whole reach when the sweep
// began.
struct Presence {
  Lanes activity{};
  float mass = 0;

  NSBM_INLINE void add(const Presence& more, float times) {
    activity += more.activity * times;
    mass += more.mass * times;
  }
};

// The same of all nodes, which needs more digits.
struct CommunityTotals {
  GridValues activity{};
  double mass = 0;
};

// The factors s_l that bring each community's mean popularity to that of all
// nodes, as if it had `guess` more members of that mean. B cannot stand in for
// them, since a sender of low lambda does not heed B.
inline std::vector<float> popularity_scales(
    const std::vector<double>& size, const std::vector<CommunityTotals>& totals,
    double guess) {
  double mean = 0;
  for (const CommunityTotals& own : totals) mean += own.mass;
  mean /= std::accumulate(size.begin(), size.end(), 0.0);
  std::vector<float> scale(size.size());
  for (std::size_t l = 0; l < size.size(); ++l) {
    scale[l] =
        static_cast<float>((size[l] + guess) / (totals[l].mass / mean + guess));
  }
  return scale;
}

// The presence of a few nodes, in the communities where they have any.
class Unseen {
 public:
  explicit Unseen(std::size_t K) : presence_(K), listed_(K) {}

  NSBM_INLINE Presence& operator[](std::size_t k) {
    if (listed_[k] == 0) {
      listed_[k] = 1;
      labels_.push_back(k);
      presence_[k] = {};
    }
    return presence_[k];
  }
  Presence& at(std::size_t k) { return presence_[k]; }
  const Presence& at(std::size_t k) const { return presence_[k]; }
  const std::vector<std::size_t>& labels() const { return labels_; }

  NSBM_INLINE void clear() {
    for (const std::size_t k : labels_) listed_[k] = 0;
    labels_.clear();
  }

 private:
  std::vector<Presence> presence_;
  std::vector<int> listed_;
  std::vector<std::size_t> labels_;
};

class Normaliser {
 public:
  // Reach and field must follow the labels within a sweep, or all nodes would
  // rush to one community. That takes K products for each change, so changes
  // are saved up until they exceed the share `drift` of a community.
  Normaliser(std::size_t K, double drift)
      : K_(K), drift_(drift), chance_(K * K), communities_(K) {}

  // `log_b` is from below_top(), and `scale` from popularity_scales().
  NSBM_INLINE void reset(const std::vector<float>& log_b,
                         const std::vector<float>& scale,
                         const std::vector<CommunityTotals>& totals) {
    double mass = 0;
    for (std::size_t k = 0; k < K_; ++k) {
      communities_[k] = {};
      communities_[k].log_scale = std::log(scale[k]);
      mass += totals[k].mass;
    }
    mass_ = static_cast<float>(mass);
    for (std::size_t k = 0; k < K_; ++k) {
      Lanes* chance = &chance_[k * K_];
      Lanes reach{};
      for (std::size_t l = 0; l < K_; ++l) {
        chance[l] =
            exp_of(kLambda * log_b[k * K_ + l], -kDeepestTie) * scale[l];
        reach += chance[l] * static_cast<float>(totals[l].mass);
      }
      Community& own = communities_[k];
      Lanes activity;
      set_lanes(activity, totals[k].activity);
      own.log_reach = log_of(reach * (1 / mass_));
      own.most_mass = static_cast<float>(drift_ * totals[k].mass);
      own.most_activity = static_cast<float>(drift_ * sum_of(activity));
      for (std::size_t l = 0; l < K_; ++l) {
        chance[l] = chance[l] / reach;
        communities_[l].field += activity * chance[l];
      }
    }
  }

  NSBM_INLINE void add(std::size_t k, const Lanes& activity, float mass) {
    Presence& saved = communities_[k].saved;
    saved.activity += activity;
    saved.mass += mass;
  }

  NSBM_INLINE void follow(std::size_t k) {
    Community& own = communities_[k];
    if (std::abs(own.saved.mass) <= own.most_mass &&
        std::abs(sum_of(own.saved.activity)) <= own.most_activity)
      return;
    for (std::size_t l = 0; l < K_; ++l) {
      communities_[l].growth += chance_[l * K_ + k] * own.saved.mass;
      communities_[l].field += own.saved.activity * chance_[k * K_ + l];
    }
    own.saved = {};
  }

  // R_i / R and H_i, for each of a node's `labels`.
  template <int Count>
  NSBM_INLINE PerLabel<Count> reach_and_field(const FewLabels& labels,
                                              const Unseen& unseen,
                                              Lanes* reached) const {
    Lanes share[Count];
    Lanes field[Count];
    unrolled<Count>([&](int c) NSBM_INLINE {
      share[c] = communities_[labels[c]].growth + 1;
      field[c] = communities_[labels[c]].field;
    });
    const Lanes* chance = chance_.data();
    for (const std::size_t l : unseen.labels()) {
      const Presence& hidden = unseen.at(l);
      unrolled<Count>([&](int c) NSBM_INLINE {
        share[c] = share[c] - chance[labels[c] * K_ + l] * hidden.mass;
        field[c] = field[c] - chance[l * K_ + labels[c]] * hidden.activity;
      });
    }
    unrolled<Count>([&](int c) NSBM_INLINE {
      reached[c] = larger(share[c], all_lanes(kLeastReached));
    });
    return sums_of(field);
  }

  // Of R over the popularity of all nodes, its value in a single community.
  const Lanes& log_reach(std::size_t k) const {
    return communities_[k].log_reach;
  }

  float log_scale(std::size_t l) const { return communities_[l].log_scale; }

  // R_i / R if there were a single community.
  NSBM_INLINE float single_reached(const Unseen& unseen) const {
    float mass = mass_;
    for (const std::size_t l : unseen.labels()) mass -= unseen.at(l).mass;
    return std::max(mass / mass_, kLeastReached);
  }

  // H, for a node that everyone could have named.
  NSBM_INLINE float field(std::size_t l) const {
    return sum_of(communities_[l].field);
  }

  // With mu_il the weight that i is expected to send into l, and n_il that
  // which it does, the slope in log B_kl is sum_i E(lambda (n_il - mu_il)) and
  // the curvature sum_i E(lambda^2 mu_il). This adds the terms in mu, for
  // senders of that `activity` and targets of that `mass`.
  NSBM_INLINE void expect(std::size_t block, const Lanes& activity, float mass,
                          BlockScore& score) const {
    const Lanes term = activity * chance_[block] * kLambda;
    score.slope -= double{mass} * sum_of(term);
    score.curvature += double{mass} * sum_of(term * kLambda);
  }

 private:
  // Below this, rounding error is all that is left of a difference.
  static constexpr float kLeastReached = 1e-4F;

  struct Community {
    Lanes log_reach{}, growth{}, field{};
    Presence saved;
    float log_scale = 0, most_mass = 0, most_activity = 0;
  };

  std::size_t K_;
  double drift_;
  float mass_ = 0;
  Buffer<Lanes> chance_;  // B_kl^lambda / R.
  std::vector<Community> communities_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_MODEL_NORMALISER_H_
