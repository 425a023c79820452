// What one node hears from its pairs, and what it tells them in turn: m_ji and
// c_ij of node_update.h. A pair in which the node names nobody says nothing of
// its lambda, so that message is one number for each label.
#ifndef NSBM_CORE_BP_MESSAGES_H_
#define NSBM_CORE_BP_MESSAGES_H_

#include <cstddef>

#include "core/base/buffer.h"
#include "core/base/lanes.h"
#include "core/base/per_label.h"
#include "core/bp/belief.h"
#include "core/bp/slope_tally.h"
#include "core/bp/state.h"

namespace nsbm {

// For each label and lambda, `digits` times exp(`log`).
template <int Count>
struct Product {
  Lanes digits[Count], log[Count];
};

// The labels that a node goes on to list, each with its `place` among those
// that it listened to.
template <int Count>
struct Listed {
  OwnBlocks blocks;
  Indices place;
  Lanes marginal[Count];
  float chance[Count];
};

class Messages {
 public:
  explicit Messages(const State& state)
      : state_(state),
        pairs_(state.pairs),
        kept_(3 * kMostListed * pairs_.most_pairs()) {}

  // The product of all messages to node i.
  template <int Count>
  NSBM_INLINE void hear(std::size_t i, const FewLabels& labels,
                        Product<Count>& product) {
    constexpr int kQuads = PerLabel<Count>::kQuads;
    OwnBlocks own;
    unrolled<Count>([&](int c)
                        NSBM_INLINE { own.set(c, labels[c], state_.K); });
    Lanes::Floats digits[Count];
    Lanes::Bits exponent[Count] = {};
    PerLabel<Count> plain;
    QuadBits plain_exponent[kQuads] = {};
    unrolled<Count>([&](int c) NSBM_INLINE { digits[c] = all_lanes(1).value; });
    unrolled<kQuads>([&](int q) NSBM_INLINE { plain.quad[q] = all_four(1); });
    heard_ = Count;
    Lanes* kept = kept_.data();
    const PairEnd* const last = pairs_.end(i);
    for (const PairEnd* end = pairs_.begin(i); end < last; ++end) {
      state_.look_ahead(end);
      if (end->sent.exists()) {
        Lanes* const message = kept;
        kept = hear_as_sender<Count>(*end, own, kept);
        unrolled<Count>([&](int c) NSBM_INLINE {
          carry(digits[c] *= message[c].value, exponent[c]);
        });
      } else if (end->received.exists()) {
        const PerLabel<Count> message = hear_as_target<Count>(*end, own);
        message.store(reinterpret_cast<float*>(kept++));
        unrolled<kQuads>([&](int q) NSBM_INLINE {
          carry(plain.quad[q] *= message.quad[q], plain_exponent[q]);
        });
      }
    }
    unrolled<Count>([&](int c) NSBM_INLINE {
      const Lanes::Bits all = exponent[c] + plain_exponent[c / 4][c % 4];
      product.digits[c] = Lanes(digits[c]) * plain[c];
      product.log[c] = Lanes(__builtin_convertvector(all, Lanes::Floats)) *
                       quad_detail::kLogTwo;
    });
  }

  // After hear(): writes the cavities of node i, and counts its ties.
  template <int Count>
  NSBM_INLINE void tell(std::size_t i, const Listed<Count>& own,
                        SlopeTally& tally, LogProduct& overlaps) const {
    float* cavity = state_.beliefs[i].first_cavity(pairs_.layers());
    const Lanes* kept = kept_.data();
    const PairEnd* const last = pairs_.end(i);
    for (const PairEnd* end = pairs_.begin(i); end < last; ++end) {
      float overlap = 1;
      if (end->sent.exists()) {
        Lanes without[Count];
        overlap = tell_as_sender(own, kept, without, cavity);
        kept = count_tie(*end, own, without, kept + heard_, tally);
        cavity += std::ptrdiff_t{Count} * kLanes;
      } else {
        const float* message = kSilence;
        if (end->received.exists())
          message = reinterpret_cast<const float*>(kept++);
        overlap = tell_as_target(own, message, cavity);
        cavity += Count;
      }
      const float factors[] = {1, overlap};
      overlaps.multiply(factors[static_cast<std::size_t>(end->other) > i]);
    }
  }

 private:
  // Smaller probabilities would lead to the tiny numbers on which processors
  // are slow.
  static constexpr float kLeastCavity = 1e-12F;
  static constexpr float kSilence[kMostListed] = {1, 1, 1, 1, 1, 1, 1, 1};

  using Sent = PairFactor::Powers<true>;
  using Received = PairFactor::Powers<false>;

  template <int Count>
  NSBM_INLINE PerLabel<Count> hear_as_target(const PairEnd& end,
                                             const OwnBlocks& own) const {
    const Belief& other = state_.beliefs[end.other];
    const auto* cavity = reinterpret_cast<const Lanes*>(other.cavity(end));
    const std::size_t listed = other.size();
    const int orders = end.orders();
    Lanes sum[Count] = {};
    Lanes power[Count];
    for (int order = 0; order < orders; ++order) {
      const Received received(state_.factor, end, order == 1);
      for (std::size_t s = 0; s < listed; ++s) {
        received.load(own, other.label[s], power);
        const Lanes theirs = cavity[s] * kShare[orders];
        unrolled<Count>([&](int c)
                            NSBM_INLINE { sum[c] += power[c] * theirs; });
      }
    }
    return sums_of(sum);
  }

  // Writes the message to `kept`. If the tie is returned, what the other node
  // adds to each term follows it. Returns the end of all that.
  template <int Count>
  NSBM_INLINE Lanes* hear_as_sender(const PairEnd& end, const OwnBlocks& own,
                                    Lanes* kept) const {
    const Belief& other = state_.beliefs[end.other];
    const float* cavity = other.cavity(end);
    const std::size_t listed = other.size();
    const int orders = end.orders();
    Lanes sum[Count] = {};
    Lanes power[Count];
    Lanes* next = kept + Count;
    for (int order = 0; order < orders; ++order) {
      const Sent sent(state_.factor, end, order == 0);
      if (!end.received.exists()) {
        for (std::size_t s = 0; s < listed; ++s) {
          sent.load(own, other.label[s], power);
          const float theirs = cavity[s] * kShare[orders];
          unrolled<Count>([&](int c)
                              NSBM_INLINE { sum[c] += power[c] * theirs; });
        }
        continue;
      }
      const Received received(state_.factor, end, order == 1);
      for (std::size_t s = 0; s < listed; ++s) {
        const Lanes wide =
            reinterpret_cast<const Lanes*>(cavity)[s] * kShare[orders];
        received.load(own, other.label[s], power);
        unrolled<Count>([&](int c) NSBM_INLINE { power[c] = power[c] * wide; });
        auto* const theirs = reinterpret_cast<float*>(next++);
        sums_of(power).store(theirs);
        sent.load(own, other.label[s], power);
        unrolled<Count>([&](int c)
                            NSBM_INLINE { sum[c] += power[c] * theirs[c]; });
      }
    }
    unrolled<Count>([&](int c) NSBM_INLINE { kept[c] = sum[c]; });
    return next;
  }

  // Both return z_ij.
  template <int Count>
  NSBM_INLINE static float tell_as_target(const Listed<Count>& own,
                                          const float* message, float* cavity) {
    float without[Count];
    float overlap = 0;
    unrolled<Count>([&](int t) NSBM_INLINE {
      overlap += without[t] = own.chance[t] / message[own.place[t]];
    });
    const float scale = 1 / overlap;
    unrolled<Count>([&](int t) NSBM_INLINE {
      cavity[t] = without[t] * scale + kLeastCavity;
    });
    return overlap;
  }

  template <int Count>
  NSBM_INLINE static float tell_as_sender(const Listed<Count>& own,
                                          const Lanes* message,
                                          Lanes (&without)[Count],
                                          float* cavity) {
    Lanes total{};
    unrolled<Count>([&](int t) NSBM_INLINE {
      total += without[t] = own.marginal[t] / message[own.place[t]];
    });
    const float overlap = sum_of(total);
    const float scale = 1 / overlap;
    unrolled<Count>([&](int t) NSBM_INLINE {
      reinterpret_cast<Lanes*>(cavity)[t] = without[t] * scale + kLeastCavity;
    });
    return overlap;
  }

  // Adds the weight that the node is expected to send into each block. The
  // pair's states have the probabilities psi(x, y) c_ji(y) q_i(x) / m_ji(x).
  // Where they favour one order of its names, the node sends more or less than
  // its mean weight. Returns the end of what hear_as_sender() `kept`.
  template <int Count>
  NSBM_INLINE const Lanes* count_tie(const PairEnd& end,
                                     const Listed<Count>& own,
                                     const Lanes (&without)[Count],
                                     const Lanes* kept,
                                     SlopeTally& tally) const {
    const Belief& other = state_.beliefs[end.other];
    const float* cavity = other.cavity(end);
    const float* weight = pairs_.weights().data();
    const std::size_t listed = other.size();
    const int orders = end.orders();
    const bool returned = end.received.exists();
    for (int order = 0; order < orders; ++order) {
      const Sent sent(state_.factor, end, order == 0);
      const auto weight_of = [&](const TieLevels& tie) NSBM_INLINE {
        return weight[order == 0 ? tie.first : tie.second];
      };
      Lanes total[Count] = {};
      for (std::size_t s = 0; s < listed; ++s) {
        const std::size_t l = other.label[s];
        Lanes chance[Count];
        sent.load(own.blocks, l, chance);
        if (returned) {
          const auto* theirs = reinterpret_cast<const float*>(kept++);
          unrolled<Count>([&](int t) NSBM_INLINE {
            chance[t] = chance[t] * without[t] * theirs[own.place[t]];
          });
        } else {
          const float theirs = cavity[s] * kShare[orders];
          unrolled<Count>([&](int t) NSBM_INLINE {
            chance[t] = chance[t] * without[t] * theirs;
          });
        }
        unrolled<Count>([&](int t) NSBM_INLINE { total[t] += chance[t]; });
        pairs_.for_sent(end, [&](const TieLevels& tie) NSBM_INLINE {
          add_at(chance, weight_of(tie), own.blocks.row,
                 tally.sent(tie.layer) + l);
        });
      }
      if (orders == 1) break;
      pairs_.for_sent(end, [&](const TieLevels& tie) NSBM_INLINE {
        add_at(total, weight_of(tie) - pairs_.mean(tie), own.blocks.column,
               tally.surplus(tie.layer));
      });
    }
    return kept;
  }

  // Of each of so many orders.
  static constexpr float kShare[] = {0, 1, 0.5F};

  const State& state_;
  const WeightedPairs& pairs_;
  Buffer<Lanes> kept_;
  std::size_t heard_ = 0;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BP_MESSAGES_H_
