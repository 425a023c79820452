// Homophily multiplies the chance that i names j by a ratio h(s_i, s_j) of
// their strata. The matrix of those is never formed: R/homophily-strata.R gives
// it as the product
//
//   h(s, t) = sum_c reads(c, s) writes(c, t)
//
// of two sparse matrices. So a sum over all j writes their values into a few
// cells c, and then each i reads a few.
#ifndef NSBM_CORE_MODEL_STRATA_H_
#define NSBM_CORE_MODEL_STRATA_H_

#include <cstddef>
#include <vector>

#include "core/base/dense.h"
#include "core/base/simd.h"

namespace nsbm {

// Cells by strata, in compressed columns.
struct CellEntries {
  const int *start = nullptr, *cell = nullptr;
  const double* value = nullptr;

  // Calls visit(entry, cell, value).
  template <typename Visit>
  NSBM_INLINE void for_stratum(std::size_t s, const Visit& visit) const {
    for (int e = start[s]; e < start[s + 1]; ++e)
      visit(e, static_cast<std::size_t>(cell[e]), value[e]);
  }
};

struct Strata {
  std::size_t count = 0, cells = 0;
  CellEntries reads, writes;
};

// Rows of `width` numbers: one for each stratum, or for each cell.
using Rows = std::vector<double>;

// The cells, once each stratum has added its row through these `entries`.
inline Rows into_cells(const Strata& strata, const CellEntries& entries,
                       const Rows& rows, std::size_t width) {
  Rows cells(strata.cells * width);
  std::vector<std::size_t> filled;
  for (std::size_t s = 0; s < strata.count; ++s) {
    const double* row = &rows[s * width];
    // Where strata are many, each has members in few communities.
    filled.clear();
    for (std::size_t k = 0; k < width; ++k) {
      if (row[k] != 0) filled.push_back(k);
    }
    entries.for_stratum(s, [&](int, std::size_t cell, double value) {
      for (const std::size_t k : filled)
        cells[cell * width + k] += value * row[k];
    });
  }
  return cells;
}

// For each stratum s, the sum over t of h(s, t) times the row of t.
inline Rows ratio_sums(const Strata& strata, const Rows& rows,
                       std::size_t width) {
  const Rows cells = into_cells(strata, strata.writes, rows, width);
  Rows sums(rows.size());
  for (std::size_t s = 0; s < strata.count; ++s) {
    strata.reads.for_stratum(s, [&](int, std::size_t cell, double value) {
      for (std::size_t k = 0; k < width; ++k)
        sums[s * width + k] += value * cells[cell * width + k];
    });
  }
  return sums;
}

// The same for each node, of the `values` of all nodes. Strata count from 1.
inline void node_ratio_sums(const Strata& strata, const int* stratum,
                            const DenseView<const double>& values,
                            const DenseView<double>& sums) {
  const std::size_t width = values.cols;
  const auto for_values = [&](const auto& visit) {
    for (int k = 0; k < values.cols; ++k) {
      for (int i = 0; i < values.rows; ++i)
        visit(i, k, (stratum[i] - 1) * width + k);
    }
  };
  Rows rows(strata.count * width);
  for_values([&](int i, int k, std::size_t at) { rows[at] += values(i, k); });
  rows = ratio_sums(strata, rows, width);
  for_values([&](int i, int k, std::size_t at) { sums(i, k) = rows[at]; });
}

}  // namespace nsbm

#endif  // NSBM_CORE_MODEL_STRATA_H_
