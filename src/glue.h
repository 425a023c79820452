// Conversions between R's objects and the core's, shared by all glue files.
// Include RcppArmadillo.h or RcppEigen.h before it where they are needed.
#ifndef NSBM_GLUE_H_
#define NSBM_GLUE_H_

#ifndef Rcpp_hpp
#include <Rcpp/Lightest>
#endif

#include <cstddef>
#include <cstdint>

#include "core/base/context.h"
#include "core/graph/sparse.h"
#include "core/model/strata.h"

namespace nsbm::glue {

// `matrix` is a square dgCMatrix whose slots have been checked.
inline SparseView sparse_view(const Rcpp::S4& matrix) {
  return {INTEGER(matrix.slot("Dim"))[0], INTEGER(matrix.slot("p")),
          INTEGER(matrix.slot("i")), REAL(matrix.slot("x"))};
}

// NULL gives a view without nodes.
inline SparseView optional_view(const Rcpp::RObject& matrix) {
  return matrix.isNULL() ? SparseView() : sparse_view(Rcpp::S4(matrix));
}

// `matrices` is from new_homophily() in R, or without values from stratify().
inline Strata strata_view(const Rcpp::List& matrices) {
  const auto entries = [](const Rcpp::List& side) {
    return CellEntries{
        INTEGER(side["start"]), INTEGER(side["cell"]),
        side.containsElementNamed("value") ? REAL(side["value"]) : nullptr};
  };
  const Rcpp::List reads = matrices["reads"];
  return {static_cast<std::size_t>(Rf_xlength(reads["start"]) - 1),
          Rcpp::as<std::size_t>(matrices["cells"]), entries(reads),
          entries(matrices["writes"])};
}

inline DenseView<const double> input_view(const Rcpp::NumericMatrix& matrix) {
  return {REAL(matrix), matrix.nrow(), matrix.ncol()};
}

inline DenseView<double> output_view(Rcpp::NumericMatrix& matrix) {
  return {REAL(matrix), matrix.nrow(), matrix.ncol()};
}

// For use while a Context lives. R reports a failed allocation by a long jump,
// which would skip the destructor that joins the threads.
inline SEXP allocate(SEXPTYPE type, R_xlen_t size) {
  return Rcpp::unwindProtect([=] { return Rf_allocVector(type, size); });
}

// The core takes its seed from R's draw_seed().
inline std::uint64_t as_seed(double seed) {
  return static_cast<std::uint64_t>(seed);
}

// `control` comes from R's run_core(). An interrupt unwinds the core as a C++
// exception, which joins the threads on its way out.
inline Context make_context(const Rcpp::List& control) {
  const Rcpp::Function progress = control["progress"];
  return Context(Rcpp::as<int>(control["threads"]), [progress](double done) {
    Rcpp::checkUserInterrupt();
    progress(done);
  });
}

}  // namespace nsbm::glue

#endif  // NSBM_GLUE_H_
