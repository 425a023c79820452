// The ratios of homophily, given the labels. They maximise the Poisson
// likelihood with a factor for each sender, each target and each block, as a
// regression would, under weak priors. The factors are profiled out by
// margins.h, so the slope in a ratio is the weight that its pairs hold in
// excess of the expected.
#ifndef NSBM_CORE_POSTERIOR_RATIO_PROFILE_H_
#define NSBM_CORE_POSTERIOR_RATIO_PROFILE_H_

#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/model/ratios.h"
#include "core/posterior/climb.h"
#include "core/posterior/margins.h"

namespace nsbm {

// homophily_options in R has the values, and the reasons for them.
struct RatioOptions {
  double ratio_sd, category_sd, most_own;
  double margin_tolerance, least_slope, usual_information;
  int most_rounds;
};

struct RatioData {
  StrataShape strata;
  GroupTotals groups;
  RatioProducts unseen;  // The ratios of the groups' unseen pairs.
  // For each term, the weight in each kind of pair. Margins do without it.
  std::vector<ByKind> observed;
};

// A term whose ratio is to be learnt, within these bounds on its logarithm.
struct FreeRatio {
  int term;
  double lower, upper;
};

class RatioProfile {
 public:
  // The margins are first scaled from `start`, and then each time from where
  // they last ended.
  RatioProfile(const RatioData& data, std::vector<Term> terms, Margins start,
               const RatioOptions& options, Context& context)
      : data_(data),
        options_(options),
        context_(context),
        terms_(std::move(terms)),
        margins_(std::move(start)),
        weight_(std::accumulate(data.groups.sent.begin(),
                                data.groups.sent.end(), 0.0)) {}

  const std::vector<Term>& terms() const { return terms_; }
  const Margins& margins() const { return margins_; }

  // Matches the margins under the present ratios. Returns the log-likelihood,
  // but for a constant, and its slope in each term's common log ratio.
  Score score() {
    const StrataRatios ratios(data_.strata, terms_);
    const Strata strata = ratios.view();
    MarginScaling scaling(strata, data_.groups,
                          data_.unseen.values(ratios.tables), margins_);
    margins_ = scaling.run(options_.margin_tolerance / std::sqrt(weight_ + 1),
                           options_.most_rounds, context_);
    Score result{scaling.log_likelihood(), {}};
    excess_ = data_.observed;
    if (excess_.empty()) return result;
    data_.strata.reads.add_slopes(scaling.flows(true), -1, excess_);
    data_.strata.writes.add_slopes(scaling.flows(false), -1, excess_);
    data_.unseen.add_slopes(scaling.unseen_flows(), 1, excess_);
    for (std::size_t t = 0; t < terms_.size(); ++t) {
      result.value += dot(data_.observed[t], ratios.tables[t].log_ratio);
      result.slope.push_back(dot(excess_[t], ratios.tables[t].slope));
    }
    return result;
  }

  void learn_common(const std::vector<FreeRatio>& free) {
    std::vector<Parameter> parameters;
    std::vector<double*> places;
    for (const FreeRatio& one : free) {
      places.push_back(&terms_[one.term].log_ratio);
      parameters.push_back({*places.back(), one.lower, one.upper,
                            weight_ * options_.usual_information});
    }
    climb(parameters, places, options_.ratio_sd, [&](const Score& common) {
      std::vector<double> slopes(free.size());
      for (std::size_t f = 0; f < free.size(); ++f)
        slopes[f] = common.slope[free[f].term];
      return slopes;
    });
  }

  // The own ratios of the categories of these `factors`. They come second, so
  // that the common ratios do not depend on them, and are shrunk towards those.
  void learn_categories(const std::vector<int>& factors) {
    const auto slopes_of = [&](const std::vector<ByKind>& totals) {
      std::vector<double> slopes;
      for (const int t : factors) {
        const std::vector<double> own = category_slopes(terms_[t], totals[t]);
        slopes.insert(slopes.end(), own.begin(), own.end());
      }
      return slopes;
    };
    const std::vector<double> inside = slopes_of(data_.observed);
    std::vector<Parameter> parameters;
    std::vector<double*> places;
    for (const int t : factors) {
      for (double& own : terms_[t].own) {
        parameters.push_back(
            {own, -options_.most_own, options_.most_own,
             inside[places.size()] * options_.usual_information});
        places.push_back(&own);
      }
    }
    climb(parameters, places, options_.category_sd,
          [&](const Score&) { return slopes_of(excess_); });
  }

 private:
  // Leaves the peak in the `places`. slopes(score) gives those of the
  // parameters.
  template <typename Slopes>
  void climb(const std::vector<Parameter>& parameters,
             const std::vector<double*>& places, double prior_sd,
             const Slopes& slopes) {
    if (places.empty()) return;
    const auto put = [&](const std::vector<double>& values) {
      for (std::size_t p = 0; p < places.size(); ++p) *places[p] = values[p];
    };
    Climb search(parameters, prior_sd, [&](const std::vector<double>& values) {
      put(values);
      const Score common = score();
      return Score{common.value, slopes(common)};
    });
    put(search.run(options_.least_slope));
  }

  const RatioData& data_;
  const RatioOptions& options_;
  Context& context_;
  std::vector<Term> terms_;
  Margins margins_;
  double weight_;
  std::vector<ByKind> excess_;  // Of the observed weight, at the last score.
};

}  // namespace nsbm

#endif  // NSBM_CORE_POSTERIOR_RATIO_PROFILE_H_
