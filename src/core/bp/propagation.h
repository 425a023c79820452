// Belief propagation with EM: the probabilities of the labels, and the
// likelihood with labels and lambda summed out, in Bethe's approximation.
//
// Node i, of community k, gives a name to j, of community l, with the chance
//
//   rho_j s_l h_ij B_kl^lambda_i / R_i(k, lambda_i),
//
// and the tie counts by its weight. Each layer has all of these for itself,
// except lambda, and B as preferences.h says. The ratio h_ij of homophily does
// not depend on the labels, so it enters only through R. As in Decelle,
// Krzakala, Moore and Zdeborova (2011, Physical Review E 84, 066106), messages
// pass between tied nodes, and the other pairs act through a field. A pair is
// one factor: were its two ties apart, a node would hear its own belief again.
//
// A sweep updates one node after another (node_update.h), and then the
// parameters. run.h repeats that.
#ifndef NSBM_CORE_BP_PROPAGATION_H_
#define NSBM_CORE_BP_PROPAGATION_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/base/simd.h"
#include "core/bp/node_update.h"
#include "core/bp/options.h"
#include "core/bp/revisit.h"
#include "core/bp/shortlist.h"
#include "core/bp/slope_tally.h"
#include "core/bp/start.h"
#include "core/bp/state.h"
#include "core/model/block_matrix.h"
#include "core/model/preferences.h"
#include "core/model/shares.h"

namespace nsbm {

class Propagation {
 public:
  // Its arguments must outlive it.
  Propagation(const Survey& survey, const WeightedPairs& pairs,
              const Start& start, const PropagationOptions& options,
              Context& context)
      : start_(start),
        options_(options),
        context_(context),
        state_(survey, pairs, start.membership.cols, options.most_drift),
        sums_(first_sums()),
        preferences_(first_preferences()),
        lambda_prior_(start.lambda_prior),
        shortlist_(state_.K, pairs.layers(), 1 - std::log(options.least_listed),
                   options.portable),
        tally_(state_.K, pairs.layers()),
        update_(state_, options.portable) {}

  // Returns Bethe's log-likelihood. `damping` is as in NodeUpdate::damp().
  double sweep(float damping) {
    damping_ = damping;
    run_vectorised(options_.portable, [this]() NSBM_INLINE { update_all(); });
    return sums_.log_likelihood + sums_.totals.value() +
           state_.pairs.copies() * sums_.overlaps.value();
  }

  // The M step for B. It returns what the parameters of the last sweep cost in
  // evidence.
  double learn() {
    const PriorOptions& prior = options_.prior;
    return update_preferences(preferences_, sums_.scores.data()) +
           shares_penalty(sums_.size, state_.log_share, prior.share_guess) +
           lambda_penalty(lambda_prior_, prior.lambda_guess_weight);
  }

  void learn_lambda(double stride) {
    lambda_prior_ =
        step_lambda_prior(lambda_prior_, sums_.lambda_count,
                          options_.prior.lambda_guess_weight, stride);
  }

  // In the last sweep, in total variation.
  double change() const { return sums_.change; }

  std::vector<float> shares() const {
    auto shares = log_shares(sums_.size, options_.prior.share_guess);
    for (float& share : shares) share = std::exp(share);
    return shares;
  }

  // Rows of K log priors to fill, which then stand in for the shares. A sweep
  // then also keeps each node's posterior() of all labels.
  float* own_priors() {
    state_.own_log_prior.resize(state_.beliefs.size() * state_.K);
    posterior_.resize(state_.own_log_prior.size());
    return state_.own_log_prior.data();
  }
  const float* posterior(std::size_t i) const {
    return &posterior_[i * state_.K];
  }

  // Calls visit(revisit, i) for each node, on all threads that are free.
  template <typename Visit>
  void revisit_all(const Visit& visit) {
    // Each task copies the shortlist's K^2 terms.
    constexpr std::size_t kMostTasks = 16;
    const std::size_t nodes = state_.beliefs.size();
    const std::size_t chunk = std::max(kPollEvery, nodes / kMostTasks + 1);
    context_.for_chunks(nodes, chunk, [&](auto begin, auto end) {
      Revisit revisit(state_, start_, shortlist_, options_.portable);
      for (std::size_t i = begin; i < end; ++i) {
        if (i % kPollEvery == 0) context_.poll();
        visit(revisit, i);
      }
    });
  }

  const State& state() const { return state_; }
  const std::vector<Preferences>& preferences() const { return preferences_; }
  const GridValues& lambda_prior() const { return lambda_prior_; }

 private:
  static constexpr std::size_t kPollEvery = 256;

  SweepSums first_sums() {
    SweepSums sums(state_.K, state_.layers.size());
    for (std::size_t i = 0; i < state_.beliefs.size(); ++i) {
      if (i % kPollEvery == 0) context_.poll();
      begin_belief(i, start_, options_.least_listed, state_);
      state_.count(i, state_.beliefs[i].size(), sums);
    }
    return sums;
  }

  std::vector<Preferences> first_preferences() const {
    const auto log_b = start_.log_b.empty()
                           ? first_log_b(state_, sums_, start_, options_)
                           : start_.log_b;
    std::vector<Preferences> all;
    for (const Relation& relation : state_.survey.relations) {
      const auto own = [&](const std::vector<double>& by_layer) {
        const double* first = &by_layer[relation.first];
        return std::vector<double>(first, first + relation.layers);
      };
      all.emplace_back(state_.K, log_b[all.size()], own(start_.powers),
                       own(state_.pairs.all_sent()), relation.distinct,
                       options_.prior);
    }
    return all;
  }

  // A label that was not listened to may be unlikely only by its prior, so its
  // rough score stands in.
  void keep_posterior(std::size_t i) {
    float* chances = &posterior_[i * state_.K];
    const bool free = start_.known_label(i) <= 0;
    for (std::size_t k = 0; k < state_.K; ++k) {
      chances[k] = free ? std::min(shortlist_.odds(k), options_.least_listed)
                        : Shortlist::kLeastOdds;
    }
    for (std::size_t c = 0; c < update_.labels.size; ++c)
      chances[update_.labels[c]] = update_.chance(c);
  }

  NSBM_INLINE void reset(LayerState& layer, const std::vector<float>& log_b) {
    const std::vector<CommunityTotals>& totals = sums_.communities[layer.index];
    layer.normaliser.reset(
        log_b,
        popularity_scales(sums_.size, totals, options_.prior.share_guess),
        totals);
    if (layer.outlook.exists()) {
      layer.outlook.clear();
      for (std::size_t i = 0; i < state_.beliefs.size(); ++i)
        layer.shift_outlook(i, state_.beliefs[i], 1);
      layer.outlook.write_all();
    }
    state_.factor.tabulate(layer.index, log_b, layer.normaliser);
    shortlist_.reset(layer, log_b);
  }

  void update_nodes(std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) {
      if (i % kPollEvery == 0) context_.poll();
      listen_to_likely(i, state_, start_, shortlist_, update_);
      if (damping_ > 0) update_.damp(damping_, options_.least_listed);
      if (!posterior_.empty()) keep_posterior(i);
      update_.tell(options_.least_listed, tally_, sums_);
    }
  }

  NSBM_INLINE void update_all() {
    const std::size_t K = state_.K;
    state_.log_share = log_shares(sums_.size, options_.prior.share_guess);
    shortlist_.set_shares(state_.log_share);
    set_lanes(state_.log_lambda, lambda_prior_);
    state_.log_lambda = log_of(state_.log_lambda);
    LayerState* next = state_.layers.data();
    for (const Preferences& relation : preferences_) {
      for (std::size_t rank = 0; rank < relation.powers().size(); ++rank)
        reset(*next++, below_top(relation.log_b(rank), K));
    }
    const SweepSums before =
        std::exchange(sums_, SweepSums(K, state_.layers.size()));
    const std::size_t nodes = state_.beliefs.size();
    for (std::size_t first = 0; first < nodes; first += tally_.room()) {
      update_nodes(first, std::min(first + tally_.room(), nodes));
      for (const LayerState& layer : state_.layers)
        tally_.move_to(sums_, layer);
    }
    for (const LayerState& layer : state_.layers)
      add_expected(layer, before.communities[layer.index]);
  }

  // `before` has the layer's totals when the sweep began.
  NSBM_INLINE void add_expected(const LayerState& layer,
                                const std::vector<CommunityTotals>& before) {
    const std::size_t K = state_.K;
    const std::vector<CommunityTotals>& now = sums_.communities[layer.index];
    for (std::size_t k = 0; k < K; ++k) {
      Lanes activity;
      set_lanes(activity, now[k].activity);
      // R has counted half of the change in mass, and the messages all of it.
      sums_.log_likelihood -=
          layer.normaliser.field(k) * (now[k].mass - before[k].mass) / 2;
      for (std::size_t l = 0, b = k * K; l < K; ++l, ++b) {
        BlockScore& score = sums_.scores[layer.index][b];
        // Senders met half of their targets before those were updated.
        const double mass = (before[l].mass + now[l].mass) / 2;
        layer.normaliser.expect(b, activity, static_cast<float>(mass), score);
        // Rounding can leave an empty block just below 0.
        score.curvature = std::max(score.curvature, 1e-6);
      }
    }
  }

  const Start& start_;
  const PropagationOptions& options_;
  Context& context_;
  State state_;
  SweepSums sums_;
  std::vector<Preferences> preferences_;
  GridValues lambda_prior_;
  std::vector<float> posterior_;
  float damping_ = 0;
  Shortlist shortlist_;
  SlopeTally tally_;
  NodeUpdate update_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_PROPAGATION_H_
