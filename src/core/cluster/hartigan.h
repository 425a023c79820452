// One run of k-means on weighted points: greedy k-means++ seeds, then
// Hartigan's single-point moves, which escape many of Lloyd's local optima.
#ifndef NSBM_CORE_CLUSTER_HARTIGAN_H_
#define NSBM_CORE_CLUSTER_HARTIGAN_H_

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include "core/base/context.h"
#include "core/base/random.h"
#include "core/cluster/weighted_points.h"

namespace nsbm {

struct Partition {
  std::vector<int> labels;
  std::vector<double> centres;  // Centre by centre.
  double cost = std::numeric_limits<double>::infinity();
};

class Hartigan {
 public:
  Hartigan(const WeightedPoints& points, int K, Context& context)
      : points_(points),
        K_(K),
        labels_(points.size()),
        joining_(K),
        leaving_(K),
        context_(context) {}

  // The cost is infinite if there are fewer than K distinct points.
  Partition run(Random random, int most_passes) {
    if (!seed(random)) return {};
    find_centres();
    for (int pass = 0; pass < most_passes && improve(); ++pass) {
    }
    return {labels_, centres_, cost_};
  }

 private:
  using Block = WeightedPoints::Block;
  static constexpr std::size_t kBlock = WeightedPoints::kBlock;
  static constexpr std::size_t kPollEvery = 128 * kBlock;
  static constexpr double kInfinity = std::numeric_limits<double>::infinity();

  double* centre(int k) { return &centres_[k * points_.dims()]; }

  bool seed(Random& random) {
    const std::size_t n = points_.size();
    // Candidates for each seed, as Arthur and Vassilvitskii (2007) ran it.
    const int trials = 2 + static_cast<int>(std::log(K_));
    std::vector<double> nearest(points_.padded_size(), kInfinity);
    std::vector<double> trial(nearest.size());
    std::vector<double> best(nearest.size());
    const std::vector<double> even(nearest.size(), 1);
    std::vector<double> running(nearest.size() / kBlock);
    for (int k = 0; k < K_; ++k) {
      const std::vector<double>& chances = k == 0 ? even : nearest;
      double total = 0;
      for (std::size_t i = 0; i < n; i += kBlock) {
        total += (points_.weights(i) * Block::Map(&chances[i])).sum();
        running[i / kBlock] = total;
      }
      if (!(total > 0)) return false;
      double least = kInfinity;
      for (int t = 0; t < (k == 0 ? 1 : trials); ++t) {
        context_.poll();
        const std::size_t drawn =
            locate(random.uniform() * total, running, chances);
        const double cost = try_seed(drawn, nearest, trial);
        if (cost < least) {
          least = cost;
          best.swap(trial);
        }
      }
      for (std::size_t i = 0; k > 0 && i < n; ++i) {
        labels_[i] += static_cast<int>(best[i] < nearest[i]) * (k - labels_[i]);
      }
      nearest.swap(best);
    }
    return true;
  }

  // The point at which the sum of weight times chance reaches `target`, given
  // that sum at the end of each block. Rounding never picks one without chance.
  std::size_t locate(double target, const std::vector<double>& running,
                     const std::vector<double>& chances) const {
    auto end = std::upper_bound(running.begin(), running.end(), target);
    if (end == running.end()) {
      end = std::lower_bound(running.begin(), end, running.back());
    }
    const std::size_t block = end - running.begin();
    double sum = block == 0 ? 0 : running[block - 1];
    std::size_t found = block * kBlock;
    for (std::size_t i = found; i < (block + 1) * kBlock && sum <= target;
         ++i) {
      const double share = points_.weight(i) * chances[i];
      if (share > 0) found = i;
      sum += share;
    }
    return found;
  }

  // The cost with one more seed. `before` and `after` are each point's squared
  // distance to its nearest seed.
  double try_seed(std::size_t candidate, const std::vector<double>& before,
                  std::vector<double>& after) const {
    const std::vector<double> place = points_.point(candidate);
    Block cost = Block::Zero();
    for (std::size_t i = 0; i < points_.size(); i += kBlock) {
      const Block nearest =
          points_.distances(i, place.data()).min(Block::Map(&before[i]));
      Block::Map(&after[i]) = nearest;
      cost += points_.weights(i) * nearest;
    }
    return cost.sum();
  }

  void find_centres() {
    centres_.assign(K_ * points_.dims(), 0);
    masses_.assign(K_, 0);
    sizes_.assign(K_, 0);
    for (std::size_t i = 0; i < points_.size(); ++i) {
      const int k = labels_[i];
      ++sizes_[k];
      masses_[k] += points_.weight(i);
      for (std::size_t d = 0; d < points_.dims(); ++d) {
        centre(k)[d] += points_.weight(i) * points_(i, d);
      }
    }
    for (std::size_t c = 0; c < centres_.size(); ++c) {
      centres_[c] /= masses_[c / points_.dims()];
    }
    for (int k = 0; k < K_; ++k) bound_factors(k);
  }

  // A point of weight w, at squared distance d from a cluster of mass m, adds
  // d m / (m + w) to the cost by joining it and saves d m / (m - w) by leaving,
  // both times w. The heaviest point's factors bound those of all.
  void bound_factors(int k) {
    const double rest = masses_[k] - points_.heaviest();
    joining_[k] = masses_[k] / (masses_[k] + points_.heaviest());
    leaving_[k] = rest > 0 ? masses_[k] / rest : kInfinity;
  }

  // Adds point i to cluster k, or with sign -1 takes it out.
  void shift(std::size_t i, int k, int sign) {
    const double weight = sign * points_.weight(i);
    sizes_[k] += sign;
    masses_[k] += weight;
    for (std::size_t d = 0; d < points_.dims(); ++d) {
      centre(k)[d] += weight / masses_[k] * (points_(i, d) - centre(k)[d]);
    }
    bound_factors(k);
  }

  // One pass. Few points move, so a block of them is first screened at once: a
  // point stays if leaving saves less than the second cheapest cluster adds.
  bool improve() {
    std::vector<double> distances(K_ * kBlock);
    bool moved = false;
    double cost = 0;
    for (std::size_t first = 0; first < points_.size(); first += kBlock) {
      if (first % kPollEvery == 0) context_.poll();
      Block cheapest = Block::Constant(kInfinity);
      Block second = cheapest;
      for (int k = 0; k < K_; ++k) {
        const Block distance = points_.distances(first, centre(k));
        Block::Map(&distances[k * kBlock]) = distance;
        second = second.min(cheapest.max(distance * joining_[k]));
        cheapest = cheapest.min(distance * joining_[k]);
      }
      const std::size_t size = std::min(kBlock, points_.size() - first);
      std::size_t unsettled = size;
      for (std::size_t b = size; b-- > 0;) {
        const int own = labels_[first + b];
        const double distance = distances[own * kBlock + b];
        cost += points_.weight(first + b) * distance;
        if (!(distance * leaving_[own] < second.data()[b])) unsettled = b;
      }
      // A move shifts the centres, so the screen says nothing of later points.
      for (std::size_t b = unsettled; b < size; ++b) moved |= move(first + b);
    }
    cost_ = cost;
    return moved;
  }

  // Moves point i if that lowers the cost once both centres follow.
  bool move(std::size_t i) {
    constexpr double kMargin = 1 - 1e-12;  // Rounding must not cause a cycle.
    const int from = labels_[i];
    if (sizes_[from] == 1) return false;
    const double weight = points_.weight(i);
    double least = kMargin * points_.distance(i, centre(from)) * masses_[from] /
                   (masses_[from] - weight);
    int to = from;
    for (int k = 0; k < K_; ++k) {
      const double pull = points_.distance(i, centre(k)) * masses_[k];
      const bool closer = pull < least * (masses_[k] + weight);
      if ((static_cast<int>(closer) & static_cast<int>(k != from)) != 0) {
        least = pull / (masses_[k] + weight);
        to = k;
      }
    }
    if (to == from) return false;
    shift(i, from, -1);
    shift(i, to, 1);
    labels_[i] = to;
    return true;
  }

  const WeightedPoints& points_;
  const int K_;
  std::vector<int> labels_;
  std::vector<double> centres_;
  std::vector<double> masses_;
  std::vector<int> sizes_;
  std::vector<double> joining_;
  std::vector<double> leaving_;
  double cost_ = kInfinity;  // As the latest pass met it: exact if none moved.
  Context& context_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_CLUSTER_HARTIGAN_H_
