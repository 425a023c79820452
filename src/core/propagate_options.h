// What belief propagation is asked to do, and how it ended.
#ifndef NSBM_CORE_PROPAGATE_OPTIONS_H_
#define NSBM_CORE_PROPAGATE_OPTIONS_H_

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

struct PropagationStatus {
  bool converged = false;
  int sweeps = 0;
  double log_likelihood = 0;
  double swing =
      0;  // Its range over the later half of a run that never settled.
};

// The share of its old value that a message keeps. A run that has not settled
// soon may be swinging between two states, which more damping stops.
inline float damping_at(int sweep) {
  if (sweep == 0) return 0;
  return sweep < 15 ? 0.2F : 0.5F;
}

}  // namespace nsbm

#endif  // NSBM_CORE_PROPAGATE_OPTIONS_H_
