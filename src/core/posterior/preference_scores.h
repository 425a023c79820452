// What Newton's method needs to fit log B and the prior of lambda: the
// derivatives of the senders' log-likelihood, by the identity of Louis (1982).
// With S the score and I the information if lambda were known, and moments
// taken over each sender's posterior of lambda,
//
//   score = sum_i E(S_i),   information = sum_i (E(I_i) - Var(S_i)).
//
// For log B_kl, let a sender of community k send n_l of its d into l, and let
// a_l = lambda d E_l B_kl^lambda / R. Then
//
//   S = lambda n_l - a_l,   I = lambda a_l - a_l^2 / d.
//
// The terms for two entries of a row would take K^2 products a sender, and are
// not summed: invert_blocks() in R has what stands in for them.
#ifndef NSBM_CORE_POSTERIOR_PREFERENCE_SCORES_H_
#define NSBM_CORE_POSTERIOR_PREFERENCE_SCORES_H_

#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

#include "core/base/context.h"
#include "core/base/dense.h"
#include "core/base/doubles.h"
#include "core/graph/block_sums.h"
#include "core/posterior/lambda_posterior.h"

namespace nsbm {

// Sums over senders. Block (k, l) has the row k + K l, as in R. A cell stands
// for the indicator that lambda lies in it, and "by" for a covariance.
struct PreferenceScores {
  DenseView<double> blocks;  // See kBlockFields.
  DenseView<double> block_by_cell;
  DenseView<double> communities;  // The fields of CommunitySums.
  DenseView<double> cell_counts, lambda_by_cell;  // A row for each community.
  DenseView<double> cell_covariance;
};

// Adds up senders of one label.
class ScoreAdder {
 public:
  ScoreAdder(const SenderCounts& senders, const PreferenceModel& model)
      : K_(senders.count.cols),
        width_(in_fours(K_)),
        cells_(model.cells()),
        posterior_(senders, model),
        blocks_(kBlockFields * width_),
        block_by_cell_(cells_ * width_),
        cell_counts_(cells_),
        lambda_by_cell_(cells_),
        cell_covariance_(cells_ * in_fours(cells_)),
        cell_chance_(in_fours(cells_)) {}

  void add(std::size_t row, double weight) {
    sums_.size += weight;
    sums_.log_likelihood += weight * posterior_.find(row);
    add_lambda(weight);
    run_vectorised(false, [&]() NSBM_INLINE {
      add_cells(weight);
      if (posterior_.sent() == 0) return;
      for (std::size_t l = 0; l < K_; l += 4) add_blocks(l, weight);
    });
  }

  void add_to(const PreferenceScores& all, std::size_t k) const {
    all.communities(k, 0) += sums_.size;
    all.communities(k, 1) += sums_.log_likelihood;
    all.communities(k, 2) += sums_.lambda;
    all.communities(k, 3) += sums_.lambda_variance;
    for (std::size_t l = 0, b = k; l < K_; ++l, b += K_) {
      for (std::size_t field = 0; field < kBlockFields; ++field)
        all.blocks(b, field) += blocks_[field * width_ + l];
      for (std::size_t g = 0; g < cells_; ++g)
        all.block_by_cell(b, g) += block_by_cell_[g * width_ + l];
    }
    for (std::size_t g = 0; g < cells_; ++g) {
      all.cell_counts(k, g) += cell_counts_[g];
      all.lambda_by_cell(k, g) += lambda_by_cell_[g];
      all.cell_covariance(g, g) += cell_counts_[g];
      for (std::size_t h = g; h < cells_; ++h)
        all.cell_covariance(h, g) += cell_covariance_[g * in_fours(cells_) + h];
    }
  }

 private:
  struct CommunitySums {
    double size = 0, log_likelihood = 0, lambda = 0, lambda_variance = 0;
  };

  // The score, the information, E(lambda a_l), and the score by lambda.
  static constexpr std::size_t kBlockFields = 4;

  // A point of the posterior that matters.
  struct Term {
    double chance, gap, rate;  // gap = lambda - E(lambda); rate = lambda d / R.
    const double* powers;
    std::size_t cell;
  };

  // Less likely points change no sum that Newton's method could see.
  static constexpr double kLeastChance = 1e-7;

  void add_lambda(double weight) {
    const auto& points = posterior_.points();
    lambda_ = variance_ = 0;
    for (const auto& point : points) lambda_ += point.chance * point.lambda;
    terms_.clear();
    for (const auto& point : points) {
      if (point.chance < kLeastChance) continue;
      const double gap = point.lambda - lambda_;
      variance_ += point.chance * gap * gap;
      terms_.push_back({point.chance, gap,
                        point.lambda * posterior_.sent() / point.reach,
                        posterior_.powers(point), point.cell});
    }
    sums_.lambda += weight * lambda_;
    sums_.lambda_variance += weight * variance_;
  }

  NSBM_INLINE void add_cells(double weight) {
    std::fill(cell_chance_.begin(), cell_chance_.end(), 0);
    for (const Term& term : terms_) {
      cell_chance_[term.cell] += term.chance;
      lambda_by_cell_[term.cell] += weight * term.chance * term.gap;
    }
    if (terms_.empty()) return;
    const std::size_t last = terms_.back().cell;
    for (std::size_t g = terms_.front().cell; g <= last; ++g) {
      const double mass = weight * cell_chance_[g];
      double* line = &cell_covariance_[g * in_fours(cells_)];
      const std::size_t first = g / 4 * 4;
      cell_counts_[g] += mass;
      add_multiple(line + first, -mass, &cell_chance_[first],
                   in_fours(last + 1) - first);
    }
  }

  // Four blocks, from l on.
  NSBM_INLINE void add_blocks(std::size_t l, double weight) {
    using Doubles = Four::Doubles;
    const Doubles exposure = four_at(posterior_.exposures() + l).value;
    const Doubles count = four_at(posterior_.counts() + l).value;
    Doubles mean{};
    for (const Term& term : terms_)
      mean += term.chance * term.rate * four_at(term.powers + l).value;
    mean *= exposure;
    Doubles variance{};  // Of the score.
    Doubles by_lambda{};
    Doubles square{};  // Of a_l.
    double* const by_cell = &block_by_cell_[l];
    for (const Term& term : terms_) {
      const Doubles a = exposure * term.rate * four_at(term.powers + l).value;
      const Doubles gap = count * term.gap - (a - mean);
      const Doubles part = term.chance * gap;
      variance += part * gap;
      by_lambda += part * term.gap;
      square += term.chance * a * a;
      four_at(by_cell + term.cell * width_).value += weight * part;
    }
    const Doubles expected = lambda_ * mean + count * variance_ - by_lambda;
    const Doubles fields[kBlockFields] = {
        count * lambda_ - mean,
        expected - square / posterior_.sent() - variance, expected, by_lambda};
    for (std::size_t field = 0; field < kBlockFields; ++field)
      four_at(&blocks_[field * width_ + l]).value += weight * fields[field];
  }

  const std::size_t K_, width_, cells_;
  LambdaPosterior posterior_;
  CommunitySums sums_;
  std::vector<double> blocks_, block_by_cell_, cell_counts_, lambda_by_cell_,
      cell_covariance_;
  // Of the sender at hand.
  double lambda_ = 0, variance_ = 0;
  std::vector<Term> terms_;
  std::vector<double> cell_chance_;
};

// Sender i counts weight[i] times.
inline void add_preference_scores(const SenderCounts& senders,
                                  const double* weight,
                                  const PreferenceModel& model,
                                  const PreferenceScores& scores,
                                  Context& context) {
  // Tasks run so many at a time, which bounds the memory of their sums.
  constexpr std::size_t kRound = 64;
  const std::size_t chunk =
      std::max<std::size_t>(256, senders.count.rows / kRound);
  const auto members =
      members_of(senders.label, senders.count.rows, senders.count.cols);
  struct Task {
    std::size_t k, begin, end;
  };
  std::vector<Task> tasks;
  for (std::size_t k = 0; k < members.size(); ++k) {
    for (std::size_t begin = 0; begin < members[k].size(); begin += chunk)
      tasks.push_back({k, begin, std::min(members[k].size(), begin + chunk)});
  }
  for (std::size_t first = 0; first < tasks.size(); first += kRound) {
    std::vector<std::unique_ptr<ScoreAdder>> parts(
        std::min(kRound, tasks.size() - first));
    context.for_each(parts.size(), [&](std::size_t part) {
      const auto [k, begin, end] = tasks[first + part];
      parts[part] = std::make_unique<ScoreAdder>(senders, model);
      for (std::size_t i = begin; i < end; ++i) {
        if (i % 256 == 0) context.poll();
        parts[part]->add(members[k][i], weight[members[k][i]]);
      }
    });
    for (std::size_t part = 0; part < parts.size(); ++part)
      parts[part]->add_to(scores, tasks[first + part].k);
  }
}

}  // namespace nsbm

#endif  // NSBM_CORE_POSTERIOR_PREFERENCE_SCORES_H_
