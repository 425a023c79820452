// The state of belief propagation. Values for node i and community k are
// element i * K + k.
#ifndef NSBM_CORE_BP_BELIEFS_H_
#define NSBM_CORE_BP_BELIEFS_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "core/base/log_product.h"
#include "core/bp/label_model.h"
#include "core/bp/lambda_grid.h"
#include "core/bp/tie_table.h"

namespace nsbm {

// Far enough below the smallest message that dividing by one leaves it small.
inline constexpr float kLeastBelief = 1e-20F;

// The symbols are those of propagate.h.
struct Beliefs {
  Beliefs(std::size_t n, std::size_t communities, std::size_t ties)
      : K(communities),
        marginal(n * communities),
        as_sender(n * communities),
        as_target(n * communities),
        mass(n * communities, 1.0F),
        field(n * communities),
        total_mass(communities),
        message(ties * communities, 1.0F) {}

  // Takes the mean of `count` - 1 states to that with `next` too. All parts are
  // averaged, because labels are drawn from the messages, and must match the
  // marginals. Returns how far those moved, in total variation.
  double add_to_mean(const Beliefs& next, int count) {
    const auto approach = [count](auto& mean, const auto& values) {
      double change = 0;
      for (std::size_t c = 0; c < mean.size(); ++c) {
        const auto step = (values[c] - mean[c]) / static_cast<float>(count);
        mean[c] += step;
        change += std::abs(step) / 2;
      }
      return change;
    };
    approach(as_sender, next.as_sender);
    approach(as_target, next.as_target);
    approach(mass, next.mass);
    approach(field, next.field);
    approach(total_mass, next.total_mass);
    approach(message, next.message);
    return approach(marginal, next.marginal);
  }

  std::size_t K;
  std::vector<float> marginal;    // q_i(k), the probability of each label.
  std::vector<double> as_sender;  // s_i(k), log evidence from the ties sent.
  std::vector<double> as_target;  // t_i(k), log prior and ties received.
  std::vector<float> mass;        // q_i(k) times the popularity.
  std::vector<float> field;       // h_i(l), the weight sent to a unit of mass.
  std::vector<double> total_mass;

  // m_ij(l), from sender to target, by the tie's place in the table. The
  // message back is found from it, and is not stored.
  std::vector<float> message;
};

// Powers of B, for one sweep.
struct PowerTables {
  PowerTables(const LabelModel& model, const WorkingNetwork& network) {
    model.tabulate(1, unit);
    double depth = 1;
    for (const double weight : network.level_weight) {
      depth = std::max(depth, model.tabulate(weight, by_level));
    }
    constexpr double kFloatDepth = 80;  // The least normal float is exp(-87).
    safe_run = static_cast<int>(kFloatDepth / depth);
    for (int g = 0; g < kGridSize; ++g) {
      log_lambda_weight[g] = std::log(model.lambda_weight()[g]);
    }
  }

  std::vector<Lanes> unit;
  std::vector<Lanes> by_level;
  GridValues log_lambda_weight{};
  int safe_run;  // So many ties' factors fit in a single-precision product.
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_BELIEFS_H_
