#include <cstddef>
#include <cstdint>
#include <deque>
#include <vector>

#include "core/bp/run.h"
#include "glue.h"
#include "propagate_input.h"
#include "propagate_result.h"

namespace {

using nsbm::glue::Network;

// The pairs of each wave, at their mean weights.
std::deque<nsbm::WeightedPairs> mean_pairs(
    const std::vector<Network>& networks,
    const std::deque<nsbm::PairGraph>& graphs, std::size_t levels,
    nsbm::Context& context) {
  std::deque<nsbm::WeightedPairs> pairs;
  for (const Network& own : networks)
    pairs.emplace_back(graphs[pairs.size()], own.names, own.weights, levels,
                       context);
  return pairs;
}

// The same, once it is drawn which names are `direct`.
std::deque<nsbm::WeightedPairs> drawn_pairs(
    const std::vector<Network>& networks,
    const std::deque<nsbm::PairGraph>& graphs, std::size_t levels,
    const double* direct, std::uint64_t seed, double turn,
    nsbm::Context& context) {
  std::deque<nsbm::WeightedPairs> pairs;
  for (const Network& own : networks) {
    const std::size_t w = pairs.size();
    const auto draw = [&](const double* expected) {
      return nsbm::draw_direct(graphs[w], own.names, expected,
                               direct + own.before.names, seed + w, turn);
    };
    pairs.emplace_back(graphs[w], own.names,
                       nsbm::TieWeights{draw(own.weights.first).data(),
                                        draw(own.weights.second).data()},
                       levels, context);
  }
  return pairs;
}

nsbm::DenseView<const int> read_presence(const Rcpp::List& network) {
  if (!network.containsElementNamed("present")) return {};
  const Rcpp::LogicalMatrix present = network["present"];
  return {LOGICAL(present), present.nrow(), present.ncol()};
}

}  // namespace

// A run from each of `starts`. propagate() in R describes the arguments.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_propagate(const Rcpp::List& network, const Rcpp::List& starts,
                         const Rcpp::List& settings, double seed,
                         const Rcpp::List& control) {
  const std::vector<Network> networks = nsbm::glue::read_networks(network);
  const nsbm::DenseView<const int> present = read_presence(network);
  const int* known = nsbm::glue::optional_integers(settings["known_cells"]);
  const auto nodes = static_cast<int>(networks.back().after().nodes);
  const int K = settings["K"];
  SEXP direct = settings["direct"];
  const double* chance = Rf_isNull(direct) ? nullptr : REAL(direct);
  nsbm::PropagationOptions options;
  options.max_sweeps = settings["max_sweeps"];
  options.tolerance = settings["tolerance"];
  options.portable = settings["portable"];
  const auto count = static_cast<int>(starts.size());
  std::vector<std::vector<nsbm::Start>> first(count);
  std::vector<const double*> transitions;
  std::deque<nsbm::glue::Result> results;
  for (int run = 0; run < count; ++run) {
    const Rcpp::List start = starts[run];
    for (const Network& own : networks)
      first[run].push_back(nsbm::glue::read_start(start, own, nodes, settings));
    transitions.push_back(
        nsbm::glue::optional_numbers(start, "transitions", 0));
    results.emplace_back(networks, present, settings);
  }
  {
    const std::uint64_t bits = nsbm::glue::as_seed(seed);
    nsbm::Context context = nsbm::glue::make_context(control);
    std::deque<nsbm::PairGraph> graphs;
    for (const Network& own : networks) graphs.emplace_back(own.ties, context);
    const auto finish = [&](std::size_t number, const auto& pairs) {
      nsbm::Run run(K, options, context);
      for (std::size_t w = 0; w < networks.size(); ++w) {
        run.add(networks[w].survey, pairs[w], first[number][w],
                networks[w].wave);
      }
      if (present.data != nullptr)
        run.join(present, known, transitions[number]);
      results[number].fill(run, bits + 1 + number);
    };
    const std::size_t levels = options.weight_levels;
    if (chance == nullptr) {
      const auto pairs = mean_pairs(networks, graphs, levels, context);
      context.for_each(count, [&](std::size_t run) { finish(run, pairs); });
    } else {
      context.for_each(count, [&](std::size_t run) {
        finish(run, drawn_pairs(networks, graphs, levels, chance, bits,
                                static_cast<double>(run) / count, context));
      });
    }
  }
  Rcpp::List runs(count);
  for (int run = 0; run < count; ++run) runs[run] = results[run].finish();
  return runs;
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_lambda_grid() {
  std::vector<double> grid(nsbm::kLanes);
  for (int m = 0; m < nsbm::kLanes; ++m) grid[m] = nsbm::kLambda[m];
  return grid;
}
