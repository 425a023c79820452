// Every constant that tunes the posteriors of lambda, of a node's activity and
// of the ratios of homophily, with the reason for its value.
#ifndef NSBM_CORE_POSTERIOR_OPTIONS_H_
#define NSBM_CORE_POSTERIOR_OPTIONS_H_

#include <cstddef>

namespace nsbm {

// Points this far below the likeliest, in log-likelihood, are dropped: a normal
// likelihood has two parts in 100,000 of its mass there.
inline constexpr double kNegligible = 9;

// The integral over lambda, by a midpoint rule that zooms in on the peak.
struct QuadratureOptions {
  // Fewer points than this cannot trace the peak, and each is then split. An
  // odd number of parts keeps a point at the old middle.
  std::size_t fewest_points = 8;
  int parts = 3;
  // Enough to narrow a cell by half a million, which only exact weights need.
  int most_zooms = 12;
};

// The prior of how much a node nominates.
struct ActivityOptions {
  // Its points, a multiple of 4. Over the usual hundredfold range they are 6%
  // apart, finer than a count below 300 can tell.
  std::size_t lattice = 80;
  // Added to a total so that 0 has a logarithm, and to each end of the lattice.
  double margin = 0.2;
  // The senders that it is learnt from: about 60 for each point.
  std::size_t most_senders = 5000;
  // EM stops early, since the maximum-likelihood prior is a few spikes.
  int em_steps = 40;
  // Values of lambda that are less probable do not show in a posterior mean.
  double least_chance = 1e-6;
};

// The search for the ratios. These are the usual values for L-BFGS.
struct ClimbOptions {
  // The last steps, from which the curvature is taken.
  std::size_t memory = 5;
  // A step must gain this share of what its slope promised.
  double least_gain = 1e-4;
  // Neither is often reached: the margins' own error is then all that is left.
  int most_steps = 100, most_halvings = 20;
};

}  // namespace nsbm

#endif  // NSBM_CORE_POSTERIOR_OPTIONS_H_
