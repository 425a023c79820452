// What the names of one relation prefer: B to the power rho_t at rank t.
//
// Only the product of rho and log B matters, so the powers have a mean square
// of 1 over the names. Their prior is N(1, v), and v is learnt: ranks that say
// nothing then cost little evidence.
#ifndef NSBM_CORE_MODEL_PREFERENCES_H_
#define NSBM_CORE_MODEL_PREFERENCES_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "core/model/block_matrix.h"
#include "core/model/options.h"

namespace nsbm {

// Of a relation by itself, in log-likelihood: roughly what its B has gained
// over one of ones, and what integrating it out takes off.
struct Account {
  double gain = 0, penalty = 0;
};

class Preferences {
 public:
  // `sent` is the weight at each rank. A relation that repeats others has only
  // its `distinct` share of its weight, and so takes that share of its priors.
  Preferences(std::size_t K, std::vector<double> log_b,
              std::vector<double> powers, std::vector<double> sent,
              double distinct, const PriorOptions& prior)
      : K_(K),
        prior_(prior),
        blocks_(K, std::move(log_b), prior),
        powers_(std::move(powers)),
        sent_(std::move(sent)),
        distinct_(distinct),
        variance_(prior.power_variance_guess) {}

  const BlockMatrix& blocks() const { return blocks_; }
  const std::vector<double>& powers() const { return powers_; }

  std::vector<double> log_b(std::size_t rank) const {
    std::vector<double> result = blocks_.log_b();
    for (double& value : result) value *= powers_[rank];
    return result;
  }

  double distinct() const { return distinct_; }

  // `scores` has those of each rank in its own log_b(). As with BlockMatrix,
  // the result is that of the parameters before the step.
  Account update(const std::vector<BlockScore>* scores) {
    Account account;
    std::vector<BlockScore> pooled(K_ * K_);
    for (std::size_t t = 0; t < powers_.size(); ++t) {
      const double power = powers_[t];
      const auto [slope, curvature] = power_score(scores[t]);
      account.gain += power * (slope + power * curvature / 2);
      for (std::size_t b = 0; b < pooled.size(); ++b) {
        pooled[b].slope += scores[t][b].slope * power / distinct_;
        pooled[b].curvature +=
            scores[t][b].curvature * power * power / distinct_;
      }
    }
    if (powers_.size() > 1) account.penalty = update_powers(scores);
    account.penalty += blocks_.update(pooled);
    return account;
  }

 private:
  static constexpr double kLongestStep = 0.5;

  // Each row's level is free, so log B counts from its mean in the row.
  BlockScore power_score(const std::vector<BlockScore>& scores) const {
    const std::vector<double>& log_b = blocks_.log_b();
    BlockScore total;
    for (std::size_t first = 0; first < scores.size(); first += K_) {
      double mean = 0;
      double weight = 0;
      for (std::size_t b = first; b < first + K_; ++b) {
        mean += scores[b].curvature * log_b[b];
        weight += scores[b].curvature;
      }
      for (std::size_t b = first; b < first + K_; ++b) {
        const double gap = log_b[b] - mean / weight;
        total.slope += scores[b].slope * gap / distinct_;
        total.curvature += scores[b].curvature * gap * gap / distinct_;
      }
    }
    return total;
  }

  // Newton's step for each power, and MacKay's for v.
  double update_powers(const std::vector<BlockScore>* scores) {
    const double guessed = prior_.variance_guess_weight;
    const double ratio = prior_.power_variance_guess / variance_;
    const auto ranks = static_cast<double>(powers_.size());
    double penalty = guessed * (ratio - 1 - std::log(ratio));
    double squares = guessed * prior_.power_variance_guess;
    double freedom = guessed;
    double size = 0;
    double sent = 0;
    for (std::size_t t = 0; t < powers_.size(); ++t) {
      const auto [slope, curvature] = power_score(scores[t]);
      double& power = powers_[t];
      const double spread = 1 + variance_ * curvature;
      penalty += (power - 1) * (power - 1) / variance_ +
                 (1 - 1 / ranks) * std::log(spread);
      power += std::clamp((variance_ * slope + 1 - power) / spread,
                          -kLongestStep, kLongestStep);
      squares += (power - 1) * (power - 1);
      freedom += 1 - 1 / spread;
      size += sent_[t] * power * power;
      sent += sent_[t];
    }
    variance_ = squares / freedom;
    // B's own step takes care of their common size.
    for (double& power : powers_)
      power /= size > 0 ? std::sqrt(size / sent) : 1;
    return penalty / 2;
  }

  std::size_t K_;
  PriorOptions prior_;
  BlockMatrix blocks_;
  std::vector<double> powers_, sent_;
  double distinct_, variance_;
};

// Updates all relations from the `scores` of their layers, and returns what
// their parameters cost in evidence. Each but the clearest may, at even odds,
// take no notice of the communities. So one of pure noise costs at most log 2.
inline double update_preferences(std::vector<Preferences>& relations,
                                 const std::vector<BlockScore>* scores) {
  double penalty = 0;
  double clearest = -HUGE_VAL;
  const auto doubt = [](double net) {
    return std::log(2) + std::min(net, 0.0) -
           std::log1p(std::exp(-std::abs(net)));
  };
  for (Preferences& relation : relations) {
    const Account own = relation.update(scores);
    scores += relation.powers().size();
    const double net = own.gain - own.penalty;
    penalty += relation.distinct() * (own.penalty + doubt(net));
    clearest = std::max(clearest, net);
  }
  return penalty - doubt(clearest);
}

}  // namespace nsbm

#endif  // NSBM_CORE_MODEL_PREFERENCES_H_
