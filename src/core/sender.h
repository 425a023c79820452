// One node's part in belief propagation as a sender of ties. Given its total,
// its ties choose community l in proportion to mass[l] * B[k, l]^lambda.
#ifndef NSBM_CORE_SENDER_H_
#define NSBM_CORE_SENDER_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "beliefs.h"
#include "label_model.h"
#include "lambda_grid.h"
#include "random.h"
#include "simd.h"
#include "tie_table.h"

namespace nsbm {

// An index below `size`, drawn in proportion to weight(index).
template <typename Weight>
std::size_t draw_index(std::size_t size, Random& random, const Weight& weight) {
  double left = 0;
  for (std::size_t i = 0; i < size; ++i) left += weight(i);
  left *= random.uniform();
  std::size_t index = 0;
  while (index + 1 < size && (left -= weight(index)) > 0) ++index;
  return index;
}

// Scratch space for one task. It writes only what belongs to the node at hand.
// `FixedK` is the number of communities, so that loops unroll, or 0 for any.
template <std::size_t FixedK>
class Sender {
 public:
  Sender(const WorkingNetwork& network, const TieTable& ties,
         const PowerTables& powers, double gain, Beliefs& beliefs)
      : network_(network),
        ties_(ties),
        powers_(powers),
        gain_(gain),
        beliefs_(beliefs),
        totals_(K()),
        exposure_(K()),
        as_sender_(K()),
        label_(K()),
        reach_(K()),
        state_(K()),
        observed_(K() * K()),
        lanes_(K()),
        evidence_(K()) {}

  // Finds the joint probabilities of the node's label and lambda.
  void listen(int node) {
    node_ = node;
    first_ = ties_.begin(node);
    degree_ = ties_.end(node) - first_;
    measure_reach();
    const double log_scale = hear_targets();
    for (std::size_t k = 0; k < K(); ++k) {
      multiply_factors(k);
      for (int g = 0; g < kGridSize; ++g) {
        const double rest = log_scale - sent_ * std::log(double{reach_[k][g]});
        evidence_[k][g] =
            gain_ * (evidence_[k][g] + rest) + powers_.log_lambda_weight[g];
      }
      as_sender_[k] = normalise_logs(evidence_[k].data(), kGridSize);
      label_[k] = as_sender_[k] + beliefs_.as_target[cell(k)];
    }
    totals_.log_likelihood += normalise_logs(label_.data(), K());
    live_.clear();
    for (std::size_t k = 0; k < K(); ++k) {
      if (label_[k] > kNegligible) live_.push_back(k);
      state_[k] = make_lanes([&](int g) {
        const double chance = label_[k] * evidence_[k][g];
        return chance < kNegligible ? 0 : chance;
      });
    }
  }

  // After listen(): sends the messages, keeping the share `damping` of the old.
  void speak(float damping) {
    for (std::size_t t = 0; t < degree_; ++t) send(t, damping);
    for (std::size_t k = 0; k < K(); ++k) {
      double& evidence = beliefs_.as_sender[cell(k)];
      evidence = damping * evidence + (1 - damping) * as_sender_[k];
    }
    add_expected(damping);
  }

  // After listen(): draws the node's label and lambda, then each target's
  // label. Calls visit(entry, label) for each tie, and returns the node's own
  // label.
  template <typename Visit>
  std::size_t draw(Random& random, const Visit& visit) const {
    const std::size_t k =
        draw_index(K(), random, [&](std::size_t c) { return label_[c]; });
    const auto g = static_cast<int>(draw_index(
        kGridSize, random, [&](std::size_t c) { return evidence_[k][c]; }));
    for (std::size_t t = 0; t < degree_; ++t) {
      visit(first_[t].entry, draw_index(K(), random, [&](std::size_t l) {
              return heard_[t * K() + l] * power(t, k)[l][g];
            }));
    }
    return k;
  }

  // After listen(): calls visit(entry, label, chance) for each tie and each
  // label of its target, given that the node's own label is k.
  template <typename Visit>
  void expect(std::size_t k, const Visit& visit) const {
    const Lanes chance = make_lanes([&](int g) { return evidence_[k][g]; });
    for (std::size_t t = 0; t < degree_; ++t) {
      const Lanes cavity = chance / factor(t, k);
      for (std::size_t l = 0; l < K(); ++l) {
        visit(first_[t].entry, l,
              heard_[t * K() + l] * (cavity * power(t, k)[l]).sum());
      }
    }
  }

  const SenderTotals& totals() const { return totals_; }

 private:
  // Smaller chances count as 0, so clear labels cost less, and single precision
  // never meets the tiny numbers on which processors are slow.
  static constexpr float kNegligible = 1e-10F;
  static constexpr double kLeastExposure = 0.01;
  static constexpr std::ptrdiff_t kPrefetchAhead = 24;

  std::size_t K() const { return FixedK > 0 ? FixedK : beliefs_.K; }
  std::size_t cell(std::size_t k) const { return node_ * K() + k; }
  // Row k of B, to the power of lambda times the weight of the node's tie t.
  const Lanes* power(std::size_t t, std::size_t k) const {
    return &powers_.by_level[(level_[t] * K() + k) * K()];
  }

  // The normalising sums of the choice of a target.
  void measure_reach() {
    exposure_ = beliefs_.total_mass;
    for_each_unseen(network_.hidden_targets, node_, [&](std::size_t j) {
      for (std::size_t l = 0; l < K(); ++l)
        exposure_[l] -= beliefs_.mass[j * K() + l];
    });
    for (double& mass : exposure_) mass = std::max(mass, kLeastExposure);
    for (std::size_t k = 0; k < K(); ++k) {
      reach_[k] = Lanes();
      for (std::size_t l = 0; l < K(); ++l) {
        reach_[k] +=
            powers_.unit[k * K() + l] * static_cast<float>(exposure_[l]);
      }
    }
  }

  // Sets heard_ to what the rest of the network says of each target's label.
  // Returns the logarithm of the scale that was taken out of it, at which the
  // ties' own terms of the Bethe likelihood vanish.
  double hear_targets() {
    const std::size_t K = this->K();
    heard_.resize(std::max(heard_.size(), degree_ * K));
    level_.resize(std::max(level_.size(), degree_));
    LogProduct scale;
    double sent = 0;
    for (std::size_t t = 0; t < degree_; ++t) {
      const Tie* tie = first_ + t;
      if (ties_.end() - tie > kPrefetchAhead) {
        __builtin_prefetch(&beliefs_.label[tie[kPrefetchAhead].target * K]);
      }
      const float* belief = &beliefs_.label[tie->target * K];
      const float* said = &beliefs_.message[ties_.place(tie) * K];
      float* heard = &heard_[t * K];
      float total = 0;
      NSBM_UNROLL
      for (std::size_t l = 0; l < K; ++l)
        total += heard[l] = belief[l] / said[l];
      const float inverse = 1 / total;
      NSBM_UNROLL
      for (std::size_t l = 0; l < K; ++l)
        heard[l] = std::max(heard[l] * inverse, kNegligible);
      scale.multiply(total);
      level_[t] = network_.level_of(tie->entry);
      sent += network_.level_weight[level_[t]];
    }
    sent_ = sent;
    return scale.value();
  }

  // The chance of tie t if the node's label is k, for each lambda.
  Lanes factor(std::size_t t, std::size_t k) const {
    const std::size_t K = this->K();
    const Lanes* row = power(t, k);
    const float* heard = &heard_[t * K];
    Lanes sum = row[0] * heard[0];
    NSBM_UNROLL
    for (std::size_t l = 1; l < K; ++l) sum += row[l] * heard[l];
    return sum;
  }

  // Sets evidence_[k] to the logarithm of the product of the ties' factors.
  void multiply_factors(std::size_t k) {
    std::array<LogProduct, kGridSize> products;
    for (std::size_t t = 0; t < degree_;) {
      const std::size_t end = std::min(degree_, t + powers_.safe_run);
      Lanes run = factor(t, k);
      while (++t < end) run = run * factor(t, k);
      NSBM_UNROLL
      for (int g = 0; g < kGridSize; ++g) products[g].multiply(run[g]);
    }
    for (int g = 0; g < kGridSize; ++g) evidence_[k][g] = products[g].value();
  }

  // Tells the target of tie t what the sender's other ties say of its label,
  // and counts the tie towards the blocks that it may be in.
  void send(std::size_t t, float damping) {
    const std::size_t K = this->K();
    const auto weight = static_cast<float>(network_.level_weight[level_[t]]);
    const float* heard = &heard_[t * K];
    std::array<Lanes, FixedK> in_registers;
    Lanes* said = FixedK > 0 ? in_registers.data() : lanes_.data();
    NSBM_UNROLL
    for (std::size_t l = 0; l < K; ++l) said[l] = Lanes();
    for (const std::size_t k : live_) {
      const Lanes cavity = state_[k] / factor(t, k);
      const Lanes* row = power(t, k);
      Lanes* observed = &observed_[k * K];
      NSBM_UNROLL
      for (std::size_t l = 0; l < K; ++l) {
        const Lanes joint = cavity * row[l];
        said[l] += joint;
        observed[l] += joint * (weight * heard[l]);
      }
    }
    float* message = &beliefs_.message[ties_.place(first_ + t) * K];
    float total = 0;
    NSBM_UNROLL
    for (std::size_t l = 0; l < K; ++l) total += said[l].sum();
    const float scale = (1 - damping) / total;
    NSBM_UNROLL
    for (std::size_t l = 0; l < K; ++l)
      message[l] = damping * message[l] + scale * said[l].sum();
  }

  // The pull is damped as the messages are, since the two nearly cancel.
  void add_expected(float damping) {
    const Lanes lambda = make_lanes([](int g) { return kLambdaGrid[g]; });
    float* pull = &beliefs_.pull[cell(0)];
    for (std::size_t l = 0; l < K(); ++l) pull[l] *= damping;
    if (degree_ == 0) return;
    for (const std::size_t k : live_) {
      const Lanes theta = state_[k] / reach_[k] * static_cast<float>(sent_);
      for (std::size_t l = 0, b = k * K(); l < K(); ++l, ++b) {
        const Lanes rate = theta * powers_.unit[b];
        pull[l] += (1 - damping) * rate.sum();
        totals_.expected[b] += exposure_[l] * (rate * lambda).sum();
        totals_.curvature[b] += exposure_[l] * (rate * lambda * lambda).sum();
        totals_.observed[b] += (observed_[b] * lambda).sum();
        observed_[b] = Lanes();
      }
      for (int g = 0; g < kGridSize; ++g)
        totals_.lambda_count[g] += state_[k][g];
    }
  }

  const WorkingNetwork& network_;
  const TieTable& ties_;
  const PowerTables& powers_;
  const double gain_;
  Beliefs& beliefs_;
  SenderTotals totals_;

  int node_ = 0;
  const Tie* first_ = nullptr;
  std::size_t degree_ = 0;
  double sent_ = 0;
  std::vector<double> exposure_, as_sender_, label_;
  std::vector<float> heard_;
  std::vector<int> level_;
  std::vector<std::size_t> live_;  // The labels that the node may have.
  std::vector<Lanes> reach_, state_, observed_, lanes_;
  std::vector<GridValues> evidence_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_SENDER_H_
