#include <algorithm>
#include <cstddef>
#include <functional>
#include <vector>

#include "core/posterior/effect_scores.h"
#include "glue.h"

// `group` is one of lambda_groups() in R. Senders are summed in a fixed number
// of parts, so that the result does not depend on the threads.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_effect_scores(const Rcpp::List& group,
                             const std::vector<double>& log_b,
                             const std::vector<double>& shared,
                             const std::vector<double>& grid,
                             const std::vector<double>& log_prior,
                             const Rcpp::List& control) {
  constexpr std::size_t kParts = 8;
  constexpr std::size_t kLeastPart = 256;
  const Rcpp::NumericMatrix counts = group["counts"];
  const Rcpp::NumericMatrix exposure = group["exposure"];
  const Rcpp::NumericMatrix columns = group["columns"];
  const nsbm::EffectModel model{nsbm::glue::input_view(counts),
                                nsbm::glue::input_view(exposure),
                                nsbm::glue::input_view(columns),
                                log_b,
                                shared,
                                grid,
                                log_prior};
  const std::size_t n = counts.nrow();
  const auto parameters = static_cast<int>(model.parameters());
  Rcpp::NumericMatrix scores(counts.nrow(), parameters);
  Rcpp::NumericMatrix information(parameters, parameters);
  Rcpp::NumericVector residuals(counts.nrow());
  const nsbm::DenseView<double> rows = nsbm::glue::output_view(scores);
  double* residual = residuals.begin();
  const std::size_t part = std::max(nsbm::count_chunks(n, kParts), kLeastPart);
  std::vector<nsbm::EffectScorer> scorers(nsbm::count_chunks(n, part),
                                          nsbm::EffectScorer(model));
  {
    nsbm::Context context = nsbm::glue::make_context(control);
    context.for_chunks(n, part, [&](std::size_t begin, std::size_t stop) {
      for (std::size_t i = begin; i < stop; ++i) {
        if (i % kLeastPart == 0) context.poll();
        residual[i] = scorers[begin / part].add(i, rows);
      }
    });
  }
  double value = 0;
  for (const nsbm::EffectScorer& scorer : scorers) {
    value += scorer.value;
    std::transform(scorer.information.begin(), scorer.information.end(),
                   information.begin(), information.begin(), std::plus<>());
  }
  using Rcpp::Named;
  return Rcpp::List::create(Named("value") = value, Named("scores") = scores,
                            Named("information") = information,
                            Named("residuals") = residuals);
}
