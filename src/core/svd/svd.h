// The truncated singular value decomposition: picks a solver, and puts its
// result in a standard form.
#ifndef NSBM_CORE_SVD_SVD_H_
#define NSBM_CORE_SVD_SVD_H_

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/base/context.h"
#include "core/graph/sparse.h"
#include "core/svd/accurate_svd.h"
#include "core/svd/fast_svd.h"

namespace nsbm {

struct SvdOptions {
  bool try_fast = false;
  double fast_tolerance = 1e-3;
  bool portable = false;  // Leaves out the wider vector instructions.
  AccurateSvdOptions accurate;
  std::uint64_t seed = 0;
};

enum class SvdStatus { kFast, kAccurate, kNotConverged };

struct Svd {
  SvdStatus status = SvdStatus::kNotConverged;
  std::vector<double> values;  // Falling, and zero past the rank.
  int fast_passes = 0;
};

// Dividing by the largest weight keeps every square within range.
inline TileOptions measure_weights(const SparseView& a, Context& context) {
  constexpr std::size_t kChunk = 65536;
  constexpr double kExtreme = 1e280;
  const Eigen::Map<const Eigen::ArrayXd> weights(
      a.weight, static_cast<Eigen::Index>(a.ties()));
  Eigen::ArrayXd lows(count_chunks(a.ties(), kChunk));
  Eigen::ArrayXd highs(lows.size());
  context.for_chunks(a.ties(), kChunk, [&](Eigen::Index lo, Eigen::Index hi) {
    const auto chunk = static_cast<Eigen::Index>(lo / kChunk);
    lows[chunk] = weights.segment(lo, hi - lo).minCoeff();
    highs[chunk] = weights.segment(lo, hi - lo).maxCoeff();
  });
  const double low = lows.minCoeff();
  const double high = highs.maxCoeff();
  TileOptions options;
  options.unit = std::clamp(std::max(high, -low), 1 / kExtreme, kExtreme);
  options.weighted = low != options.unit || high != options.unit;
  return options;
}

// A vector's sign is arbitrary. Making its skew positive does not depend on
// the order of the nodes.
inline void fix_sign(Eigen::Map<Eigen::ArrayXd> vector) {
  double skew = vector.cube().sum();
  if (std::abs(skew) < 1e-9 * vector.abs().cube().sum()) {
    const double large = vector.abs().maxCoeff() / 2;
    skew = *std::find_if(vector.data(), vector.data() + vector.size(),
                         [&](double v) { return std::abs(v) >= large; });
  }
  if (skew < 0) vector = -vector;
}

// Writes the leading right singular vectors of `a`, which must have a tie, to
// `vectors`. Past the rank they are arbitrary, but still orthonormal.
inline Svd truncated_svd(const SparseView& a, const SvdOptions& options,
                         DenseView<double> vectors, Context& context) {
  TileOptions tiles = measure_weights(a, context);
  tiles.portable = options.portable;
  FastSvd fast;
  if (options.try_fast && vectors.cols <= kMostFastVectors) {
    BlockLanczosOptions lanczos;
    lanczos.tolerance = options.fast_tolerance;
    lanczos.portable = options.portable;
    lanczos.seed = options.seed;
    fast = fast_svd(a, tiles, lanczos, vectors, context);
  }

  Svd result;
  Eigen::VectorXd squares;
  if (fast.squares.size() > 0) {
    result.status = SvdStatus::kFast;
    result.fast_passes = fast.passes;
    squares = fast.squares;
  } else {
    AccurateSvd solver(a, tiles.unit, vectors, options.accurate, options.seed,
                       context);
    if (!solver.solve()) return result;
    result.status = SvdStatus::kAccurate;
    squares = solver.squares();
  }

  result.values.resize(vectors.cols);
  constexpr std::size_t kTaskCells = 65536;
  const std::size_t per_task = count_chunks(kTaskCells, a.n);
  context.for_chunks(vectors.cols, per_task, [&](int first, int last) {
    for (int k = first; k < last; ++k) {
      result.values[k] = std::sqrt(squares[k]) * tiles.unit;
      // Clears the rounding error from nodes that nobody names.
      for (int j = 0; squares[k] > 0 && j < a.n; ++j) {
        if (a.start[j] == a.start[j + 1]) vectors(j, k) = 0;
      }
      fix_sign({&vectors(0, k), a.n});
    }
  });
  return result;
}

}  // namespace nsbm

#endif  // NSBM_CORE_SVD_SVD_H_
