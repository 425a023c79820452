// Arithmetic on eight single-precision numbers at once. All of it is inlined,
// so that it takes the instructions of its caller: see run_vectorised().
#ifndef NSBM_CORE_BASE_LANES_H_
#define NSBM_CORE_BASE_LANES_H_

#include <cstdint>

#include "core/base/quad.h"
#include "core/base/simd.h"

namespace nsbm {

inline constexpr int kLanes = 8;

// Aligned only as a float is, so it may lie anywhere in an array of them.
struct __attribute__((may_alias)) Lanes {
  // NOLINTBEGIN(modernize-use-using): GCC drops the attribute from an alias.
  typedef float Floats __attribute__((vector_size(32)));
  typedef std::int32_t Bits __attribute__((vector_size(32)));
  typedef Floats Loose __attribute__((aligned(4)));
  // NOLINTEND(modernize-use-using)

  Loose value;

  Lanes() = default;
  NSBM_INLINE constexpr Lanes(const Loose& values) : value(values) {}
  // GCC would copy the struct in halves, and a whole load of what was just
  // stored in halves stalls the processor.
  // NOLINTBEGIN(modernize-use-equals-default)
  NSBM_INLINE constexpr Lanes(const Lanes& other) : value(other.value) {}
  NSBM_INLINE Lanes& operator=(const Lanes& other) {
    value = other.value;
    return *this;
  }
  // NOLINTEND(modernize-use-equals-default)

  NSBM_INLINE float operator[](int m) const { return value[m]; }
};

NSBM_INLINE inline Lanes all_lanes(float x) {
  return {Lanes::Floats{x, x, x, x, x, x, x, x}};
}
NSBM_INLINE inline Lanes operator+(const Lanes& a, const Lanes& b) {
  return {a.value + b.value};
}
NSBM_INLINE inline Lanes operator-(const Lanes& a, const Lanes& b) {
  return {a.value - b.value};
}
NSBM_INLINE inline Lanes operator*(const Lanes& a, const Lanes& b) {
  return {a.value * b.value};
}
NSBM_INLINE inline Lanes operator/(const Lanes& a, const Lanes& b) {
  return {a.value / b.value};
}
NSBM_INLINE inline Lanes operator+(const Lanes& a, float b) {
  return {a.value + b};
}
NSBM_INLINE inline Lanes operator*(const Lanes& a, float b) {
  return {a.value * b};
}
NSBM_INLINE inline void operator+=(Lanes& a, const Lanes& b) { a = a + b; }

NSBM_INLINE inline Quad low_half(const Lanes& x) {
  return Quad{x[0], x[1], x[2], x[3]};
}
NSBM_INLINE inline Quad high_half(const Lanes& x) {
  return Quad{x[4], x[5], x[6], x[7]};
}
NSBM_INLINE inline Quad folded(const Lanes& x) {
  return low_half(x) + high_half(x);
}
NSBM_INLINE inline float sum_of(const Lanes& x) {
  Quad sum = folded(x);
  sum += Quad{sum[2], sum[3], sum[2], sum[3]};
  return sum[0] + sum[1];
}
NSBM_INLINE inline float largest_of(const Lanes& x) {
  return largest_of(larger(low_half(x), high_half(x)));
}

// By the sign of the difference: without wide instructions, GCC would compare
// the numbers one by one.
NSBM_INLINE inline Lanes larger(const Lanes& a, const Lanes& b) {
  using Bits = Lanes::Bits;
  const Bits less = reinterpret_cast<Bits>(a.value - b.value) >> 31;
  return {reinterpret_cast<Lanes::Floats>(
      (reinterpret_cast<Bits>(a.value) & ~less) |
      (reinterpret_cast<Bits>(b.value) & less))};
}

// At least exp(`least`).
NSBM_INLINE inline Lanes exp_of(const Lanes& x, float least) {
  Lanes::Floats result = larger(x, all_lanes(least)).value;
  take_exp<Lanes::Bits>(result);
  return {result};
}

NSBM_INLINE inline Lanes log_of(const Lanes& x) {
  Lanes::Floats result = x.value;
  take_log<Lanes::Bits>(result);
  return {result};
}

}  // namespace nsbm

#endif  // NSBM_CORE_BASE_LANES_H_
