// How much of a network's weight is returned.
#ifndef NSBM_CORE_GRAPH_MUTUAL_WEIGHT_H_
#define NSBM_CORE_GRAPH_MUTUAL_WEIGHT_H_

#include <algorithm>
#include <cstddef>

#include "core/base/context.h"
#include "core/graph/sparse.h"

namespace nsbm {

// The sum of w[i, j] * w[j, i] over ordered pairs of different nodes, from at
// most so many evenly spaced ties.
inline double mutual_weight(const SparseView& a, std::size_t most_ties) {
  const std::size_t stride = count_chunks(a.ties(), most_ties);
  double total = 0;
  int j = 0;
  for (std::size_t e = 0; e < a.ties(); e += stride) {
    while (static_cast<std::size_t>(a.start[j + 1]) <= e) ++j;
    const int i = a.row[e];
    const int* const end = a.row + a.start[i + 1];
    const int* const back = std::lower_bound(a.row + a.start[i], end, j);
    if (i != j && back != end && *back == j)
      total += a.weight[e] * a.weight[back - a.row];
  }
  return total * static_cast<double>(stride);
}

}  // namespace nsbm

#endif  // NSBM_CORE_GRAPH_MUTUAL_WEIGHT_H_
