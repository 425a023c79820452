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
  // `unseen_ratios` are those of the groups' unseen pairs.
  MarginScaling(const Strata& strata, const GroupTotals& groups,
                std::vector<double> unseen_ratios, Margins start)
      : strata_(strata),
        groups_(groups),
        K_(*std::max_element(groups.width.begin(), groups.width.end())),
        unseen_(std::move(unseen_ratios)),
        now_(std::move(start)) {
    for (std::size_t e = 0; e < unseen_.size(); ++e)
      unseen_[e] *= groups.unseen[e];
  }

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

  // The weight that would be expected in each of the unseen pairs.
  std::vector<double> unseen_flows() const {
    std::vector<double> flow = unseen_;
    for (std::size_t e = 0; e < flow.size(); ++e) {
      const int from = groups_.unseen_from[e];
      const int to = groups_.unseen_to[e];
      flow[e] *= now_.activity[from] * now_.popularity[to] *
                 now_.B[block_at(from, groups_.label[from], groups_.label[to])];
    }
    return flow;
  }

  // The part of it that the margins make. Once they are matched, the sum of the
  // means is a constant.
  double log_likelihood() const {
    double sum = 0;
    const auto add = [&](const auto& totals, const auto& factors) {
      for (std::size_t at = 0; at < totals.size(); ++at) {
        if (totals[at] > 0) sum += totals[at] * std::log(factors[at]);
      }
    };
    add(groups_.sent, now_.activity);
    add(groups_.received, now_.popularity);
    add(groups_.blocks, now_.B);
    return sum;
  }

 private:
  // From community k to l, in the class of group g.
  int block_at(std::size_t g, int k, int l) const {
    return groups_.table[groups_.corner[g] + k + groups_.width[g] * l];
  }

  // Calls visit(l, block) for each community l that group g sends to, for
  // `senders`, or else receives from.
  template <typename Visit>
  void for_blocks(std::size_t g, bool senders, const Visit& visit) const {
    const int k = groups_.label[g];
    for (int l = 0; l < groups_.width[g]; ++l)
      visit(l, senders ? block_at(g, k, l) : block_at(g, l, k));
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
      left = std::max(left - unseen_[e] * values[other[e]], 0.0);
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
  std::vector<double> unseen_;
  Margins now_;
};

// For each node, the product of a factor for its level in each of the `codes`,
// which count from 1. The factors bring the `expected` totals of the levels to
// the `observed` ones, as if one more tie were both.
inline std::vector<double> level_factors(const std::vector<const int*>& codes,
                                         const std::vector<double>& observed,
                                         const std::vector<double>& expected,
                                         int rounds) {
  const std::size_t n = observed.size();
  std::vector<double> product(n, 1);
  std::vector<std::vector<double>> factors(codes.size());
  for (std::size_t step = 0; n > 0 && step < rounds * codes.size(); ++step) {
    const int* code = codes[step % codes.size()];
    std::vector<double>& factor = factors[step % codes.size()];
    factor.resize(*std::max_element(code, code + n), 1);
    std::vector<double> seen(factor.size(), 1);
    std::vector<double> fitted(factor.size(), 1);
    for (std::size_t i = 0; i < n; ++i) {
      product[i] /= factor[code[i] - 1];
      seen[code[i] - 1] += observed[i];
      fitted[code[i] - 1] += expected[i] * product[i];
    }
    for (std::size_t a = 0; a < factor.size(); ++a)
      factor[a] = seen[a] / fitted[a];
    for (std::size_t i = 0; i < n; ++i) product[i] *= factor[code[i] - 1];
  }
  return product;
}

}  // namespace nsbm

#endif  // NSBM_CORE_POSTERIOR_MARGINS_H_
