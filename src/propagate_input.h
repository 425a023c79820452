// Reads R's networks and starts for a run of propagation. Whatever is given for
// each node, layer or relation in a start has those of all waves end to end.
#ifndef NSBM_PROPAGATE_INPUT_H_
#define NSBM_PROPAGATE_INPUT_H_

#include <algorithm>
#include <cstddef>
#include <vector>

#include "core/bp/run.h"
#include "glue.h"
#include "slot.h"

namespace nsbm::glue {

inline const int* optional_integers(SEXP values) {
  return Rf_isNull(values) ? nullptr : INTEGER(values);
}

inline Layer read_layer(const Rcpp::List& layer) {
  Homophily ratios;
  if (!Rf_isNull(layer["homophily"])) {
    const Rcpp::List homophily = layer["homophily"];
    ratios = {strata_view(homophily), INTEGER(homophily["stratum"]),
              REAL(homophily["scale"]), REAL(layer["self_ratios"])};
  }
  return {REAL(layer["popularity"]), optional_view(layer["hidden_senders"]),
          optional_view(layer["hidden_targets"]), ratios};
}

inline Survey read_survey(const Rcpp::List& network) {
  Survey survey;
  const Rcpp::List relations = network["relations"];
  for (const Rcpp::List relation : relations) {
    const Rcpp::List layers = relation["layers"];
    survey.relations.push_back({survey.layers.size(),
                                static_cast<std::size_t>(layers.size()),
                                relation["distinct"]});
    for (const Rcpp::List layer : layers)
      survey.layers.push_back(read_layer(layer));
  }
  SEXP shares = network["log_shares"];
  if (!Rf_isNull(shares)) survey.log_shares = input_view(shares);
  return survey;
}

inline Wave read_wave(const Rcpp::List& network) {
  Wave wave;
  wave.time = Rcpp::as<int>(network["time"]) - 1;
  wave.person = INTEGER(network["person"]);
  if (Rf_isNull(network["old_ties"])) return wave;
  const Rcpp::List old = network["old_ties"];
  wave.old_ties = {static_cast<std::size_t>(Rf_xlength(old["one"])),
                   INTEGER(old["one"]),
                   INTEGER(old["other"]),
                   INTEGER(old["relation"]),
                   LOGICAL(old["kept"]),
                   REAL(old["weight"])};
  return wave;
}

struct Counts {
  std::size_t nodes = 0, layers = 0, relations = 0;
};

// The network of one wave, and what the waves `before` it hold.
struct Network {
  Network(const Rcpp::List& given, const Rcpp::List& slots,
          const Counts& earlier)
      : ties(sparse_view(given["adjacency"])),
        survey(read_survey(given)),
        weights{REAL(given["first"]), REAL(given["second"])},
        wave(read_wave(given)),
        before(earlier),
        graph(read_slot(slots["graph"])),
        pairs(read_slot(slots["pairs"])) {
    const Rcpp::List order = given["order"];
    names = {static_cast<std::size_t>(Rf_xlength(order["weight"])),
             survey.layers.size(), optional_integers(order["start"]),
             optional_integers(order["layer"])};
    face = REAL(order["weight"]);
    if (!Rf_isNull(given["direct"])) direct = REAL(given["direct"]);
  }

  Counts after() const {
    return {before.nodes + ties.n, before.layers + survey.layers.size(),
            before.relations + survey.relations.size()};
  }

  SparseView ties;
  Survey survey;
  TieWeights weights;
  Wave wave;
  Counts before;
  Slot *graph, *pairs;
  Names names;
  const double *face = nullptr, *direct = nullptr;
};

inline std::vector<Network> read_networks(const Rcpp::List& waves,
                                          const Rcpp::List& slots) {
  std::vector<Network> networks;
  for (R_xlen_t w = 0; w < waves.size(); ++w) {
    networks.emplace_back(
        Rcpp::List(waves[w]), Rcpp::List(slots[w]),
        networks.empty() ? Counts{} : networks.back().after());
  }
  return networks;
}

inline const double* optional_numbers(const Rcpp::List& list, const char* name,
                                      std::size_t skipped) {
  return list.containsElementNamed(name) ? REAL(list[name]) + skipped : nullptr;
}

// R sets the relations' B side by side, and the core stores each row by row.
inline std::vector<std::vector<double>> read_log_b(const double* given,
                                                   std::size_t K,
                                                   std::size_t relations) {
  std::vector<std::vector<double>> log_b(given != nullptr ? relations : 0);
  for (std::size_t r = 0; r < log_b.size(); ++r) {
    for (std::size_t b = 0; b < K * K; ++b)
      log_b[r].push_back(given[(r * K + b % K) * K + b / K]);
  }
  return log_b;
}

// The part of a start that is of one `network`, among so many `nodes` in all.
inline Start read_start(const Rcpp::List& given, const Network& network,
                        int nodes, const Rcpp::List& settings) {
  const Counts& before = network.before;
  const int K = given["K"];
  Start start;
  const double* powers = REAL(given["powers"]) + before.layers;
  start.powers.assign(powers, powers + network.survey.layers.size());
  start.membership = {optional_numbers(given, "membership", before.nodes),
                      nodes, K};
  if (start.membership.data == nullptr)
    start.labels = INTEGER(given["labels"]) + before.nodes;
  if (!Rf_isNull(settings["known"]))
    start.known = INTEGER(settings["known"]) + before.nodes;
  start.rough = given.containsElementNamed("rough");
  start.level = start.rough && Rcpp::as<bool>(given["level"]);
  start.log_b =
      read_log_b(optional_numbers(given, "log_b", before.relations * K * K), K,
                 network.survey.relations.size());
  if (const double* prior = optional_numbers(given, "lambda_prior", 0))
    std::copy_n(prior, kLanes, start.lambda_prior.begin());
  start.keeping = optional_numbers(given, "keeping", 2 * before.relations);
  return start;
}

}  // namespace nsbm::glue

#endif  // NSBM_PROPAGATE_INPUT_H_
