// Loops over double-precision numbers, four at a time. Like those of lanes.h,
// they take the instructions of their caller.
#ifndef NSBM_CORE_BASE_DOUBLES_H_
#define NSBM_CORE_BASE_DOUBLES_H_

#include <cstddef>

#include "core/base/simd.h"

namespace nsbm {

// Aligned only as a double is, so it may lie anywhere in an array of them. The
// struct keeps that alignment, which a deduced type would lose.
struct __attribute__((may_alias)) Four {
  // NOLINTBEGIN(modernize-use-using): GCC drops the attribute from an alias.
  typedef double Doubles __attribute__((vector_size(32)));
  typedef Doubles Loose __attribute__((aligned(8)));
  // NOLINTEND(modernize-use-using)

  Loose value;
};

inline Four& four_at(double* first) { return *reinterpret_cast<Four*>(first); }
inline const Four& four_at(const double* first) {
  return *reinterpret_cast<const Four*>(first);
}

// The length of an array that holds so many numbers, and then zeros.
inline std::size_t in_fours(std::size_t size) { return (size + 3) / 4 * 4; }

// `size` is from in_fours().
NSBM_INLINE inline double dot_of(const double* a, const double* b,
                                 std::size_t size) {
  Four::Doubles sum{};
  for (std::size_t i = 0; i < size; i += 4)
    sum += four_at(a + i).value * four_at(b + i).value;
  return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

NSBM_INLINE inline void add_multiple(double* sums, double times,
                                     const double* values, std::size_t size) {
  for (std::size_t i = 0; i < size; i += 4)
    four_at(sums + i).value += four_at(values + i).value * times;
}

}  // namespace nsbm

#endif  // NSBM_CORE_BASE_DOUBLES_H_
