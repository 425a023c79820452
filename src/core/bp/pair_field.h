// What a node believes before it hears its friends: the communities' shares,
// and the field h_i of the pairs without a tie (see pair_propagation.h).
#ifndef NSBM_CORE_BP_PAIR_FIELD_H_
#define NSBM_CORE_BP_PAIR_FIELD_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "core/base/quad.h"
#include "core/bp/options.h"
#include "core/bp/pair_model.h"

namespace nsbm {

// The field must follow the communities' degrees within a sweep, or all nodes
// would rush to the same one. Computing it anew for each node would take K^2
// products, so a degree is followed once it has drifted.
class PairField {
 public:
  PairField(std::size_t K, const PairOptions& options)
      : K_(K),
        most_drift_(options.most_drift),
        followed_(K),
        slack_(K, HUGE_VAL),
        reach_(K),
        log_share_(count_quads(K)),
        slope_(count_quads(K)) {}

  // `model` must live until the next reset.
  void reset(const PairModel& model, const std::vector<double>& degree) {
    affinity_ = model.affinity().data();
    total_degree_ = std::accumulate(degree.begin(), degree.end(), 1e-12);
    std::fill(followed_.begin(), followed_.end(), 0);
    std::fill(reach_.begin(), reach_.end(), 0);
    for (std::size_t l = 0; l < K_; ++l) {
      floats(log_share_.data())[l] =
          static_cast<float>(std::log(model.share()[l]));
      slack_[l] = most_drift_ * degree[l];
      catch_up(l, degree[l]);
    }
  }

  // Does nothing before the first reset.
  void follow(std::size_t l, double degree) {
    if (std::abs(degree - followed_[l]) > slack_[l]) catch_up(l, degree);
  }

  const Quad* log_share() const { return log_share_.data(); }
  // h_i / d_i.
  const Quad* slope() const { return slope_.data(); }

 private:
  void catch_up(std::size_t l, double degree) {
    const double rise = (degree - followed_[l]) / total_degree_;
    followed_[l] = degree;
    float* slope = floats(slope_.data());
    for (std::size_t k = 0; k < K_; ++k) {
      reach_[k] += affinity_[l * K_ + k] * rise;
      slope[k] = static_cast<float>(reach_[k] - 1);
    }
  }

  std::size_t K_;
  double most_drift_, total_degree_ = 0;
  const double* affinity_ = nullptr;
  std::vector<double> followed_, slack_, reach_;
  std::vector<Quad> log_share_, slope_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_PAIR_FIELD_H_
