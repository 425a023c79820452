// The parameters of propagation over pairs, and what they cost in evidence.
//
// Communities k and l have the affinity omega_kl: the weight y_kl between them,
// over the e_kl = D_k D_l / D that their degrees alone would give. Each has a
// gamma prior, so it can be integrated out exactly, and so can the shares under
// their Dirichlet prior.
#ifndef NSBM_CORE_BP_PAIR_MODEL_H_
#define NSBM_CORE_BP_PAIR_MODEL_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "core/bp/options.h"

namespace nsbm {

// log Gamma(x) for x > 0, by Stirling's series from x = 7 on, to within 1e-9.
// std::lgamma() writes its sign to a global, so threads may not call it.
inline double log_gamma(double x) {
  constexpr double kHalfLogTwoPi = 0.918938533204672742;
  double product = 1;
  while (x < 7) product *= x++;
  const double square = 1 / (x * x);
  return (x - 0.5) * std::log(x) - x + kHalfLogTwoPi - std::log(product) +
         (1.0 / 12 - square * (1.0 / 360 - square / 1260)) / x;
}

// Expected totals of each community. `between` has each pair once, in block
// (k, l) or (l, k).
struct PairTotals {
  explicit PairTotals(std::size_t K) : size(K), degree(K), between(K * K) {}
  std::vector<double> size, degree, between;
};

class PairModel {
 public:
  PairModel(const PairTotals& totals, const PairOptions& options)
      : K_(totals.size.size()), affinity_(K_ * K_, 1), share_(K_) {
    fit_shares(totals.size, options.share_guess);
    if (K_ > 1) fit_affinities(totals, options);
  }

  const std::vector<double>& affinity() const { return affinity_; }
  const std::vector<double>& share() const { return share_; }
  // The log-likelihood at the estimates, less that with them integrated out.
  double complexity() const { return complexity_; }

 private:
  static constexpr double kLeast = 1e-9;

  struct Gamma {
    Gamma(double strength, double mean)
        : shape(strength),
          rate(shape / mean),
          log_scale(shape * std::log(rate) - log_gamma(shape)) {}
    double shape, rate, log_scale;
  };

  struct Block {
    double weight, expected;

    // log of the integral of omega^y exp(-e omega) over the prior.
    double marginal(const Gamma& prior) const {
      return log_gamma(weight + prior.shape) + prior.log_scale -
             (weight + prior.shape) * std::log(expected + prior.rate);
    }
  };

  void fit_shares(const std::vector<double>& size, double guess) {
    const double guessed = static_cast<double>(K_) * guess;
    const double all = std::accumulate(size.begin(), size.end(), guessed);
    complexity_ += log_gamma(all) - log_gamma(guessed);
    for (std::size_t k = 0; k < K_; ++k) {
      const double members = std::max(size[k], 0.0);
      share_[k] = (members + guess) / all;
      complexity_ += members * std::log(share_[k]) + log_gamma(guess) -
                     log_gamma(members + guess);
    }
  }

  void fit_affinities(const PairTotals& totals, const PairOptions& options) {
    const std::vector<double>& degree = totals.degree;
    const double all = std::accumulate(degree.begin(), degree.end(), kLeast);
    const auto block = [&](std::size_t k, std::size_t l) {
      const double once = k == l ? 0.5 : 1;
      const double both =
          totals.between[k * K_ + l] + totals.between[l * K_ + k];
      return Block{once * both,
                   once * std::max(degree[k] * degree[l] / all, kLeast)};
    };
    std::vector<Block> outside;
    Block pooled{0.5, 0.5};  // Jeffreys's half keeps the mean above 0.
    for (std::size_t k = 0; k < K_; ++k) {
      for (std::size_t l = 0; l < k; ++l) {
        outside.push_back(block(k, l));
        pooled.weight += outside.back().weight;
        pooled.expected += outside.back().expected;
      }
    }
    const double mean = pooled.weight / pooled.expected;
    const Gamma prior(learn_shape(outside, mean, options), mean);
    // Schwarz's penalty for that mean.
    complexity_ += std::log1p(pooled.weight) / 2;
    for (std::size_t k = 0; k < K_; ++k) {
      for (std::size_t l = 0; l < k; ++l) fit_block(k, l, block(k, l), prior);
      // What is left of k's degree if all others have the mean affinity.
      const double inside =
          mean + (1 - mean) / std::max(degree[k] / all, kLeast);
      fit_block(k, k, block(k, k),
                {options.inside_shape, std::max(inside, options.least_inside)});
    }
  }

  static double learn_shape(const std::vector<Block>& blocks, double mean,
                            const PairOptions& options) {
    double best = options.least_shape;
    double most = -HUGE_VAL;
    for (int step = 0; step < options.shapes; ++step) {
      const Gamma prior(std::ldexp(options.least_shape, step), mean);
      double value = 0;
      for (const Block& block : blocks) value += block.marginal(prior);
      if (value <= most) break;
      most = value;
      best = prior.shape;
    }
    return best;
  }

  void fit_block(std::size_t k, std::size_t l, const Block& block,
                 const Gamma& prior) {
    const double omega =
        (block.weight + prior.shape) / (block.expected + prior.rate);
    affinity_[k * K_ + l] = affinity_[l * K_ + k] = omega;
    complexity_ += block.weight * std::log(omega) - block.expected * omega -
                   block.marginal(prior);
  }

  std::size_t K_;
  std::vector<double> affinity_, share_;
  double complexity_ = 0;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_PAIR_MODEL_H_
