// The chance that each tie was a return, went to a friend of a friend, or was
// fresh. Only a fresh name tells of the communities.
//
// Given the ties before it, i names j with the chance
//
//   a r + b c + (1 - a [i has a return open] - b [i has a path open]) f,
//
// where r and c are j's shares of the candidates for a return and for closure
// (openings.h), and f is j's chance as a fresh name. Each term over the sum is
// the chance of that origin. These are averaged over the time of the tie by
// Gauss's quadrature, and a and b are learnt by EM.
#ifndef NSBM_CORE_DEPENDENCE_TIE_ORIGINS_H_
#define NSBM_CORE_DEPENDENCE_TIE_ORIGINS_H_

#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/base/quad.h"
#include "core/base/random.h"
#include "core/dependence/openings.h"
#include "core/dependence/options.h"
#include "core/graph/pair_graph.h"

namespace nsbm {

struct Mechanisms {
  double returned = 0;
  double closure = 0;

  void add(const Mechanisms& other, double weight = 1) {
    returned += weight * other.returned;
    closure += weight * other.closure;
  }
};

// The chances that a name was `copied` in each way, and that each way was
// `tried`, which includes finding nobody to copy.
struct Origin {
  Mechanisms copied, tried;

  void add(const Origin& other, double weight = 1) {
    copied.add(other.copied, weight);
    tried.add(other.tried, weight);
  }
};

// A tie, at each of its possible times.
struct Occasion {
  Opening of_return, of_closure;
  double unscaled_fresh;

  // A sum over four cases: j is or is not a candidate for either way.
  Origin explain(const Mechanisms& chance, double scale) const {
    const auto fresh = static_cast<float>(scale * unscaled_fresh);
    const auto a = static_cast<float>(chance.returned);
    const auto b = static_cast<float>(chance.closure);
    const float rest = (1 - a - b) * fresh;
    const Quad r = a * of_return.share;
    const Quad c = b * of_closure.share;
    const Quad no_r = a * fresh * (1 - of_return.others);
    const Quad no_c = b * fresh * (1 - of_closure.others);
    const Quad p = kTimeWeights * of_return.candidate;
    const Quad not_p = kTimeWeights - p;
    const Quad q = of_closure.candidate;
    const Quad both = p * q / (r + c + rest);
    const Quad only_r = p * (1 - q) / (r + no_c + rest);
    const Quad only_c = not_p * q / (no_r + c + rest);
    const Quad neither = not_p * (1 - q) / (no_r + no_c + rest);
    const Quad returned = r * (both + only_r);
    const Quad closure = c * (both + only_c);
    return {{sum_of(returned), sum_of(closure)},
            {sum_of(returned + no_r * (only_c + neither)),
             sum_of(closure + no_c * (only_r + neither))}};
  }
};

// Where to write the chances of each tie.
struct TieChances {
  double *returned, *closure;
};

// Finding the openings takes most of the time, and they do not depend on f. So
// the ties are explained for several `scales` of f at once.
class TieOrigins {
 public:
  // `fresh` holds f for each of the matrix's `ties`, and is positive. `kept` is
  // null, or flags those from the last wave, which need no explaining.
  TieOrigins(const PairGraph& graph, const double* fresh, const int* kept,
             std::size_t ties, std::vector<double> scales,
             const OriginOptions& options, Context& context)
      : graph_(graph),
        fresh_(fresh),
        kept_(kept),
        scales_(std::move(scales)),
        options_(options),
        context_(context),
        friends_(count_friends(graph, kept)),
        means_(scales_.size()) {
    const Sample sample = sample_occasions(ties);
    context.for_each(scales_.size(), [&](std::size_t s) {
      means_[s] = learn_chances(sample, scales_[s]);
    });
  }

  // The shares of the new names that were copied, self-ties aside.
  const Mechanisms& shares(std::size_t s) const { return means_[s].copied; }

  // For each scale, writes to the entries of the ties but not of self-ties.
  void explain(const std::vector<TieChances>& chances) const {
    const auto all = [](std::size_t) { return true; };
    for_occasions(all, [&](std::size_t, int tie, const Occasion& occasion) {
      for (std::size_t s = 0; s < scales_.size(); ++s) {
        const Origin origin = occasion.explain(means_[s].tried, scales_[s]);
        chances[s].returned[tie] = origin.copied.returned;
        chances[s].closure[tie] = origin.copied.closure;
      }
    });
  }

 private:
  static constexpr std::size_t kNodeChunk = 256;
  using Sample = std::vector<std::vector<Occasion>>;

  // Calls visit(task, entry, occasion) for the ties whose ends are wanted(end).
  template <typename Wanted, typename Visit>
  void for_occasions(const Wanted& wanted, const Visit& visit) const {
    context_.for_chunks(graph_.nodes(), kNodeChunk, [&](auto begin, auto stop) {
      Openings openings(graph_, kept_, friends_, options_.most_scanned);
      for (std::size_t i = begin; i < stop; ++i) {
        bool seen = false;
        for (std::size_t end = graph_.first(i); end < graph_.last(i); ++end) {
          if (!wanted(end) || !graph_.names(end)) continue;
          const int tie = graph_.tie(end);
          if (kept_ != nullptr && kept_[tie] != 0) continue;
          if (!seen) openings.look_at(static_cast<int>(i));
          seen = true;
          visit(begin / kNodeChunk, tie,
                Occasion{openings.of_return(end), openings.of_closure(end),
                         fresh_[tie]});
        }
      }
    });
  }

  // A hash picks the ties, since a stride could fall in step with the lists.
  Sample sample_occasions(std::size_t ties) const {
    Sample sample(count_chunks(graph_.nodes(), kNodeChunk));
    const auto picked = [&](std::size_t end) {
      return ((mix_bits(end) >> 32U) * ties >> 32U) < options_.sampled_ties;
    };
    for_occasions(picked, [&](std::size_t task, int, const Occasion& occasion) {
      sample[task].push_back(occasion);
    });
    return sample;
  }

  // EM sets a and b to the mean chances that their ways were tried.
  Origin learn_chances(const Sample& sample, double scale) const {
    // One more name is fresh, which keeps a + b below 1.
    double names = 1;
    for (const auto& part : sample) names += static_cast<double>(part.size());
    Origin mean;
    mean.tried = {options_.first_chance, options_.first_chance};
    for (int step = 0; step < options_.most_steps; ++step) {
      context_.poll();
      const Mechanisms chance = mean.tried;
      Origin sum;
      for (const auto& part : sample) {
        for (const Occasion& occasion : part)
          sum.add(occasion.explain(chance, scale));
      }
      mean = {};
      mean.add(sum, 1 / names);
      const double change = std::abs(mean.tried.returned - chance.returned) +
                            std::abs(mean.tried.closure - chance.closure);
      if (change < options_.tolerance) break;
    }
    return mean;
  }

  const PairGraph& graph_;
  const double* fresh_;
  const int* kept_;
  std::vector<double> scales_;
  OriginOptions options_;
  Context& context_;
  std::vector<Quad> friends_;
  std::vector<Origin> means_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_DEPENDENCE_TIE_ORIGINS_H_
