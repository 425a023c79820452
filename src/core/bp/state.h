// What the steps of one run of belief propagation share.
#ifndef NSBM_CORE_BP_STATE_H_
#define NSBM_CORE_BP_STATE_H_

#include <algorithm>
#include <cstddef>
#include <vector>

#include "core/base/dense.h"
#include "core/base/lanes.h"
#include "core/base/log_product.h"
#include "core/bp/belief.h"
#include "core/bp/outlook.h"
#include "core/graph/sparse.h"
#include "core/model/block_matrix.h"
#include "core/model/layers.h"
#include "core/model/normaliser.h"
#include "core/model/pair_factor.h"
#include "core/model/weighted_pairs.h"

namespace nsbm {

// What is known of a layer beside its ties.
struct Layer {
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

struct Survey {
  std::vector<Layer> layers;
  std::vector<Relation> relations;
  // Strata by communities. Without data, all strata have the same shares.
  DenseView<const double> log_shares;
};

NSBM_INLINE inline void add_lanes(GridValues& sums, const Lanes& values) {
  NSBM_UNROLL
  for (int m = 0; m < kLanes; ++m) sums[m] += values[m];
}

// Sums over the nodes, from which the parameters are learnt.
struct SweepSums {
  SweepSums(std::size_t K, std::size_t layers)
      : size(K),
        communities(layers, std::vector<CommunityTotals>(K)),
        scores(layers, std::vector<BlockScore>(K * K)) {}

  std::vector<double> size;
  // By layer.
  std::vector<std::vector<CommunityTotals>> communities;
  std::vector<std::vector<BlockScore>> scores;
  GridValues lambda_count{};
  double change = 0;  // Of the labels' probabilities, in total variation.
  // Bethe's log-likelihood, but for the products of the z_ij and of what is
  // left of the Z_i.
  double log_likelihood = 0;
  LogProduct overlaps, totals;
};

// How the untied pairs of one layer count.
struct LayerState {
  // A sender may see so little of the network that no drift is small.
  LayerState(const Layer& layer, std::size_t number, std::size_t K,
             double drift)
      : known(layer),
        index(number),
        normaliser(K, layer.hidden_targets.n > 0 ? 0 : drift),
        outlook(layer.homophily, K, layer.hidden_targets.n > 0 ? 0 : drift) {}

  const Layer& known;
  const std::size_t index;
  Normaliser normaliser;
  Outlook outlook;

  float popularity(std::size_t i) const {
    return static_cast<float>(known.popularity[i]);
  }

  // In the s-th of the communities that node i lists in its `belief`.
  NSBM_INLINE Presence presence(std::size_t i, const Belief& belief,
                                std::size_t s) const {
    return {belief.activity(index)[s], popularity(i) * belief.chance[s]};
  }

  // Adds the node to the outlook (`sign` 1), or takes it out (-1).
  NSBM_INLINE void shift_outlook(std::size_t i, const Belief& belief,
                                 float sign) {
    for (std::size_t s = 0; outlook.exists() && s < belief.size(); ++s)
      outlook.save(i, belief.label[s], presence(i, belief, s), sign);
  }

  NSBM_INLINE void follow(std::size_t i, std::size_t k) {
    normaliser.follow(k);
    if (outlook.exists()) outlook.follow(i, k);
  }
};

struct State {
  State(const Survey& known, const WeightedPairs& weighted,
        std::size_t communities, double drift)
      : survey(known),
        pairs(weighted),
        K(communities),
        beliefs(weighted.graph().nodes()),
        factor(weighted, communities),
        last_end_(weighted.end(beliefs.size() - 1)) {
    layers.reserve(known.layers.size());
    for (const Layer& layer : known.layers)
      layers.emplace_back(layer, layers.size(), K, drift);
  }

  const Survey& survey;
  const WeightedPairs& pairs;
  const std::size_t K;
  Beliefs beliefs;
  PairFactor factor;
  std::vector<LayerState> layers;
  std::vector<float> log_share;
  // Empty, or K for each node.
  std::vector<float> own_log_prior;
  Lanes log_lambda{};

  // Of node i being in community k, before its ties are seen.
  NSBM_INLINE float log_prior(std::size_t i, std::size_t k) const {
    if (!own_log_prior.empty()) return own_log_prior[i * K + k];
    if (survey.log_shares.data == nullptr) return log_share[k];
    return static_cast<float>(
        survey.log_shares(survey.layers[0].homophily.stratum[i] - 1, k));
  }

  // Adds a node's belief, of so many labels, to the totals of its communities.
  NSBM_INLINE void count(std::size_t i, std::size_t listed,
                         SweepSums& sums) const {
    const Belief& belief = beliefs[i];
    for (std::size_t s = 0; s < listed; ++s) {
      sums.size[belief.label[s]] += belief.chance[s];
      for (const LayerState& layer : layers) {
        const Presence own = layer.presence(i, belief, s);
        CommunityTotals& totals =
            sums.communities[layer.index][belief.label[s]];
        totals.mass += own.mass;
        add_lanes(totals.activity, own.activity);
      }
    }
  }

  // Fetches the activity of a node to come.
  NSBM_INLINE void look_ahead(std::size_t i) const {
    const Lanes* next =
        beliefs[std::min(i + 4, beliefs.size() - 1)].activity(0);
    __builtin_prefetch(next);
    __builtin_prefetch(next + 1);
  }

  // Fetches the beliefs of pairs to come, and then what those point to.
  NSBM_INLINE void look_ahead(const PairEnd* end) const {
    constexpr std::ptrdiff_t kAhead = 16;
    if (last_end_ - end <= 2 * kAhead) return;
    __builtin_prefetch(&beliefs[end[2 * kAhead].other]);
    const Belief& other = beliefs[end[kAhead].other];
    const float* cavity = other.cavity(end[kAhead]);
    __builtin_prefetch(cavity);
    __builtin_prefetch(cavity + other.size() * Belief::stride(end[kAhead]) - 1);
  }

 private:
  const PairEnd* last_end_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_STATE_H_
