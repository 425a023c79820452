// The EM of propagate.h when every label is known. No message then needs to be
// passed, and a sweep takes time in proportion to the ties, whatever K is. With
// that file's symbols the log-likelihood is exactly
//
//   sum_i (log pi_k + beta r_i log rho_i
//          + log sum_lambda p(lambda) (prod_j B_kl^(lambda w_ij) /
//          R_i^d_i)^beta).
#ifndef NSBM_CORE_BP_HELD_LABELS_H_
#define NSBM_CORE_BP_HELD_LABELS_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/base/log_product.h"
#include "core/bp/convergence.h"
#include "core/bp/label_model.h"
#include "core/bp/options.h"
#include "core/bp/tie_table.h"
#include "core/graph/block_sums.h"

namespace nsbm {

class HeldLabels {
 public:
  // `labels` run from 1 to K.
  HeldLabels(const WorkingNetwork& network, const int* labels, int K,
             LabelModel model, const PropagationOptions& options,
             Context& context)
      : network_(network),
        labels_(labels),
        options_(options),
        context_(context),
        n_(network.ties.n),
        K_(K),
        members_(members_of(labels, network.ties.n, K)),
        model_(std::move(model)),
        received_(n_),
        popularity_(n_, 1),
        theta_(n_),
        powers_(K_ * K_),
        fields_(K_ * K_) {
    list_names();
    if (options.degree_corrected) adopt_popularity(received_);
  }

  Convergence run() {
    const double limit = options_.tolerance * static_cast<double>(n_);
    Convergence status(HUGE_VAL, limit, options_.max_sweeps);
    while (status.sweeps() < options_.max_sweeps && !status.converged()) {
      context_.report(-1);
      SenderTotals totals(K_);
      std::vector<Community> parts(K_);
      context_.for_each(K_, [&](std::size_t k) { parts[k] = send(k, totals); });
      for (const Community& part : parts) {
        totals.log_likelihood += part.log_likelihood;
        for (int g = 0; g < kGridSize; ++g)
          totals.lambda_count[g] += part.lambda_count[g];
      }
      if (options_.degree_corrected) update_popularity();
      model_.update(totals, options_.inverse_temperature);
      status.record(0, totals.log_likelihood, status.sweeps() > 0);
    }
    return status;
  }

  const LabelModel& model() const { return model_; }

 private:
  struct Name {
    int label;
    float weight;
  };

  // What the senders of one community share: the largest of its log B, and the
  // reach of one who could name all.
  struct Row {
    double top;
    GridValues log_prior{}, reach{}, log_reach{};
  };

  // Sums over the senders of one community.
  struct Community {
    double log_likelihood = 0;
    GridValues lambda_count{}, theta{};
  };

  // The mass of one community that a sender could not have named.
  struct Unseen {
    std::size_t label;
    double mass;
  };

  static constexpr double kLeastField = 1e-9;

  std::size_t label(std::size_t i) const { return labels_[i] - 1; }
  double exposure(std::size_t l, double unseen = 0) const {
    return std::max(static_cast<double>(members_[l].size()) - unseen,
                    options_.least_exposure);
  }

  void list_names() {
    const SparseView& a = network_.ties;
    const auto each_tie = [&](const auto& visit) {
      for (int j = 0; j < a.n; ++j) {
        for (int e = a.start[j]; e < a.start[j + 1]; ++e) {
          if (a.row[e] != j) visit(a.row[e], j, e);
        }
      }
    };
    first_name_.assign(n_ + 2, 0);
    each_tie([&](int i, int, int) { ++first_name_[i + 2]; });
    std::partial_sum(first_name_.begin(), first_name_.end(),
                     first_name_.begin());
    names_.resize(first_name_.back());
    each_tie([&](int i, int j, int e) {
      const double weight = network_.level_weight[network_.level_of(e)];
      names_[first_name_[i + 1]++] = {labels_[j] - 1,
                                      static_cast<float>(weight)};
      received_[j] += weight;
    });
  }

  // The E step for community k, which fills row k of `totals`. All its members
  // would have the same reach, but for the few whom each could not have named.
  Community send(std::size_t k, SenderTotals& totals) {
    const double* log_b = &model_.log_b()[k * K_];
    const double top = *std::max_element(log_b, log_b + K_);
    Row row{top};
    for (int g = 0; g < kGridSize; ++g) {
      row.log_prior[g] = std::log(model_.lambda_weight()[g]);
      for (std::size_t l = 0; l < K_; ++l) {
        powers_[k * K_ + l][g] = std::exp(kLambdaGrid[g] * (log_b[l] - top));
        row.reach[g] += exposure(l) * powers_[k * K_ + l][g];
      }
      row.log_reach[g] = std::log(row.reach[g]);
    }
    Community sums;
    std::vector<Unseen> unseen;
    std::vector<double> mass(K_);
    for (const int i : members_[k]) {
      if (i % 256 == 0) context_.poll();
      list_unseen(i, mass, unseen);
      GridValues reach = row.reach;
      for (const auto& [l, lost] : unseen) {
        for (int g = 0; g < kGridSize; ++g)
          reach[g] -= lost * powers_[k * K_ + l][g];
      }
      weigh_sender(i, row, reach, sums, totals);
      for (const auto& [l, lost] : unseen)
        add_expected(k * K_ + l, theta_[i], -lost, totals);
    }
    for (std::size_t l = 0, b = k * K_; l < K_; ++l, ++b) {
      add_expected(b, sums.theta, exposure(l), totals);
      fields_[b] = field(b, sums.theta);
    }
    sums.log_likelihood += labels_log_likelihood(k);
    return sums;
  }

  // `mass` is scratch space, and all 0 between calls.
  void list_unseen(int i, std::vector<double>& mass,
                   std::vector<Unseen>& unseen) const {
    unseen.clear();
    for_each_unseen(network_.hidden_targets, i, [&](std::size_t j) {
      if (popularity_[j] == 0) return;
      if (mass[label(j)] == 0) unseen.push_back({label(j), 0});
      mass[label(j)] += popularity_[j];
    });
    for (auto& [l, lost] : unseen)
      lost = exposure(l) - exposure(l, std::exchange(mass[l], 0));
  }

  // The posterior of the sender's lambda. theta_ holds it, times d_i / R_i.
  void weigh_sender(std::size_t i, const Row& row, const GridValues& reach,
                    Community& sums, SenderTotals& totals) {
    const std::size_t blocks = label(i) * K_;
    const Name* const first = names_.data() + first_name_[i];
    const Name* const last = names_.data() + first_name_[i + 1];
    const double beta = options_.inverse_temperature;
    if (received_[i] > 0)
      sums.log_likelihood += beta * received_[i] * std::log(popularity_[i]);
    if (first == last) return;
    double sent = 0;
    double slope = 0;
    for (const Name* name = first; name < last; ++name) {
      sent += name->weight;
      slope += name->weight * (model_.log_b()[blocks + name->label] - row.top);
    }
    GridValues chance = row.log_prior;
    for (int g = 0; g < kGridSize; ++g) {
      const double log_reach =
          row.log_reach[g] + log_one_plus(reach[g] / row.reach[g] - 1);
      chance[g] += beta * (kLambdaGrid[g] * slope - sent * log_reach);
    }
    sums.log_likelihood += normalise_logs(chance.data(), kGridSize);
    double lambda = 0;
    for (int g = 0; g < kGridSize; ++g) {
      lambda += chance[g] * kLambdaGrid[g];
      sums.lambda_count[g] += chance[g];
      sums.theta[g] += theta_[i][g] = chance[g] * sent / reach[g];
    }
    for (const Name* name = first; name < last; ++name)
      totals.observed[blocks + name->label] += lambda * name->weight;
  }

  void add_expected(std::size_t block, const GridValues& theta, double mass,
                    SenderTotals& totals) const {
    double expected = 0;
    double curvature = 0;
    for (int g = 0; g < kGridSize; ++g) {
      const double term = kLambdaGrid[g] * theta[g] * powers_[block][g];
      expected += term;
      curvature += kLambdaGrid[g] * term;
    }
    totals.expected[block] += mass * expected;
    totals.curvature[block] += mass * curvature;
  }

  double labels_log_likelihood(std::size_t k) const {
    const double guess = options_.prior.share_guess;
    const auto size = static_cast<double>(members_[k].size());
    return size * std::log((size + guess) / (static_cast<double>(n_) +
                                             static_cast<double>(K_) * guess));
  }

  double field(std::size_t block, const GridValues& theta) const {
    return std::inner_product(theta.begin(), theta.end(),
                              powers_[block].begin(), 0.0);
  }

  // rho_j ~ r_j / H_j.
  void update_popularity() {
    std::vector<double> whole_field(K_);
    for (std::size_t b = 0; b < K_ * K_; ++b) whole_field[b % K_] += fields_[b];
    std::vector<double> popularity(n_);
    context_.for_chunks(n_, 4096, [&](std::size_t begin, std::size_t end) {
      for (std::size_t j = begin; j < end; ++j) {
        double seen = whole_field[label(j)];
        for_each_unseen(network_.hidden_senders, static_cast<int>(j),
                        [&](std::size_t i) {
                          seen -= field(label(i) * K_ + label(j), theta_[i]);
                        });
        popularity[j] = received_[j] / std::max(seen, kLeastField);
      }
    });
    adopt_popularity(std::move(popularity));
  }

  // It has mean 1 in each community that anyone names.
  void adopt_popularity(std::vector<double> popularity) {
    std::vector<double> total(K_);
    add_community_totals(popularity.data(), labels_, n_, total.data());
    for (std::size_t i = 0; i < n_; ++i) {
      const std::size_t k = label(i);
      popularity[i] = total[k] > 0 ? popularity[i] * exposure(k) / total[k] : 1;
    }
    popularity_ = std::move(popularity);
  }

  const WorkingNetwork& network_;
  const int* labels_;
  const PropagationOptions options_;
  Context& context_;
  const std::size_t n_, K_;
  const std::vector<std::vector<int>> members_;
  LabelModel model_;
  std::vector<int> first_name_;
  std::vector<Name> names_;
  std::vector<double> received_, popularity_;
  std::vector<GridValues> theta_;
  // For each block: B^lambda, scaled to at most 1 in its row, and the weight
  // that the row's members send to a unit of its mass.
  std::vector<GridValues> powers_;
  std::vector<double> fields_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_HELD_LABELS_H_
