#include "core/bp/pair_propagation.h"

#include <cstddef>
#include <vector>

#include "core/bp/pair_levels.h"
#include "glue.h"

namespace {

// `start` is an integer vector of labels, or a matrix of probabilities.
nsbm::PairStart pair_start(SEXP start, int n, const Rcpp::List& settings) {
  const bool labelled = TYPEOF(start) == INTSXP;
  SEXP known = settings["known"];
  return {{labelled ? nullptr : REAL(start), n, Rcpp::as<int>(settings["K"])},
          labelled ? INTEGER(start) : nullptr,
          Rcpp::as<double>(settings["doubt"]),
          Rf_isNull(known) ? nullptr : INTEGER(known)};
}

}  // namespace

// A run from each of `starts`. propagate_pairs() in R has the `settings`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_propagate_pairs(const Rcpp::S4& working,
                               const Rcpp::List& starts,
                               const Rcpp::List& settings, double seed,
                               const Rcpp::List& control) {
  const nsbm::SparseView ties = nsbm::glue::sparse_view(working);
  const auto count = static_cast<int>(starts.size());
  const bool draw = settings["draw"];
  Rcpp::List memberships(count);
  Rcpp::List labels(count);
  std::vector<nsbm::PairStart> first;
  std::vector<nsbm::DenseView<double>> last;
  std::vector<int*> last_labels;
  for (int run = 0; run < count; ++run) {
    first.push_back(pair_start(starts[run], ties.n, settings));
    Rcpp::NumericMatrix membership =
        Rcpp::no_init(ties.n, first.back().membership.cols);
    memberships[run] = membership;
    labels[run] = Rcpp::IntegerVector(ties.n);
    last.push_back(nsbm::glue::output_view(membership));
    last_labels.push_back(INTEGER(labels[run]));
  }
  nsbm::PairOptions options;
  options.max_sweeps = settings["max_sweeps"];
  options.tolerance = settings["tolerance"];
  std::vector<nsbm::PairRun> runs(count);
  {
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
          first[run], last[run], last_labels[run], options, context);
    });
  }
  Rcpp::List result(count);
  for (int run = 0; run < count; ++run) {
    result[run] =
        Rcpp::List::create(Rcpp::Named("membership") = memberships[run],
                           Rcpp::Named("labels") = labels[run],
                           Rcpp::Named("evidence") = runs[run].evidence,
                           Rcpp::Named("change") = runs[run].change,
                           Rcpp::Named("converged") = runs[run].converged,
                           Rcpp::Named("sweeps") = runs[run].sweeps);
  }
  return result;
}
