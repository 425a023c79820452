#include <RcppEigen.h>

#include "core/cluster/kmeans.h"
#include "core/cluster/spanning_tree.h"
#include "glue.h"

namespace {

// R's labels from 1, or NULL if the points could not be split.
SEXP as_labels(bool split, Rcpp::IntegerVector& labels) {
  if (!split) return R_NilValue;
  for (int& label : labels) ++label;
  return labels;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
SEXP cpp_kmeans(const Rcpp::NumericMatrix& points, int K, bool rough,
                double seed, const Rcpp::List& control) {
  Rcpp::IntegerVector labels = Rcpp::no_init(points.nrow());
  nsbm::Context context = nsbm::glue::make_context(control);
  return as_labels(
      nsbm::kmeans(nsbm::glue::input_view(points), K,
                   rough ? nsbm::rough_kmeans() : nsbm::KmeansOptions(),
                   nsbm::glue::as_seed(seed), labels.begin(), context),
      labels);
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_cut_spanning_tree(const Rcpp::NumericMatrix& points, int K,
                           const Rcpp::List& control) {
  Rcpp::IntegerVector labels = Rcpp::no_init(points.nrow());
  nsbm::Context context = nsbm::glue::make_context(control);
  return as_labels(nsbm::cut_spanning_tree(nsbm::glue::input_view(points), K,
                                           labels.begin(), context),
                   labels);
}
