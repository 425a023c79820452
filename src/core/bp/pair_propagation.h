// Belief propagation for surveys with dependent ties. The two ties of a mutual
// pair form a loop, around which a node would hear its own belief again. So
// here a pair is one factor, with the sum w_ij of its ties' weights, and the
// model is the undirected, degree-corrected one (Yan et al. 2014; the reference
// is in propagate.h). With d_i the node's total weight and D that of all,
//
//   m_ji(k) = sum_l omega_kl^w_ij c_ji(l)          the message from friend j
//   h_i(k)  = d_i (sum_l omega_kl D_l / D - 1)     the pairs without a tie
//   q_i(k)  = pi_k exp(-h_i(k)) prod_j m_ji(k) / Z_i
//   c_ij(k) = q_i(k) / m_ji(k) / z_ij              the belief without j
//
// and Bethe's log-likelihood, less that of a single community, is
//
//   sum_i (log Z_i + sum_j log z_ij / 2 + sum_k q_i(k) h_i(k) / 2).
//
// Nodes are updated one after another, which needs no damping. A run takes one
// thread, and several run side by side.
#ifndef NSBM_CORE_BP_PAIR_PROPAGATION_H_
#define NSBM_CORE_BP_PAIR_PROPAGATION_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "core/base/buffer.h"
#include "core/base/context.h"
#include "core/base/dense.h"
#include "core/base/log_product.h"
#include "core/base/quad.h"
#include "core/bp/options.h"
#include "core/bp/pair_cavities.h"
#include "core/bp/pair_field.h"
#include "core/bp/pair_levels.h"
#include "core/bp/pair_model.h"
#include "core/bp/pair_powers.h"
#include "core/bp/pair_start.h"
#include "core/graph/pair_graph.h"

namespace nsbm {

struct PairRun {
  double evidence = 0;
  double change = 0;  // Of a node's probabilities in the last sweep.
  int sweeps = 0;
  bool converged = false;
};

// `Cavities` is one of the classes in pair_cavities.h.
template <typename Cavities>
class PairPropagation {
 public:
  // A node never takes a label that has the probability 0 in `start`.
  PairPropagation(const PairGraph& graph, const PairLevels& levels,
                  const PairStart& start, const PairOptions& options,
                  Context& context)
      : graph_(graph),
        levels_(levels),
        options_(options),
        context_(context),
        n_(start.membership.rows),
        K_(start.membership.cols),
        powers_(K_, count_levels(levels), options.weight_step),
        cavities_(K_, powers_),
        cavity_(graph.ends()),
        marginal_(n_ * quads()),
        degree_(n_),
        totals_(K_),
        field_(K_, options),
        log_belief_(quads()),
        belief_(quads()),
        without_(quads()) {
    for_nodes([&](std::size_t i) { begin_at(i, start); });
    // The affinities are still 1, so this counts the start's own blocks.
    for_nodes([&](std::size_t i) {
      for (std::size_t end = graph_.first(i); end < graph_.last(i); ++end) {
        if (counts_pair(i, end))
          cavities_.add_joint(cavity_[end], levels_[end], marginal(i));
      }
    });
  }

  PairRun run() {
    PairRun status;
    while (status.sweeps < options_.max_sweeps && !status.converged) {
      const PairModel model(totals_, options_);
      powers_.tabulate(model);
      field_.reset(model, totals_.degree);
      log_likelihood_ = change_ = 0;
      overlaps_ = {};
      for_nodes([&](std::size_t i) {
        update_marginal(i);
        send_messages(i);
      });
      status.evidence =
          log_likelihood_ - overlaps_.value() / 2 - model.complexity();
      status.change = change_ / static_cast<double>(n_);
      status.converged =
          ++status.sweeps >= kLeastSweeps && status.change < options_.tolerance;
    }
    return status;
  }

  // `labels` are the likeliest, from 1.
  void write(DenseView<double> membership, int* labels) {
    for (std::size_t i = 0; i < n_; ++i) {
      const float* chance = floats(marginal(i));
      double sum = 0;
      for (std::size_t k = 0; k < K_; ++k) sum += chance[k];
      for (std::size_t k = 0; k < K_; ++k) membership(i, k) = chance[k] / sum;
      labels[i] =
          1 + static_cast<int>(std::max_element(chance, chance + K_) - chance);
    }
  }

 private:
  static constexpr int kLeastSweeps = 3;  // The first hears only the start.
  static constexpr std::size_t kLeastBatch = 256;
  static constexpr std::size_t kPrefetchAhead = 24;
  // Logarithms: of the least probability of a possible label, of a label that
  // is ruled out, and of the widest product that single precision holds.
  static constexpr float kLeastLog = -46;
  static constexpr float kRuledOut = -1e30F;
  static constexpr float kDeepestProduct = 85;

  std::size_t quads() const { return cavities_.quads(); }
  Quad* marginal(std::size_t i) { return &marginal_[i * quads()]; }
  // Each pair is added to the blocks from one of its ends.
  bool counts_pair(std::size_t i, std::size_t end) const {
    return static_cast<std::size_t>(graph_.friend_at(end)) < i;
  }

  // Visits all nodes, and totals up the pairs that the visits count.
  template <typename Visit>
  void for_nodes(const Visit& visit) {
    std::fill(totals_.between.begin(), totals_.between.end(), 0);
    const std::size_t batch = std::max(kLeastBatch, 8 * K_);
    for (std::size_t first = 0; first < n_; first += batch) {
      context_.poll();
      for (std::size_t i = first; i < std::min(n_, first + batch); ++i)
        visit(i);
      cavities_.bank_joint(totals_.between);
    }
    cavities_.finish_joint(totals_.between);
  }

  typename Cavities::Cavity& outgoing(std::size_t end) {
    if (end + kPrefetchAhead < graph_.ends()) {
      const auto* ahead = &cavity_[graph_.mirror(end + kPrefetchAhead)];
      __builtin_prefetch(ahead, 1);
      __builtin_prefetch(reinterpret_cast<const char*>(ahead + 1) - 1, 1);
    }
    return cavity_[graph_.mirror(end)];
  }

  void begin_at(std::size_t i, const PairStart& start) {
    for (std::size_t k = 0; k < K_; ++k) {
      const auto chance = static_cast<float>(start(i, k));
      floats(belief_.data())[k] =
          chance > 0 ? std::max(chance, kLeastFactor) : 0;
    }
    typename Cavities::Cavity first;
    cavities_.choose_labels(belief_.data());
    cavities_.store(belief_.data(), powers_.rows(0), first);
    for (std::size_t end = graph_.first(i); end < graph_.last(i); ++end) {
      degree_[i] += powers_.weight(levels_[end]);
      outgoing(end) = first;
    }
    std::fill_n(marginal(i), quads(), Quad{});
    adopt_belief(i);
  }

  void adopt_belief(std::size_t i) {
    const float* now = floats(belief_.data());
    const float* before = floats(marginal(i));
    const double degree = degree_[i];
    double change = 0;
    for (std::size_t k = 0; k < K_; ++k) {
      const double rise = double{now[k]} - before[k];
      totals_.size[k] += rise;
      field_.follow(k, totals_.degree[k] += degree * rise);
      change += std::abs(rise);
    }
    change_ += change / 2;
    std::copy_n(belief_.data(), quads(), marginal(i));
  }

  // Messages are multiplied up in `belief_`, and moved to `log_belief_` before
  // they could leave single precision.
  void update_marginal(std::size_t i) {
    const float degree = degree_[i];
    const Quad* before = marginal(i);
    Quad* belief = belief_.data();
    for (std::size_t q = 0; q < quads(); ++q) {
      const Quad prior = field_.log_share()[q] - degree * field_.slope()[q];
      log_belief_[q] = before[q] > 0 ? prior : all_four(kRuledOut);
      belief[q] = all_four(1);
    }
    messages_.resize(std::max(messages_.size(), graph_.degree(i) * quads()));
    Quad* message = messages_.data();
    float depth = 0;
    for (std::size_t end = graph_.first(i); end < graph_.last(i); ++end) {
      const std::size_t level = levels_[end];
      if (level == 0) continue;
      if ((depth += powers_.depth(level)) > kDeepestProduct) {
        take_logarithms();
        depth = powers_.depth(level);
      }
      cavities_.message(cavity_[end], level, message);
      for (std::size_t q = 0; q < quads(); ++q) belief[q] *= *message++;
    }
    take_logarithms();
    normalise_belief(degree);
    adopt_belief(i);
  }

  // Leaves the largest logarithm at 0, and the product at 1.
  void take_logarithms() {
    Quad top = all_four(kRuledOut);
    for (std::size_t q = 0; q < quads(); ++q) {
      top = larger(top, log_belief_[q] += log_of(belief_[q]));
      belief_[q] = all_four(1);
    }
    const float largest = largest_of(top);
    for (std::size_t q = 0; q < quads(); ++q) log_belief_[q] -= largest;
    log_likelihood_ += largest;
  }

  void normalise_belief(float degree) {
    Quad total{};
    Quad field{};
    for (std::size_t q = 0; q < quads(); ++q) {
      const Quad chance = exp_of(larger(log_belief_[q], all_four(kLeastLog)));
      total += belief_[q] = log_belief_[q] > kRuledOut / 2 ? chance : Quad{};
      field += belief_[q] * field_.slope()[q];
    }
    const float scale = 1 / sum_of(total);
    for (std::size_t q = 0; q < quads(); ++q) belief_[q] *= scale;
    overlaps_.multiply(scale * scale);
    log_likelihood_ += degree * scale * sum_of(field) / 2;
  }

  void send_messages(std::size_t i) {
    cavities_.choose_labels(belief_.data());
    const Quad* message = messages_.data();
    const Quad* belief = belief_.data();
    Quad* without = without_.data();
    for (std::size_t end = graph_.first(i); end < graph_.last(i); ++end) {
      const std::size_t level = levels_[end];
      if (level == 0) continue;
      for (std::size_t q = 0; q < quads(); ++q)
        without[q] = belief[q] / message[q];
      overlaps_.multiply(cavities_.store(without, message, outgoing(end)));
      if (counts_pair(i, end))
        cavities_.add_joint(cavity_[end], level, without);
      message += quads();
    }
  }

  const PairGraph& graph_;
  const PairLevels& levels_;
  const PairOptions options_;
  Context& context_;
  const std::size_t n_, K_;
  PairPowers powers_;
  Cavities cavities_;
  Buffer<typename Cavities::Cavity> cavity_;  // c_ji, at i's end of the pair.
  Buffer<Quad> marginal_;
  std::vector<float> degree_;
  PairTotals totals_;
  PairField field_;
  // Of the node at hand.
  std::vector<Quad> log_belief_, belief_, without_, messages_;
  // The sweep's log-likelihood is the first less half the second, which gathers
  // the terms that would each take a logarithm.
  double log_likelihood_ = 0;
  LogProduct overlaps_;
  double change_ = 0;
};

// One run from `start`, whose result is written to `membership` and `labels`.
inline PairRun propagate_pairs(const PairGraph& graph, const PairLevels& levels,
                               const PairStart& start,
                               DenseView<double> membership, int* labels,
                               const PairOptions& options, Context& context) {
  const auto finish = [&](auto propagation) {
    const PairRun status = propagation.run();
    propagation.write(membership, labels);
    return status;
  };
  // Three quads take the memory of a list, and about its time.
  switch (count_quads(start.membership.cols)) {
    case 1:
      return finish(PairPropagation<WholeCavities<1>>(graph, levels, start,
                                                      options, context));
    case 2:
      return finish(PairPropagation<WholeCavities<2>>(graph, levels, start,
                                                      options, context));
    case 3:
      return finish(PairPropagation<WholeCavities<3>>(graph, levels, start,
                                                      options, context));
    default:
      return finish(PairPropagation<ListedCavities>(graph, levels, start,
                                                    options, context));
  }
}

}  // namespace nsbm

#endif  // NSBM_CORE_BP_PAIR_PROPAGATION_H_
