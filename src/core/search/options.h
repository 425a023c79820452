// Every constant that tunes the search among groups, with the reason for its
// value.
#ifndef NSBM_CORE_SEARCH_OPTIONS_H_
#define NSBM_CORE_SEARCH_OPTIONS_H_

#include <algorithm>
#include <cstddef>

namespace nsbm {

// The search for labels to start from, in group_search.h.
struct GroupSearchOptions {
  bool degree_corrected = false;
  // The weight of the labels' own probability. At 1, sparse networks are pulled
  // towards one large community, since certain labels pay for doubt that
  // propagation sums out. At 0 they are pulled towards equal sizes. On school
  // surveys a half led to the best evidence after propagation.
  double label_weight = 0.5;
  // The same when mergers propose K. Its labels are fitted to noise too:
  // at 1 it proposes 20 communities in surveys of 100 that have three.
  double label_cost = 1.25;
  // Each cut into groups draws its resolution from 1 to this, evenly on the log
  // scale. The groups are then smaller than modularity would make them, so that
  // few straddle two communities; the variety makes searches differ.
  double most_resolution = 3;
  // Merging takes time cubic in the groups, so there are at most this many,
  // and so many more for each community.
  int most_groups = 100;
  int groups_a_community = 3;
  // Visits to an average node, a bound for networks without structure, where
  // greedy moves creep on.
  std::size_t most_visits = 10;
  // A node moves only for more than rounding error, so that moves cannot cycle.
  double least_gain = 1e-6;
};

// The search for circles, in circles.h.
struct CircleOptions {
  // A run guesses the mean tie inside a circle between this and 1, evenly on
  // the log scale. From a fine start circles can grow, but hardly ever split.
  double least_guess = 0.25;
  // A dislike is at least so many times rarer inside a circle than elsewhere.
  // People also dislike those whom they see most, but that makes no circle.
  double least_contrast = 2;
  // A run ends when a round adds less log-likelihood than this for each tie.
  double tolerance = 1e-3;
  int most_rounds = 20;
  // There are as many runs as hold so many ties in all, but two at least. In a
  // class, fifty find the same circles from nine seeds in ten.
  double ties_in_all = 2e5;
  double most_runs = 50;

  std::size_t runs(double ties) const {
    return static_cast<std::size_t>(
        std::clamp(ties_in_all / ties, 2.0, most_runs));
  }
};

}  // namespace nsbm

#endif  // NSBM_CORE_SEARCH_OPTIONS_H_
