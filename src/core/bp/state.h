// What the steps of one run of belief propagation share.
#ifndef NSBM_CORE_BP_STATE_H_
#define NSBM_CORE_BP_STATE_H_

#include <cstddef>
#include <vector>

#include "core/base/lanes.h"
#include "core/base/log_product.h"
#include "core/bp/belief.h"
#include "core/bp/outlook.h"
#include "core/graph/sparse.h"
#include "core/model/block_matrix.h"
#include "core/model/normaliser.h"
#include "core/model/pair_factor.h"
#include "core/model/weighted_pairs.h"

namespace nsbm {

// What is known of a network beside its ties.
struct Survey {
  const double* popularity = nullptr;
  // Unobserved pairs and their transpose, with their ratios as weights. Both
  // have no nodes if there are none.
  SparseView hidden_senders;
  SparseView hidden_targets;
  Homophily homophily;

  // Calls visit(i, ratio) for `node` itself and for the rows in its column of
  // `hidden`.
  template <typename Visit>
  NSBM_INLINE void for_each_unseen(const SparseView& hidden, std::size_t node,
                                   const Visit& visit) const {
    visit(node, homophily.self ? static_cast<float>(homophily.self[node]) : 1);
    if (hidden.n == 0) return;
    for (int e = hidden.start[node]; e < hidden.start[node + 1]; ++e) {
      if (static_cast<std::size_t>(hidden.row[e]) != node)
        visit(hidden.row[e], static_cast<float>(hidden.weight[e]));
    }
  }
};

NSBM_INLINE inline void add_lanes(GridValues& sums, const Lanes& values) {
  NSBM_UNROLL
  for (int m = 0; m < kLanes; ++m) sums[m] += values[m];
}

// Sums over the nodes, from which the parameters are learnt.
struct SweepSums {
  explicit SweepSums(std::size_t K) : size(K), communities(K), scores(K * K) {}

  std::vector<double> size;
  std::vector<CommunityTotals> communities;
  std::vector<BlockScore> scores;
  GridValues lambda_count{};
  double change = 0;  // Of the labels' probabilities, in total variation.
  // Bethe's log-likelihood, but for its terms in z_ij, and their product.
  double log_likelihood = 0;
  LogProduct overlaps;
};

struct State {
  State(const Survey& survey, const WeightedPairs& weighted,
        std::size_t communities, double drift)
      : network(survey),
        pairs(weighted),
        K(communities),
        beliefs(weighted.graph().nodes()),
        factor(weighted, communities),
        normaliser(communities, drift),
        outlook(survey.homophily, communities, drift),
        last_end_(weighted.end(beliefs.size() - 1)) {}

  const Survey& network;
  const WeightedPairs& pairs;
  const std::size_t K;
  Beliefs beliefs;
  PairFactor factor;
  Normaliser normaliser;
  Outlook outlook;
  std::vector<float> log_share;
  Lanes log_lambda{};

  float popularity(std::size_t i) const {
    return static_cast<float>(network.popularity[i]);
  }

  // Of node i being in community k, before its ties are seen.
  NSBM_INLINE float log_prior(std::size_t i, std::size_t k) const {
    const Homophily& homophily = network.homophily;
    if (homophily.log_shares.data == nullptr) return log_share[k];
    return static_cast<float>(
        homophily.log_shares(homophily.stratum[i] - 1, k));
  }

  // In the s-th of the communities that the node lists.
  NSBM_INLINE Presence presence(std::size_t i, std::size_t s) const {
    return {beliefs[i].activity()[s], popularity(i) * beliefs[i].chance[s]};
  }

  // Adds the node to the outlook (`sign` 1), or takes it out (-1).
  NSBM_INLINE void shift_outlook(std::size_t i, float sign) {
    for (std::size_t s = 0; s < beliefs[i].size(); ++s)
      outlook.save(i, beliefs[i].label[s], presence(i, s), sign);
  }

  NSBM_INLINE void follow(std::size_t i, std::size_t k) {
    normaliser.follow(k);
    if (outlook.exists()) outlook.follow(i, k);
  }

  // Adds a node's belief to the totals of its communities.
  NSBM_INLINE void count(std::size_t i, SweepSums& sums) const {
    const Belief& belief = beliefs[i];
    for (std::size_t s = 0; s < belief.size(); ++s) {
      CommunityTotals& totals = sums.communities[belief.label[s]];
      sums.size[belief.label[s]] += belief.chance[s];
      totals.mass += popularity(i) * belief.chance[s];
      add_lanes(totals.activity, belief.activity()[s]);
    }
  }

  // Fetches the beliefs of pairs to come, and then what those point to.
  NSBM_INLINE void look_ahead(const PairEnd* end) const {
    constexpr std::ptrdiff_t kAhead = 16;
    if (last_end_ - end <= 2 * kAhead) return;
    __builtin_prefetch(&beliefs[end[2 * kAhead].other]);
    const float* cavity = beliefs[end[kAhead].other].cavity(end[kAhead]);
    __builtin_prefetch(cavity);
    __builtin_prefetch(cavity + kLanes + kLanes - 1);
  }

 private:
  const PairEnd* last_end_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_STATE_H_
