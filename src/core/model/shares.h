// The communities' shares of the nodes, under a Dirichlet prior that adds
// `guess` members to each.
#ifndef NSBM_CORE_MODEL_SHARES_H_
#define NSBM_CORE_MODEL_SHARES_H_

#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "core/base/log_gamma.h"

namespace nsbm {

inline std::vector<float> log_shares(const std::vector<double>& size,
                                     double guess) {
  const double all = std::accumulate(size.begin(), size.end(),
                                     static_cast<double>(size.size()) * guess);
  std::vector<float> result(size.size());
  for (std::size_t k = 0; k < size.size(); ++k)
    result[k] = static_cast<float>(std::log((size[k] + guess) / all));
  return result;
}

// The log probability of labels with these sizes under `log_share`, less that
// with the shares integrated out.
inline double shares_penalty(const std::vector<double>& size,
                             const std::vector<float>& log_share,
                             double guess) {
  const double guessed = static_cast<double>(size.size()) * guess;
  double penalty =
      log_gamma(std::accumulate(size.begin(), size.end(), guessed)) -
      log_gamma(guessed);
  for (std::size_t k = 0; k < size.size(); ++k) {
    penalty +=
        size[k] * log_share[k] + log_gamma(guess) - log_gamma(size[k] + guess);
  }
  return penalty;
}

}  // namespace nsbm

#endif  // NSBM_CORE_MODEL_SHARES_H_
