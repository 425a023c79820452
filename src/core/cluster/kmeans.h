// K-means with restarts. On many points the restarts run on a weighted sample,
// and Lloyd's iteration carries the best of them over to all.
#ifndef NSBM_CORE_CLUSTER_KMEANS_H_
#define NSBM_CORE_CLUSTER_KMEANS_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/base/dense.h"
#include "core/base/random.h"
#include "core/cluster/distance.h"
#include "core/cluster/hartigan.h"
#include "core/cluster/options.h"
#include "core/cluster/weighted_points.h"

namespace nsbm {

namespace kmeans_detail {

using Points = DenseView<const double>;

inline WeightedPoints all_points(Points points) {
  WeightedPoints all(points.cols);
  for (int i = 0; i < points.rows; ++i) all.append(points, i, 1);
  return all;
}

// Half of a point's chance is uniform and half follows its squared length (as
// in Bachem, Lucic and Krause's lightweight coresets), so that a small
// community, whose rows are long, is not missed.
inline WeightedPoints sample_points(Points points, double size, Random random) {
  const std::size_t cells = static_cast<std::size_t>(points.rows) * points.cols;
  const double total =
      std::inner_product(points.data, points.data + cells, points.data, 0.0);
  const double even = size / 2 / points.rows;
  const double per_length = total > 0 ? size / 2 / total : 0;
  WeightedPoints sample(points.cols);
  for (int i = 0; i < points.rows; ++i) {
    double length = 0;
    for (int d = 0; d < points.cols; ++d) length += points(i, d) * points(i, d);
    const double chance = std::min(1.0, even + per_length * length);
    if (random.uniform() < chance) sample.append(points, i, 1 / chance);
  }
  return sample;
}

inline Partition best_of_restarts(const WeightedPoints& points, int K,
                                  const KmeansOptions& options,
                                  std::uint64_t seed, Context& context) {
  const std::size_t pass = points.size() * points.dims() * K + 1;
  const std::size_t most =
      std::clamp(options.restart_work / pass, options.fewest_restarts,
                 options.most_restarts);
  std::vector<Partition> runs;
  const auto run_until = [&](std::size_t count) {
    const std::size_t done = runs.size();
    runs.resize(count);
    const std::size_t tasks = (count - done) * pass / options.task_work;
    const std::size_t per_task =
        count_chunks(count - done, std::max<std::size_t>(tasks, 1));
    context.for_chunks(
        count - done, per_task, [&](std::size_t lo, std::size_t hi) {
          for (std::size_t run = done + lo; run < done + hi; ++run) {
            runs[run] =
                Hartigan(points, K, context)
                    .run(Random(seed, run + 1), options.most_hartigan_passes);
          }
        });
  };
  const auto cheaper = [](const Partition& a, const Partition& b) {
    return a.cost < b.cost;
  };
  const std::size_t wanted =
      std::max(options.fewest_confirmations,
               static_cast<std::size_t>(options.confirming_share *
                                        static_cast<double>(most)));
  std::size_t agreeing = 0;
  while (runs.size() < most && agreeing < wanted) {
    // Fewer could not end the search, or would leave threads idle.
    const std::size_t more =
        std::max(wanted - agreeing, options.fewest_confirmations);
    run_until(std::min(most, runs.size() + more));
    const double least =
        std::min_element(runs.begin(), runs.end(), cheaper)->cost;
    agreeing =
        std::count_if(runs.begin(), runs.end(), [&](const Partition& run) {
          return run.cost <= least * (1 + options.equal_cost);
        });
  }
  return std::move(*std::min_element(runs.begin(), runs.end(), cheaper));
}

struct Tally {
  std::vector<double> sums;
  std::vector<double> sizes;
  double cost = 0;

  Tally(std::size_t K, std::size_t dims) : sums(K * dims), sizes(K) {}

  void merge(const Tally& other) {
    for (std::size_t c = 0; c < sums.size(); ++c) sums[c] += other.sums[c];
    for (std::size_t k = 0; k < sizes.size(); ++k) sizes[k] += other.sizes[k];
    cost += other.cost;
  }
};

inline Tally assign(Points points, const std::vector<double>& centres,
                    std::size_t begin, std::size_t end, int* labels) {
  const std::size_t dims = points.cols;
  const int K = static_cast<int>(centres.size() / dims);
  Tally tally(K, dims);
  std::vector<double> point(dims);
  double cost = 0;
  for (std::size_t i = begin; i < end; ++i) {
    for (std::size_t d = 0; d < dims; ++d) point[d] = points(i, d);
    double least = std::numeric_limits<double>::infinity();
    int label = 0;
    for (int k = 0; k < K; ++k) {
      const double distance =
          squared_distance(point.data(), &centres[k * dims], dims);
      label += static_cast<int>(distance < least) * (k - label);
      least = std::min(least, distance);
    }
    labels[i] = label;
    cost += least;
    ++tally.sizes[label];
    for (std::size_t d = 0; d < dims; ++d) {
      tally.sums[label * dims + d] += point[d];
    }
  }
  tally.cost = cost;
  return tally;
}

// False if a cluster ran empty.
inline bool lloyd(Points points, std::vector<double> centres,
                  const KmeansOptions& options, int* labels, Context& context) {
  const std::size_t dims = points.cols;
  const Tally empty(centres.size() / dims, dims);
  const std::size_t chunk =
      std::max<std::size_t>(4096, 16 * empty.sizes.size());
  std::vector<Tally> parts(count_chunks(points.rows, chunk), empty);
  double previous = std::numeric_limits<double>::infinity();
  for (int pass = 0; pass < options.most_lloyd_passes; ++pass) {
    context.for_chunks(points.rows, chunk, [&](std::size_t lo, std::size_t hi) {
      parts[lo / chunk] = assign(points, centres, lo, hi, labels);
    });
    Tally total = empty;
    for (const Tally& part : parts) total.merge(part);
    for (std::size_t c = 0; c < centres.size(); ++c) {
      if (total.sizes[c / dims] == 0) return false;
      centres[c] = total.sums[c] / total.sizes[c / dims];
    }
    if (total.cost >= previous * (1 - options.least_gain)) break;
    previous = total.cost;
  }
  return true;
}

}  // namespace kmeans_detail

// Writes a label from 0 to K - 1 for each row of `points`, which are finite.
// False if fewer than K of them are distinct.
inline bool kmeans(DenseView<const double> points, int K,
                   const KmeansOptions& options, std::uint64_t seed,
                   int* labels, Context& context) {
  namespace detail = kmeans_detail;
  const double sample_size =
      std::max(options.least_sample, options.sample_per_cluster * K);
  if (points.rows > 2 * sample_size) {
    const Partition start = detail::best_of_restarts(
        detail::sample_points(points, sample_size, Random(seed)), K, options,
        seed, context);
    if (!start.labels.empty() &&
        detail::lloyd(points, start.centres, options, labels, context)) {
      return true;
    }
  }
  const Partition best = detail::best_of_restarts(detail::all_points(points), K,
                                                  options, seed, context);
  std::copy(best.labels.begin(), best.labels.end(), labels);
  return !best.labels.empty();
}

}  // namespace nsbm

#endif  // NSBM_CORE_CLUSTER_KMEANS_H_
