#include "core/search/circles.h"

#include <algorithm>
#include <cstddef>
#include <vector>

#include "glue.h"

// The likeliest circles of several runs, with labels from 1. `likes` and
// `dislikes` are those of a SignedGraph, and `totals` their SignedTotals.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_find_circles(const Rcpp::S4& likes,
                                  const Rcpp::S4& dislikes,
                                  const Rcpp::LogicalVector& responded,
                                  const Rcpp::NumericVector& totals,
                                  double seed, const Rcpp::List& control) {
  const nsbm::SparseView liked = nsbm::glue::sparse_view(likes);
  const nsbm::SparseView disliked = nsbm::glue::sparse_view(dislikes);
  const nsbm::SignedTotals total{totals[0], totals[1]};
  nsbm::Headcounts nodes;
  for (const int answer : responded) nodes.push_back({1, answer ? 1.0 : 0.0});
  const nsbm::GroupSearchOptions moves;
  const nsbm::CircleOptions options;
  std::vector<nsbm::Circles> runs(options.runs(total.likes));
  {
    nsbm::Context context = nsbm::glue::make_context(control);
    const nsbm::SignedGraph graph{{liked, context}, {disliked, context}};
    const nsbm::CircleSearch search(graph, nodes, total, options);
    context.for_each(runs.size(), [&](std::size_t run) {
      nsbm::SearchState state{
          moves, nsbm::Random(nsbm::glue::as_seed(seed), run), context};
      runs[run] = search.run(state);
    });
  }
  nsbm::Circles& best = *std::max_element(
      runs.begin(), runs.end(), [](const auto& one, const auto& other) {
        return one.log_likelihood < other.log_likelihood;
      });
  for (int& label : best.labels) ++label;
  return best.labels;
}
