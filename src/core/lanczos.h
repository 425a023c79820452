// The only use of Spectra, whose interface changes between versions.
#ifndef NSBM_CORE_LANCZOS_H_
#define NSBM_CORE_LANCZOS_H_

#include <Spectra/SymEigsSolver.h>

#include <Eigen/Core>
#include <algorithm>
#include <functional>
#include <optional>
#include <stdexcept>

namespace nsbm {

struct Eigenpairs {
  Eigen::VectorXd values;  // Falling.
  Eigen::MatrixXd vectors;
};

struct LanczosOptions {
  int count = 1;
  double tolerance = 1e-10;
  int max_restarts = 1000;
};

using SymmetricOperator =
    std::function<Eigen::VectorXd(const Eigen::VectorXd&)>;

// Spectra needs more dimensions than its basis has vectors, so a small operator
// is padded with directions of eigenvalue zero.
class PaddedOperator {
 public:
  PaddedOperator(const SymmetricOperator& apply, int size, int padded)
      : apply_(apply), size_(size), padded_(padded) {}

  int rows() const { return padded_; }
  int cols() const { return padded_; }

  void perform_op(const double* in, double* out) const {
    const Eigen::Map<const Eigen::VectorXd> x(in, padded_);
    Eigen::Map<Eigen::VectorXd> y(out, padded_);
    y = kShift * x;
    y.head(size_) += apply_(x.head(size_));
  }

  // Spectra's test of convergence is relative, and zero would never pass it.
  static constexpr double kShift = 1e-3;

 private:
  const SymmetricOperator& apply_;
  int size_;
  int padded_;
};

// The largest eigenpairs of a positive semi-definite operator of norm near 1,
// or nothing if they did not converge. Copies of a repeated value may be
// missed.
inline std::optional<Eigenpairs> lanczos(const SymmetricOperator& apply,
                                         const Eigen::VectorXd& start,
                                         const LanczosOptions& options) {
  const int size = static_cast<int>(start.size());
  const int basis = std::max(2 * options.count + 1, 20);
  PaddedOperator padded(apply, size, std::max(size, basis + 1));
  Eigen::VectorXd first = Eigen::VectorXd::Zero(padded.rows());
  first.head(size) = start;

  Spectra::SymEigsSolver<double, Spectra::LARGEST_ALGE, PaddedOperator> solver(
      &padded, options.count, basis);
  solver.init(first.data());
  try {
    solver.compute(options.max_restarts, options.tolerance);
  } catch (const std::runtime_error&) {
    return std::nullopt;  // Its tridiagonal solver gave up.
  }
  if (solver.info() != Spectra::SUCCESSFUL) return std::nullopt;
  return Eigenpairs{solver.eigenvalues().array() - PaddedOperator::kShift,
                    solver.eigenvectors().topRows(size)};
}

}  // namespace nsbm

#endif  // NSBM_CORE_LANCZOS_H_
