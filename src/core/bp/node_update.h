// One node's step of belief propagation. Its state x is its label k and its
// lambda. With the pair's factor psi (pair_factor.h), the reach R and field H
// (normaliser.h), and beta copies of each pair (weighted_pairs.h),
//
//   m_ji(x) = sum_y psi(x, y) c_ji(y)                   the message from j,
//   q_i(x)  = pi_k p(lambda) exp(-rho_i H_i(k)) (R_i(x) / R)^-d_i
//             prod_j m_ji(x)^beta / Z_i                 the marginal,
//   c_ij(x) = q_i(x) / m_ji(x) / z_ij                   the cavity for j.
//
// H, R, rho and d are those of a layer, and q_i has their factor for each. The
// node's term of Bethe's log-likelihood is
//
//   log Z_i + beta sum_(j > i) log z_ij + rho_i E(H_i),
//
// of which the last part takes back the field, since R counts it already. Only
// the earlier node of a pair has z_ij from the very cavities that Z_i and Z_j
// use, which makes the error before convergence one of the second order.
#ifndef NSBM_CORE_BP_NODE_UPDATE_H_
#define NSBM_CORE_BP_NODE_UPDATE_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "core/base/lanes.h"
#include "core/base/per_label.h"
#include "core/bp/belief.h"
#include "core/bp/messages.h"
#include "core/bp/slope_tally.h"
#include "core/bp/state.h"

namespace nsbm {

class NodeUpdate {
 public:
  NodeUpdate(State& state, bool portable)
      : state_(state),
        pairs_(state.pairs),
        portable_(portable),
        messages_(state),
        unseen_(state.layers.size(), Unseen(state.K)),
        reached_(state.layers.size() * kMostListed),
        last_chance_(state.K) {}

  // The labels that the node may take, which the caller sets.
  FewLabels labels;

  // Finds the marginal over those labels.
  void listen(std::size_t i) {
    node_ = i;
    state_.look_ahead(i);
    for (const LayerState& layer : state_.layers) gather_unseen(layer);
    run_for_count(labels.size, portable_, [this](auto count) NSBM_INLINE {
      find_marginal<decltype(count)::value>();
    });
  }

  // After listen(), of the c-th of the labels.
  float chance(std::size_t c) const { return chance_[c]; }
  const Lanes& marginal(std::size_t c) const { return marginal_[c]; }
  // Of Z_i, over those labels.
  double log_total() const { return double{largest_} + std::log(total_); }

  // After listen(): moves the probabilities of the labels back towards the last
  // ones, by this `share` of the way on the log scale.
  void damp(float share, float least_listed) {
    const Belief& belief = state_.beliefs[node_];
    float total = 0;
    for (std::size_t c = 0; c < labels.size; ++c) {
      float last = std::min(chance(c), least_listed);
      for (std::size_t s = 0; s < belief.size(); ++s) {
        if (belief.label[s] == labels[c]) last = belief.chance[s];
      }
      const float pull = std::pow(last / chance(c), share);
      marginal_[c] = marginal_[c] * pull;
      total += chance_[c] *= pull;
    }
    for (std::size_t c = 0; c < labels.size; ++c) {
      marginal_[c] = marginal_[c] * (1 / total);
      chance_[c] /= total;
    }
  }

  // After listen(): replaces the node's belief, and adds to the sums of the
  // sweep.
  void tell(float least_listed, SlopeTally& tally, SweepSums& sums) {
    const FewLabels places = likely_places(least_listed);
    run_for_count(places.size, portable_, [&](auto count) NSBM_INLINE {
      const auto listed = list<decltype(count)::value>(places);
      adopt(listed, tally, sums);
      messages_.tell(node_, listed, tally, sums.overlaps);
    });
    sums.log_likelihood += double{largest_} + mean_field_;
    sums.totals.multiply(total_);
  }

 private:
  // As for a cavity, smaller probabilities would be slow.
  static constexpr float kLeastLog = -27;

  // The node itself, and those with whom no tie could have been seen.
  void gather_unseen(const LayerState& layer) {
    Unseen& unseen = unseen_[layer.index];
    unseen.clear();
    if (layer.outlook.exists()) layer.outlook.add_unseen(node_, unseen);
    const Layer& known = layer.known;
    known.for_each_unseen(known.hidden_targets, node_,
                          [&](std::size_t j, float ratio) NSBM_INLINE {
                            const Belief& belief = state_.beliefs[j];
                            for (std::size_t s = 0; s < belief.size(); ++s)
                              unseen[belief.label[s]].mass +=
                                  layer.presence(j, belief, s).mass * ratio;
                          });
    known.for_each_unseen(known.hidden_senders, node_,
                          [&](std::size_t j, float ratio) NSBM_INLINE {
                            const Belief& belief = state_.beliefs[j];
                            for (std::size_t s = 0; s < belief.size(); ++s)
                              unseen[belief.label[s]].activity +=
                                  belief.activity(layer.index)[s] * ratio;
                          });
  }

  // Adds to the `log` marginals and the `field`. The reach is taken over that
  // of a single community, so the log-likelihood is measured from there too.
  template <int Count>
  NSBM_INLINE void add_untied(const LayerState& layer, Lanes (&log)[Count],
                              float (&field)[Count]) {
    const Unseen& unseen = unseen_[layer.index];
    const Normaliser& normaliser = layer.normaliser;
    const float sent = pairs_.sent(node_, layer.index);
    const float popularity = layer.popularity(node_);
    const float scale = 1 / normaliser.single_reached(unseen);
    Lanes* reached = &reached_[layer.index * kMostListed];
    const auto own = normaliser.reach_and_field<Count>(labels, unseen, reached);
    unrolled<Count>([&](int c)
                        NSBM_INLINE { field[c] += popularity * own[c]; });
    for (int c = 0; sent > 0 && c < Count; ++c)
      log[c] += log_of(reached[c] * scale) * -sent;
  }

  template <int Count>
  NSBM_INLINE void find_marginal() {
    Product<Count> product;
    messages_.hear(node_, labels, product);
    auto& [digits, log] = product;
    for (int c = 0; pairs_.copies() > 1 && c < Count; ++c) {
      log[c] = (log[c] + log_of(digits[c])) * pairs_.copies();
      digits[c] = all_lanes(1);
    }
    float field[Count] = {};
    for (const LayerState& layer : state_.layers) add_untied(layer, log, field);
    Lanes top = all_lanes(-HUGE_VALF);
    for (int c = 0; c < Count; ++c) {
      log[c] +=
          state_.log_lambda + (state_.log_prior(node_, labels[c]) - field[c]);
      top = larger(top, log[c]);
    }
    const float largest = largest_ = largest_of(top);
    for (int c = 0; c < Count; ++c)
      digits[c] = digits[c] * exp_of(log[c] + -largest, kLeastLog);
    normalise(digits, field);
  }

  template <int Count>
  NSBM_INLINE void normalise(const Lanes (&terms)[Count],
                             const float (&field)[Count]) {
    const PerLabel<Count> sums = sums_of(terms);
    float total = 0;
    unrolled<Count>([&](int c) NSBM_INLINE { total += sums[c]; });
    const float scale = 1 / total;
    float mean_field = 0;
    unrolled<Count>([&](int c) NSBM_INLINE {
      marginal_[c] = terms[c] * scale;
      mean_field += (chance_[c] = sums[c] * scale) * field[c];
    });
    total_ = total;
    mean_field_ = mean_field;
  }

  // The places of the labels that are worth listing, the likeliest first.
  FewLabels likely_places(float least) const {
    FewLabels places;
    std::size_t best = 0;
    float most = 0;
    for (std::size_t c = 0; c < labels.size; ++c) {
      places.label[places.size] = c;
      best = chance_[c] > most ? places.size : best;
      most = std::max(most, chance_[c]);
      places.size += chance_[c] > least;
    }
    std::swap(places.label[0], places.label[best]);
    return places;
  }

  template <int Count>
  NSBM_INLINE Listed<Count> list(const FewLabels& places) const {
    Listed<Count> listed;
    float total = 0;
    unrolled<Count>([&](int t) NSBM_INLINE { total += chance_[places[t]]; });
    unrolled<Count>([&](int t) NSBM_INLINE {
      const std::size_t c = listed.place[t] = places[t];
      listed.blocks.set(t, labels[c], state_.K);
      listed.marginal[t] = marginal_[c] * (1 / total);
      listed.chance[t] = chance_[c] / total;
    });
    return listed;
  }

  template <int Count>
  NSBM_INLINE void adopt(const Listed<Count>& listed, SlopeTally& tally,
                         SweepSums& sums) {
    Belief& belief = state_.beliefs[node_];
    const Belief before = belief;
    for (std::size_t s = 0; s < before.size(); ++s)
      last_chance_[before.label[s]] = before.chance[s];
    for (LayerState& layer : state_.layers) shift(layer, before.size(), -1);
    state_.beliefs.renew(node_, Count, pairs_.width(node_));
    float kept = 0;
    Lanes lambda{};
    unrolled<Count>([&](int t) NSBM_INLINE {
      const std::size_t k = belief.label[t] = listed.blocks.column[t];
      belief.chance[t] = listed.chance[t];
      kept += std::min(std::exchange(last_chance_[k], 0), listed.chance[t]);
      lambda += listed.marginal[t];
    });
    sums.change += 1 - kept;
    float sent = 0;
    for (LayerState& layer : state_.layers) {
      sent += pairs_.sent(node_, layer.index);
      set_activity(layer, listed, tally);
      shift(layer, Count, 1);
      for (int t = 0; t < Count; ++t) layer.follow(node_, belief.label[t]);
    }
    for (std::size_t s = 0; s < before.size(); ++s) {
      if (std::exchange(last_chance_[before.label[s]], 0) == 0) continue;
      for (LayerState& layer : state_.layers)
        layer.follow(node_, before.label[s]);
    }
    if (sent > 0) add_lanes(sums.lambda_count, lambda);
    state_.count(node_, Count, sums);
  }

  // Adds the node's belief, of so many labels, to a layer (`sign` 1), or takes
  // it out (-1).
  NSBM_INLINE void shift(LayerState& layer, std::size_t listed,
                         float sign) const {
    const Belief& belief = state_.beliefs[node_];
    for (std::size_t s = 0; s < listed; ++s) {
      const Presence own = layer.presence(node_, belief, s);
      layer.normaliser.add(belief.label[s], own.activity * sign,
                           own.mass * sign);
    }
    layer.shift_outlook(node_, belief, sign);
  }

  // It also takes back what the node is expected to send to the unseen.
  template <int Count>
  NSBM_INLINE void set_activity(const LayerState& layer,
                                const Listed<Count>& listed,
                                SlopeTally& tally) const {
    const Unseen& unseen = unseen_[layer.index];
    const Lanes* reached = &reached_[layer.index * kMostListed];
    const float sent = pairs_.sent(node_, layer.index);
    Lanes* const stored = state_.beliefs[node_].activity(layer.index);
    Lanes activity[Count];
    unrolled<Count>([&](int t) NSBM_INLINE {
      activity[t] = listed.marginal[t] / reached[listed.place[t]] * sent;
      stored[t] = activity[t];
    });
    Lanes* const blocks = tally.unseen(layer.index);
    for (const std::size_t l : unseen.labels())
      add_at(activity, unseen.at(l).mass, listed.blocks.row, blocks + l);
  }

  Buffer<Lanes> marginal_{kMostListed};
  float chance_[kMostListed] = {};
  State& state_;
  const WeightedPairs& pairs_;
  bool portable_;
  Messages messages_;
  std::vector<Unseen> unseen_;  // By layer.
  Buffer<Lanes> reached_;
  std::vector<float> last_chance_;  // Of each label, and 0 between updates.
  std::size_t node_ = 0;
  // Z_i is `total_` times exp(`largest_`).
  float largest_ = 0, total_ = 0, mean_field_ = 0;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_NODE_UPDATE_H_
