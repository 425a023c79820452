// Arithmetic on four single-precision numbers at once, which every 64-bit
// processor has instructions for.
#ifndef NSBM_CORE_BASE_QUAD_H_
#define NSBM_CORE_BASE_QUAD_H_

#include <cstddef>
#include <cstdint>

#include "core/base/simd.h"

namespace nsbm {

// NOLINTBEGIN(modernize-use-using): GCC drops the attribute from an alias.
typedef float Quad __attribute__((vector_size(16)));
typedef std::int32_t QuadBits __attribute__((vector_size(16)));
// NOLINTEND(modernize-use-using)

inline Quad all_four(float value) { return Quad{value, value, value, value}; }
inline Quad larger(Quad a, Quad b) { return a > b ? a : b; }
inline float sum_of(Quad x) { return (x[0] + x[2]) + (x[1] + x[3]); }
inline float largest_of(Quad x) {
  x = larger(x, Quad{x[2], x[3], x[0], x[1]});
  return larger(x, Quad{x[1], x[0], x[3], x[2]})[0];
}

namespace quad_detail {

inline constexpr float kLogTwo = 0.693147180559945F;
// 1.5 * 2^23. Adding it rounds a number, and leaves that in the lowest bits.
inline constexpr float kRounder = 12582912;
inline constexpr std::int32_t kRounderBits = 0x4b400000;
inline constexpr std::int32_t kExponentUnit = 1 << 23;

}  // namespace quad_detail

// The next three serve any vector of `Floats`, with as many `Bits`. They work
// in place, since how a wide vector is returned depends on the instruction set.

// For x from -87 to 87, to six digits: 2^n exp(r), by Taylor's series in r.
template <typename Bits, typename Floats>
NSBM_INLINE inline void take_exp(Floats& x) {
  using namespace quad_detail;
  const Floats rounded = x * (1 / kLogTwo) + kRounder;
  const Floats r = x - (rounded - kRounder) * kLogTwo;
  const Floats high =
      1.0F / 6 + r * (1.0F / 24 + r * (1.0F / 120 + r * (1.0F / 720)));
  const Floats series = 1 + r * (1 + r * (0.5F + r * high));
  const Bits n = reinterpret_cast<Bits>(rounded) - kRounderBits;
  x = reinterpret_cast<Floats>(reinterpret_cast<Bits>(series) +
                               n * kExponentUnit);
}

// For positive normal x, to seven digits. With x = 2^n m and m within a factor
// of sqrt(2) of 1, log m = 2 atanh(s) for s = (m - 1) / (m + 1).
template <typename Bits, typename Floats>
NSBM_INLINE inline void take_log(Floats& x) {
  using namespace quad_detail;
  constexpr std::int32_t kRootHalfBits = 0x3f3504f3;
  const auto bits = reinterpret_cast<Bits>(x);
  const Bits n = (bits - kRootHalfBits) >> 23;
  const auto m = reinterpret_cast<Floats>(bits - n * kExponentUnit);
  const Floats s = (m - 1) / (m + 1);
  const Floats t = s * s;
  x = (reinterpret_cast<Floats>(n + kRounderBits) - kRounder) * kLogTwo +
      s * (2 + t * (2.0F / 3 + t * (2.0F / 5 + t * (2.0F / 7))));
}

// Keeps a long product of positive factors within single precision: it moves
// the power of 2 of its `digits` to its `exponent`.
template <typename Bits, typename Floats>
NSBM_INLINE inline void carry(Floats& digits, Bits& exponent) {
  using namespace quad_detail;
  constexpr std::int32_t kBias = 127;
  const auto bits = reinterpret_cast<Bits>(digits);
  exponent += (bits >> 23) - kBias;
  digits = reinterpret_cast<Floats>((bits & (kExponentUnit - 1)) |
                                    kBias * kExponentUnit);
}

inline Quad exp_of(Quad x) {
  take_exp<QuadBits>(x);
  return x;
}

inline Quad log_of(Quad x) {
  take_log<QuadBits>(x);
  return x;
}

}  // namespace nsbm

#endif  // NSBM_CORE_BASE_QUAD_H_
