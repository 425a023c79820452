// How communities change from one wave to the next, and what that costs in
// evidence. With the chance epsilon a person draws a community anew from the
// later wave's shares pi, and a joiner always does:
//
//   P(l | k) is in proportion to ((1 - epsilon) [k = l] + epsilon pi_l) f_kl.
//
// The factors f have a gamma prior of mean 1. They stay there unless many go
// the same way, as when a community splits or dissolves.
#ifndef NSBM_CORE_MODEL_TRANSITIONS_H_
#define NSBM_CORE_MODEL_TRANSITIONS_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "core/base/log_gamma.h"
#include "core/model/options.h"

namespace nsbm {

// The people expected to go from k to l are element k K + l of `count`, and
// joiners come from k = K. `doubt` sums the variance of whether each moved.
struct Flows {
  explicit Flows(std::size_t K) : count((K + 1) * K) {}

  std::vector<double> count;
  double doubt = 0;
};

class Transitions {
 public:
  // `chances` is null, or holds P(l | k) at k + K l.
  Transitions(const std::vector<float>& shares, const double* chances,
              const PriorOptions& prior)
      : K_(shares.size()), prior_(prior), chance_((K_ + 1) * K_) {
    for (std::size_t k = 0; k <= K_; ++k) {
      for (std::size_t l = 0; l < K_; ++l) {
        chance_[k * K_ + l] =
            static_cast<float>(chances != nullptr && k < K_
                                   ? chances[k + K_ * l]
                                   : usual(k, l, prior.first_redraw, shares));
      }
    }
  }

  // P(l | k) for each l.
  const float* from(std::size_t k) const { return &chance_[k * K_]; }
  const float* of_joiners() const { return from(K_); }

  // The M step. It returns what integrating out epsilon and f would take off
  // the log-likelihood.
  double update(Flows flows, const std::vector<float>& shares) {
    const double moves = hasten(flows);
    double chances = prior_.redraw_guess_weight;
    for (std::size_t k = 0; k < K_; ++k)
      chances += total(flows, k) * (1 - shares[k]);
    const double redraw =
        std::min((moves + prior_.move_guess) / chances, double{1});
    double penalty = std::log1p(moves * (1 - redraw)) / 2;
    for (std::size_t k = 0; k <= K_; ++k)
      penalty += update_row(k, flows, redraw, shares);
    return penalty;
  }

 private:
  static constexpr double kLongestStride = 3;

  double usual(std::size_t k, std::size_t l, double redraw,
               const std::vector<float>& shares) const {
    return k == K_ ? shares[l] : redraw * shares[l] + (k == l ? 1 - redraw : 0);
  }

  double total(const Flows& flows, std::size_t k) const {
    const double* row = &flows.count[k * K_];
    return std::accumulate(row, row + K_, 0.0);
  }

  // EM goes only the share of the way that is observed information (Louis 1982,
  // JRSS B 44, 226). This scales the moves to go the rest, and returns them.
  double hasten(Flows& flows) const {
    double moves = 0;
    double expected = prior_.move_guess;
    for (std::size_t k = 0; k < K_; ++k) {
      const double people = total(flows, k);
      moves += std::max(people - flows.count[k * K_ + k], 0.0);
      expected += people * (1 - from(k)[k]);
    }
    const double found = moves + prior_.move_guess;
    const double observed = 1 - flows.doubt / found;
    const double stride = 1 / std::max(observed, 1 / kLongestStride);
    const double scale =
        std::clamp(std::pow(found / expected, stride - 1), 0.5, 1.5);
    for (std::size_t b = 0; b < K_ * K_; ++b) {
      if (b % (K_ + 1) != 0) flows.count[b] *= scale;
    }
    return moves * scale;
  }

  // A row's total is fixed, so one of its factors costs nothing.
  double update_row(std::size_t k, const Flows& flows, double redraw,
                    const std::vector<float>& shares) {
    const double a = prior_.flow_shape;
    const double people = total(flows, k);
    const double* count = &flows.count[k * K_];
    const double* largest = std::max_element(count, count + K_);
    float* row = &chance_[k * K_];
    double penalty = 0;
    for (std::size_t l = 0; l < K_; ++l) {
      const double chance = usual(k, l, redraw, shares);
      const double seen = count[l] + a;
      const double factor = seen / (people * chance + a);
      row[l] = static_cast<float>(chance * factor);
      if (&count[l] == largest) continue;
      penalty += seen * std::log(seen) - seen - log_gamma(seen) -
                 (a * std::log(a) - a - log_gamma(a)) +
                 a * (factor - 1 - std::log(factor));
    }
    const float all = std::accumulate(row, row + K_, 0.0F);
    for (std::size_t l = 0; l < K_; ++l) row[l] /= all;
    return penalty;
  }

  std::size_t K_;
  PriorOptions prior_;
  std::vector<float> chance_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_MODEL_TRANSITIONS_H_
