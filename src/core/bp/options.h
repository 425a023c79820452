// Every constant that tunes belief propagation, with the reason for its value.
// The grid of lambda is in lambda_grid.h, and the limits of single precision
// stand beside the code that they protect.
#ifndef NSBM_CORE_BP_OPTIONS_H_
#define NSBM_CORE_BP_OPTIONS_H_

#include <cstddef>

namespace nsbm {

// The fixed parts of the priors, whose other parts are learnt by EM.
struct PriorOptions {
  // Extra members of each community, a Dirichlet prior on the shares. A few
  // keep a small community alive through the first, noisy sweeps.
  double share_guess = 5;
  // Off the diagonal log B is normal. Its mean has this prior variance, which
  // puts a typical B from 1/400 to 400 within two standard deviations.
  double mean_variance = 9;
  // Its variance counts as if so many more blocks had `variance_guess`. With
  // K = 2 there are only two blocks, and it could otherwise collapse to 0.
  double variance_guess = 1;
  double variance_guess_weight = 2;
  // Imaginary senders whose lambda follows kLambdaGuess. They keep every value
  // possible, and are outvoted even in a school class.
  double lambda_guess_weight = 10;
  // The most that an entry of log B moves in a sweep. Further out, Newton's
  // quadratic is a poor picture of an exponential.
  double longest_step = 1;
};

// The share of its old value that a message keeps. Updating all nodes at once
// can swing between two states, and damping stops that at a cost in sweeps. So
// it is light at first, and heavy once a run with clear communities would have
// settled. The first sweep has nothing to keep.
struct DampingOptions {
  float light = 0.2F;
  float heavy = 0.5F;
  int heavy_from = 15;

  float at(int sweep) const {
    if (sweep == 0) return 0;
    return sweep < heavy_from ? light : heavy;
  }
};

struct PropagationOptions {
  bool degree_corrected = false;
  bool fixed_labels = false;
  bool fixed_model = false;  // B and the weights of lambda stay as given.
  // Beta in propagate.h: the power of the likelihood. R measures it on the
  // network, in inverse_temperature().
  double inverse_temperature = 1;
  // B stays as given for so many sweeps, or until a sweep changes a node's
  // probabilities by less than `release_change`: one label in a hundred, when
  // holding B has nothing more to give.
  int held_sweeps = 0;
  double release_change = 0.01;
  int max_sweeps = 100;
  // On a sweep's mean change of a node's probabilities, and of the
  // log-likelihood for each node. From `many_ties` only the first counts: the
  // differences between runs then dwarf what more sweeps would add.
  double tolerance = 1e-3;
  std::size_t many_ties = 1'000'000;
  // The sweeps after which probabilities are taken to circle and are averaged,
  // over at least as many again. It gives heavy damping 25 sweeps to work.
  int patience = 40;
  // The least mass of a community that a sender could name, which keeps the
  // reach of an empty community above 0: a hundredth of a node.
  double least_exposure = 0.01;

  PriorOptions prior;
  DampingOptions damping;
};

// Propagation over pairs, in pair_propagation.h.
struct PairOptions {
  int max_sweeps = 100;
  // On a sweep's mean change of a node's probabilities.
  double tolerance = 1e-3;
  // Weights are rounded to multiples of this, so that their powers of the
  // affinities can be tabulated. It is a tenth of a typical tie's weight.
  double weight_step = 1.0 / 16;
  // The share of a community's degree by which the field may lag behind it. A
  // node of ten ties then has its odds wrong by a few thousandths at most.
  double most_drift = 3e-4;
  // Extra members of each community, a Dirichlet prior on the shares. With only
  // a few, tight circles of friends become small communities.
  double share_guess = 12;
  // The shape of the gamma prior on a community's affinity for itself: within
  // a third of what its size and the other communities suggest.
  double inside_shape = 10;
  // Between communities the shape is learnt, from `least_shape` (most pairs of
  // communities have next to no ties) by doubling to 32 (all are alike).
  double least_shape = 0.5;
  int shapes = 7;
  // The least prior mean inside, for communities that avoid themselves.
  double least_inside = 0.05;
};

// The search for labels to start from, in group_search.h.
struct GroupSearchOptions {
  bool degree_corrected = false;
  double inverse_temperature = 1;
  // The weight of the labels' own probability. At 1, sparse networks are pulled
  // towards one large community, since certain labels pay for doubt that
  // propagation sums out. At 0 they are pulled towards equal sizes. On school
  // surveys a half led to the best evidence after propagation.
  double label_weight = 0.5;
  // Each cut into groups draws its resolution from this range, evenly on the
  // log scale. Above 1 the groups are smaller than modularity would make them,
  // so that few straddle two communities; the variety makes searches differ.
  double least_resolution = 1;
  double most_resolution = 3;
  // Merging takes time cubic in the groups, so there are at most this many,
  // and so many more for each community.
  int most_groups = 100;
  int groups_a_community = 3;
  // Bounds for networks without structure, where greedy moves creep on: visits
  // to an average node, levels of the Louvain method, and rounds of regrouping.
  std::size_t most_visits = 10;
  int most_levels = 20;
  int most_rounds = 8;
  // A node moves only for more than rounding error, so that moves cannot cycle.
  double least_gain = 1e-6;
  // A smaller rise in log-likelihood is not worth another round, since
  // propagation moves the labels by more.
  double least_rise = 0.5;
  // The communities whose splits are followed up. Those that gain less by a
  // split seldom pay for a merger.
  std::size_t most_splits = 8;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_OPTIONS_H_
