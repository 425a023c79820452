// Activity, popularity and B for given ratios of homophily, by iterative
// scaling (Deming and Stephan 1940, Annals of Mathematical Statistics 11, 427).
//
// A group is the nodes of one stratum s in one community k. From group g to
// group t the weight is expected to be
//
//   activity_g popularity_t B(k_g, k_t) (h(s_g, s_t) - unseen_gt),
//
// where the last term is for pairs that could not have been ties. At the
// maximum of the Poisson likelihood, what each group sends and receives, and
// what each block holds, is as observed.
#ifndef NSBM_CORE_POSTERIOR_MARGINS_H_
#define NSBM_CORE_POSTERIOR_MARGINS_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/model/strata.h"

namespace nsbm {

// All count from 0. A group's `label` is one of the `width` communities of its
// class, whose block (k, l) is table[corner + k + width l]. So classes may
// share their blocks or each have their own, and no block joins two classes.
struct GroupTotals {
  std::vector<int> stratum, label, width, corner, table, unseen_from, unseen_to;
  std::vector<double> sent, received, blocks, unseen;
};

struct Margins {
  std::vector<double> activity, popularity, B;
};

class MarginScaling {
 public:
  MarginScaling(const Strata& strata, const GroupTotals& groups, Margins start)
      : strata_(strata),
        groups_(groups),
        K_(*std::max_element(groups.width.begin(), groups.width.end())),
        now_(std::move(start)) {}

  // Until less than the share `tolerance` of the weight is misplaced.
  const Margins& run(double tolerance, int most_rounds, Context& context) {
    double total = 0;
    for (const double sent : groups_.sent) total += sent;
    for (int round = 0; round < most_rounds; ++round) {
      context.poll();
      const Rows exposure = facing(now_.popularity, true);
      double misplaced = scale_groups(exposure, true);
      misplaced += scale_blocks(exposure);
      misplaced += scale_groups(facing(now_.activity, false), false);
      if (misplaced < tolerance * total) break;
    }
    return now_;
  }

  // The weight that passes through each entry of the reads, for `senders`, or
  // else of the writes. Unseen pairs are not taken off.
  std::vector<double> flows(bool senders) const {
    const CellEntries& own = senders ? strata_.reads : strata_.writes;
    const Rows cells =
        into_cells(strata_, senders ? strata_.writes : strata_.reads,
                   by_stratum(senders ? now_.popularity : now_.activity), K_);
    const std::vector<double>& values =
        senders ? now_.activity : now_.popularity;
    Rows liking(strata_.count * K_);
    for (std::size_t g = 0; g < values.size(); ++g) {
      for_blocks(g, senders, [&](std::size_t l, int block) {
        liking[groups_.stratum[g] * K_ + l] += values[g] * now_.B[block];
      });
    }
    std::vector<double> flow(own.start[strata_.count]);
    for (std::size_t s = 0; s < strata_.count; ++s) {
      own.for_stratum(s, [&](int entry, std::size_t cell, double value) {
        for (std::size_t l = 0; l < K_; ++l)
          flow[entry] += value * liking[s * K_ + l] * cells[cell * K_ + l];
      });
    }
    return flow;
  }

 private:
  // Calls visit(l, block) for each community l that group g sends to, for
  // `senders`, or else receives from.
  template <typename Visit>
  void for_blocks(std::size_t g, bool senders, const Visit& visit) const {
    const int k = groups_.label[g];
    const int width = groups_.width[g];
    const int* square = &groups_.table[groups_.corner[g]];
    for (int l = 0; l < width; ++l)
      visit(l, square[senders ? k + width * l : l + width * k]);
  }

  Rows by_stratum(const std::vector<double>& values) const {
    Rows rows(strata_.count * K_);
    for (std::size_t g = 0; g < values.size(); ++g)
      rows[groups_.stratum[g] * K_ + groups_.label[g]] = values[g];
    return rows;
  }

  // For each group, the `values` that it faces in each community.
  Rows facing(const std::vector<double>& values, bool senders) const {
    const Rows sums = ratio_sums(strata_, by_stratum(values), K_);
    Rows rows(values.size() * K_);
    for (std::size_t g = 0; g < values.size(); ++g)
      std::copy_n(&sums[groups_.stratum[g] * K_], K_, &rows[g * K_]);
    const auto& own = senders ? groups_.unseen_from : groups_.unseen_to;
    const auto& other = senders ? groups_.unseen_to : groups_.unseen_from;
    for (std::size_t e = 0; e < own.size(); ++e) {
      double& left = rows[own[e] * K_ + groups_.label[other[e]]];
      left = std::max(left - groups_.unseen[e] * values[other[e]], 0.0);
    }
    return rows;
  }

  // Sets the `factor` so that it times `unit` is `observed`, and returns how
  // far off it was.
  static double match(double& factor, double unit, double observed) {
    const double gap = std::abs(factor * unit - observed);
    if (unit > 0) factor = observed / unit;
    return gap;
  }

  double scale_groups(const Rows& faced, bool senders) {
    std::vector<double>& values = senders ? now_.activity : now_.popularity;
    const auto& observed = senders ? groups_.sent : groups_.received;
    double misplaced = 0;
    for (std::size_t g = 0; g < values.size(); ++g) {
      double reach = 0;
      for_blocks(g, senders, [&](std::size_t l, int block) {
        reach += faced[g * K_ + l] * now_.B[block];
      });
      misplaced += match(values[g], reach, observed[g]);
    }
    return misplaced;
  }

  double scale_blocks(const Rows& exposure) {
    std::vector<double> pairs(now_.B.size());
    for (std::size_t g = 0; g < now_.activity.size(); ++g) {
      for_blocks(g, true, [&](std::size_t l, int block) {
        pairs[block] += now_.activity[g] * exposure[g * K_ + l];
      });
    }
    double misplaced = 0;
    for (std::size_t block = 0; block < pairs.size(); ++block)
      misplaced += match(now_.B[block], pairs[block], groups_.blocks[block]);
    return misplaced;
  }

  const Strata& strata_;
  const GroupTotals& groups_;
  std::size_t K_;  // The most communities that a class has.
  Margins now_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_POSTERIOR_MARGINS_H_
