#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <utility>
#include <vector>

#include "core/bp/run.h"
#include "glue.h"
#include "propagate_input.h"
#include "propagate_result.h"
#include "slot.h"

namespace {

using nsbm::glue::filled;
using nsbm::glue::Network;
using Graph = std::shared_ptr<const nsbm::PairGraph>;

// The pairs of a wave keep their graph alive.
struct Pairs {
  Pairs(Graph own, const nsbm::Names& names, const nsbm::TieWeights& weights,
        std::size_t levels, nsbm::Context& context)
      : graph(std::move(own)),
        weighted(*graph, names, weights, levels, context) {}

  Graph graph;
  nsbm::WeightedPairs weighted;
};

// For each wave.
using AllPairs = std::vector<std::shared_ptr<const Pairs>>;

// At their mean weights.
AllPairs mean_pairs(const std::vector<Network>& networks,
                    const std::vector<Graph>& graphs, std::size_t levels,
                    nsbm::Context& context) {
  AllPairs pairs;
  for (const Network& own : networks) {
    pairs.push_back(filled<Pairs>(*own.pairs, graphs[pairs.size()], own.names,
                                  own.weights, levels, context));
  }
  return pairs;
}

// Once it is drawn which names are direct.
AllPairs drawn_pairs(const std::vector<Network>& networks,
                     const std::vector<Graph>& graphs, std::size_t levels,
                     std::uint64_t seed, double turn, nsbm::Context& context) {
  AllPairs pairs;
  for (const Network& own : networks) {
    const std::size_t w = pairs.size();
    const auto draw = [&](const double* expected) {
      return nsbm::draw_direct(*graphs[w], own.names, expected, own.direct,
                               seed + w, turn);
    };
    pairs.push_back(std::make_shared<Pairs>(
        graphs[w], own.names,
        nsbm::TieWeights{draw(own.weights.first).data(),
                         draw(own.weights.second).data()},
        levels, context));
  }
  return pairs;
}

nsbm::DenseView<const int> read_presence(const Rcpp::LogicalMatrix& present) {
  return {LOGICAL(present), present.nrow(), present.ncol()};
}

}  // namespace

// A run from each of `starts`. propagate() in R describes the arguments.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_propagate(const Rcpp::List& network, const Rcpp::List& slots,
                         const Rcpp::List& starts, const Rcpp::List& settings,
                         double seed, const Rcpp::List& control) {
  const std::vector<Network> networks =
      nsbm::glue::read_networks(network["waves"], slots);
  const nsbm::DenseView<const int> present = read_presence(network["present"]);
  const int* known = nsbm::glue::optional_integers(settings["known_cells"]);
  const auto nodes = static_cast<int>(networks.back().after().nodes);
  const bool direct = settings["direct"];
  nsbm::PropagationOptions options;
  options.tolerance = settings["tolerance"];
  options.portable = settings["portable"];
  const auto count = static_cast<int>(starts.size());
  std::vector<std::vector<nsbm::Start>> first(count);
  std::vector<const double*> transitions;
  std::vector<int> most_sweeps;
  std::deque<nsbm::glue::Result> results;
  for (int run = 0; run < count; ++run) {
    const Rcpp::List start = starts[run];
    for (const Network& own : networks)
      first[run].push_back(nsbm::glue::read_start(start, own, nodes, settings));
    transitions.push_back(
        nsbm::glue::optional_numbers(start, "transitions", 0));
    most_sweeps.push_back(start["max_sweeps"]);
    results.emplace_back(networks, present, start["K"], settings);
  }
  {
    const std::uint64_t bits = nsbm::glue::as_seed(seed);
    nsbm::Context context = nsbm::glue::make_context(control);
    std::vector<Graph> graphs;
    graphs.reserve(networks.size());
    for (const Network& own : networks)
      graphs.push_back(filled<nsbm::PairGraph>(*own.graph, own.ties, context));
    const auto finish = [&](std::size_t number, const AllPairs& pairs) {
      nsbm::Run run(results[number].communities(), options, context);
      for (std::size_t w = 0; w < networks.size(); ++w) {
        run.add(networks[w].survey, pairs[w]->weighted, first[number][w],
                networks[w].wave);
      }
      run.join(present, known, transitions[number]);
      results[number].fill(run, most_sweeps[number], bits + 1 + number);
    };
    const std::size_t levels = options.weight_levels;
    if (!direct) {
      const auto pairs = mean_pairs(networks, graphs, levels, context);
      context.for_each(count, [&](std::size_t run) { finish(run, pairs); });
    } else {
      context.for_each(count, [&](std::size_t run) {
        finish(run, drawn_pairs(networks, graphs, levels, bits,
                                static_cast<double>(run) / count, context));
      });
    }
  }
  Rcpp::List runs(count);
  for (int run = 0; run < count; ++run) runs[run] = results[run].finish();
  return runs;
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_new_slot() {
  return Rcpp::XPtr<nsbm::glue::Slot>(new nsbm::glue::Slot());
}

// Frees what the slot holds, and returns whether it held anything.
// [[Rcpp::export(rng = false)]]
bool cpp_empty_slot(SEXP slot) {
  return std::exchange(*nsbm::glue::read_slot(slot), nullptr) != nullptr;
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_lambda_grid() {
  std::vector<double> grid(nsbm::kLanes);
  for (int m = 0; m < nsbm::kLanes; ++m) grid[m] = nsbm::kLambda[m];
  return grid;
}
