#include "core/search/circles.h"

#include <algorithm>
#include <cstddef>
#include <vector>

#include "glue.h"

// The likeliest circles of several runs, with labels from 1. CircleSearch
// describes `ties` and `total`.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_find_circles(const Rcpp::S4& ties,
                                  const Rcpp::LogicalVector& responded,
                                  double total, double seed,
                                  const Rcpp::List& control) {
  const nsbm::SparseView view = nsbm::glue::sparse_view(ties);
  nsbm::Headcounts nodes;
  for (const int answer : responded) nodes.push_back({1, answer ? 1.0 : 0.0});
  const nsbm::GroupSearchOptions moves;
  const nsbm::CircleOptions options;
  std::vector<nsbm::Circles> runs(options.runs(total));
  {
    nsbm::Context context = nsbm::glue::make_context(control);
    const nsbm::LinkGraph graph(view, nsbm::Labels(view.n).data(), context);
    const nsbm::CircleSearch search(graph, nodes, total);
    context.for_each(runs.size(), [&](std::size_t run) {
      nsbm::SearchState state{
          moves, nsbm::Random(nsbm::glue::as_seed(seed), run), context};
      runs[run] = search.run(options, state);
    });
  }
  nsbm::Circles& best = *std::max_element(
      runs.begin(), runs.end(), [](const auto& one, const auto& other) {
        return one.log_likelihood < other.log_likelihood;
      });
  for (int& label : best.labels) ++label;
  return best.labels;
}
