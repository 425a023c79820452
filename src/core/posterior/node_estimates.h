// Posterior summaries of each node's lambda and total, given B.
#ifndef NSBM_CORE_POSTERIOR_NODE_ESTIMATES_H_
#define NSBM_CORE_POSTERIOR_NODE_ESTIMATES_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "core/base/context.h"
#include "core/base/doubles.h"
#include "core/base/log_product.h"
#include "core/posterior/activity.h"
#include "core/posterior/lambda_posterior.h"

namespace nsbm {

inline constexpr std::size_t kNodeChunk = 256;

// A flat prior over the activities that the `sample` of rows makes likely.
inline ActivityPrior flat_activity(const SenderCounts& senders,
                                   const PreferenceModel& model, bool is_theta,
                                   const std::vector<int>& sample) {
  const std::size_t lattice = model.activity.lattice;
  const double margin = model.activity.margin;
  const auto points = static_cast<double>(lattice);
  LambdaPosterior posterior(senders, model);
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (const int row : sample) {
    posterior.find(row);
    double value = std::log(posterior.sent() + margin);
    for (const auto& point : posterior.points()) {
      if (is_theta) value -= point.chance * point.log_reach;
    }
    low = std::min(low, value - margin);
    high = std::max(high, value + margin);
  }
  return {is_theta, low, (high - low) / (points - 1),
          std::vector<double>(lattice, 1 / points)};
}

// One step of EM for a mixing distribution (Laird 1978). With L_ih the
// likelihood of activity h for sender i, of n senders and H activities,
//
//   w_h <- (sum_i w_h L_ih / sum_g w_g L_ig + 1 / H) / (n + 1).
//
// The one more sender, spread evenly, keeps every activity possible.
inline void improve_activity(const std::vector<double>& likelihood,
                             ActivityPrior& prior) {
  const std::size_t size = prior.weight.size();
  const auto rows =
      static_cast<double>(likelihood.size()) / static_cast<double>(size);
  std::vector<double> responsibility(size);
  LogProduct evidence;
  run_vectorised(false, [&]() NSBM_INLINE {
    for (std::size_t first = 0; first < likelihood.size(); first += size) {
      const double* row = &likelihood[first];
      const double total = dot_of(row, prior.weight.data(), size) + 1e-30;
      add_multiple(responsibility.data(), 1 / total, row, size);
      evidence.multiply(static_cast<float>(total));
    }
  });
  prior.log_likelihood = evidence.value();
  for (std::size_t h = 0; h < size; ++h) {
    prior.weight[h] =
        (prior.weight[h] * responsibility[h] + 1 / static_cast<double>(size)) /
        (rows + 1);
  }
}

inline ActivityPrior learn_activity(const SenderCounts& senders,
                                    const PreferenceModel& model, bool is_theta,
                                    const std::vector<int>& sample,
                                    Context& context) {
  ActivityPrior prior = flat_activity(senders, model, is_theta, sample);
  const std::size_t size = prior.weight.size();
  std::vector<double> likelihood(sample.size() * size);
  ActivityLikelihood node(senders, model, prior);
  for (std::size_t i = 0; i < sample.size(); ++i) {
    if (i % kNodeChunk == 0) context.poll();
    node.tabulate(sample[i], &likelihood[i * size]);
  }
  for (int step = 0; step < model.activity.em_steps; ++step)
    improve_activity(likelihood, prior);
  return prior;
}

// The likelier of the two kinds of prior, from evenly spaced senders.
inline ActivityPrior choose_activity(const SenderCounts& senders,
                                     const PreferenceModel& model,
                                     Context& context) {
  const std::vector<int> rows = rows_by_label(senders);
  const std::size_t stride =
      count_chunks(rows.size(), model.activity.most_senders);
  std::vector<int> sample;
  for (const int row : rows) {
    if (row % stride == 0) sample.push_back(row);
  }
  std::array<ActivityPrior, 2> priors;
  context.for_each(priors.size(), [&](std::size_t kind) {
    priors[kind] = learn_activity(senders, model, kind == 0, sample, context);
  });
  return priors[priors[1].log_likelihood > priors[0].log_likelihood ? 1 : 0];
}

// Fills a row of `out` for each sender that is flagged as `wanted`, in the
// order of NodeEstimate's fields.
inline void estimate_nodes(const SenderCounts& senders,
                           const PreferenceModel& model,
                           const ActivityPrior& prior, const int* wanted,
                           DenseView<double> out, Context& context) {
  std::vector<int> rows = rows_by_label(senders);
  const auto unwanted = [wanted](int i) { return wanted[i] == 0; };
  rows.erase(std::remove_if(rows.begin(), rows.end(), unwanted), rows.end());
  context.for_chunks(rows.size(), kNodeChunk, [&](auto begin, auto end) {
    ActivityLikelihood node(senders, model, prior);
    std::for_each(rows.data() + begin, rows.data() + end, [&](int i) {
      const NodeEstimate found = node.estimate(i);
      out(i, 0) = found.lambda;
      out(i, 1) = found.lambda_variance;
      out(i, 2) = found.total;
      out(i, 3) = found.outside;
    });
  });
}

// Fills each row of `out` with the quantiles of lambda that leave `tail` on
// either side, and the mean and variance of the logarithm of the reach.
inline void spread_of_nodes(const SenderCounts& senders,
                            const PreferenceModel& model, double tail,
                            DenseView<double> out, Context& context) {
  const std::vector<int> rows = rows_by_label(senders);
  context.for_chunks(rows.size(), kNodeChunk, [&](auto begin, auto end) {
    LambdaPosterior posterior(senders, model);
    std::for_each(rows.data() + begin, rows.data() + end, [&](int i) {
      posterior.find(i);
      out(i, 0) = posterior.quantile(tail);
      out(i, 1) = posterior.quantile(1 - tail);
      for (const auto& point : posterior.points())
        out(i, 2) += point.chance * point.log_reach;
      for (const auto& point : posterior.points()) {
        const double gap = point.log_reach - out(i, 2);
        out(i, 3) += point.chance * gap * gap;
      }
    });
  });
}

}  // namespace nsbm

#endif  // NSBM_CORE_POSTERIOR_NODE_ESTIMATES_H_
