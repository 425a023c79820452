// With homophily each node has its own outlook on the network: a sender weighs
// the communities' popularity by its ratios, and a target their activity. The
// normaliser keeps the plain totals, so what an outlook lacks of those is
// treated like the nodes that are unseen. It may be negative.
#ifndef NSBM_CORE_BP_OUTLOOK_H_
#define NSBM_CORE_BP_OUTLOOK_H_

#include <algorithm>
#include <cstddef>
#include <vector>

#include "core/base/dense.h"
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
  // Strata by communities. Without data, all strata have the same shares.
  DenseView<const double> log_shares;
};

class Outlook {
 public:
  Outlook(const Homophily& homophily, std::size_t K)
      : homophily_(homophily),
        K_(K),
        all_(K),
        cells_(homophily.strata.cells * K),
        saved_(homophily.strata.count * K) {}

  bool exists() const { return homophily_.stratum != nullptr; }

  // Each sweep builds the cells anew, so that rounding errors do not add up:
  // clear(), save() for every node, and write_saved().
  void clear() {
    std::fill(all_.begin(), all_.end(), Presence{});
    std::fill(cells_.begin(), cells_.end(), Presence{});
    std::fill(saved_.begin(), saved_.end(), Presence{});
  }

  NSBM_INLINE void save(std::size_t i, std::size_t k, const Presence& own) {
    all_[k].add(own, 1);
    saved_[stratum(i) * K_ + k].add(scaled(i, own), 1);
  }

  NSBM_INLINE void write_saved() {
    for (std::size_t at = 0; at < saved_.size(); ++at) {
      if (saved_[at].mass > 0 || sum_of(saved_[at].activity) > 0)
        write(at / K_, at % K_, saved_[at]);
    }
  }

  // Node i's presence in community k has changed by so much.
  NSBM_INLINE void follow(std::size_t i, std::size_t k, const Presence& change) {
    all_[k].add(change, 1);
    write(stratum(i), k, scaled(i, change));
  }

  NSBM_INLINE void add_unseen(std::size_t i, Unseen& unseen) const {
    const auto scale = static_cast<float>(homophily_.scale[i]);
    for (std::size_t k = 0; k < K_; ++k) {
      Presence seen;
      homophily_.strata.reads.for_stratum(
          stratum(i), [&](int, std::size_t cell, double value) NSBM_INLINE {
            seen.add(cells_[cell * K_ + k], static_cast<float>(value));
          });
      seen.mass *= scale;
      unseen[k] = all_[k];
      unseen[k].add(seen, -1);
    }
  }

 private:
  std::size_t stratum(std::size_t i) const { return homophily_.stratum[i] - 1; }

  NSBM_INLINE Presence scaled(std::size_t i, const Presence& own) const {
    return {own.activity * static_cast<float>(homophily_.scale[i]), own.mass};
  }

  NSBM_INLINE void write(std::size_t s, std::size_t k, const Presence& own) {
    homophily_.strata.writes.for_stratum(
        s, [&](int, std::size_t cell, double value) NSBM_INLINE {
          cells_[cell * K_ + k].add(own, static_cast<float>(value));
        });
  }

  const Homophily& homophily_;
  std::size_t K_;
  std::vector<Presence> all_, cells_, saved_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_OUTLOOK_H_
