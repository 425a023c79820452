// The posterior of one node's lambda, given its label and how it divides its
// ties among the communities. With n_l the weight that it sends into community
// l and E_l its exposure, the likelihood is multinomial:
//
//   log L(lambda) = lambda sum_l n_l log B_kl - (sum_l n_l) log R(lambda),
//   R(lambda) = sum_l E_l B_kl^lambda.
//
// The prior is a histogram.
#ifndef NSBM_CORE_POSTERIOR_LAMBDA_POSTERIOR_H_
#define NSBM_CORE_POSTERIOR_LAMBDA_POSTERIOR_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "core/base/dense.h"
#include "core/base/doubles.h"
#include "core/base/log_product.h"
#include "core/graph/block_sums.h"
#include "core/posterior/options.h"

namespace nsbm {

// A row for each sender, a column for each community.
struct SenderCounts {
  const int* label = nullptr;        // From 1.
  DenseView<const double> count;     // The weight sent, with Poisson variance.
  DenseView<const double> exposure;  // How many could have been named.
};

struct PreferenceModel {
  DenseView<const double> log_b;
  std::vector<double> edges;  // Of the histogram's cells.
  std::vector<double> log_prior;
  QuadratureOptions quadrature{};
  ActivityOptions activity{};

  std::size_t cells() const { return log_prior.size(); }
};

// The rows in order of their labels, in which LambdaPosterior is quickest.
inline std::vector<int> rows_by_label(const SenderCounts& senders) {
  std::vector<int> rows;
  for (const auto& members :
       members_of(senders.label, senders.count.rows, senders.count.cols))
    rows.insert(rows.end(), members.begin(), members.end());
  return rows;
}

// Scratch space for one task.
class LambdaPosterior {
 public:
  // A stretch of lambda, over which the likelihood is taken as constant.
  struct Point {
    double lambda;
    double width;
    std::size_t cell;
    double reach = 0;  // Expected weight sent, for each unit of theta.
    double log_reach = 0;
    double log_likelihood = 0;
    double chance = 0;
    std::size_t powers = 0;  // Where its K powers of B begin.
  };

  LambdaPosterior(const SenderCounts& senders, const PreferenceModel& model)
      : senders_(senders),
        model_(model),
        options_(model.quadrature),
        K_(senders.count.cols),
        width_(in_fours(K_)),
        count_(width_),
        exposure_(width_) {}

  // Returns the log-likelihood with lambda integrated out.
  double find(std::size_t row) {
    load(row);
    adjust_coarse_points();
    for (Point& point : points_) weigh(point);
    trim();
    for (int zoom = 0;
         zoom < options_.most_zooms && points_.size() < options_.fewest_points;
         ++zoom) {
      subdivide();
      trim();
    }
    return normalise();
  }

  const std::vector<Point>& points() const { return points_; }
  double sent() const { return sent_; }
  // These have a number for each l, in_fours(). The powers are B_kl^lambda.
  const double* counts() const { return count_.data(); }
  const double* exposures() const { return exposure_.data(); }
  const double* powers(const Point& point) const {
    return &powers_[point.powers];
  }
  // The chance that a tie stays in the sender's community.
  double inside(const Point& point) const {
    return exposure_[label_] * powers(point)[label_] / point.reach;
  }

  double quantile(double level) const {
    for (const Point& point : points_) {
      if (level < point.chance) {
        return point.lambda + point.width * (level / point.chance - 0.5);
      }
      level -= point.chance;
    }
    return points_.back().lambda + points_.back().width / 2;
  }

 private:
  void load(std::size_t row) {
    const int before = std::exchange(label_, senders_.label[row] - 1);
    double sent = 0;
    double slope = 0;
    for (std::size_t l = 0; l < K_; ++l) {
      exposure_[l] = senders_.exposure(row, l);
      count_[l] = senders_.count(row, l);
      if (count_[l] == 0) continue;
      sent += count_[l];
      slope += count_[l] * model_.log_b(label_, l);
    }
    sent_ = sent;
    slope_ = slope;
    if (label_ == before) return;
    coarse_.clear();
    powers_.clear();
    for (std::size_t g = 0; g < model_.cells(); ++g) {
      const double width = model_.edges[g + 1] - model_.edges[g];
      coarse_.push_back(make_point(model_.edges[g] + width / 2, width, g));
    }
  }

  // Senders of one label have nearly the same reach.
  void adjust_coarse_points() {
    points_ = coarse_;
    powers_.resize(coarse_.size() * width_);
    run_vectorised(false, [this]() NSBM_INLINE {
      for (Point& point : points_)
        point.reach = dot_of(exposure_.data(), powers(point), width_);
    });
    for (Point& point : points_)
      point.log_reach +=
          log_one_plus(point.reach / coarse_[point.cell].reach - 1);
  }

  Point make_point(double lambda, double width, std::size_t cell) {
    Point point{lambda, width, cell};
    point.powers = powers_.size();
    for (std::size_t l = 0; l < K_; ++l) {
      powers_.push_back(std::exp(lambda * model_.log_b(label_, l)));
      point.reach += exposure_[l] * powers_.back();
    }
    powers_.resize(point.powers + width_);
    point.log_reach = std::log(point.reach);
    return point;
  }

  void weigh(Point& point) const {
    point.log_likelihood = point.lambda * slope_ - sent_ * point.log_reach;
  }

  // The likelihood is log-concave, so its peak lies between the neighbours of
  // the best point.
  void trim() {
    double top = points_.front().log_likelihood;
    for (const Point& point : points_)
      top = std::max(top, point.log_likelihood);
    const auto matters = [&](const Point& point) {
      return point.log_likelihood >= top - kNegligible;
    };
    const auto last =
        std::find_if(points_.rbegin(), points_.rend(), matters).base();
    if (last != points_.end()) points_.erase(last + 1, points_.end());
    const auto first = std::find_if(points_.begin(), points_.end(), matters);
    if (first != points_.begin()) points_.erase(points_.begin(), first - 1);
  }

  void subdivide() {
    finer_.clear();
    for (const Point& point : points_) {
      const double width = point.width / options_.parts;
      for (int part = 0; part < options_.parts; ++part) {
        const double lambda =
            point.lambda + width * (part - (options_.parts - 1) / 2.0);
        finer_.push_back(make_point(lambda, width, point.cell));
        weigh(finer_.back());
      }
    }
    points_.swap(finer_);
  }

  double normalise() {
    double top = -HUGE_VAL;
    for (Point& point : points_) {
      point.chance = point.log_likelihood + model_.log_prior[point.cell];
      top = std::max(top, point.chance);
    }
    double total = 0;
    for (Point& point : points_) {
      const double part = point.width / coarse_[point.cell].width;
      point.chance = part * std::exp(point.chance - top);
      total += point.chance;
    }
    for (Point& point : points_) point.chance /= total;
    return top + std::log(total);
  }

  const SenderCounts& senders_;
  const PreferenceModel& model_;
  const QuadratureOptions options_;
  const std::size_t K_, width_;
  int label_ = -1;
  double sent_ = 0;
  double slope_ = 0;
  std::vector<double> count_, exposure_, powers_;
  // Senders with the same label share the powers of the first, coarse points.
  std::vector<Point> coarse_, points_, finer_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_POSTERIOR_LAMBDA_POSTERIOR_H_
