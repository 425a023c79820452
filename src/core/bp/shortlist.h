// The labels that are worth a node's while. They are ranked by a rough score,
// which takes the others' beliefs as they stand (mean field), and lambda as 1
// or as 0, whichever suits the label better.
#ifndef NSBM_CORE_BP_SHORTLIST_H_
#define NSBM_CORE_BP_SHORTLIST_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/base/lanes.h"
#include "core/bp/belief.h"
#include "core/bp/state.h"
#include "core/model/normaliser.h"
#include "core/model/weighted_pairs.h"

namespace nsbm {

class Shortlist {
 public:
  // It leaves out labels whose score is more than `margin` below the best.
  Shortlist(std::size_t K, std::size_t layers, float margin, bool portable)
      : K_(K),
        rows_(2 * K + kNodeTerms),
        width_(count_chunks(K, kLanes)),
        margin_(margin),
        portable_(portable),
        terms_((layers * rows_ + 1) * width_),
        weight_(layers * rows_ + 1),
        score_(width_),
        sent_(weight_.size()),
        received_(weight_.size()),
        near_(width_ * kLanes + 1) {
    for (std::size_t k = K; k < width_ * kLanes; ++k)
      term(shares_row(), k) = kNoLabel;
  }

  NSBM_INLINE void set_shares(const std::vector<float>& log_share) {
    for (std::size_t k = 0; k < K_; ++k) term(shares_row(), k) = log_share[k];
  }

  NSBM_INLINE void reset(const LayerState& layer,
                         const std::vector<float>& log_b) {
    const Normaliser& normaliser = layer.normaliser;
    const std::size_t first = layer.index * rows_;
    for (std::size_t k = 0; k < K_; ++k) {
      for (std::size_t l = 0; l < K_; ++l)
        term(first + l, k) = term(first + K_ + k, l) =
            log_b[k * K_ + l] + normaliser.log_scale(l);
      term(first + 2 * K_, k) = normaliser.log_reach(k)[kLaneOfOne];
      term(first + 2 * K_ + 1, k) = normaliser.field(k);
    }
  }

  // The node's likeliest label so far is always among them.
  void choose(std::size_t i, const State& state, FewLabels& labels) {
    std::size_t count = 0;
    run_vectorised(portable_, [&]() NSBM_INLINE {
      if (width_ == 1) {
        add_directly<1>(i, state);
      } else if (width_ == 2) {
        add_directly<2>(i, state);
      } else {
        add_by_row(i, state);
      }
      if (!state.own_log_prior.empty()) use_own_prior(i, state);
      count = find_near(state.beliefs[i].label[0]);
    });
    labels.size = std::min(count, kMostListed);
    for (std::size_t c = 0; c < labels.size; ++c) labels.label[c] = near_[c];
    if (count <= kMostListed) return;
    BestLabels best(-HUGE_VALF);
    best.consider(near_[0], HUGE_VALF);
    for (std::size_t c = 1; c < count; ++c)
      best.consider(near_[c], scores()[near_[c]]);
    std::copy(best.label.begin(), best.label.end(), labels.label.begin());
  }

  // After choose(): of a label against the best, by their scores.
  float odds(std::size_t k) const {
    const float gap = top_ - scores()[k];
    return gap < kWidestGap ? std::exp(-gap) : kLeastOdds;
  }

  // No label is ruled out, since its logarithm may be taken.
  static constexpr float kWidestGap = 27;
  static constexpr float kLeastOdds = 1.88e-12F;

 private:
  // Each layer has a row of terms for the weight sent into each community, one
  // for that received from each, and then the reach and the field. The shares
  // come last of all.
  static constexpr std::size_t kNodeTerms = 2;
  static constexpr float kNoLabel = -1e30F;

  // The rows of terms that have any weight.
  struct Rows {
    explicit Rows(std::size_t most) : row(most + 1) {}

    std::vector<std::uint32_t> row;
    std::size_t size = 0;
  };

  std::size_t shares_row() const { return weight_.size() - 1; }
  const float* scores() const {
    return reinterpret_cast<const float*>(score_.data());
  }
  float& term(std::size_t row, std::size_t k) {
    return reinterpret_cast<float*>(&terms_[row * width_])[k];
  }

  // Without a branch, since no processor could foresee it.
  NSBM_INLINE void add(std::size_t row, float weight, Rows& rows) {
    const float before = weight_[row];
    rows.row[rows.size] = row;
    rows.size += (before == 0) & (weight != 0);
    weight_[row] = before + weight;
  }

  // Calls as_sender(row, weight) for each term that lambda multiplies, and
  // as_target() for the others.
  template <typename Sender, typename Target>
  NSBM_INLINE void for_terms(std::size_t i, const State& state,
                             const Sender& as_sender,
                             const Target& as_target) const {
    const WeightedPairs& pairs = state.pairs;
    const PairEnd* const last = pairs.end(i);
    for (const PairEnd* end = pairs.begin(i); end < last; ++end) {
      const Belief& other = state.beliefs[end->other];
      const auto add_names = [&](const TieLevels& out,
                                 const TieLevels& in) NSBM_INLINE {
        const float sent = pairs.mean(out);
        const float received = pairs.mean(in);
        const std::size_t out_row = out.layer * rows_;
        const std::size_t in_row = in.layer * rows_ + K_;
        for (std::size_t s = 0; s < other.size(); ++s) {
          as_sender(out_row + other.label[s], sent * other.chance[s]);
          as_target(in_row + other.label[s], received * other.chance[s]);
        }
      };
      if (!end->sent.several() && !end->received.several()) {
        add_names(end->sent, end->received);
        continue;
      }
      pairs.for_sent(
          *end, [&](const TieLevels& tie) NSBM_INLINE { add_names(tie, {}); });
      pairs.for_received(
          *end, [&](const TieLevels& tie) NSBM_INLINE { add_names({}, tie); });
    }
    for (const LayerState& layer : state.layers) {
      const std::size_t reach = layer.index * rows_ + 2 * K_;
      as_sender(reach, -pairs.sent(i, layer.index));
      as_target(reach + 1, -layer.popularity(i));
    }
    as_target(shares_row(), 1);
  }

  // Where a row has `Width` vectors, which is few.
  template <int Width>
  NSBM_INLINE void add_directly(std::size_t i, const State& state) {
    Lanes sent[Width] = {};
    Lanes received[Width] = {};
    const auto to = [terms = terms_.data()](Lanes* sum) NSBM_INLINE {
      return [terms, sum](std::size_t row, float weight) NSBM_INLINE {
        unrolled<Width>([&](int q) NSBM_INLINE {
          sum[q] += terms[row * Width + q] * weight;
        });
      };
    };
    for_terms(i, state, to(sent), to(received));
    unrolled<Width>([&](int q) NSBM_INLINE {
      score_[q] = larger(sent[q], Lanes{}) + received[q];
    });
  }

  // Longer rows are added once each.
  NSBM_INLINE void add_by_row(std::size_t i, const State& state) {
    const auto to = [this](Rows& rows) NSBM_INLINE {
      return [this, &rows](std::size_t row, float weight)
                 NSBM_INLINE { add(row, weight, rows); };
    };
    for_terms(i, state, to(sent_), to(received_));
    const auto total = [&](const Rows& rows, std::size_t q) NSBM_INLINE {
      Lanes sum{};
      for (std::size_t r = 0; r < rows.size; ++r)
        sum += terms_[rows.row[r] * width_ + q] * weight_[rows.row[r]];
      return sum;
    };
    for (std::size_t q = 0; q < width_; ++q)
      score_[q] = larger(total(sent_, q), Lanes{}) + total(received_, q);
    for (Rows* rows : {&sent_, &received_}) {
      for (std::size_t r = 0; r < rows->size; ++r) weight_[rows->row[r]] = 0;
      rows->size = 0;
    }
  }

  NSBM_INLINE void use_own_prior(std::size_t i, const State& state) {
    auto* score = reinterpret_cast<float*>(score_.data());
    for (std::size_t k = 0; k < K_; ++k)
      score[k] += state.log_prior(i, k) - term(shares_row(), k);
  }

  // Lists the `likeliest` and then all within the margin, and counts them.
  NSBM_INLINE std::size_t find_near(std::size_t likeliest) {
    Lanes top = score_[0];
    for (std::size_t q = 1; q < width_; ++q) top = larger(top, score_[q]);
    top_ = largest_of(top);
    const float least = top_ - margin_;
    std::size_t count = 1;
    near_[0] = likeliest;
    for (std::size_t q = 0; q < width_; ++q) {
      if (largest_of(score_[q]) <= least) continue;
      unrolled<kLanes>([&](int m) NSBM_INLINE {
        const std::size_t k = near_[count] = q * kLanes + m;
        count += (scores()[k] > least) & (k != likeliest);
      });
    }
    return count;
  }

  std::size_t K_, rows_, width_;
  float margin_;
  bool portable_;
  std::vector<Lanes> terms_;
  std::vector<float> weight_;
  std::vector<Lanes> score_;
  Rows sent_, received_;
  std::vector<std::uint32_t> near_;
  float top_ = 0;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_SHORTLIST_H_
