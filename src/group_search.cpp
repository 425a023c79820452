#include "core/search/group_search.h"

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "core/graph/components.h"
#include "core/search/merge_tree.h"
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

// The core counts from 0 and leaves no label unused.
nsbm::Labels core_labels(const Rcpp::IntegerVector& labels) {
  return nsbm::renumbered({labels.begin(), labels.end()});
}

}  // namespace

// Labels from each of so many `searches`.
// [[Rcpp::export(rng = false)]]
std::vector<std::vector<int>> cpp_search_groups(const Rcpp::List& network,
                                                int K, int searches,
                                                int crossings, double seed,
                                                const Rcpp::List& control) {
  const nsbm::GroupSearchOptions options = search_options(network);
  const Links links(network);
  nsbm::Context context = nsbm::glue::make_context(control);
  const auto graph = links.graph(context);
  std::vector<nsbm::Labels> found(searches);
  context.for_each(found.size(), [&](std::size_t search) {
    nsbm::SearchState state{
        options, nsbm::Random(nsbm::glue::as_seed(seed), search), context};
    found[search] = nsbm::search_groups(*graph, K, crossings, state);
    for (int& label : found[search]) ++label;
  });
  return found;
}

// A MergeTree for each element of `leaves`: from its labels, or if it is NULL
// from at least `width` new groups. Groups and labels come back counted from 0.
// Its values charge for the labels of the share `paid` of the nodes.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_merge_trees(const Rcpp::List& network, const Rcpp::List& leaves,
                           int width, double paid, double seed,
                           const Rcpp::List& control) {
  nsbm::GroupSearchOptions options = search_options(network);
  const Links links(network);
  options.label_cost *= paid;
  const auto count = static_cast<int>(leaves.size());
  std::vector<nsbm::MergeTree> trees(count);
  for (int tree = 0; tree < count; ++tree) {
    if (!Rf_isNull(leaves[tree]))
      trees[tree].groups = core_labels(leaves[tree]);
  }
  {
    nsbm::Context context = nsbm::glue::make_context(control);
    const auto graph = links.graph(context);
    context.for_each(trees.size(), [&](std::size_t tree) {
      nsbm::SearchState state{
          options, nsbm::Random(nsbm::glue::as_seed(seed), tree), context};
      nsbm::Labels groups = trees[tree].groups;
      if (groups.empty()) groups = nsbm::find_leaves(*graph, width, state);
      trees[tree] = nsbm::grow_merge_tree(*graph, std::move(groups), state);
    });
  }
  Rcpp::List result(count);
  for (int tree = 0; tree < count; ++tree) {
    result[tree] =
        Rcpp::List::create(Rcpp::Named("groups") = trees[tree].groups,
                           Rcpp::Named("cuts") = trees[tree].cuts,
                           Rcpp::Named("values") = trees[tree].values);
  }
  return result;
}

// Counting from 0.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_component_roots(const Rcpp::S4& adjacency,
                                     const Rcpp::List& control) {
  nsbm::Context context = nsbm::glue::make_context(control);
  return nsbm::component_roots(nsbm::glue::sparse_view(adjacency), context);
}
