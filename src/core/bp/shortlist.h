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
#include "core/model/normaliser.h"
#include "core/model/weighted_pairs.h"

namespace nsbm {

class Shortlist {
 public:
  // It leaves out labels whose score is more than `margin` below the best.
  Shortlist(std::size_t K, float margin)
      : K_(K),
        margin_(margin),
        width_(count_chunks(K, kLanes)),
        terms_((2 * K + kNodeTerms) * width_),
        weight_(2 * K),
        score_(width_) {}

  NSBM_INLINE void reset(const std::vector<float>& log_b,
                         const std::vector<float>& log_share,
                         const Normaliser& normaliser) {
    const Unseen none(0);
    for (std::size_t k = 0; k < K_; ++k) {
      for (std::size_t l = 0; l < K_; ++l)
        term(l, k) = term(K_ + k, l) =
            log_b[k * K_ + l] + normaliser.log_scale(l);
      term(2 * K_, k) = log_share[k];
      term(2 * K_ + 1, k) = normaliser.log_reach(k)[kLaneOfOne];
      term(2 * K_ + 2, k) = normaliser.field(k, none);
    }
  }

  // The node's likeliest label so far is always among them.
  NSBM_INLINE void choose(std::size_t i, float popularity,
                          const WeightedPairs& pairs, const Beliefs& beliefs,
                          std::vector<std::size_t>& labels) {
    used_.clear();
    for (const PairEnd* end = pairs.begin(i); end < pairs.end(i); ++end) {
      const Belief& other = beliefs[end->other];
      for (std::size_t s = 0; s < other.size(); ++s) {
        const std::size_t l = other.label[s];
        if (weight_[l] + weight_[K_ + l] == 0) used_.push_back(l);
        weight_[l] += pairs.mean(end->sent) * other.chance[s];
        weight_[K_ + l] += pairs.mean(end->received) * other.chance[s];
      }
    }
    std::fill(score_.begin(), score_.end(), Lanes{});
    add_term(2 * K_ + 1, -pairs.sent(i));
    for (const std::size_t l : used_) add_term(l, std::exchange(weight_[l], 0));
    for (Lanes& score : score_) score = larger(score, Lanes{});
    for (const std::size_t l : used_)
      add_term(K_ + l, std::exchange(weight_[K_ + l], 0));
    add_term(2 * K_, 1);
    add_term(2 * K_ + 2, -popularity);
    auto* score = reinterpret_cast<float*>(score_.data());
    BestLabels best(*std::max_element(score, score + K_) - margin_);
    score[beliefs[i].label[0]] = HUGE_VALF;
    for (std::size_t k = 0; k < K_; ++k) best.consider(k, score[k]);
    labels.assign(best.label.begin(), best.label.begin() + best.size);
  }

 private:
  // A row of terms for the weight sent into each community, and one for that
  // received from each. Then come the share, the reach and the field.
  static constexpr std::size_t kNodeTerms = 3;

  float& term(std::size_t row, std::size_t k) {
    return reinterpret_cast<float*>(&terms_[row * width_])[k];
  }

  NSBM_INLINE void add_term(std::size_t row, float weight) {
    for (std::size_t q = 0; q < width_; ++q)
      score_[q] += terms_[row * width_ + q] * weight;
  }

  std::size_t K_;
  float margin_;
  std::size_t width_;
  std::vector<Lanes> terms_;
  std::vector<float> weight_;
  std::vector<Lanes> score_;
  std::vector<std::size_t> used_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_SHORTLIST_H_
