// With homophily each node has its own outlook on the network: a sender weighs
// the communities' popularity by its ratios, and a target their activity. The
// normaliser keeps the plain totals, so what an outlook lacks of those is
// treated like the nodes that are unseen. It may be negative.
#ifndef NSBM_CORE_BP_OUTLOOK_H_
#define NSBM_CORE_BP_OUTLOOK_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "core/base/lanes.h"
#include "core/model/normaliser.h"
#include "core/model/strata.h"

namespace nsbm {

// The ratio of i and j is scale_i h(s_i, s_j), and `self` holds that for j = i.
// Strata count from 1, and `stratum` is null without homophily.
struct Homophily {
  Strata strata;
  const int* stratum = nullptr;
  const double *scale = nullptr, *self = nullptr;
};

class Outlook {
 public:
  // As in the normaliser, changes are saved up. Those of the strata are taken
  // as independent, so that together they stay within the share `drift`.
  Outlook(const Homophily& homophily, std::size_t K, double drift)
      : homophily_(homophily),
        K_(K),
        drift_(
            static_cast<float>(drift / std::sqrt(homophily.strata.count + 1))),
        all_(K),
        cells_(homophily.strata.cells * K),
        saved_(homophily.strata.count * K),
        scale_(homophily.strata.count) {}

  bool exists() const { return homophily_.stratum != nullptr; }

  // Each sweep builds the cells anew, so that rounding errors do not add up:
  // clear(), save() for every node, and write_all().
  void clear() {
    for (auto* table : {&all_, &cells_, &saved_})
      std::fill(table->begin(), table->end(), Presence{});
  }

  // Node i's presence in community k has grown by `sign` times so much.
  NSBM_INLINE void save(std::size_t i, std::size_t k, const Presence& own,
                        float sign) {
    saved_[stratum(i) * K_ + k].add(own, sign);
    scale_[stratum(i)] = static_cast<float>(homophily_.scale[i]);
  }

  NSBM_INLINE void write_all() {
    for (std::size_t at = 0; at < saved_.size(); ++at) {
      if (saved_[at].mass > 0 || sum_of(saved_[at].activity) > 0)
        write(at / K_, at % K_);
    }
  }

  NSBM_INLINE void follow(std::size_t i, std::size_t k) {
    const Presence& saved = saved_[stratum(i) * K_ + k];
    if (std::abs(saved.mass) > drift_ * all_[k].mass ||
        std::abs(sum_of(saved.activity)) > drift_ * sum_of(all_[k].activity))
      write(stratum(i), k);
  }

  NSBM_INLINE void add_unseen(std::size_t i, Unseen& unseen) const {
    for (std::size_t k = 0; k < K_; ++k) unseen[k] = all_[k];
    const float scale = scale_[stratum(i)];
    homophily_.strata.reads.for_stratum(
        stratum(i), [&](int, std::size_t cell, double value) NSBM_INLINE {
          const auto ratio = static_cast<float>(-value);
          for (std::size_t k = 0; k < K_; ++k) {
            const Presence& seen = cells_[cell * K_ + k];
            unseen.at(k).add({seen.activity, seen.mass * scale}, ratio);
          }
        });
  }

 private:
  std::size_t stratum(std::size_t i) const { return homophily_.stratum[i] - 1; }

  NSBM_INLINE void write(std::size_t s, std::size_t k) {
    Presence own = std::exchange(saved_[s * K_ + k], {});
    all_[k].add(own, 1);
    own.activity = own.activity * scale_[s];
    homophily_.strata.writes.for_stratum(
        s, [&](int, std::size_t cell, double value) NSBM_INLINE {
          cells_[cell * K_ + k].add(own, static_cast<float>(value));
        });
  }

  const Homophily& homophily_;
  std::size_t K_;
  float drift_;
  std::vector<Presence> all_, cells_, saved_;
  std::vector<float> scale_;  // Of each stratum, whose nodes all share it.
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_OUTLOOK_H_
