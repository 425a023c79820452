// The summaries of a network that the estimators need, one pass each.
#ifndef NSBM_CORE_GRAPH_BLOCK_SUMS_H_
#define NSBM_CORE_GRAPH_BLOCK_SUMS_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "core/base/context.h"
#include "core/graph/sparse.h"

namespace nsbm {

// The nodes of each community, in rising order. Labels start at 1.
inline std::vector<std::vector<int>> members_of(const int* labels, int n,
                                                int k) {
  std::vector<std::vector<int>> members(k);
  for (int i = 0; i < n; ++i) members[labels[i] - 1].push_back(i);
  return members;
}

inline void add_community_totals(const double* values, const int* labels,
                                 std::size_t n, double* totals) {
  for (std::size_t i = 0; i < n; ++i) totals[labels[i] - 1] += values[i];
}

// Adds to sums(i, l) the weight that i sends into community l. Column j counts
// `scale[j]` times, or once if `scale` is null. A task owns a column of `sums`.
inline void add_block_sums(const SparseView& a, const int* labels,
                           const double* scale, const DenseView<double>& sums,
                           Context& context) {
  constexpr int kPollEvery = 4096;
  const auto members = members_of(labels, a.n, sums.cols);
  context.for_each(members.size(), [&](std::size_t l) {
    double* sum = &sums(0, l);
    int done = 0;
    for (const int j : members[l]) {
      if (++done % kPollEvery == 0) context.poll();
      const double factor = scale == nullptr ? 1 : scale[j];
      for (int e = a.start[j]; e < a.start[j + 1]; ++e) {
        sum[a.row[e]] += factor * a.weight[e];
      }
    }
  });
}

// Adds to totals(k, l) the sum of w_ij p_ik p_jl over the ties, where p holds
// the `chances` of the labels, or those `squared`. Any too small to show are
// skipped, so the time does not grow with the square of K.
inline void add_expected_totals(const SparseView& a,
                                const DenseView<const double>& chances,
                                bool squared, const DenseView<double>& totals,
                                Context& context) {
  constexpr double kLeast = 1e-8;
  constexpr int kPollEvery = 4096;
  struct Chance {
    int label;
    float value;
  };
  const auto for_chances = [&](const auto& visit) {
    for (int k = 0; k < chances.cols; ++k) {
      for (int i = 0; i < a.n; ++i) {
        const double p = chances(i, k) * (squared ? chances(i, k) : 1);
        if (p > kLeast) visit(i, Chance{k, static_cast<float>(p)});
      }
    }
  };
  std::vector<std::size_t> start(static_cast<std::size_t>(a.n) + 2);
  for_chances([&](int i, Chance) { ++start[i + 2]; });
  std::partial_sum(start.begin(), start.end(), start.begin());
  std::vector<Chance> listed(start.back());
  for_chances([&](int i, Chance chance) { listed[start[i + 1]++] = chance; });
  std::vector<double> received(chances.cols);
  for (int j = 0; j < a.n; ++j) {
    if (j % kPollEvery == 0) context.poll();
    std::fill(received.begin(), received.end(), 0);
    for (int e = a.start[j]; e < a.start[j + 1]; ++e) {
      for (std::size_t s = start[a.row[e]]; s < start[a.row[e] + 1]; ++s)
        received[listed[s].label] += a.weight[e] * listed[s].value;
    }
    for (std::size_t s = start[j]; s < start[j + 1]; ++s) {
      double* column = &totals(0, listed[s].label);
      for (int k = 0; k < chances.cols; ++k)
        column[k] += received[k] * listed[s].value;
    }
  }
}

// R names these in the same order.
enum class Family : unsigned char { kBernoulli, kPoisson, kWeighted };

inline Family weight_family(const SparseView& a) {
  const double* end = a.weight + a.ties();
  const double* other =
      std::find_if(a.weight, end, [](double w) { return w != 1; });
  if (other == end) return Family::kBernoulli;
  const bool whole =
      std::all_of(other, end, [](double w) { return w == std::floor(w); });
  return whole ? Family::kPoisson : Family::kWeighted;
}

}  // namespace nsbm

#endif  // NSBM_CORE_GRAPH_BLOCK_SUMS_H_
