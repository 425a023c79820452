// The logarithm of the gamma function, for use in threads.
#ifndef NSBM_CORE_BASE_LOG_GAMMA_H_
#define NSBM_CORE_BASE_LOG_GAMMA_H_

#include <cmath>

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

}  // namespace nsbm

#endif  // NSBM_CORE_BASE_LOG_GAMMA_H_
