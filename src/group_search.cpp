#include "core/search/group_search.h"

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "core/graph/components.h"
#include "glue.h"
#include "slot.h"

namespace {

nsbm::GroupSearchOptions search_options(const Rcpp::List& network) {
  nsbm::GroupSearchOptions options;
  options.degree_corrected = network["degree_corrected"];
  return options;
}

// `network` is from linked() in R.
class Links {
 public:
  explicit Links(const Rcpp::List& network)
      : weights_(nsbm::glue::sparse_view(network["weights"])),
        part_(INTEGER(network["part"])),
        slot_(nsbm::glue::read_slot(network["slot"])) {}

  std::shared_ptr<const nsbm::LinkGraph> graph(nsbm::Context& context) const {
    const auto built =
        nsbm::glue::filled<nsbm::LinkGraph>(*slot_, weights_, context);
    built->set_parts(part_);
    return built;
  }

 private:
  nsbm::SparseView weights_;
  const int* part_;
  nsbm::glue::Slot* slot_;
};

}  // namespace

// Two sets of small `groups`, each with the `K` that it proposes, from `least`
// to `most`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_propose(const Rcpp::List& network, int least, int most,
                       double seed, const Rcpp::List& control) {
  const nsbm::GroupSearchOptions options = search_options(network);
  const Links links(network);
  std::vector<nsbm::Proposal> found(2);
  {
    nsbm::Context context = nsbm::glue::make_context(control);
    const auto graph = links.graph(context);
    context.for_each(found.size(), [&](std::size_t search) {
      nsbm::SearchState state{
          options, nsbm::Random(nsbm::glue::as_seed(seed), search), context};
      found[search] = nsbm::propose(*graph, least, most, state);
      for (int& label : found[search].groups) ++label;
    });
  }
  Rcpp::List result;
  for (const nsbm::Proposal& one : found) {
    result.push_back(Rcpp::List::create(Rcpp::Named("groups") = one.groups,
                                        Rcpp::Named("K") = one.K));
  }
  return result;
}

// Labels from each of `pieces`, for between its `least` and `most` communities.
// [[Rcpp::export(rng = false)]]
std::vector<std::vector<int>> cpp_assemble(const Rcpp::List& network,
                                           std::vector<std::vector<int>> pieces,
                                           const std::vector<int>& least,
                                           const std::vector<int>& most,
                                           double seed,
                                           const Rcpp::List& control) {
  const nsbm::GroupSearchOptions options = search_options(network);
  const Links links(network);
  nsbm::Context context = nsbm::glue::make_context(control);
  const auto graph = links.graph(context);
  context.for_each(pieces.size(), [&](std::size_t search) {
    nsbm::SearchState state{
        options, nsbm::Random(nsbm::glue::as_seed(seed), search), context};
    nsbm::Labels& labels = pieces[search];
    labels = nsbm::assemble(*graph, nsbm::renumbered(labels), least[search],
                            most[search], state);
    for (int& label : labels) ++label;
  });
  return pieces;
}

// Counting from 0.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_component_roots(const Rcpp::S4& adjacency,
                                     const Rcpp::List& control) {
  nsbm::Context context = nsbm::glue::make_context(control);
  return nsbm::component_roots(nsbm::glue::sparse_view(adjacency), context);
}
