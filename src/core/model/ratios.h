// What the terms of homophily multiply the chance of a name by. Pairs of a
// term's levels fall into a few kinds that share a ratio, which pair_kinds() in
// R numbers. Where a value is missing, the ratio is the mean over the values
// that others have.
#ifndef NSBM_CORE_MODEL_RATIOS_H_
#define NSBM_CORE_MODEL_RATIOS_H_

#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "core/model/strata.h"

namespace nsbm {

// R/homophily-terms.R describes these. Each vector has a value for each level.
struct Term {
  bool is_number = false;
  double log_ratio = 0;
  std::vector<double> share, values, own;

  std::size_t kinds() const {
    return (share.size() + 1) * (is_number ? share.size() + 1 : 2);
  }
};

// A number for each kind of pair of one term.
using ByKind = std::vector<double>;

// The `slope` is that of the kind's log ratio in the term's own: 1 for the same
// category, or the difference.
struct KindTable {
  ByKind log_ratio, slope;
};

inline double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

inline KindTable kind_table(const Term& term) {
  const std::size_t levels = term.share.size();
  const std::size_t side = levels + 1;
  const std::size_t kinds = term.kinds();
  KindTable table{ByKind(kinds), ByKind(kinds)};
  const auto set = [&](std::size_t kind, double log_ratio, double slope) {
    table.log_ratio[kind] = log_ratio;
    table.slope[kind] = slope;
  };
  // Each level's ratio with a missing value, and the derivative of that.
  std::vector<double> mean(levels);
  std::vector<double> rise(levels);
  for (std::size_t a = 0; a < levels; ++a) {
    if (term.is_number) {
      for (std::size_t b = 0; b < levels; ++b) {
        const double gap = std::abs(term.values[a] - term.values[b]);
        const double part = term.share[b] * std::exp(term.log_ratio * gap);
        set(a + side * b, term.log_ratio * gap, gap);
        mean[a] += part;
        rise[a] += part * gap;
      }
      set(levels + side * a, std::log(mean[a]), rise[a] / mean[a]);
    } else {
      set(1 + a, term.log_ratio + term.own[a], 1);
      rise[a] = term.share[a] * std::exp(term.log_ratio + term.own[a]);
      mean[a] = 1 - term.share[a] + rise[a];
    }
    set(kinds - side + a, std::log(mean[a]), rise[a] / mean[a]);
  }
  const double of_both = dot(term.share, mean);
  set(kinds - 1, std::log(of_both), dot(term.share, rise) / of_both);
  return table;
}

// Of the sum of `totals` times the log ratios of a factor's kinds, in each
// category's own.
inline std::vector<double> category_slopes(const Term& term,
                                           const ByKind& totals) {
  const std::size_t levels = term.share.size();
  const ByKind slope = kind_table(term).slope;
  std::vector<double> slopes(levels);
  for (std::size_t a = 0; a < levels; ++a)
    slopes[a] = term.share[a] * std::exp(term.own[a]);
  // The pairs of two missing values are shared out among the categories.
  const double of_both = totals.back() * slope.back() / dot(term.share, slopes);
  for (std::size_t a = 0; a < levels; ++a) {
    const std::size_t missing = 1 + levels + a;
    slopes[a] = totals[1 + a] + totals[missing] * slope[missing] +
                of_both * term.share[a] * slopes[a];
  }
  return slopes;
}

// Some products of ratios. For each term and each product, the kind whose ratio
// stands `above` the line and any that stands `below` it, counted from 1.
struct RatioProducts {
  std::size_t count = 0;
  std::vector<const int*> above, below;

  std::vector<double> values(const std::vector<KindTable>& tables) const {
    std::vector<double> product(count, 1);
    for (std::size_t t = 0; t < tables.size(); ++t) {
      ByKind ratio = tables[t].log_ratio;
      for (double& value : ratio) value = std::exp(value);
      for (std::size_t e = 0; e < count; ++e) {
        const double divisor = below.empty() ? 1 : ratio[below[t][e] - 1];
        product[e] *= ratio[above[t][e] - 1] / divisor;
      }
    }
    return product;
  }

  // Adds `sign` times the slope, in the log ratio of each kind, of the sum of
  // the `weights` times the logs of the products.
  void add_slopes(const std::vector<double>& weights, double sign,
                  std::vector<ByKind>& slopes) const {
    for (std::size_t t = 0; t < slopes.size(); ++t) {
      for (std::size_t e = 0; e < count; ++e) {
        slopes[t][above[t][e] - 1] += sign * weights[e];
        if (!below.empty()) slopes[t][below[t][e] - 1] -= sign * weights[e];
      }
    }
  }
};

// Strata whose entries lack their values, and the products that those are.
struct StrataShape {
  Strata entries;
  RatioProducts reads, writes;
};

// The strata under the ratios of some terms.
class StrataRatios {
 public:
  StrataRatios(const StrataShape& shape, const std::vector<Term>& terms)
      : entries_(shape.entries) {
    tables.reserve(terms.size());
    for (const Term& term : terms) tables.push_back(kind_table(term));
    reads = shape.reads.values(tables);
    writes = shape.writes.values(tables);
  }

  Strata view() const {
    Strata strata = entries_;
    strata.reads.value = reads.data();
    strata.writes.value = writes.data();
    return strata;
  }

  std::vector<KindTable> tables;
  std::vector<double> reads, writes;

 private:
  Strata entries_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_MODEL_RATIOS_H_
