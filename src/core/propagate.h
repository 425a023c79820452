// Belief propagation with EM: the probabilities of the labels, and the
// likelihood with labels and lambda summed out, in Bethe's approximation.
// A sweep updates all senders at once and then all targets, so its result does
// not depend on the order of the nodes or on the number of threads.
#ifndef NSBM_CORE_PROPAGATE_H_
#define NSBM_CORE_PROPAGATE_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

#include "beliefs.h"
#include "context.h"
#include "convergence.h"
#include "label_model.h"
#include "random.h"
#include "sender.h"
#include "sparse.h"
#include "tie_table.h"

namespace nsbm {

class Propagation {
 public:
  Propagation(const WorkingNetwork& network, DenseView<const double> start,
              LabelModel model, const PropagationOptions& options,
              Context& context)
      : network_(network),
        options_(options),
        context_(context),
        n_(start.rows),
        K_(start.cols),
        chunk_(std::max<std::size_t>(128, n_ / kMostChunks)),
        ties_(network.ties, context),
        beliefs_(n_, K_, network.ties.ties()),
        model_(std::move(model)),
        received_(n_),
        size_(K_),
        total_pull_(K_) {
    begin_at(start);
  }

  Convergence run() {
    const auto n = static_cast<double>(n_);
    const double limit = options_.tolerance * n;
    // With a million ties, the last digits of the likelihood are not worth a
    // sweep.
    Convergence status(limit,
                       network_.ties.ties() < 1'000'000 ? limit : HUGE_VAL);
    int held = options_.held_sweeps;
    for (int sweep = 0; sweep < options_.max_sweeps && !status.converged();
         ++sweep) {
      context_.report(-1);
      const SenderTotals totals = update_senders(damping_at(sweep));
      const double change = update_targets();
      if (change < kSettled * n) held = std::min(held, sweep);
      if (sweep >= held) model_.update(totals, options_.gain);
      status.record(beliefs_.label, change, totals.log_likelihood + offset_,
                    sweep > held);
    }
    membership_ = status.average().empty() ? beliefs_.label : status.average();
    return status;
  }

  // Draws each sender's label and those of its targets from their joint
  // probabilities. Draw m fills column m of `labels`, counting from 1, and the
  // K columns from m * K of `counts` with the weight sent into each community.
  // `expected` takes the mean of those weights, given the likeliest own label.
  void impute(std::uint64_t seed, DenseView<int> labels,
              DenseView<double> counts, DenseView<double> expected) {
    for_senders([&](auto& sender, std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        Random random(seed, i);
        sender.listen(static_cast<int>(i));
        const float* belief = &membership_[i * K_];
        sender.expect(std::max_element(belief, belief + K_) - belief,
                      [&](int entry, std::size_t l, float chance) {
                        expected(i, l) += chance * network_.ties.weight[entry];
                      });
        for (int m = 0; m < labels.cols; ++m) {
          const std::size_t own =
              sender.draw(random, [&](int entry, std::size_t l) {
                counts(i, m * K_ + l) += network_.ties.weight[entry];
              });
          labels(i, m) = static_cast<int>(own) + 1;
        }
      }
    });
  }

  void write_membership(DenseView<double> membership) const {
    for (std::size_t i = 0; i < n_; ++i) {
      double sum = 0;
      for (std::size_t k = 0; k < K_; ++k) sum += membership_[i * K_ + k];
      for (std::size_t k = 0; k < K_; ++k)
        membership(i, k) = membership_[i * K_ + k] / sum;
    }
  }

  const LabelModel& model() const { return model_; }

 private:
  static constexpr std::size_t kMostChunks = 64;
  static constexpr std::size_t kAhead = 32;  // Entries to prefetch by.
  static constexpr double kSizeGuess = 5;    // Dirichlet prior on the shares.
  static constexpr double kSettled = 0.01;
  static constexpr double kLeastPull = 1e-9;
  static constexpr double kRuledOut = -1e30;

  void begin_at(DenseView<const double> start) {
    const SparseView& a = network_.ties;
    for (int j = 0; j < a.n; ++j) {
      for (int e = a.start[j]; e < a.start[j + 1]; ++e) {
        if (a.row[e] != j)
          received_[j] += network_.level_weight[network_.level_of(e)];
      }
      offset_ += options_.gain * received_[j];
      for (std::size_t k = 0, c = j * K_; k < K_; ++k, ++c) {
        beliefs_.label[c] =
            std::max(kLeastBelief, static_cast<float>(start(j, k)));
        beliefs_.as_target[c] =
            start(j, k) > 0 ? std::log(start(j, k)) : kRuledOut;
        beliefs_.mass[c] =
            beliefs_.label[c] *
            static_cast<float>(options_.degree_corrected ? received_[j] : 1);
      }
    }
    total_up_mass();
  }

  std::vector<double> column_sums(const std::vector<float>& values) const {
    std::vector<double> sums(K_);
    for (std::size_t i = 0; i < n_; ++i) {
      for (std::size_t k = 0; k < K_; ++k) sums[k] += values[i * K_ + k];
    }
    return sums;
  }

  // Popularity has mean 1 in each community.
  void total_up_mass() {
    size_ = column_sums(beliefs_.label);
    beliefs_.total_mass = size_;
    if (!options_.degree_corrected) return;
    std::vector<double> scale = column_sums(beliefs_.mass);
    for (std::size_t k = 0; k < K_; ++k)
      scale[k] = scale[k] > 0 ? size_[k] / scale[k] : 0;
    for (std::size_t i = 0; i < n_; ++i) {
      for (std::size_t k = 0, c = i * K_; k < K_; ++k, ++c) {
        beliefs_.mass[c] = static_cast<float>(beliefs_.mass[c] * scale[k]);
      }
    }
  }

  // Calls body(sender, begin, end) on ranges of nodes.
  template <typename Body>
  void for_senders(const Body& body) {
    const PowerTables powers(model_, network_);
    context_.for_chunks(n_, chunk_, [&](std::size_t begin, std::size_t end) {
      const auto run = [&](auto fixed_k) {
        Sender<decltype(fixed_k)::value> sender(network_, ties_, powers,
                                                options_.gain, beliefs_);
        body(sender, begin, end);
      };
      switch (K_) {
        case 2:
          return run(std::integral_constant<std::size_t, 2>());
        case 3:
          return run(std::integral_constant<std::size_t, 3>());
        case 4:
          return run(std::integral_constant<std::size_t, 4>());
        default:
          return run(std::integral_constant<std::size_t, 0>());
      }
    });
  }

  SenderTotals update_senders(float damping) {
    std::vector<SenderTotals> parts(count_chunks(n_, chunk_), SenderTotals(0));
    for_senders([&](auto& sender, std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        if (i % 64 == 0) context_.poll();
        sender.listen(static_cast<int>(i));
        sender.speak(damping);
      }
      parts[begin / chunk_] = sender.totals();
    });
    SenderTotals totals(K_);
    for (const SenderTotals& part : parts) totals.merge(part);
    return totals;
  }

  // Returns the total change of the labels' probabilities.
  double update_targets() {
    total_pull_ = column_sums(beliefs_.pull);
    std::vector<double> log_share(K_);
    for (std::size_t k = 0; k < K_; ++k) {
      log_share[k] = std::log(
          (size_[k] + kSizeGuess) /
          static_cast<double>(n_ + K_ * static_cast<std::size_t>(kSizeGuess)));
    }
    std::vector<double> changes(count_chunks(n_, chunk_));
    context_.for_chunks(n_, chunk_, [&](std::size_t begin, std::size_t end) {
      std::vector<double> pull(K_);
      std::vector<double> evidence(K_);
      double change = 0;
      for (std::size_t j = begin; j < end; ++j) {
        gather(static_cast<int>(j), pull, evidence);
        change += believe(j, log_share, pull, evidence);
      }
      changes[begin / chunk_] = change;
    });
    total_up_mass();
    double total = 0;
    for (const double change : changes) total += change;
    return total;
  }

  const float* message_at(std::size_t entry) const {
    return &beliefs_.message[ties_.place_of_entry(entry) * K_];
  }

  // For each label of node j: the weight it would expect at popularity 1, and
  // the log-likelihood of the ties that it does receive.
  void gather(int j, std::vector<double>& pull,
              std::vector<double>& evidence) const {
    pull = total_pull_;
    for_each_unseen(network_.hidden_senders, j, [&](std::size_t i) {
      for (std::size_t l = 0; l < K_; ++l) pull[l] -= beliefs_.pull[i * K_ + l];
    });
    const SparseView& a = network_.ties;
    for (std::size_t e = a.start[j], end = a.start[j + 1]; e < end; ++e) {
      if (e + kAhead < a.ties()) __builtin_prefetch(message_at(e + kAhead));
    }
    const double received = received_[j];
    for (std::size_t l = 0; l < K_; ++l) {
      pull[l] = std::max(pull[l], kLeastPull);
      double sum = options_.degree_corrected ? 0 : -pull[l];
      if (options_.degree_corrected && received > 0)
        sum = received * (std::log(received / pull[l]) - 1);
      LogProduct product;
      for (int e = a.start[j]; e < a.start[j + 1]; ++e)
        product.multiply(message_at(e)[l]);
      evidence[l] = sum + product.value();
    }
  }

  double believe(std::size_t j, const std::vector<double>& log_share,
                 const std::vector<double>& pull,
                 std::vector<double>& evidence) {
    for (std::size_t l = 0, c = j * K_; l < K_; ++l, ++c) {
      if (!options_.fixed_labels || beliefs_.as_target[c] > kRuledOut) {
        beliefs_.as_target[c] = log_share[l] + options_.gain * evidence[l];
      }
      evidence[l] = beliefs_.as_target[c] + beliefs_.as_sender[c];
    }
    normalise_logs(evidence.data(), K_);
    double change = 0;
    for (std::size_t l = 0, c = j * K_; l < K_; ++l, ++c) {
      change += std::abs(evidence[l] - beliefs_.label[c]) / 2;
      beliefs_.label[c] =
          std::max(kLeastBelief, static_cast<float>(evidence[l]));
      const double popularity =
          options_.degree_corrected ? received_[j] / pull[l] : 1;
      beliefs_.mass[c] = static_cast<float>(beliefs_.label[c] * popularity);
    }
    return change;
  }

  const WorkingNetwork& network_;
  const PropagationOptions options_;
  Context& context_;
  const std::size_t n_, K_, chunk_;
  const TieTable ties_;
  Beliefs beliefs_;
  LabelModel model_;
  std::vector<float> membership_;  // Set by run().
  std::vector<double> received_, size_, total_pull_;
  // Senders and targets both count the absent ties; this takes one count back.
  double offset_ = 0;
};

}  // namespace nsbm

#endif  // NSBM_CORE_PROPAGATE_H_
