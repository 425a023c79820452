#include <RcppArmadillo.h>

// Armadillo must come first.
#include "core/moments/moments.h"
#include "glue.h"

namespace {

Rcpp::NumericMatrix missing_matrix(int rows, int cols) {
  Rcpp::NumericMatrix matrix = Rcpp::no_init(rows, cols);
  std::fill(matrix.begin(), matrix.end(), NA_REAL);
  return matrix;
}

nsbm::MomentOptions moment_options(const Rcpp::List& options) {
  const Rcpp::RObject floor = options["floor"];
  return {Rcpp::as<std::string>(options["smoothing"]) == "add_one",
          floor.isNULL() ? 0 : Rcpp::as<double>(floor),
          Rcpp::as<std::string>(options["support"]) == "all",
          Rcpp::as<double>(options["lambda_min"])};
}

}  // namespace

// `sizes` has one row for one class, and `exposure` has no rows if every pair
// was observed.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_moments(const Rcpp::NumericMatrix& sums,
                       const Rcpp::NumericMatrix& sizes,
                       const Rcpp::NumericMatrix& exposure,
                       const Rcpp::IntegerVector& labels,
                       const Rcpp::LogicalVector& responded,
                       const Rcpp::List& options, const Rcpp::List& control) {
  const int n = sums.nrow();
  const int k = sums.ncol();
  Rcpp::NumericMatrix b = missing_matrix(k, k);
  Rcpp::NumericMatrix rates = missing_matrix(n, k);
  Rcpp::NumericVector theta(n, NA_REAL);
  Rcpp::NumericVector lambda(n, NA_REAL);
  Rcpp::IntegerVector status(k);
  Rcpp::LogicalVector inside_ties(k);
  nsbm::MomentData data{nsbm::glue::input_view(sums),
                        nsbm::glue::input_view(sizes),
                        {},
                        INTEGER(labels),
                        LOGICAL(responded)};
  if (exposure.nrow() > 0) data.exposure = nsbm::glue::input_view(exposure);

  nsbm::Context context = nsbm::glue::make_context(control);
  const auto reports = nsbm::estimate_moments(
      data, moment_options(options),
      {nsbm::glue::output_view(b), nsbm::glue::output_view(rates),
       theta.begin(), lambda.begin()},
      context);
  double counts = 0;
  double floored = 0;
  for (int l = 0; l < k; ++l) {
    status[l] = static_cast<int>(reports[l].status);
    inside_ties[l] = static_cast<int>(reports[l].inside_ties);
    counts += reports[l].counts;
    floored += reports[l].floored;
  }
  return Rcpp::List::create(
      Rcpp::Named("B") = b, Rcpp::Named("theta") = theta,
      Rcpp::Named("lambda") = lambda, Rcpp::Named("rates") = rates,
      Rcpp::Named("status") = status, Rcpp::Named("inside_ties") = inside_ties,
      Rcpp::Named("floored") = counts > 0 ? floored / counts : 1);
}
