// Where a run of propagation over pairs begins.
#ifndef NSBM_CORE_BP_PAIR_START_H_
#define NSBM_CORE_BP_PAIR_START_H_

#include <cstddef>

#include "core/base/dense.h"

namespace nsbm {

// Labels count from 1.
struct PairStart {
  // Without data if there are `labels`, but always n x K.
  DenseView<const double> membership;
  const int* labels = nullptr;
  // The share of each node's probability that is spread evenly.
  double doubt = 0;
  // Null, or for each node its label, or a number below 1 if that is unknown.
  const int* known = nullptr;

  // The probability that node i has the label k + 1.
  double operator()(std::size_t i, std::size_t k) const {
    const auto is = [k](int label) -> double {
      return static_cast<std::size_t>(label) == k + 1 ? 1 : 0;
    };
    if (known != nullptr && known[i] > 0) return is(known[i]);
    const double chance = labels != nullptr ? is(labels[i]) : membership(i, k);
    return (1 - doubt) * chance + doubt / membership.cols;
  }
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_PAIR_START_H_
