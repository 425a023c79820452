#include "core/graph/block_sums.h"

#include "glue.h"

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_block_sums(const Rcpp::S4& matrix,
                                   const Rcpp::IntegerVector& labels, int k,
                                   const Rcpp::NumericVector& scale,
                                   const Rcpp::List& control) {
  const nsbm::SparseView a = nsbm::glue::sparse_view(matrix);
  Rcpp::NumericMatrix sums(a.n, k);
  nsbm::Context context = nsbm::glue::make_context(control);
  nsbm::add_block_sums(a, INTEGER(labels),
                       scale.size() == 0 ? nullptr : REAL(scale),
                       nsbm::glue::output_view(sums), context);
  return sums;
}

// Of the `chances`, and of their squares.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_expected_totals(const Rcpp::S4& matrix,
                               const Rcpp::NumericMatrix& chances,
                               const Rcpp::List& control) {
  const nsbm::SparseView a = nsbm::glue::sparse_view(matrix);
  const auto p = nsbm::glue::input_view(chances);
  Rcpp::NumericMatrix plain(p.cols, p.cols);
  Rcpp::NumericMatrix squared(p.cols, p.cols);
  {
    const nsbm::DenseView<double> totals[] = {nsbm::glue::output_view(plain),
                                              nsbm::glue::output_view(squared)};
    nsbm::Context context = nsbm::glue::make_context(control);
    context.for_each(2, [&](std::size_t task) {
      nsbm::add_expected_totals(a, p, task == 1, totals[task], context);
    });
  }
  return Rcpp::List::create(Rcpp::Named("plain") = plain,
                            Rcpp::Named("squared") = squared);
}

// [[Rcpp::export(rng = false)]]
int cpp_weight_family(const Rcpp::S4& matrix) {
  return static_cast<int>(nsbm::weight_family(nsbm::glue::sparse_view(matrix)));
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_community_totals(const Rcpp::NumericVector& values,
                                         const Rcpp::IntegerVector& labels,
                                         int k) {
  Rcpp::NumericVector totals(k);
  nsbm::add_community_totals(REAL(values), INTEGER(labels), labels.size(),
                             totals.begin());
  return totals;
}
