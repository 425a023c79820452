// The few values of lambda that the search for labels allows, and their
// probabilities.
#ifndef NSBM_CORE_MODEL_LAMBDA_GRID_H_
#define NSBM_CORE_MODEL_LAMBDA_GRID_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/base/lanes.h"

namespace nsbm {

using GridValues = std::array<double, kLanes>;

// From next to no preference to nearly four times the average, in steps that
// grow with lambda, as its standard error does. Eight values fill a vector
// register. The estimates use a fine histogram: see R/engine-options.R.
inline constexpr Lanes kLambda{
    Lanes::Floats{0.1F, 0.35F, 0.65F, 1, 1.4F, 1.95F, 2.7F, 3.7F}};
inline constexpr int kLaneOfOne = 3;
// Their probabilities before any data: near a gamma of shape 2 and mean 1.
inline constexpr GridValues kLambdaGuess = {0.09, 0.16, 0.21, 0.24,
                                            0.15, 0.09, 0.04, 0.02};

inline void set_lanes(Lanes& lanes, const GridValues& values) {
  for (int m = 0; m < kLanes; ++m)
    lanes.value[m] = static_cast<float>(values[m]);
}

// The likeliest probabilities of mean 1, as in empirical likelihood (Owen
// 1988):
//
//   p(lambda) ~ count(lambda) / (1 + t (lambda - 1)).
//
// Bisection finds the Lagrange multiplier t, to nine digits.
inline GridValues with_mean_one(const GridValues& count) {
  double low = 1 / (1.0 - kLambda[kLanes - 1]);
  double high = 1 / (1.0 - kLambda[0]);
  GridValues chance{};
  while (high - low > 1e-9) {
    const double t = (low + high) / 2;
    double excess = 0;
    for (int m = 0; m < kLanes; ++m) {
      chance[m] = count[m] / (1 + t * (kLambda[m] - 1.0));
      excess += chance[m] * (kLambda[m] - 1.0);
    }
    (excess > 0 ? low : high) = t;
  }
  const double total = std::accumulate(chance.begin(), chance.end(), 0.0);
  for (double& value : chance) value /= total;
  return chance;
}

// The M step, when `guessed` imaginary senders follow kLambdaGuess. EM creeps
// where each sender says little of its lambda, so its step from the `last`
// probabilities is made `stride` times as long (Salakhutdinov and Roweis 2003,
// International Conference on Machine Learning), but never ends more than a
// factor of 2 away.
inline GridValues step_lambda_prior(const GridValues& last, GridValues count,
                                    double guessed, double stride) {
  for (int m = 0; m < kLanes; ++m) count[m] += guessed * kLambdaGuess[m];
  count = with_mean_one(count);
  for (int m = 0; m < kLanes; ++m)
    count[m] *= std::clamp(std::pow(count[m] / last[m], stride - 1), 0.5, 2.0);
  return with_mean_one(count);
}

// How far their log prior density lies below its peak.
inline double lambda_penalty(const GridValues& chance, double guessed) {
  double divergence = 0;
  for (int m = 0; m < kLanes; ++m)
    divergence += kLambdaGuess[m] * std::log(kLambdaGuess[m] / chance[m]);
  return guessed * divergence;
}

}  // namespace nsbm

#endif  // NSBM_CORE_MODEL_LAMBDA_GRID_H_
