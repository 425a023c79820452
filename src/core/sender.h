// One node's part in belief propagation as a sender of ties. Given its total,
// its ties choose community l in proportion to mass[l] * B[k, l]^lambda.
#ifndef NSBM_CORE_SENDER_H_
#define NSBM_CORE_SENDER_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "beliefs.h"
#include "label_model.h"
#include "lambda_grid.h"
#include "random.h"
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
class Sender {
 public:
  Sender(const WorkingNetwork& network, const TieTable& ties,
         const PowerTables& powers, double gain, Beliefs& beliefs)
      : network_(network),
        ties_(ties),
        powers_(powers),
        gain_(gain),
        beliefs_(beliefs),
        K_(beliefs.K),
        totals_(K_),
        exposure_(K_),
        heard_(K_ * K_),
        joint_(K_ * K_),
        live_(K_),
        label_(K_),
        reach_(K_),
        state_(K_),
        observed_(K_ * K_),
        product_(K_),
        evidence_(K_) {}

  // Finds the joint probabilities of the node's label and lambda.
  void listen(int node) {
    node_ = node;
    measure_reach();
    multiply_factors();
    for (std::size_t k = 0; k < K_; ++k) {
      for (int g = 0; g < kGridSize; ++g) {
        const double rest = std::log(product_[k][g]) -
                            sent_ * std::log(double{reach_[k].at[g]});
        evidence_[k][g] =
            gain_ * (evidence_[k][g] + rest) + powers_.log_lambda_weight[g];
      }
      beliefs_.as_sender[cell(k)] =
          normalise_logs(evidence_[k].data(), kGridSize);
      label_[k] = beliefs_.as_sender[cell(k)] + beliefs_.as_target[cell(k)];
    }
    totals_.log_likelihood += normalise_logs(label_.data(), K_);
    for (std::size_t k = 0; k < K_; ++k) {
      state_[k] = make_lanes([&](int g) {
        const double chance = label_[k] * evidence_[k][g];
        return chance < kLeastBelief ? 0.0F : static_cast<float>(chance);
      });
    }
  }

  // After listen(): sends the messages, keeping the share `damping` of the old.
  void speak(float damping) {
    const Lanes* factor = factors_.data();
    for (const Tie* tie = ties_.begin(node_); tie != ties_.end(node_); ++tie) {
      const float total = weigh_tie(*tie, factor);
      if (tie->paired()) {
        send_pair(tie->slot(), (1 - damping) / total, damping);
      } else {
        send(tie->code, (1 - damping) / total, damping);
      }
      factor += K_;
    }
    add_expected(damping);
  }

  // After listen(): draws the node's label and lambda, then each target's
  // label. Calls visit(entry, label) for each tie, and returns the node's own
  // label.
  template <typename Visit>
  std::size_t draw(Random& random, const Visit& visit) {
    const std::size_t k =
        draw_index(K_, random, [&](std::size_t c) { return label_[c]; });
    const std::size_t g = draw_index(
        kGridSize, random, [&](std::size_t c) { return evidence_[k][c]; });
    for (const Tie* tie = ties_.begin(node_); tie != ties_.end(node_); ++tie) {
      hear(*tie);
      const Lanes* power = powers_.of_level(level_of(*tie)) + k * K_;
      const std::size_t chosen = draw_index(lives_, random, [&](std::size_t a) {
        return heard_[k * stride_ + live_[a]] * power[live_[a]].at[g];
      });
      visit(ties_.entry(*tie), live_[chosen]);
    }
    return k;
  }

  // After listen(): calls visit(entry, label, chance) for each tie and each
  // label of its target, given that the node's own label is k.
  template <typename Visit>
  void expect(std::size_t k, const Visit& visit) {
    const Lanes chance =
        make_lanes([&](int g) { return static_cast<float>(evidence_[k][g]); });
    const Lanes* factor = factors_.data() + k;
    for (const Tie* tie = ties_.begin(node_); tie != ties_.end(node_);
         ++tie, factor += K_) {
      hear(*tie);
      const Lanes* power = powers_.of_level(level_of(*tie)) + k * K_;
      const Lanes cavity = chance / *factor;
      for (std::size_t a = 0; a < lives_; ++a) {
        const std::size_t l = live_[a];
        visit(ties_.entry(*tie), l,
              heard_[k * stride_ + l] * (cavity * power[l]).sum());
      }
    }
  }

  const SenderTotals& totals() const { return totals_; }

 private:
  // Labels less likely than this are skipped, so clear labels cost less.
  static constexpr float kNegligible = 1e-6F;
  static constexpr double kLeastExposure = 0.01;

  std::size_t cell(std::size_t k) const { return node_ * K_ + k; }
  int level_of(const Tie& tie) const {
    return network_.level_of(ties_.entry(tie));
  }

  // The normalising sums of the choice of a target.
  void measure_reach() {
    exposure_ = beliefs_.total_mass;
    for_each_unseen(network_.hidden_targets, node_, [&](std::size_t j) {
      for (std::size_t l = 0; l < K_; ++l)
        exposure_[l] -= beliefs_.mass[j * K_ + l];
    });
    for (double& mass : exposure_) mass = std::max(mass, kLeastExposure);
    for (std::size_t k = 0; k < K_; ++k) {
      Lanes sum;
      for (std::size_t l = 0; l < K_; ++l) {
        sum = sum + powers_.unit[k * K_ + l] * static_cast<float>(exposure_[l]);
      }
      reach_[k] = sum;
    }
  }

  // Sets heard_[k * stride_ + l] to what the rest of the network says of the
  // target's label l, and live_ to the labels that matter. The scale makes the
  // ties' terms of the Bethe likelihood vanish.
  void hear(const Tie& tie) {
    if (tie.paired()) {
      hear_pair(tie.slot());
      return;
    }
    const float* belief = &beliefs_.label[tie.target * K_];
    const float* said = &beliefs_.message[tie.code * K_];
    float total = 0;
    for (std::size_t l = 0; l < K_; ++l)
      total += heard_[l] = belief[l] / said[l];
    stride_ = 0;
    find_live(heard_.data(), total);
  }

  void hear_pair(std::size_t slot) {
    const float* said = &beliefs_.pair_message[slot * K_ * K_];
    const float* reply = &beliefs_.pair_message[(slot ^ 1U) * K_ * K_];
    float overlap = kLeastBelief;
    for (std::size_t l = 0; l < K_; ++l) {
      joint_[l] = 0;
      for (std::size_t k = 0; k < K_; ++k) {
        overlap += said[k * K_ + l] * reply[l * K_ + k];
        joint_[l] += reply[l * K_ + k];
      }
    }
    stride_ = K_;
    find_live(joint_.data(), 1);
    const float scale = 1 / std::sqrt(overlap);
    for (std::size_t a = 0; a < lives_; ++a) {
      for (std::size_t k = 0; k < K_; ++k) {
        heard_[k * K_ + live_[a]] = reply[live_[a] * K_ + k] * scale;
      }
    }
  }

  void find_live(const float* weight, float total) {
    std::size_t count = 0;
    for (std::size_t l = 0; l < K_; ++l) {
      live_[count] = l;
      count += static_cast<std::size_t>(weight[l] > kNegligible * total);
    }
    lives_ = count;
  }

  // Leaves the product of the ties' factors as product_ * exp(evidence_).
  void multiply_factors() {
    const Tie* const first = ties_.begin(node_);
    const Tie* const last = ties_.end(node_);
    factors_.resize(std::max(factors_.size(), (last - first) * K_));
    for (const Tie* tie = first; tie != last; ++tie) {
      if (tie->paired()) continue;
      __builtin_prefetch(&beliefs_.message[tie->code * K_]);
      __builtin_prefetch(&beliefs_.label[tie->target * K_]);
    }
    for (GridValues& values : product_) values.fill(1);
    for (GridValues& values : evidence_) values.fill(0);
    sent_ = 0;
    int run = 0;
    Lanes* factor = factors_.data();
    for (const Tie* tie = first; tie != last; ++tie, factor += K_) {
      if (++run > powers_.safe_run) {
        take_logs();
        run = 1;
      }
      multiply_factor(*tie, factor);
    }
  }

  void multiply_factor(const Tie& tie, Lanes* factor) {
    hear(tie);
    const int level = level_of(tie);
    sent_ += network_.level_weight[level];
    const Lanes* power = powers_.of_level(level);
    for (std::size_t k = 0; k < K_; ++k, power += K_) {
      const float* heard = &heard_[k * stride_];
      Lanes sum;
      for (std::size_t a = 0; a < lives_; ++a)
        sum = sum + power[live_[a]] * heard[live_[a]];
      factor[k] = sum;
      GridValues& product = product_[k];
      for (int g = 0; g < kGridSize; ++g) product[g] *= factor[k].at[g];
    }
  }

  void take_logs() {
    for (std::size_t k = 0; k < K_; ++k) {
      for (int g = 0; g < kGridSize; ++g)
        evidence_[k][g] += std::log(product_[k][g]);
      product_[k].fill(1);
    }
  }

  // Sets joint_ to what the sender's other ties, and this one, say of the two
  // labels, and returns its sum. Counts the tie towards the blocks it may be
  // in.
  float weigh_tie(const Tie& tie, const Lanes* factor) {
    hear(tie);
    const int level = level_of(tie);
    const auto weight = static_cast<float>(network_.level_weight[level]);
    const Lanes* power = powers_.of_level(level);
    float total = 0;
    for (std::size_t k = 0; k < K_; ++k, power += K_) {
      float* joint = &joint_[k * K_];
      const Lanes cavity = state_[k] / factor[k];
      for (std::size_t l = 0; l < K_; ++l)
        total += joint[l] = (cavity * power[l]).sum();
      for (std::size_t a = 0; a < lives_; ++a) {
        const std::size_t l = live_[a];
        Lanes& observed = observed_[k * K_ + l];
        observed =
            observed + cavity * power[l] * (weight * heard_[k * stride_ + l]);
      }
    }
    return total;
  }

  void send(std::size_t entry, float scale, float damping) {
    float* message = &beliefs_.message[entry * K_];
    for (std::size_t l = 0; l < K_; ++l) {
      float sum = 0;
      for (std::size_t k = 0; k < K_; ++k) sum += joint_[k * K_ + l];
      message[l] = damping * message[l] + scale * sum;
    }
  }

  void send_pair(std::size_t slot, float scale, float damping) {
    const std::size_t first = slot * K_ * K_;
    for (std::size_t b = 0; b < K_ * K_; ++b) {
      beliefs_.next_pair_message[first + b] =
          std::max(kLeastBelief, damping * beliefs_.pair_message[first + b] +
                                     scale * joint_[b]);
    }
  }

  // The pull is damped as the messages are, since the two nearly cancel.
  void add_expected(float damping) {
    const Lanes lambda =
        make_lanes([](int g) { return static_cast<float>(kLambdaGrid[g]); });
    float* pull = &beliefs_.pull[cell(0)];
    for (std::size_t l = 0; l < K_; ++l) pull[l] *= damping;
    for (std::size_t k = 0; k < K_; ++k) {
      const Lanes theta = state_[k] / reach_[k] * static_cast<float>(sent_);
      for (std::size_t l = 0, b = k * K_; l < K_; ++l, ++b) {
        const Lanes rate = theta * powers_.unit[b];
        pull[l] += (1 - damping) * rate.sum();
        totals_.expected[b] += exposure_[l] * (rate * lambda).sum();
        totals_.curvature[b] += exposure_[l] * (rate * lambda * lambda).sum();
        totals_.observed[b] += (observed_[b] * lambda).sum();
        observed_[b] = Lanes();
      }
      if (sent_ == 0) continue;
      for (int g = 0; g < kGridSize; ++g)
        totals_.lambda_count[g] += state_[k].at[g];
    }
  }

  const WorkingNetwork& network_;
  const TieTable& ties_;
  const PowerTables& powers_;
  const double gain_;
  Beliefs& beliefs_;
  const std::size_t K_;
  SenderTotals totals_;

  int node_ = 0;
  double sent_ = 0;
  std::size_t stride_ = 0;
  std::size_t lives_ = 0;
  std::vector<double> exposure_;
  std::vector<float> heard_, joint_;
  std::vector<std::size_t> live_;
  std::vector<double> label_;
  std::vector<Lanes> reach_, state_, observed_, factors_;
  std::vector<GridValues> product_, evidence_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_SENDER_H_
