// What belief propagation is asked to do, and when it is done.
#ifndef NSBM_CORE_CONVERGENCE_H_
#define NSBM_CORE_CONVERGENCE_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

namespace nsbm {

struct PropagationOptions {
  bool degree_corrected = false;
  bool fixed_labels = false;
  // Each message counts this many times, but is taken out of a belief once.
  // Above 1 in dense networks, where absent ties carry part of the evidence,
  // and below 1 where a tie and its return say the same thing.
  double gain = 1;
  int held_sweeps = 0;  // B stays as given so long, or until labels settle.
  int max_sweeps = 100;
  double tolerance = 1e-3;  // On the mean change of a node's probabilities.
};

// The share of its old value that a message keeps. A run that has not settled
// soon may be swinging between two states, which more damping stops.
inline float damping_at(int sweep) {
  if (sweep == 0) return 0;
  return sweep < 15 ? 0.2F : 0.5F;
}

// In a small network the probabilities can circle for ever among labellings
// that are about equally good. A long run therefore reports their average over
// its later sweeps, and has also converged once that average stands still.
class Convergence {
 public:
  // The limits are on a sweep's total change of the probabilities, and on that
  // of the log-likelihood.
  Convergence(double change_limit, double rise_limit)
      : change_limit_(change_limit), rise_limit_(rise_limit) {}

  void record(const std::vector<float>& label, double change,
              double log_likelihood, bool may_stop) {
    const double rise = log_likelihood - log_likelihood_;
    log_likelihood_ = log_likelihood;
    falls_.push_back(std::max(0.0, -rise));
    converged_ =
        may_stop && change < change_limit_ && std::abs(rise) < rise_limit_;
    settled_ = converged_;
    if (++sweeps_ <= kPatience || converged_) {
      average_.clear();
      return;
    }
    converged_ =
        add_to_average(label) < change_limit_ && sweeps_ >= 2 * kPatience;
  }

  bool converged() const { return converged_; }
  int sweeps() const { return sweeps_; }
  double log_likelihood() const { return log_likelihood_; }
  // Empty unless the probabilities themselves never settled.
  const std::vector<float>& average() const { return average_; }
  // The likelihood can be trusted only where the probabilities settle. Until
  // then, this is how much it fell in the later half of the sweeps.
  double swing() const {
    if (settled_) return 0;
    return std::accumulate(falls_.begin() + (sweeps_ + 1) / 2, falls_.end(),
                           0.0);
  }

 private:
  static constexpr int kPatience = 40;

  double add_to_average(const std::vector<float>& label) {
    average_.resize(label.size());
    double change = 0;
    for (std::size_t c = 0; c < label.size(); ++c) {
      const float step =
          (label[c] - average_[c]) / static_cast<float>(sweeps_ - kPatience);
      average_[c] += step;
      change += std::abs(step) / 2;
    }
    return change;
  }

  double change_limit_, rise_limit_;
  bool converged_ = false;
  bool settled_ = false;
  int sweeps_ = 0;
  double log_likelihood_ = 0;
  std::vector<double> falls_;
  std::vector<float> average_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_CONVERGENCE_H_
