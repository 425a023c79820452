// The few values of lambda that the search for labels allows, and arithmetic on
// one number for each, which compilers turn into vector instructions.
#ifndef NSBM_CORE_LAMBDA_GRID_H_
#define NSBM_CORE_LAMBDA_GRID_H_

#include <array>

namespace nsbm {

inline constexpr int kGridSize = 8;
using GridValues = std::array<double, kGridSize>;

inline constexpr GridValues kLambdaGrid = {0.1, 0.35, 0.65, 1,
                                           1.4, 1.95, 2.7,  3.7};
// The weights before any data: they have mean 1.
inline constexpr GridValues kLambdaGuess = {0.09, 0.16, 0.21, 0.24,
                                            0.15, 0.09, 0.04, 0.02};

struct alignas(16) Lanes {
  std::array<float, kGridSize> at{};

  float sum() const {
    return ((at[0] + at[4]) + (at[2] + at[6])) +
           ((at[1] + at[5]) + (at[3] + at[7]));
  }
};

template <typename Value>
inline Lanes make_lanes(const Value& value) {
  return {{value(0), value(1), value(2), value(3), value(4), value(5), value(6),
           value(7)}};
}

inline Lanes operator+(const Lanes& a, const Lanes& b) {
  return make_lanes([&](int g) { return a.at[g] + b.at[g]; });
}

inline Lanes operator*(const Lanes& a, const Lanes& b) {
  return make_lanes([&](int g) { return a.at[g] * b.at[g]; });
}

inline Lanes operator/(const Lanes& a, const Lanes& b) {
  return make_lanes([&](int g) { return a.at[g] / b.at[g]; });
}

inline Lanes operator*(const Lanes& a, float b) {
  return make_lanes([&](int g) { return a.at[g] * b; });
}

}  // namespace nsbm

#endif  // NSBM_CORE_LAMBDA_GRID_H_
