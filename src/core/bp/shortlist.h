// The labels that are worth a node's while. They are ranked by a rough score,
// which takes the others' beliefs as they stand (mean field), and lambda as 1
// or as 0, whichever suits the label better.
#ifndef NSBM_CORE_BP_SHORTLIST_H_
#define NSBM_CORE_BP_SHORTLIST_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "core/base/lanes.h"
#include "core/bp/belief.h"
#include "core/bp/state.h"
#include "core/model/normaliser.h"
#include "core/model/weighted_pairs.h"

namespace nsbm {

class Shortlist {
 public:
  // It leaves out labels whose score is more than `margin` below the best.
  Shortlist(std::size_t K, std::size_t layers, float margin)
      : K_(K),
        rows_(2 * K + kNodeTerms),
        margin_(margin),
        width_(count_chunks(K, kLanes)),
        terms_((layers * rows_ + 1) * width_),
        weight_(layers * rows_),
        score_(width_) {}

  NSBM_INLINE void set_shares(const std::vector<float>& log_share) {
    for (std::size_t k = 0; k < K_; ++k) term(weight_.size(), k) = log_share[k];
  }

  NSBM_INLINE void reset(const LayerState& layer,
                         const std::vector<float>& log_b) {
    const Unseen none(0);
    const Normaliser& normaliser = layer.normaliser;
    const std::size_t first = layer.index * rows_;
    for (std::size_t k = 0; k < K_; ++k) {
      for (std::size_t l = 0; l < K_; ++l)
        term(first + l, k) = term(first + K_ + k, l) =
            log_b[k * K_ + l] + normaliser.log_scale(l);
      term(first + 2 * K_, k) = normaliser.log_reach(k)[kLaneOfOne];
      term(first + 2 * K_ + 1, k) = normaliser.field(k, none);
    }
  }

  // The node's likeliest label so far is always among them.
  NSBM_INLINE void choose(std::size_t i, const State& state,
                          std::vector<std::size_t>& labels) {
    const WeightedPairs& pairs = state.pairs;
    const Beliefs& beliefs = state.beliefs;
    for (const PairEnd* end = pairs.begin(i); end < pairs.end(i); ++end) {
      const Belief& other = beliefs[end->other];
      pairs.for_sent(*end, [&](const TieLevels& tie) NSBM_INLINE {
        gather(tie.layer * rows_, pairs.mean(tie), other, sent_);
      });
      pairs.for_received(*end, [&](const TieLevels& tie) NSBM_INLINE {
        gather(tie.layer * rows_ + K_, pairs.mean(tie), other, received_);
      });
    }
    std::fill(score_.begin(), score_.end(), Lanes{});
    for (std::size_t layer = 0; layer < state.layers.size(); ++layer)
      add_term(layer * rows_ + 2 * K_, -pairs.sent(i, layer));
    add_gathered(sent_);
    for (Lanes& score : score_) score = larger(score, Lanes{});
    add_gathered(received_);
    auto* score = reinterpret_cast<float*>(score_.data());
    if (state.own_log_prior.empty()) {
      add_term(weight_.size(), 1);
    } else {
      for (std::size_t k = 0; k < K_; ++k) score[k] += state.log_prior(i, k);
    }
    for (const LayerState& layer : state.layers)
      add_term(layer.index * rows_ + 2 * K_ + 1, -layer.popularity(i));
    top_ = *std::max_element(score, score + K_);
    BestLabels best(top_ - margin_);
    score[beliefs[i].label[0]] = HUGE_VALF;
    for (std::size_t k = 0; k < K_; ++k) best.consider(k, score[k]);
    labels.assign(best.label.begin(), best.label.begin() + best.size);
  }

  // After choose(): of a label that was left out, and of the best.
  float score(std::size_t k) const {
    return reinterpret_cast<const float*>(score_.data())[k];
  }
  float top() const { return top_; }

 private:
  // Each layer has a row of terms for the weight sent into each community, one
  // for that received from each, and then the reach and the field. The shares
  // come last of all.
  static constexpr std::size_t kNodeTerms = 2;

  NSBM_INLINE void gather(std::size_t first_row, float weight,
                          const Belief& other, std::vector<std::size_t>& rows) {
    for (std::size_t s = 0; s < other.size(); ++s) {
      const std::size_t row = first_row + other.label[s];
      if (weight_[row] == 0) rows.push_back(row);
      weight_[row] += weight * other.chance[s];
    }
  }

  NSBM_INLINE void add_gathered(std::vector<std::size_t>& rows) {
    for (const std::size_t row : rows)
      add_term(row, std::exchange(weight_[row], 0));
    rows.clear();
  }

  float& term(std::size_t row, std::size_t k) {
    return reinterpret_cast<float*>(&terms_[row * width_])[k];
  }

  NSBM_INLINE void add_term(std::size_t row, float weight) {
    for (std::size_t q = 0; q < width_; ++q)
      score_[q] += terms_[row * width_ + q] * weight;
  }

  std::size_t K_, rows_;
  float margin_, top_ = 0;
  std::size_t width_;
  std::vector<Lanes> terms_;
  std::vector<float> weight_;
  std::vector<Lanes> score_;
  std::vector<std::size_t> sent_, received_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_SHORTLIST_H_
