// Weighted points, stored so that a block of them is measured at once.
#ifndef NSBM_CORE_CLUSTER_WEIGHTED_POINTS_H_
#define NSBM_CORE_CLUSTER_WEIGHTED_POINTS_H_

#include <Eigen/Core>
#include <algorithm>
#include <cstddef>
#include <vector>

#include "core/base/dense.h"
#include "core/base/simd.h"

namespace nsbm {

// Points of weight zero fill up the last block. Distances are squared.
class WeightedPoints {
 public:
  // Three blocks of values still fit the vector registers of any processor.
  static constexpr std::size_t kBlock = 8;
  using Block = Eigen::Array<double, kBlock, 1>;

  explicit WeightedPoints(std::size_t dims) : dims_(dims) {}

  void append(DenseView<const double> rows, int row, double weight) {
    if (size_ == padded_size()) {
      weights_.resize(size_ + kBlock);
      coordinates_.resize(weights_.size() * dims_);
    }
    for (std::size_t d = 0; d < dims_; ++d) {
      coordinates_[position(size_, d)] = rows(row, d);
    }
    weights_[size_++] = weight;
    heaviest_ = std::max(heaviest_, weight);
  }

  std::size_t size() const { return size_; }
  std::size_t padded_size() const { return weights_.size(); }
  std::size_t dims() const { return dims_; }
  double weight(std::size_t i) const { return weights_[i]; }
  double heaviest() const { return heaviest_; }

  double operator()(std::size_t i, std::size_t d) const {
    return coordinates_[position(i, d)];
  }

  std::vector<double> point(std::size_t i) const {
    std::vector<double> place(dims_);
    for (std::size_t d = 0; d < dims_; ++d) place[d] = (*this)(i, d);
    return place;
  }

  double distance(std::size_t i, const double* to) const {
    double sum = 0;
    for (std::size_t d = 0; d < dims_; ++d) {
      const double gap = (*this)(i, d) - to[d];
      sum += gap * gap;
    }
    return sum;
  }

  // These two are of the block that starts at point `first`.
  Block weights(std::size_t first) const {
    return Block::Map(&weights_[first]);
  }

  NSBM_INLINE Block distances(std::size_t first, const double* to) const {
    const double* values = &coordinates_[first * dims_];
    Block sum = Block::Zero();
    for (std::size_t d = 0; d < dims_; ++d) {
      sum += (Block::Map(values + d * kBlock) - to[d]).square();
    }
    return sum;
  }

 private:
  std::size_t position(std::size_t i, std::size_t d) const {
    return (i / kBlock * dims_ + d) * kBlock + i % kBlock;
  }

  std::size_t dims_;
  std::size_t size_ = 0;
  double heaviest_ = 0;
  std::vector<double> coordinates_;  // By block, then dimension, then point.
  std::vector<double> weights_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_CLUSTER_WEIGHTED_POINTS_H_
