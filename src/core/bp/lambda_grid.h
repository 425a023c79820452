// The few values of lambda that the search for labels allows, and arithmetic on
// one number for each, in vector instructions.
#ifndef NSBM_CORE_BP_LAMBDA_GRID_H_
#define NSBM_CORE_BP_LAMBDA_GRID_H_

#include <array>

#include "core/base/quad.h"

namespace nsbm {

// The search needs only to tell strict senders from lax ones, and pays for each
// value on every tie. Eight fill two vector registers. The estimates use a fine
// histogram instead: see lambda_prior_options in R/likelihood-options.R.
inline constexpr int kGridSize = 8;
using GridValues = std::array<double, kGridSize>;

// From next to no preference to nearly four times the average, in steps that
// grow with lambda, as the doubt about a sender's lambda does.
inline constexpr GridValues kLambdaGrid = {0.1, 0.35, 0.65, 1,
                                           1.4, 1.95, 2.7,  3.7};
// The weights before any data: near a gamma distribution of shape 2 and mean 1.
inline constexpr GridValues kLambdaGuess = {0.09, 0.16, 0.21, 0.24,
                                            0.15, 0.09, 0.04, 0.02};

struct Lanes {
  Quad low{};
  Quad high{};

  float operator[](int g) const { return g < 4 ? low[g] : high[g - 4]; }

  float sum() const { return sum_of(low + high); }
};

template <typename Value>
inline Lanes make_lanes(const Value& value) {
  const auto at = [&](int g) { return static_cast<float>(value(g)); };
  return {Quad{at(0), at(1), at(2), at(3)}, Quad{at(4), at(5), at(6), at(7)}};
}

inline void operator+=(Lanes& a, const Lanes& b) {
  a.low += b.low;
  a.high += b.high;
}

inline Lanes operator*(const Lanes& a, const Lanes& b) {
  return {a.low * b.low, a.high * b.high};
}

inline Lanes operator/(const Lanes& a, const Lanes& b) {
  return {a.low / b.low, a.high / b.high};
}

inline Lanes operator*(const Lanes& a, float b) {
  return {a.low * b, a.high * b};
}

}  // namespace nsbm

#endif  // NSBM_CORE_BP_LAMBDA_GRID_H_
