// What it says of two people that a tie between them was kept or dropped.
//
// A tie of the last wave is kept with one chance if the two now share a
// community, and with another if they do not. New names are chosen apart from
// that, as in Krivitsky and Handcock's separable model (2014, JRSS B 76, 29).
// So a pair that was tied has a factor which is 1 + g times as large for equal
// labels, and its message to i is 1 + g c_j(k).
#ifndef NSBM_CORE_BP_SURVIVAL_H_
#define NSBM_CORE_BP_SURVIVAL_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/base/context.h"
#include "core/bp/belief.h"
#include "core/model/options.h"

namespace nsbm {

// The earlier ties that could have been kept, with those of a pair together.
// Nodes and relations count from 1.
struct OldTies {
  std::size_t count = 0;
  const int *one = nullptr, *other = nullptr;
  const int *relation = nullptr, *kept = nullptr;
  const double* weight = nullptr;
};

class Survival {
 public:
  // `chances` is null, or holds the two chances of each relation.
  Survival(const OldTies& ties, std::size_t relations, const double* chances,
           const PriorOptions& prior)
      : ties_(ties), prior_(prior), relations_(relations) {
    for (std::size_t e = 0; e < ties.count; ++e) {
      if (e == 0 || ties.one[e] != ties.one[e - 1] ||
          ties.other[e] != ties.other[e - 1]) {
        pairs_.push_back({e});
      }
      pairs_.back().last = e + 1;
      relation_of(e).all.add(ties.weight[e], ties.kept[e] != 0);
    }
    for (Fates& fates : relations_) {
      fates.chance.fill(fates.all.share(0.5, 1));
      if (chances == nullptr) continue;
      fates.chance = {chances[0], chances[1]};
      chances += 2;
    }
  }

  // Within a community, and then between two.
  const std::array<double, 2>& chances(std::size_t relation) const {
    return relations_[relation].chance;
  }

  // Adds the messages to the nodes' rows of K log priors. It returns the pairs'
  // terms of Bethe's log-likelihood, measured from a single community.
  double tell(const Beliefs& beliefs, std::size_t K, float* log_priors,
              Context& context) {
    for (Fates& fates : relations_) fates.begin_sweep();
    double log_likelihood = 0;
    std::size_t done = 0;
    for (Pair& pair : pairs_) {
      if (done++ % kPollEvery == 0) context.poll();
      const std::size_t i = ties_.one[pair.first] - 1;
      const std::size_t j = ties_.other[pair.first] - 1;
      pair.cavity = {without(beliefs[i], pair.cavity[1], pair.gain),
                     without(beliefs[j], pair.cavity[0], pair.gain)};
      log_likelihood += weigh(pair);
      add_message(pair.cavity[1], pair.gain, log_priors + i * K);
      add_message(pair.cavity[0], pair.gain, log_priors + j * K);
    }
    return log_likelihood;
  }

  // The M step. It returns what the second chance of each relation costs.
  double learn() {
    double penalty = 0;
    for (Fates& fates : relations_) {
      const double usual = fates.all.share(0.5, 1);
      double variance = 0;
      for (std::size_t side = 0; side < 2; ++side) {
        const Tally& tally = fates.tally[side];
        fates.chance[side] = tally.share(usual, prior_.keeping_guess_weight);
        variance += 1 / (tally.ties + prior_.keeping_guess_weight);
      }
      penalty += std::log(2 / (variance * prior_.keeping_guess_weight)) / 2;
    }
    return penalty;
  }

 private:
  static constexpr std::size_t kPollEvery = 4096;
  // Of a pair's log factor, which keeps 1 + g within single precision.
  static constexpr double kStrongest = 10;

  struct Tally {
    double ties = 0, kept = 0;

    void add(double weight, bool is_kept) {
      ties += weight;
      if (is_kept) kept += weight;
    }
    double share(double guess, double weight) const {
      return (kept + guess * weight) / (ties + weight);
    }
  };

  struct Fates {
    Tally all;
    std::array<Tally, 2> tally;
    std::array<double, 2> chance{};
    // By side, for a tie that was dropped and one that was kept: the log of its
    // chance over that in a single community.
    std::array<std::array<double, 2>, 2> log_ratio{};

    void begin_sweep() {
      const double usual = all.share(0.5, 1);
      tally = {};
      for (std::size_t side = 0; side < 2; ++side) {
        log_ratio[side] = {std::log((1 - chance[side]) / (1 - usual)),
                           std::log(chance[side] / usual)};
      }
    }
  };

  struct Cavity {
    std::array<float, kMostListed> chance{};
    std::array<std::uint16_t, kMostListed> label{};
    std::uint8_t size = 0;

    float of(std::size_t k) const {
      for (std::size_t s = 0; s < size; ++s) {
        if (label[s] == k) return chance[s];
      }
      return 0;
    }
  };

  struct Pair {
    std::size_t first = 0, last = 0;
    float gain = 0;
    std::array<Cavity, 2> cavity{};
  };

  Fates& relation_of(std::size_t e) {
    return relations_[ties_.relation[e] - 1];
  }

  // A node's belief, less the message that it had from the other.
  static Cavity without(const Belief& belief, const Cavity& other, float gain) {
    Cavity own{belief.chance, belief.label,
               static_cast<std::uint8_t>(belief.size())};
    float total = 0;
    for (std::size_t s = 0; s < own.size; ++s)
      total += own.chance[s] /= 1 + gain * other.of(own.label[s]);
    for (std::size_t s = 0; s < own.size; ++s) own.chance[s] /= total;
    return own;
  }

  static void add_message(const Cavity& from, float gain, float* log_prior) {
    for (std::size_t s = 0; s < from.size; ++s)
      log_prior[from.label[s]] += std::log(1 + gain * from.chance[s]);
  }

  // Sets the pair's g, adds its ties to the tallies, and returns its term.
  double weigh(Pair& pair) {
    std::array<double, 2> log_factor{};
    for (std::size_t e = pair.first; e < pair.last; ++e) {
      for (std::size_t side = 0; side < 2; ++side) {
        log_factor[side] +=
            ties_.weight[e] * relation_of(e).log_ratio[side][ties_.kept[e]];
      }
    }
    const double gain = std::expm1(
        std::clamp(log_factor[0] - log_factor[1], -kStrongest, kStrongest));
    pair.gain = static_cast<float>(gain);
    const auto& [one, other] = pair.cavity;
    double equal = 0;
    for (std::size_t s = 0; s < one.size; ++s)
      equal += one.chance[s] * other.of(one.label[s]);
    equal = std::min(equal, 1.0);
    const double together = (1 + gain) * equal / (1 + gain * equal);
    for (std::size_t e = pair.first; e < pair.last; ++e) {
      auto& [inside, between] = relation_of(e).tally;
      inside.add(ties_.weight[e] * together, ties_.kept[e] != 0);
      between.add(ties_.weight[e] * (1 - together), ties_.kept[e] != 0);
    }
    return log_factor[1] - std::log1p(gain * equal);
  }

  OldTies ties_;
  PriorOptions prior_;
  std::vector<Fates> relations_;
  std::vector<Pair> pairs_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_SURVIVAL_H_
