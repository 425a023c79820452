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
#include <vector>

#include "core/base/lanes.h"
#include "core/base/log_product.h"
#include "core/bp/belief.h"
#include "core/bp/state.h"

namespace nsbm {

class NodeUpdate {
 public:
  explicit NodeUpdate(State& state)
      : state_(state),
        pairs_(state.pairs),
        unseen_(state.layers.size(), Unseen(state.K)) {}

  // The labels that the node may take, which the caller sets.
  std::vector<std::size_t> labels;

  // Finds the marginal over those labels.
  NSBM_INLINE void listen(std::size_t i) {
    node_ = i;
    multiply_messages();
    find_marginal();
  }

  // After listen(), of the c-th of the labels.
  float chance(std::size_t c) const { return options_[c].chance; }
  const Lanes& marginal(std::size_t c) const { return options_[c].marginal; }

  // After listen(): moves the probabilities of the labels back towards the last
  // ones, by this `share` of the way on the log scale.
  void damp(float share, float least_listed) {
    const Belief& belief = state_.beliefs[node_];
    float total = 0;
    for (std::size_t c = 0; c < labels.size(); ++c) {
      float last = std::min(chance(c), least_listed);
      for (std::size_t s = 0; s < belief.size(); ++s) {
        if (belief.label[s] == labels[c]) last = belief.chance[s];
      }
      const float pull = std::pow(last / chance(c), share);
      options_[c].marginal = options_[c].marginal * pull;
      total += options_[c].chance *= pull;
    }
    for (std::size_t c = 0; c < labels.size(); ++c) {
      options_[c].marginal = options_[c].marginal * (1 / total);
      options_[c].chance /= total;
    }
  }

  // After listen() to at most kMostListed labels: replaces the node's belief,
  // and adds to the sums of the sweep.
  NSBM_INLINE void tell(float least_listed, SweepSums& sums) {
    BestLabels listed(least_listed);
    for (std::size_t c = 0; c < labels.size(); ++c)
      listed.consider(c, chance(c));
    adopt(listed, sums);
    send_cavities(listed, sums);
    sums.log_likelihood += log_likelihood_;
  }

 private:
  // Smaller probabilities would lead to the tiny numbers on which processors
  // are slow.
  static constexpr float kLeastLog = -27;
  static constexpr float kLeastCavity = 1e-12F;

  struct Option {
    LaneProduct product;
    Lanes marginal;
    float field, chance;
  };

  // The node itself, and those with whom no tie could have been seen.
  NSBM_INLINE const Unseen& gather_unseen(const LayerState& layer) {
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
    return unseen;
  }

  // Messages are kept only if tell() may need them.
  NSBM_INLINE void multiply_messages() {
    const std::size_t count = labels.size();
    const std::size_t step = count <= kMostListed ? count : 0;
    const std::size_t degree = pairs_.end(node_) - pairs_.begin(node_);
    options_.resize(std::max(options_.size(), count));
    messages_.resize(std::max(messages_.size(), count + degree * step));
    Option* const options = options_.data();
    for (std::size_t c = 0; c < count; ++c) options[c].product = {};
    Lanes* message = messages_.data();
    for (std::size_t e = 0; e < degree; ++e, message += step) {
      state_.look_ahead(pairs_.begin(node_) + e);
      const PairEnd& end = pairs_.begin(node_)[e];
      const Belief& other = state_.beliefs[end.other];
      state_.factor.messages(end, other.label.data(), other.size(),
                             other.cavity(end), labels, message);
      for (std::size_t c = 0; c < count; ++c) {
        LaneProduct& product = options[c].product;
        product.digits = product.digits * message[c];
        if (e % 2 == 1) product.carry();
      }
    }
  }

  // The reach is taken over that of a single community, so the log-likelihood
  // is measured from there too.
  NSBM_INLINE void add_untied(const LayerState& layer) {
    const Unseen& unseen = gather_unseen(layer);
    const Normaliser& normaliser = layer.normaliser;
    const float sent = pairs_.sent(node_, layer.index);
    const float popularity = layer.popularity(node_);
    const float scale = 1 / normaliser.single_reached(unseen);
    Lanes* reached = &reached_[layer.index * labels.size()];
    for (std::size_t c = 0; c < labels.size(); ++c) {
      Option& option = options_[c];
      option.field += popularity * normaliser.field(labels[c], unseen);
      reached[c] = normaliser.reached(labels[c], unseen);
      if (sent > 0) option.marginal += log_of(reached[c] * scale) * -sent;
    }
  }

  NSBM_INLINE void find_marginal() {
    reached_.resize(std::max(reached_.size(), unseen_.size() * labels.size()));
    for (std::size_t c = 0; c < labels.size(); ++c) {
      options_[c].marginal = options_[c].product.logarithm() * pairs_.copies();
      options_[c].field = 0;
    }
    for (const LayerState& layer : state_.layers) add_untied(layer);
    Lanes top = all_lanes(-HUGE_VALF);
    for (std::size_t c = 0; c < labels.size(); ++c) {
      Option& option = options_[c];
      option.marginal = option.marginal + state_.log_lambda +
                        (state_.log_prior(node_, labels[c]) - option.field);
      top = larger(top, option.marginal);
    }
    const float largest = largest_of(top);
    float total = 0;
    for (std::size_t c = 0; c < labels.size(); ++c) {
      Option& option = options_[c];
      option.marginal = exp_of(option.marginal + -largest, kLeastLog);
      total += option.chance = sum_of(option.marginal);
    }
    log_likelihood_ = double{largest} + std::log(total);
    for (std::size_t c = 0; c < labels.size(); ++c) {
      Option& option = options_[c];
      option.marginal = option.marginal * (1 / total);
      option.chance /= total;
      log_likelihood_ += option.chance * option.field;
    }
  }

  NSBM_INLINE void adopt(const BestLabels& listed, SweepSums& sums) {
    Belief& belief = state_.beliefs[node_];
    const auto before = belief.label;
    const std::size_t size_before = belief.size();
    float total = 0;
    for (std::size_t t = 0; t < listed.size; ++t) total += listed.score[t];
    float kept = 0;
    for (std::size_t s = 0; s < belief.size(); ++s) {
      for (std::size_t t = 0; t < listed.size; ++t) {
        if (labels[listed.label[t]] == before[s])
          kept += std::min(belief.chance[s], listed.score[t] / total);
      }
    }
    sums.change += 1 - kept;
    for (LayerState& layer : state_.layers) shift(layer, -1);
    state_.beliefs.renew(node_, listed.size, pairs_.width(node_));
    for (std::size_t t = 0; t < listed.size; ++t) {
      Option& option = options_[listed.label[t]];
      option.marginal = option.marginal * (1 / total);
      belief.label[t] = labels[listed.label[t]];
      belief.chance[t] = option.chance / total;
    }
    float sent = 0;
    for (LayerState& layer : state_.layers) {
      sent += pairs_.sent(node_, layer.index);
      set_activity(layer, listed, sums.scores[layer.index]);
      shift(layer, 1);
      for (std::size_t s = 0; s < size_before; ++s)
        layer.follow(node_, before[s]);
      for (std::size_t t = 0; t < listed.size; ++t)
        layer.follow(node_, belief.label[t]);
    }
    for (std::size_t t = 0; sent > 0 && t < listed.size; ++t)
      add_lanes(sums.lambda_count, marginal(listed.label[t]));
    state_.count(node_, sums);
  }

  // Adds the node's belief to a layer (`sign` 1), or takes it out (-1).
  NSBM_INLINE void shift(LayerState& layer, float sign) const {
    const Belief& belief = state_.beliefs[node_];
    for (std::size_t s = 0; s < belief.size(); ++s) {
      const Presence own = layer.presence(node_, belief, s);
      layer.normaliser.add(belief.label[s], own.activity * sign,
                           own.mass * sign);
    }
    layer.shift_outlook(node_, belief, sign);
  }

  // It also takes back what the node is expected to send to the unseen.
  NSBM_INLINE void set_activity(const LayerState& layer,
                                const BestLabels& listed,
                                std::vector<BlockScore>& scores) const {
    const Belief& belief = state_.beliefs[node_];
    const Unseen& unseen = unseen_[layer.index];
    const Lanes* reached = &reached_[layer.index * labels.size()];
    const float sent = pairs_.sent(node_, layer.index);
    for (std::size_t t = 0; t < listed.size; ++t) {
      const std::size_t c = listed.label[t];
      const Lanes activity = belief.activity(layer.index)[t] =
          marginal(c) / reached[c] * sent;
      if (sent == 0) continue;
      for (const std::size_t l : unseen.labels()) {
        const std::size_t block = labels[c] * state_.K + l;
        layer.normaliser.expect(block, activity, -unseen.at(l).mass,
                                scores[block]);
      }
    }
  }

  NSBM_INLINE void send_cavities(const BestLabels& listed, SweepSums& sums) {
    const Belief& belief = state_.beliefs[node_];
    float* cavity = belief.first_cavity(unseen_.size());
    const Lanes* message = messages_.data();
    Lanes without[kMostListed];
    for (const PairEnd* end = pairs_.begin(node_); end < pairs_.end(node_);
         ++end, message += labels.size()) {
      Lanes total{};
      for (std::size_t t = 0; t < listed.size; ++t) {
        const std::size_t c = listed.label[t];
        total += without[t] = options_[c].marginal / message[c];
      }
      const float overlap = sum_of(total);
      if (static_cast<std::size_t>(end->other) > node_)
        sums.overlaps.multiply(overlap);
      const float scale = 1 / overlap;
      for (std::size_t t = 0; t < listed.size; ++t) {
        if (!end->sent.exists()) {
          *cavity++ = sum_of(without[t]) * scale + kLeastCavity;
        } else {
          *reinterpret_cast<Lanes*>(cavity) = without[t] * scale + kLeastCavity;
          cavity += kLanes;
          count_tie(*end, belief.label[t], without[t], sums);
        }
      }
    }
  }

  // Adds E(lambda n_il) to the slopes of row k. The pair's states have the
  // probabilities psi(x, y) c_ji(y) q_i(x) / m_ji(x). Where they favour one
  // order of its names, the node sends more or less than its mean weight.
  NSBM_INLINE void count_tie(const PairEnd& end, std::size_t k,
                             const Lanes& without, SweepSums& sums) const {
    const Belief& other = state_.beliefs[end.other];
    const PairFactor& factor = state_.factor;
    const std::vector<float>& weight = pairs_.weights();
    const Lanes own = without * kLambda;
    const float* cavity = other.cavity(end);
    const bool ordered = end.order_matters();
    const std::size_t listed = other.size();
    float led[kMostListed];
    float followed[kMostListed];
    Lanes lead{};
    for (std::size_t s = 0; s < listed; ++s, cavity += Belief::stride(end)) {
      const Lanes first = factor.term<true>(end, k, other.label[s], cavity);
      led[s] = followed[s] = sum_of(own * first);
      if (!ordered) continue;
      const Lanes second = factor.term<false>(end, k, other.label[s], cavity);
      followed[s] = sum_of(own * second);
      lead += first - second;
    }
    pairs_.for_sent(end, [&](const TieLevels& tie) NSBM_INLINE {
      const float first = weight[tie.first] / 2;
      const float second = weight[tie.second] / 2;
      BlockScore* row = &sums.scores[tie.layer][k * state_.K];
      for (std::size_t s = 0; s < listed; ++s)
        row[other.label[s]].slope += led[s] * first + followed[s] * second;
      if (ordered) {
        add_lanes(sums.communities[tie.layer][k].activity,
                  without * lead * ((first - second) / 2));
      }
    });
  }

  State& state_;
  const WeightedPairs& pairs_;
  std::vector<Unseen> unseen_;  // By layer.
  std::size_t node_ = 0;
  std::vector<Option> options_;
  std::vector<Lanes> messages_, reached_;
  double log_likelihood_ = 0;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_NODE_UPDATE_H_
