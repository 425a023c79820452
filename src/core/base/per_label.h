// The few labels that a node weighs at once, and a number for each. Loops over
// them have their length as a template argument, so that they are unrolled and
// their sums stay in registers.
#ifndef NSBM_CORE_BASE_PER_LABEL_H_
#define NSBM_CORE_BASE_PER_LABEL_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "core/base/lanes.h"
#include "core/base/quad.h"
#include "core/base/simd.h"

namespace nsbm {

// The most labels that a node lists. Its belief then fills one cache line.
inline constexpr std::size_t kMostListed = 8;

using Indices = std::array<std::uint32_t, kMostListed>;

struct FewLabels {
  Indices label{};
  std::size_t size = 0;

  std::size_t operator[](std::size_t c) const { return label[c]; }
};

// Calls body(c) for each c below `Count`.
template <int Count, typename Body>
NSBM_INLINE inline void unrolled(const Body& body) {
  NSBM_UNROLL
  for (int c = 0; c < Count; ++c) body(c);
}

// Runs kernel(count), with `count` as a constant, as run_vectorised() does.
template <int Count = 1, typename Kernel>
NSBM_INLINE inline void run_for_count(std::size_t count, bool portable,
                                      const Kernel& kernel) {
  if constexpr (Count < kMostListed) {
    if (count > Count) return run_for_count<Count + 1>(count, portable, kernel);
  }
  run_vectorised(portable, [&kernel]() NSBM_INLINE {
    kernel(std::integral_constant<int, Count>());
  });
}

// Places past the last label repeat its number.
template <int Count>
struct PerLabel {
  static constexpr int kQuads = (Count + 3) / 4;

  Quad quad[kQuads];

  NSBM_INLINE float operator[](int c) const { return quad[c / 4][c % 4]; }

  // Fills whole quads.
  NSBM_INLINE void store(float* to) const {
    unrolled<kQuads>([&](int q) NSBM_INLINE {
      __builtin_memcpy(to + std::ptrdiff_t{4} * q, &quad[q], sizeof(Quad));
    });
  }
};

// The sum of each, with half the shuffles that they would take one by one.
template <int Count>
NSBM_INLINE inline PerLabel<Count> sums_of(const Lanes (&x)[Count]) {
  const auto two = [&](int first) NSBM_INLINE {
    const Quad a = folded(x[std::min(first, Count - 1)]);
    const Quad b = folded(x[std::min(first + 1, Count - 1)]);
    return Quad{a[0], b[0], a[1], b[1]} + Quad{a[2], b[2], a[3], b[3]};
  };
  PerLabel<Count> sums;
  unrolled<PerLabel<Count>::kQuads>([&](int q) NSBM_INLINE {
    const Quad a = two(4 * q);
    const Quad b = two(4 * q + 2);
    sums.quad[q] = Quad{a[0], a[1], b[0], b[1]} + Quad{a[2], a[3], b[2], b[3]};
  });
  return sums;
}

// Adds each of the `values`, so many `times`, at its place among the `sums`.
template <int Count>
NSBM_INLINE inline void add_at(const Lanes (&values)[Count], float times,
                               const Indices& places, Lanes* sums) {
  unrolled<Count>([&](int c)
                      NSBM_INLINE { sums[places[c]] += values[c] * times; });
}

}  // namespace nsbm

#endif  // NSBM_CORE_BASE_PER_LABEL_H_
