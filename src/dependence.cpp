#include <cstddef>
#include <vector>

#include "core/dependence/tie_origins.h"
#include "glue.h"

// `fresh` has a positive value for each tie, and `kept` a flag or nothing. For
// each of the `scales` of `fresh`, the result has the `shares` of the new names
// that were copied in either way, and for `each_tie` the chance of that.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_tie_origins(const Rcpp::S4& adjacency,
                           const Rcpp::NumericVector& fresh,
                           const std::vector<double>& scales,
                           const Rcpp::LogicalVector& kept, bool each_tie,
                           const Rcpp::List& control) {
  using Rcpp::Named;
  Rcpp::List result(static_cast<int>(scales.size()));
  std::vector<nsbm::TieChances> chances;
  std::vector<double*> shares;
  for (auto&& one : result) {
    Rcpp::NumericVector returned(each_tie ? fresh.size() : 0);
    Rcpp::NumericVector closure(returned.size());
    auto means = Rcpp::NumericVector::create(Named("returned") = 0,
                                             Named("closure") = 0);
    one =
        Rcpp::List::create(Named("returned") = returned,
                           Named("closure") = closure, Named("shares") = means);
    chances.push_back({returned.begin(), closure.begin()});
    shares.push_back(means.begin());
  }
  const nsbm::SparseView ties = nsbm::glue::sparse_view(adjacency);
  nsbm::Context context = nsbm::glue::make_context(control);
  const nsbm::PairGraph graph(ties, context);
  const nsbm::TieOrigins origins(graph, REAL(fresh),
                                 kept.size() > 0 ? LOGICAL(kept) : nullptr,
                                 ties.ties(), scales, {}, context);
  if (each_tie) origins.explain(chances);
  for (std::size_t s = 0; s < scales.size(); ++s) {
    shares[s][0] = origins.shares(s).returned;
    shares[s][1] = origins.shares(s).closure;
  }
  return result;
}

// For each pair of positions, counted from 1: the friends that they share
// through 0, 1 and 2 mutual pairs.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_shared_friends(const Rcpp::S4& adjacency,
                                       const Rcpp::IntegerVector& from,
                                       const Rcpp::IntegerVector& to,
                                       const Rcpp::List& control) {
  constexpr std::size_t kChunk = 1024;
  Rcpp::NumericMatrix result(static_cast<int>(from.size()), 3);
  const nsbm::DenseView<double> counts = nsbm::glue::output_view(result);
  const int* one = INTEGER(from);
  const int* other = INTEGER(to);
  const nsbm::OriginOptions options;
  nsbm::Context context = nsbm::glue::make_context(control);
  const nsbm::PairGraph graph(nsbm::glue::sparse_view(adjacency), context);
  context.for_chunks(counts.rows, kChunk, [&](auto begin, auto stop) {
    for (std::size_t pair = begin; pair < stop; ++pair) {
      const nsbm::SharedFriends shared = nsbm::shared_friends(
          graph, one[pair] - 1, other[pair] - 1, options.most_scanned);
      for (int m = 0; m < counts.cols; ++m) counts(pair, m) = shared[m];
    }
  });
  return result;
}
