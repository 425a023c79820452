// A survey's ties lie in layers: one for each relation, or for each rank of a
// ranked one. Each layer has its own popularities and its own normaliser.
#ifndef NSBM_CORE_MODEL_LAYERS_H_
#define NSBM_CORE_MODEL_LAYERS_H_

#include <cstddef>

#include "core/graph/pair_graph.h"

namespace nsbm {

// It has so many `layers`, from the `first` on. It is `distinct` from the other
// relations by this share of its weight.
struct Relation {
  std::size_t first, layers;
  double distinct;
};

// The names of all layers, in the order of the ties that they make together.
// Without `start` each tie is one name, and without `layer` all are in layer 0.
struct Names {
  std::size_t count = 0, layers = 1;
  const int *start = nullptr, *layer = nullptr;

  // Calls visit(name, layer) for those of a tie, which may be kNoTie.
  template <typename Visit>
  void for_tie(int tie, const Visit& visit) const {
    if (tie == PairGraph::kNoTie) return;
    const int last = start != nullptr ? start[tie + 1] : tie + 1;
    for (int name = start != nullptr ? start[tie] : tie; name < last; ++name)
      visit(name, layer != nullptr ? layer[name] : 0);
  }
};

}  // namespace nsbm

#endif  // NSBM_CORE_MODEL_LAYERS_H_
