// Algorithm 3 of the paper: the method of moments, from the block sums.
#ifndef NSBM_CORE_MOMENTS_MOMENTS_H_
#define NSBM_CORE_MOMENTS_MOMENTS_H_

#ifndef ARMA_INCLUDES
#include <armadillo>
#endif

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include "core/base/context.h"
#include "core/graph/block_sums.h"
#include "core/graph/sparse.h"

namespace nsbm {

struct MomentOptions {
  bool add_one = false;      // Add the floor to every rate, not raise to it.
  double floor = 0;          // 0 stands for one tie's worth, 1 / size.
  bool support_all = false;  // B(k, l) > 0 needs ties from all of k to l.
  double lambda_min = -std::numeric_limits<double>::infinity();
  // Lambda is not identified if the mean contrast is within so many standard
  // errors of 0. It is the denominator, and nearer 0 the ratio has no mean.
  double standard_errors = 3;
  // Nor if it adds this much to the relative squared error, over lambda = 1.
  // Noise adds a little; powers that explode add far more.
  double most_extra_error = 0.25;
};

struct MomentData {
  DenseView<const double> sums;
  // The members of each community in each node's class. One row serves all.
  DenseView<const double> sizes;
  DenseView<const double> exposure;  // No data if every pair was observed.
  const int* labels = nullptr;       // From 1; no community is empty.
  const int* responded = nullptr;
};

// Only the rows of respondents, and of communities with any, are written.
struct MomentEstimates {
  DenseView<double> b;
  DenseView<double> rates;
  double* theta = nullptr;
  double* lambda = nullptr;
};

// R words these, in the same order.
enum class LambdaStatus : unsigned char {
  kIdentified,
  kNoRespondents,
  kNoOutsideTies,
  kNoContrast,
  kUnstable
};

struct CommunityReport {
  LambdaStatus status = LambdaStatus::kNoRespondents;
  bool inside_ties = false;
  double counts = 0;   // The block sums that the estimates rest on,
  double floored = 0;  // and those of them that lay below the floor.
};

// The estimates of one community, which depend on its own rows alone.
class CommunityMoments {
 public:
  CommunityMoments(const MomentData& data, const MomentOptions& options,
                   const std::vector<int>& respondents, arma::uword own)
      : data_(data), options_(options), rows_(respondents), own_(own) {}

  CommunityReport estimate(const MomentEstimates& out, Context& context) {
    read_rates();
    context.poll();
    const arma::vec contrast = contrasts();
    context.poll();
    report_.status = choose_lambda(contrast);
    write(out);
    return report_;
  }

 private:
  static constexpr double kRounding = 1e-10;

  arma::uword communities() const { return data_.sums.cols; }

  double members(int i, arma::uword l) const {
    return data_.sizes(data_.sizes.rows > 1 ? i : 0, l);
  }

  double exposure(int i, arma::uword l) const {
    return data_.exposure.data == nullptr ? members(i, l)
                                          : data_.exposure(i, l);
  }

  bool supported(arma::uword l) const {
    const auto tied = [&](int i) { return data_.sums(i, l) > 0; };
    const auto silent = [&](int i) { return !tied(i) && exposure(i, l) > 0; };
    return std::any_of(rows_.begin(), rows_.end(), tied) &&
           !(options_.support_all &&
             std::any_of(rows_.begin(), rows_.end(), silent));
  }

  // The paper's T, smoothed, for the community itself (first) and those that
  // it sends ties to. NaN marks a community that the node could not report on.
  void read_rates() {
    targets_ = {own_};
    for (arma::uword l = 0; l < communities(); ++l) {
      if (l != own_ && supported(l)) targets_.push_back(l);
    }
    seen_.set_size(rows_.size(), targets_.size());
    for (arma::uword c = 0; c < seen_.n_cols; ++c) read_column(c);
    report_.inside_ties = std::any_of(rows_.begin(), rows_.end(), [&](int i) {
      return data_.sums(i, own_) > 0;
    });
  }

  void read_column(arma::uword c) {
    const arma::uword l = targets_[c];
    std::size_t counts = 0;
    std::size_t floored = 0;
    for (arma::uword r = 0; r < seen_.n_rows; ++r) {
      const double floor = options_.floor > 0
                               ? options_.floor
                               : 1 / std::max(members(rows_[r], l), 1.0);
      const double targets = exposure(rows_[r], l);
      if (targets <= 0) {
        seen_.at(r, c) = c == 0 ? floor : arma::datum::nan;
        continue;
      }
      const double rate = data_.sums(rows_[r], l) / targets;
      ++counts;
      floored += rate < floor * (1 - kRounding) ? 1 : 0;
      seen_.at(r, c) = options_.add_one ? rate + floor : std::max(rate, floor);
    }
    report_.counts += static_cast<double>(counts);
    report_.floored += static_cast<double>(floored);
  }

  // Sets log B, and returns each node's numerator of lambda. An unobserved
  // term takes the community's mean, which keeps lambda's mean at 1.
  arma::vec contrasts() {
    log_b_.zeros(seen_.n_cols);
    arma::vec total(seen_.n_rows, arma::fill::zeros);
    const arma::vec inside = arma::log(seen_.col(0));
    for (arma::uword c = 1; c < seen_.n_cols; ++c) {
      arma::vec term = inside - arma::log(seen_.col(c));
      const double mean = term.has_nan()
                              ? arma::mean(term.elem(arma::find_finite(term)))
                              : arma::mean(term);
      term.replace(arma::datum::nan, mean);
      log_b_[c] = -mean;
      total += term;
    }
    return total;
  }

  LambdaStatus choose_lambda(const arma::vec& contrast) {
    lambda_.ones(contrast.n_elem);
    fitted_ = rates_at(lambda_);
    if (seen_.n_cols == 1) return LambdaStatus::kNoOutsideTies;
    if (is_noise(contrast)) return LambdaStatus::kNoContrast;
    const arma::vec lambda = bounded(contrast / arma::mean(contrast));
    const arma::mat fitted = rates_at(lambda);
    // Where a row of B lies on both sides of 1, the terms of the denominator
    // cancel and the powers explode, however many nodes there are.
    if (!fitted.is_finite() ||
        !(relative_squared_error(fitted) <=
          relative_squared_error(fitted_) + options_.most_extra_error)) {
      return LambdaStatus::kUnstable;
    }
    lambda_ = lambda;
    fitted_ = fitted;
    return LambdaStatus::kIdentified;
  }

  // Terms that all have one sign are not noise around zero, however few.
  bool is_noise(const arma::vec& contrast) const {
    const double size = std::abs(arma::mean(contrast));
    if (size < kRounding) return true;
    if (contrast.min() > 0 || contrast.max() < 0) return false;
    const double count = contrast.n_elem;
    return size <
           options_.standard_errors * arma::stddev(contrast) / std::sqrt(count);
  }

  // What the small values gain is taken from the others' excess over the bound.
  arma::vec bounded(const arma::vec& lambda) const {
    const double bound = options_.lambda_min;
    if (lambda.min() >= bound) return lambda;
    if (bound >= 1) return arma::ones(lambda.n_elem);
    const arma::vec excess = arma::clamp(lambda - bound, 0, arma::datum::inf);
    return bound + excess * ((1 - bound) / arma::mean(excess));
  }

  arma::mat rates_at(const arma::vec& lambda) const {
    arma::mat rates(arma::size(seen_), arma::fill::none);
    rates.col(0) = seen_.col(0);
    for (arma::uword c = 1; c < rates.n_cols; ++c) {
      rates.col(c) = seen_.col(0) % arma::exp(lambda * log_b_[c]);
    }
    return rates;
  }

  // The squared error of `fitted` over all pairs, relative to the rates seen.
  double relative_squared_error(const arma::mat& fitted) const {
    const double unit = 1 / seen_.col(0).max();
    double error = 0;
    double total = 0;
    for (arma::uword c = 0; c < seen_.n_cols; ++c) {
      for (arma::uword r = 0; r < seen_.n_rows; ++r) {
        const double seen = seen_.at(r, c) * unit;
        if (std::isnan(seen)) continue;
        const double gap = fitted.at(r, c) * unit - seen;
        const double pairs = members(rows_[r], targets_[c]);
        error += pairs * gap * gap;
        total += pairs * seen * seen;
      }
    }
    return error / total;
  }

  void write(const MomentEstimates& out) const {
    for (arma::uword l = 0; l < communities(); ++l) {
      const auto c = static_cast<arma::uword>(
          std::find(targets_.begin(), targets_.end(), l) - targets_.begin());
      const bool kept = c < targets_.size();
      out.b(own_, l) = kept ? std::exp(log_b_[c]) : 0;
      for (arma::uword r = 0; r < seen_.n_rows; ++r) {
        out.rates(rows_[r], l) = kept ? fitted_.at(r, c) : 0;
      }
    }
    for (arma::uword r = 0; r < seen_.n_rows; ++r) {
      out.theta[rows_[r]] = seen_.at(r, 0);
      out.lambda[rows_[r]] = lambda_[r];
    }
  }

  const MomentData& data_;
  const MomentOptions& options_;
  const std::vector<int>& rows_;
  arma::uword own_;

  std::vector<arma::uword> targets_;
  arma::mat seen_;
  arma::mat fitted_;
  arma::vec log_b_;
  arma::vec lambda_;
  CommunityReport report_;
};

inline std::vector<CommunityReport> estimate_moments(
    const MomentData& data, const MomentOptions& options,
    const MomentEstimates& out, Context& context) {
  auto members = members_of(data.labels, data.sums.rows, data.sums.cols);
  std::vector<CommunityReport> reports(members.size());
  context.for_each(members.size(), [&](std::size_t k) {
    std::vector<int>& rows = members[k];
    rows.erase(std::remove_if(rows.begin(), rows.end(),
                              [&](int i) { return data.responded[i] == 0; }),
               rows.end());
    if (rows.empty()) return;
    CommunityMoments community(data, options, rows,
                               static_cast<arma::uword>(k));
    reports[k] = community.estimate(out, context);
  });
  return reports;
}

}  // namespace nsbm

#endif  // NSBM_CORE_MOMENTS_MOMENTS_H_
