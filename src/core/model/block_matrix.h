// B, its prior, and what it costs in evidence. Block (k, l) is element k K + l.
//
// Only ratios within a row matter to a sender's choice, so with a free a_k
//
//   log B_kl = a_k + mu [k != l] + u_kl,   u_kl ~ N(0, v),   mu ~ N(m, V).
//
// The likelihood of each entry is taken as normal about the last estimate, with
// the curvature c_kl (Laplace's approximation). An entry then tells of a_k and
// mu with the precision w_kl = c_kl / (1 + v c_kl).
#ifndef NSBM_CORE_MODEL_BLOCK_MATRIX_H_
#define NSBM_CORE_MODEL_BLOCK_MATRIX_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "core/model/options.h"

namespace nsbm {

// Of the log-likelihood in an entry of log B.
struct BlockScore {
  double slope = 0, curvature = 0;
};

class BlockMatrix {
 public:
  BlockMatrix(std::size_t K, std::vector<double> log_b,
              const PriorOptions& prior)
      : K_(K),
        prior_(prior),
        log_b_(std::move(log_b)),
        variance_(prior.variance_guess) {
    for (std::size_t k = 0; k < K_; ++k) zero_diagonal(k);
    for (const double value : log_b_) mean_ += value;
    if (K_ > 1) mean_ /= static_cast<double>(K_ * (K_ - 1));
  }

  const std::vector<double>& log_b() const { return log_b_; }
  double mean() const { return mean_; }
  double variance() const { return variance_; }

  // One step of Newton's method for B and mu together, and then one of MacKay's
  // (1992, Neural Computation 4, 415) for v. It returns what integrating B out
  // takes off the log-likelihood at the B before the step:
  //
  //   (sum u^2 / v + sum log(1 + v c) + sum_k log(sum_l w / sum_l c)
  //    + (mu - m)^2 / V + log(1 + V W)) / 2,
  //
  // where W is the precision of mu, and the fall of v's prior from its peak.
  double update(const std::vector<BlockScore>& scores) {
    std::vector<Row> rows(K_);
    double precision = 1 / prior_.mean_variance;
    double pull = prior_.mean_guess * precision;
    const double gap = mean_ - prior_.mean_guess;
    const double ratio = prior_.variance_guess / variance_;
    double penalty =
        squares() / variance_ + gap * gap / prior_.mean_variance +
        prior_.variance_guess_weight * (ratio - 1 - std::log(ratio));
    double freedom = prior_.variance_guess_weight;
    for (std::size_t k = 0; k < K_; ++k) {
      const Row& row = rows[k] = sum_row(k, scores);
      const double all = row.inside.precision + row.outside.precision;
      precision += row.inside.precision * row.outside.precision / all;
      pull += (row.inside.precision * row.outside.pull -
               row.outside.precision * row.inside.pull) /
              all;
      penalty += row.log_spread + std::log(all / row.curvature);
      freedom += variance_ * (all - row.square_precision / all);
    }
    mean_ = pull / precision;
    for (std::size_t k = 0; k < K_; ++k) step_row(k, rows[k], scores);
    variance_ =
        (squares() + prior_.variance_guess * prior_.variance_guess_weight) /
        freedom;
    return (penalty + std::log(precision * prior_.mean_variance)) / 2;
  }

 private:
  // Further out, Newton's quadratic is a poor picture of an exponential.
  static constexpr double kLongestStep = 1;

  // The precision w, and w times the entry at which the likelihood peaks.
  struct Observation {
    double precision = 0, pull = 0;
  };

  struct Row {
    Observation inside, outside;
    double curvature = 0, square_precision = 0, log_spread = 0;
  };

  Observation observe(std::size_t block, const BlockScore& score) const {
    const double spread = 1 + variance_ * score.curvature;
    return {score.curvature / spread,
            (score.curvature * log_b_[block] + score.slope) / spread};
  }

  Row sum_row(std::size_t k, const std::vector<BlockScore>& scores) const {
    Row row;
    for (std::size_t l = 0, b = k * K_; l < K_; ++l, ++b) {
      const Observation seen = observe(b, scores[b]);
      Observation& sum = l == k ? row.inside : row.outside;
      sum.precision += seen.precision;
      sum.pull += seen.pull;
      row.curvature += scores[b].curvature;
      row.square_precision += seen.precision * seen.precision;
      row.log_spread += std::log1p(variance_ * scores[b].curvature);
    }
    return row;
  }

  void step_row(std::size_t k, const Row& row,
                const std::vector<BlockScore>& scores) {
    const double level =
        (row.inside.pull + row.outside.pull - mean_ * row.outside.precision) /
        (row.inside.precision + row.outside.precision);
    for (std::size_t l = 0, b = k * K_; l < K_; ++l, ++b) {
      const Observation seen = observe(b, scores[b]);
      const double centre = l == k ? level : level + mean_;
      const double peak =
          centre + variance_ * (seen.pull - seen.precision * centre);
      log_b_[b] += std::clamp(peak - log_b_[b], -kLongestStep, kLongestStep);
    }
    zero_diagonal(k);
  }

  void zero_diagonal(std::size_t k) {
    const double own = log_b_[k * K_ + k];
    for (std::size_t l = 0; l < K_; ++l) log_b_[k * K_ + l] -= own;
  }

  // The sum of u^2, with each a_k at its best.
  double squares() const {
    double total = 0;
    for (std::size_t k = 0; k < K_; ++k) {
      double sum = 0;
      for (std::size_t l = 0; l < K_; ++l) {
        const double gap = l == k ? 0 : log_b_[k * K_ + l] - mean_;
        sum += gap;
        total += gap * gap;
      }
      total -= sum * sum / static_cast<double>(K_);
    }
    return total;
  }

  std::size_t K_;
  PriorOptions prior_;
  std::vector<double> log_b_;
  double mean_ = 0;
  double variance_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_MODEL_BLOCK_MATRIX_H_
