#include "core/graph/sparse_algebra.h"

#include <algorithm>

#include "core/dependence/options.h"
#include "core/graph/mutual_weight.h"
#include "glue.h"

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_column_sums(const Rcpp::S4& matrix,
                                    const Rcpp::List& control) {
  const nsbm::SparseView a = nsbm::glue::sparse_view(matrix);
  Rcpp::NumericVector sums = Rcpp::no_init(a.n);
  nsbm::Context context = nsbm::glue::make_context(control);
  nsbm::column_sums(a, sums.begin(), context);
  return sums;
}

// The slots of the result, or NULL if it has too many cells.
// [[Rcpp::export(rng = false)]]
SEXP cpp_merge_sparse(const Rcpp::S4& first, const Rcpp::S4& second,
                      bool larger, const Rcpp::List& control) {
  const nsbm::SparseView a = nsbm::glue::sparse_view(first);
  const nsbm::SparseView b = nsbm::glue::sparse_view(second);
  Rcpp::IntegerVector start = Rcpp::no_init(a.n + 1);
  nsbm::Context context = nsbm::glue::make_context(control);
  if (!nsbm::union_starts(a, b, start.begin(), context)) return R_NilValue;
  Rcpp::IntegerVector row(nsbm::glue::allocate(INTSXP, start[a.n]));
  Rcpp::NumericVector weight(nsbm::glue::allocate(REALSXP, start[a.n]));
  nsbm::fill_union(a, b, larger, start.begin(), row.begin(), weight.begin(),
                   context);
  return Rcpp::List::create(Rcpp::Named("p") = start, Rcpp::Named("i") = row,
                            Rcpp::Named("x") = weight);
}

// [[Rcpp::export(rng = false)]]
double cpp_mutual_weight(const Rcpp::S4& adjacency) {
  return nsbm::mutual_weight(nsbm::glue::sparse_view(adjacency),
                             nsbm::OriginOptions().sampled_ties);
}

// Positions count from 1. One outside the matrix gives NA.
// [[Rcpp::export(rng = false)]]
Rcpp::LogicalVector cpp_is_tied(const Rcpp::S4& adjacency,
                                const Rcpp::IntegerVector& from,
                                const Rcpp::IntegerVector& to) {
  const nsbm::SparseView a = nsbm::glue::sparse_view(adjacency);
  const auto is_tied = [&](int i, int j) -> int {
    if (std::min(i, j) < 1 || std::max(i, j) > a.n) return NA_LOGICAL;
    return std::binary_search(a.row + a.start[j - 1], a.row + a.start[j],
                              i - 1);
  };
  if (from.size() != to.size()) Rcpp::stop("Positions must come in pairs.");
  Rcpp::LogicalVector tied(from.size());
  std::transform(from.begin(), from.end(), to.begin(), tied.begin(), is_tied);
  return tied;
}
