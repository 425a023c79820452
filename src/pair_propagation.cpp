#include "core/bp/pair_propagation.h"

#include <cstddef>
#include <vector>

#include "core/bp/pair_levels.h"
#include "glue.h"

// A run from each of `starts`, which are n x K probabilities. If `draw`, each
// run also draws which names were fresh.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_propagate_pairs(const Rcpp::S4& working,
                               const Rcpp::List& starts, int max_sweeps,
                               double tolerance, bool draw, double seed,
                               const Rcpp::List& control) {
  const auto count = static_cast<int>(starts.size());
  Rcpp::List memberships(count);
  std::vector<nsbm::DenseView<const double>> first;
  std::vector<nsbm::DenseView<double>> last;
  for (int run = 0; run < count; ++run) {
    const Rcpp::NumericMatrix start = starts[run];
    Rcpp::NumericMatrix membership(start.nrow(), start.ncol());
    memberships[run] = membership;
    first.push_back(nsbm::glue::input_view(start));
    last.push_back(nsbm::glue::output_view(membership));
  }
  nsbm::PairOptions options;
  options.max_sweeps = max_sweeps;
  options.tolerance = tolerance;
  std::vector<nsbm::PairRun> runs(count);
  {
    const nsbm::SparseView ties = nsbm::glue::sparse_view(working);
    nsbm::Context context = nsbm::glue::make_context(control);
    const nsbm::PairGraph graph(ties, context);
    const nsbm::PairLevels levels =
        nsbm::expected_levels(graph, ties.weight, options, context);
    context.for_each(runs.size(), [&](std::size_t run) {
      runs[run] = nsbm::propagate_pairs(
          graph,
          draw ? nsbm::drawn_levels(graph, levels, options,
                                    nsbm::glue::as_seed(seed),
                                    static_cast<int>(run), count)
               : levels,
          first[run], last[run], options, context);
    });
  }
  Rcpp::List result(count);
  for (int run = 0; run < count; ++run) {
    result[run] =
        Rcpp::List::create(Rcpp::Named("membership") = memberships[run],
                           Rcpp::Named("evidence") = runs[run].evidence,
                           Rcpp::Named("converged") = runs[run].converged,
                           Rcpp::Named("sweeps") = runs[run].sweeps);
  }
  return result;
}
