// Empirical Bayes for how much each node nominates. Its activity has a prior on
// a lattice of logarithms, learnt from all nodes and independent of lambda.
// Activity is theta, or else the expected total, as under a cap on names.
// The total sent is Poisson with the mean theta R(lambda), or the activity.
#ifndef NSBM_CORE_POSTERIOR_ACTIVITY_H_
#define NSBM_CORE_POSTERIOR_ACTIVITY_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "core/base/context.h"
#include "core/posterior/lambda_posterior.h"
#include "core/posterior/options.h"

namespace nsbm {

struct ActivityPrior {
  bool is_theta = true;
  double first = 0;  // The logarithm of the least activity.
  double step = 0;
  std::vector<double> weight;
  double log_likelihood = 0;
};

struct NodeEstimate {
  double lambda = 0;
  double lambda_variance = 0;
  double total = 0;    // The expected weight sent,
  double outside = 0;  // and the part of it that goes to other communities.
};

// The likelihood of one node's total. Scratch space for one task.
class ActivityLikelihood {
 public:
  ActivityLikelihood(const SenderCounts& senders, const PreferenceModel& model,
                     const ActivityPrior& prior)
      : prior_(prior),
        options_(model.activity),
        posterior_(senders, model),
        size_(static_cast<int>(prior.weight.size())) {}

  // Adds the likelihood of each activity, up to a factor that no prior changes.
  void tabulate(std::size_t row, double* likelihood) {
    load(row);
    for (const auto& point : posterior_.points()) {
      interpolate(point, [&](Shift& shift, double part) {
        shift.chance += point.chance * part;
      });
    }
    for (const Shift& shift : shifts_) {
      overlap(shift, [&](int h, int t) {
        likelihood[h] += shift.chance * kernel_[t];
      });
    }
  }

  NodeEstimate estimate(std::size_t row) {
    load(row);
    NodeEstimate sum;
    double evidence = 0;
    for (const auto& point : posterior_.points()) {
      double chance = kLeast;
      double total = kLeast * centre_;
      interpolate(point, [&](Shift& shift, double part) {
        if (!shift.summed) sum_over_prior(shift);
        chance += part * shift.chance;
        total += part * shift.total;
      });
      const double inside = posterior_.inside(point);
      const double square =
          point.lambda * point.lambda + point.width * point.width / 12;
      evidence += point.chance * chance;
      sum.lambda += point.chance * chance * point.lambda;
      sum.lambda_variance += point.chance * chance * square;
      sum.total += point.chance * total;
      sum.outside += point.chance * total * (1 - inside);
    }
    const double lambda = sum.lambda / evidence;
    const double total =
        centre_ * std::pow(sum.total / evidence / centre_, tempering_);
    return {lambda, sum.lambda_variance / evidence - lambda * lambda, total,
            total * sum.outside / sum.total};
  }

 private:
  static constexpr double kLeast = 1e-30;  // Keeps a ratio of sums defined.

  // Element t of the kernel belongs to activity t + `steps`. Many values of
  // lambda have about the same reach, and share a shift.
  struct Shift {
    int steps;
    bool summed = false;
    double chance = 0, total = 0;
  };

  void load(std::size_t row) {
    posterior_.find(row);
    shifts_.clear();
    if (posterior_.sent() != kernel_sent_) tabulate_kernel(posterior_.sent());
  }

  // The Poisson likelihood at expected totals one step apart. A total more
  // precise than the lattice is tempered, and then shrunk that much less.
  void tabulate_kernel(double sent) {
    kernel_sent_ = sent;
    centre_ = sent > 0 ? sent : 1;
    tempering_ = std::min(1.0, 1 / (centre_ * prior_.step * prior_.step));
    const auto log_kernel = [&](int t, double total) {
      return tempering_ * (sent * (t * prior_.step + 1) - total);
    };
    const double ratio = std::exp(prior_.step);
    double total = centre_;
    int t = 0;
    while (t > -size_ && log_kernel(t, total) > -kNegligible) {
      total /= ratio;
      --t;
    }
    log_least_ = std::log(total);
    kernel_.clear();
    total_.clear();
    for (; t <= 0 || (t < size_ && log_kernel(t, total) > -kNegligible); ++t) {
      kernel_.push_back(std::exp(log_kernel(t, total)));
      total_.push_back(total);
      total *= ratio;
    }
  }

  // Calls visit(shift, part) for the two shifts that the point lies between.
  template <typename Visit>
  void interpolate(const LambdaPosterior::Point& point, const Visit& visit) {
    if (point.chance < options_.least_chance) return;
    const double log_reach = prior_.is_theta ? point.log_reach : 0;
    const double place = (log_least_ - log_reach - prior_.first) / prior_.step;
    const int below = static_cast<int>(std::floor(place));
    for (const int steps : {below, below + 1}) {
      const auto seen = std::find_if(
          shifts_.rbegin(), shifts_.rend(),
          [steps](const Shift& shift) { return shift.steps == steps; });
      visit(seen == shifts_.rend() ? shifts_.emplace_back(Shift{steps}) : *seen,
            1 - std::abs(place - steps));
    }
  }

  // Calls visit(activity, element of the kernel).
  template <typename Visit>
  void overlap(const Shift& shift, const Visit& visit) const {
    const int end =
        std::min(static_cast<int>(kernel_.size()), size_ - shift.steps);
    for (int t = std::max(0, -shift.steps); t < end; ++t)
      visit(t + shift.steps, t);
  }

  void sum_over_prior(Shift& shift) const {
    Shift sum{shift.steps, true};
    overlap(shift, [&](int h, int t) {
      const double term = prior_.weight[h] * kernel_[t];
      sum.chance += term;
      sum.total += term * total_[t];
    });
    shift = sum;
  }

  const ActivityPrior& prior_;
  const ActivityOptions options_;
  LambdaPosterior posterior_;
  const int size_;
  double kernel_sent_ = -1, centre_ = 1, tempering_ = 1, log_least_ = 0;
  std::vector<double> kernel_, total_;
  std::vector<Shift> shifts_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_POSTERIOR_ACTIVITY_H_
