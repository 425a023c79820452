// Block Lanczos on A'A in single precision, with thick restarts.
//
// A block advances `Width` vectors for one pass over the ties, and finds up to
// that many copies of a repeated value.
#ifndef NSBM_CORE_SVD_BLOCK_LANCZOS_H_
#define NSBM_CORE_SVD_BLOCK_LANCZOS_H_

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <Eigen/Eigenvalues>
#include <cstddef>
#include <cstdint>

#include "core/base/buffer.h"
#include "core/base/context.h"
#include "core/base/random.h"
#include "core/graph/sparse.h"
#include "core/graph/tiled_matrix.h"
#include "core/svd/block_basis.h"

namespace nsbm {

struct BlockLanczosOptions {
  // On each residual, relative to its value. K-means cannot tell such vectors
  // from exact ones.
  double tolerance = 1e-3;
  // A run this long is better left to the accurate solver.
  int max_steps = 300;
  // The share of its length that a new vector keeps when made orthogonal. Below
  // `safe_share` single precision needs a second pass, and below `least_share`
  // what is left is rounding error.
  double safe_share = 0.05;
  double least_share = 1e-5;
  bool portable = false;
  std::uint64_t seed = 0;
};

template <int Width>
class BlockLanczos {
 public:
  BlockLanczos(const TiledMatrix& a, std::size_t n,
               const BlockLanczosOptions& options, Context& context)
      : a_(a),
        n_(n),
        options_(options),
        basis_(n, options.portable, context),
        context_(context) {}

  // Fills `vectors` and returns their squared singular values. Returns none
  // if the iteration breaks down, as on a matrix of low rank, or runs too long.
  Eigen::VectorXd solve(DenseView<double> vectors) {
    const int K = vectors.cols;
    const Buffer<Values> image(n_);
    Eigen::MatrixXd projected(kMaxBlocks * Width, kMaxBlocks * Width);
    fill_with_noise();
    if (orthonormalise(0, 0).size() == 0) return {};

    int blocks = 1;
    int coupled = 0;  // The first block that the newest one's image involves.
    for (steps_ = 1; steps_ <= options_.max_steps; ++steps_) {
      a_.multiply(basis_.block(blocks - 1), image.data());
      a_.multiply_transposed(image.data(), basis_.block(blocks));
      const Eigen::MatrixXd parts = orthonormalise(blocks, coupled);
      if (parts.size() == 0) return {};

      const int size = blocks * Width;
      projected.block(size - Width, 0, Width, size) =
          parts.topRows(size).transpose();
      const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> ritz(
          projected.topLeftCorner(size, size));
      const Eigen::VectorXd values = ritz.eigenvalues().reverse();
      const Eigen::MatrixXd mix = ritz.eigenvectors().rowwise().reverse();
      const Eigen::MatrixXd residuals =
          parts.bottomRows(Width) * mix.bottomLeftCorner(Width, K) *
          values.head(K).cwiseInverse().asDiagonal();

      if (residuals.colwise().norm().maxCoeff() <= options_.tolerance) {
        // Adding the residual is one more power step, for free.
        Eigen::MatrixXd result = Eigen::MatrixXd::Zero(size + Width, Width);
        result.leftCols(K) << mix.leftCols(K), residuals;
        extract(result, vectors);
        return values.head(K);
      }
      coupled = blocks - 1;
      if (blocks == kMaxBlocks) {
        constexpr int kKept = kKeptBlocks * Width;
        basis_.rotate(mix.leftCols(kKept));
        basis_.swap(kKeptBlocks, blocks);
        projected.topLeftCorner(kKept, kKept) = values.head(kKept).asDiagonal();
        blocks = kKeptBlocks;
        coupled = 0;
      }
      ++blocks;
    }
    return {};
  }

  int steps() const { return steps_; }

 private:
  using Values = typename BlockBasis<Width>::Values;
  // The basis before and after a restart. More blocks would save passes over
  // the ties, but each costs memory and a pass of its own at every step.
  static constexpr int kMaxBlocks = 7;
  static constexpr int kKeptBlocks = 2;
  static_assert(kKeptBlocks <= BlockBasis<Width>::kMostRotated);
  static constexpr std::size_t kChunk = 4096;

  void fill_with_noise() {
    Values* start = basis_.block(0);
    context_.for_chunks(n_, kChunk, [&](std::size_t begin, std::size_t end) {
      Random random(options_.seed, begin);
      for (std::size_t i = begin; i < end; ++i) {
        for (int c = 0; c < Width; ++c) start[i].set(c, random.uniform() - 0.5);
      }
    });
  }

  // Makes block b orthonormal, and orthogonal to those before it. Returns the
  // old block's coordinates in blocks 0 to b. The large ones, from block
  // `coupled` on, go first so that their rounding errors go with the rest.
  // The result is empty if too little of the block is new.
  Eigen::MatrixXd orthonormalise(int b, int coupled) {
    const int before = b * Width;
    const int near = (b - coupled) * Width;
    Eigen::MatrixXd parts = Eigen::MatrixXd::Zero(before + Width, Width);
    Eigen::MatrixXd mix = basis_.mix_and_project(b, {}, coupled);
    const Eigen::ArrayXd lengths = mix.bottomRows(Width).diagonal().cwiseSqrt();
    parts.middleRows(before - near, near) = mix.topRows(near);
    parts.bottomRows(Width).setIdentity();
    mix *= -1;
    mix.bottomRows(Width).setIdentity();

    for (int attempt = 0; attempt < 3; ++attempt) {
      const Eigen::MatrixXd dots = basis_.mix_and_project(b, mix, 0);
      const Eigen::MatrixXd overlap = dots.topRows(before);
      const Eigen::LLT<Eigen::MatrixXd> gram(dots.bottomRows(Width) -
                                             overlap.transpose() * overlap);
      if (gram.info() != Eigen::Success) break;
      const Eigen::MatrixXd factor = gram.matrixU();
      parts.topRows(before) += overlap * parts.bottomRows(Width);
      parts.bottomRows(Width) = factor * parts.bottomRows(Width);
      const Eigen::ArrayXd left = parts.bottomRows(Width).diagonal();
      if (!(left > options_.least_share * lengths).all()) break;

      mix.resize(before + Width, Width);
      mix << -overlap, Eigen::MatrixXd::Identity(Width, Width);
      gram.matrixU().template solveInPlace<Eigen::OnTheRight>(mix);
      const Eigen::ArrayXd was = dots.bottomRows(Width).diagonal().cwiseSqrt();
      if ((factor.diagonal().array() > options_.safe_share * was).all()) {
        basis_.mix_and_project(b, mix, b + 1);
        return parts;
      }
    }
    return {};
  }

  void extract(const Eigen::MatrixXd& mix, DenseView<double> vectors) {
    basis_.rotate(mix);
    const Values* rows = basis_.block(0);
    context_.for_chunks(n_, kChunk, [&](std::size_t begin, std::size_t end) {
      for (int k = 0; k < vectors.cols; ++k) {
        for (std::size_t i = begin; i < end; ++i) vectors(i, k) = rows[i][k];
      }
    });
  }

  const TiledMatrix& a_;
  const std::size_t n_;
  const BlockLanczosOptions options_;
  BlockBasis<Width> basis_;
  int steps_ = 0;
  Context& context_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_SVD_BLOCK_LANCZOS_H_
