// Every constant that tunes k-means, with the reason for its value.
#ifndef NSBM_CORE_CLUSTER_OPTIONS_H_
#define NSBM_CORE_CLUSTER_OPTIONS_H_

#include <cstddef>

namespace nsbm {

struct KmeansOptions {
  // Restarts share this much work, in coordinates times clusters for one pass,
  // since small problems have many near-optimal partitions and cheap runs. One
  // run finds the best partition of the business schools about one time in
  // seven.
  std::size_t restart_work = 400000;
  std::size_t fewest_restarts = 12;
  std::size_t most_restarts = 300;
  // They end once this share of them, and at least `fewest_confirmations`, have
  // reached the least cost. A better partition is then missed only if a worse
  // one came up that often first, so small problems ask for the most.
  double confirming_share = 0.1;
  std::size_t fewest_confirmations = 6;
  // Costs this close, as a share, differ by rounding error.
  double equal_cost = 1e-9;
  // Less work than this is done before another thread could start on it.
  std::size_t task_work = 50000;
  // The restarts' sample, used from twice as many points. It places a centre to
  // within a sixteenth of its cluster's spread.
  int least_sample = 2048;
  int sample_per_cluster = 256;
  // Guards against a run without end. Runs take a small part of either.
  int most_hartigan_passes = 200;
  int most_lloyd_passes = 100;
  // Lloyd's iteration stops at this relative gain, when only points on the
  // boundaries still move.
  double least_gain = 1e-5;
};

// For a start that belief propagation will improve.
inline KmeansOptions rough_kmeans() {
  KmeansOptions options;
  options.fewest_restarts = options.most_restarts = 4;
  options.sample_per_cluster = 64;
  options.least_gain = 1e-2;
  return options;
}

}  // namespace nsbm

#endif  // NSBM_CORE_CLUSTER_OPTIONS_H_
