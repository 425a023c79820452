// Every constant that tunes belief propagation, with the reason for its value.
#ifndef NSBM_CORE_BP_OPTIONS_H_
#define NSBM_CORE_BP_OPTIONS_H_

#include <cstddef>

#include "core/model/options.h"

namespace nsbm {

struct PropagationOptions {
  double tolerance = 0;
  bool portable = false;
  // A node lists the labels that are at least this probable, and tries those
  // within a factor e of that by its rough score. At 0.02 it is a fifth faster,
  // but overstates its certainty by 0.01 and misses faint communities.
  float least_listed = 1e-3F;
  // Weights are rounded to so many levels. Forty give the same labels, and take
  // 40% longer at K = 100.
  std::size_t weight_levels = 12;
  // The share of a community that may change before the normaliser follows. At
  // 0.02, dense networks swing, and take twice as long.
  double most_drift = 3e-4;
  // For rough starts: the least signal, where 1 is the threshold of detection,
  // and the most sweeps for which B is held. Without them a start from singular
  // vectors labels 0.2 fewer nodes of sparse or one-way designs correctly.
  double least_signal = 6;
  int held_sweeps = 5;
  // The stride of lambda's prior doubles up to this while the evidence rises.
  // At 1, runs on 9,000 nodes stop 60 short, which decides between two K.
  double longest_stride = 8;
  // Later sweeps move ever less. Undamped, the probabilities of a quarter of
  // the networks of 30 nodes circle for ever. A damped run overstates its
  // evidence until it has converged, so the runs that are ranked stop before.
  int undamped_sweeps = 50;
  // For the first messages between waves, a start's labels may be wrong with
  // these odds. Later ones rest on the ties.
  float first_doubt = 0.3F;
  PriorOptions prior;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_OPTIONS_H_
