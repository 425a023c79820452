// The peak of a log-likelihood times a normal prior about 0, within bounds, by
// L-BFGS (Nocedal 1980, Mathematics of Computation 35, 773) on the parameters
// that no bound holds.
#ifndef NSBM_CORE_POSTERIOR_CLIMB_H_
#define NSBM_CORE_POSTERIOR_CLIMB_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include "core/posterior/options.h"

namespace nsbm {

struct Parameter {
  double start, lower, upper;
  double information;  // A guess of the log-likelihood's curvature.
};

struct Score {
  double value = 0;
  std::vector<double> slope;
};

class Climb {
 public:
  using Vector = std::vector<double>;
  using Likelihood = std::function<Score(const Vector&)>;

  Climb(std::vector<Parameter> parameters, double prior_sd,
        Likelihood likelihood)
      : parameters_(std::move(parameters)),
        precision_(1 / (prior_sd * prior_sd)),
        likelihood_(std::move(likelihood)) {}

  // Until no slope, for a step of one standard error, exceeds `least_slope`.
  Vector run(double least_slope, const ClimbOptions& options = {}) {
    Point now = at(each([&](std::size_t p) { return parameters_[p].start; }));
    for (int step = 0; step < options.most_steps; ++step) {
      if (steepest(now) <= least_slope) break;
      Point next = along(now, direction(now), options);
      if (next.value > now.value) {
        remember(now, next, options.memory);
        now = std::move(next);
      } else if (history_.empty()) {
        break;
      } else {
        history_.clear();
      }
    }
    return now.place;
  }

 private:
  // The `slope` is 0 for a parameter that is `held` at a bound.
  struct Point {
    Vector place, slope;
    std::vector<bool> held;
    double value;
  };

  // A `move` that was made, by how much the slopes fell, and their product.
  struct Change {
    Vector move, fall;
    double curvature;
  };

  template <typename Value>
  Vector each(const Value& value) const {
    Vector values(parameters_.size());
    for (std::size_t p = 0; p < values.size(); ++p) values[p] = value(p);
    return values;
  }

  template <typename Value>
  double sum(const Value& value) const {
    double total = 0;
    for (std::size_t p = 0; p < parameters_.size(); ++p) total += value(p);
    return total;
  }

  double variance(std::size_t p) const {
    return 1 / (parameters_[p].information + precision_);
  }

  double bounded(std::size_t p, double value) const {
    return std::clamp(value, parameters_[p].lower, parameters_[p].upper);
  }

  Point at(const Vector& wanted) const {
    const Vector place =
        each([&](std::size_t p) { return bounded(p, wanted[p]); });
    const Score score = likelihood_(place);
    Point point{place, score.slope, std::vector<bool>(place.size()),
                score.value};
    for (std::size_t p = 0; p < place.size(); ++p) {
      point.value -= precision_ * place[p] * place[p] / 2;
      double& slope = point.slope[p] -= precision_ * place[p];
      point.held[p] = slope > 0 ? place[p] >= parameters_[p].upper
                                : place[p] <= parameters_[p].lower;
      if (point.held[p]) slope = 0;
    }
    return point;
  }

  double steepest(const Point& point) const {
    double most = 0;
    for (std::size_t p = 0; p < parameters_.size(); ++p)
      most = std::max(most, std::abs(point.slope[p]) * std::sqrt(variance(p)));
    return most;
  }

  // Nocedal's two loops. Until a step has shown the curvature, no parameter
  // moves by more than a standard error.
  Vector direction(const Point& point) const {
    Vector way = point.slope;
    const auto onto = [&](const Vector& other) {
      return sum([&](std::size_t p) { return other[p] * way[p]; });
    };
    const auto add = [&](const Vector& other, double times) {
      for (std::size_t p = 0; p < way.size(); ++p) way[p] += times * other[p];
    };
    Vector shares(history_.size());
    for (std::size_t h = history_.size(); h-- > 0;) {
      shares[h] = onto(history_[h].move) / history_[h].curvature;
      add(history_[h].fall, -shares[h]);
    }
    double scale = 1 / std::max(steepest(point), 1.0);
    if (!history_.empty()) {
      const Change& last = history_.back();
      scale = last.curvature / sum([&](std::size_t p) {
                return last.fall[p] * last.fall[p] * variance(p);
              });
    }
    for (std::size_t p = 0; p < way.size(); ++p) way[p] *= scale * variance(p);
    for (std::size_t h = 0; h < history_.size(); ++h) {
      const Change& change = history_[h];
      add(change.move, shares[h] - onto(change.fall) / change.curvature);
    }
    return way;
  }

  // The step is cut to the bounds, and halved until it gains. If it never does,
  // the point stays.
  Point along(const Point& from, const Vector& way,
              const ClimbOptions& options) const {
    Vector to =
        each([&](std::size_t p) { return bounded(p, from.place[p] + way[p]); });
    for (int halving = 0; halving < options.most_halvings; ++halving) {
      const double promise = sum([&](std::size_t p) {
        return from.slope[p] * (to[p] - from.place[p]);
      });
      if (!(promise > 0)) break;
      Point tried = at(to);
      const double gain = tried.value - from.value;
      if (std::isfinite(gain) && gain >= options.least_gain * promise)
        return tried;
      to = each([&](std::size_t p) { return (from.place[p] + to[p]) / 2; });
    }
    return from;
  }

  // What was learnt of the curvature holds only for the same free parameters.
  void remember(const Point& from, const Point& to, std::size_t memory) {
    if (from.held != to.held) {
      history_.clear();
      return;
    }
    Change change{
        each([&](std::size_t p) { return to.place[p] - from.place[p]; }),
        each([&](std::size_t p) { return from.slope[p] - to.slope[p]; }), 0};
    change.curvature =
        sum([&](std::size_t p) { return change.move[p] * change.fall[p]; });
    if (!(change.curvature > 0)) return;
    if (history_.size() == memory) history_.erase(history_.begin());
    history_.push_back(std::move(change));
  }

  std::vector<Parameter> parameters_;
  double precision_;
  Likelihood likelihood_;
  std::vector<Change> history_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_POSTERIOR_CLIMB_H_
