// The senders of one community, for the effects of attributes on lambda. Given
// how many names sender i gives, each goes to community l with a chance p_l in
// proportion to
//
//   exposure_il B_l^lambda,   log lambda = columns_i . effects + spread z,
//
// where z is standard normal, and is summed out on a grid. The first community
// is the senders' own, whose B is 1. The parameters are the other log B, the
// effects and the spread. Their information is by Louis (1982): the mean
// curvature over the grid, less the variance of the slope.
#ifndef NSBM_CORE_POSTERIOR_EFFECT_SCORES_H_
#define NSBM_CORE_POSTERIOR_EFFECT_SCORES_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "core/base/dense.h"

namespace nsbm {

struct EffectModel {
  // A row for each sender.
  DenseView<const double> counts, exposure, columns;
  // `log_b` begins with its 0, and `shared` holds the effects and the spread.
  std::vector<double> log_b, shared, grid, log_prior;

  std::size_t parameters() const { return log_b.size() - 1 + shared.size(); }
};

class EffectScorer {
 public:
  // Of the senders so far. Only the lower triangle of `information` is filled.
  double value = 0;
  std::vector<double> information;

  explicit EffectScorer(const EffectModel& model)
      : information(model.parameters() * model.parameters()),
        model_(model),
        K_(model.log_b.size()),
        P_(model.parameters()),
        top_(*std::max_element(model.log_b.begin(), model.log_b.end())),
        lambda_(model.grid.size()),
        posterior_(model.grid.size()),
        chances_(model.grid.size() * K_),
        design_(model.shared.size()),
        slope_(P_),
        lean_(P_),
        mean_slope_(P_) {}

  // Fills the sender's row of `scores`, and returns its slope in log lambda.
  double add(std::size_t i, const DenseView<double>& scores) {
    find_posterior(i);
    std::fill(mean_slope_.begin(), mean_slope_.end(), 0.0);
    double residual = 0;
    for (std::size_t q = 0; q < posterior_.size(); ++q) {
      if (posterior_[q] > kLeastPosterior) residual += add_point(i, q);
    }
    add_square(mean_slope_, 1);
    for (std::size_t a = 0; a < P_; ++a) scores(i, a) = mean_slope_[a];
    return residual;
  }

 private:
  // Points below this change no digit that is shown.
  static constexpr double kLeastPosterior = 1e-9;

  void find_posterior(std::size_t i) {
    double centre = 0;
    for (std::size_t a = 0; a + 1 < design_.size(); ++a)
      centre += (design_[a] = model_.columns(i, a)) * model_.shared[a];
    double liking = 0;
    names_ = 0;
    for (std::size_t l = 0; l < K_; ++l) {
      names_ += model_.counts(i, l);
      liking += model_.counts(i, l) * (model_.log_b[l] - top_);
    }
    for (std::size_t q = 0; q < posterior_.size(); ++q) {
      lambda_[q] = std::exp(centre + model_.shared.back() * model_.grid[q]);
      double* chance = &chances_[q * K_];
      double total = 0;
      for (std::size_t l = 0; l < K_; ++l) {
        total += chance[l] = model_.exposure(i, l) *
                             std::exp(lambda_[q] * (model_.log_b[l] - top_));
      }
      for (std::size_t l = 0; l < K_; ++l) chance[l] /= total;
      posterior_[q] =
          model_.log_prior[q] + lambda_[q] * liking - names_ * std::log(total);
    }
    const double peak = *std::max_element(posterior_.begin(), posterior_.end());
    double total = 0;
    for (double& chance : posterior_) total += chance = std::exp(chance - peak);
    for (double& chance : posterior_) chance /= total;
    value += peak + std::log(total);
  }

  // The log odds of community l are lambda log B_l. With g_l their gradient,
  // the curvature is names Cov_p(g), less the slope in them times their
  // Hessian.
  double add_point(std::size_t i, std::size_t q) {
    const double lambda = lambda_[q];
    const double weight = posterior_[q];
    const double scale = weight * names_ * lambda * lambda;
    const std::size_t first = K_ - 1;
    design_.back() = model_.grid[q];
    double by_lambda = 0;
    double mean = 0;
    double square = 0;
    for (std::size_t b = 0; b < first; ++b) {
      const double log_b = model_.log_b[b + 1];
      const double chance = lean_[b] = chances_[q * K_ + b + 1];
      slope_[b] = lambda * (model_.counts(i, b + 1) - names_ * chance);
      by_lambda += slope_[b] * log_b;
      mean += chance * log_b;
      square += chance * log_b * log_b;
      information[b * P_ + b] += scale * chance;
      const double cross = scale * chance * log_b - weight * slope_[b];
      for (std::size_t a = first; a < P_; ++a)
        information[b * P_ + a] += cross * design_[a - first];
    }
    const double own = scale * square - weight * by_lambda;
    for (std::size_t b = first; b < P_; ++b) {
      slope_[b] = by_lambda * design_[b - first];
      lean_[b] = mean * design_[b - first];
      for (std::size_t a = b; a < P_; ++a)
        information[b * P_ + a] +=
            own * design_[b - first] * design_[a - first];
    }
    add_square(lean_, -scale);
    add_square(slope_, -weight);
    for (std::size_t a = 0; a < P_; ++a) mean_slope_[a] += weight * slope_[a];
    return weight * by_lambda;
  }

  void add_square(const std::vector<double>& v, double times) {
    for (std::size_t b = 0; b < P_; ++b) {
      const double factor = times * v[b];
      for (std::size_t a = b; a < P_; ++a)
        information[b * P_ + a] += factor * v[a];
    }
  }

  const EffectModel& model_;
  std::size_t K_, P_;
  double top_, names_ = 0;
  std::vector<double> lambda_, posterior_, chances_, design_;
  std::vector<double> slope_, lean_, mean_slope_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_POSTERIOR_EFFECT_SCORES_H_
