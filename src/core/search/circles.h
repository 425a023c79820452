// Circles: the finest groups that the ties support. Each pair that a respondent
// could have tied has a Poisson weight, of mean p inside a circle and q
// elsewhere. Given those, the likeliest circles maximise the constant Potts
// quality
//
//   weight inside - resolution * pairs inside,
//   resolution = (p - q) / log(p / q),
//
// and the two steps take turns (Newman 2016, Physical Review E 94, 052315).
// Dislikes have two means of their own. Each one inside then has a cost, and
// each pair a little less, for the dislike that it might have been.
#ifndef NSBM_CORE_SEARCH_CIRCLES_H_
#define NSBM_CORE_SEARCH_CIRCLES_H_

#include <cmath>
#include <cstddef>
#include <tuple>
#include <utility>
#include <vector>

#include "core/graph/link_graph.h"
#include "core/search/local_moves.h"
#include "core/search/options.h"

namespace nsbm {

// Some nodes, and how many of them responded.
struct Headcount {
  double members = 0, respondents = 0;

  void add(const Headcount& other, double sign = 1) {
    members += sign * other.members;
    respondents += sign * other.respondents;
  }
  double pairs_inside() const { return respondents * (members - 1); }
  double pairs_with(const Headcount& other) const {
    return respondents * other.members + members * other.respondents;
  }
};

using Headcounts = std::vector<Headcount>;

inline Headcounts count_heads(const Headcounts& nodes, const Labels& labels,
                              int groups) {
  Headcounts heads(groups);
  for (std::size_t i = 0; i < nodes.size(); ++i) heads[labels[i]].add(nodes[i]);
  return heads;
}

// The ties that may lie inside a circle.
struct SignedGraph {
  LinkGraph likes, dislikes;

  int nodes() const { return likes.nodes(); }
  SignedGraph coarsened(const Labels& groups, Context& context) const {
    return {{likes, groups, context}, {dislikes, groups, context}};
  }
};

// What a pair and a dislike inside a circle take from the quality.
struct CircleCosts {
  double pair = 0, dislike = 0;
};

// Each node joins the circle that raises the quality most, or stays alone.
inline Labels join_circles(const SignedGraph& graph, const Headcounts& nodes,
                           Labels labels, const CircleCosts& costs,
                           SearchState& state) {
  Headcounts heads = count_heads(nodes, labels, graph.nodes());
  std::vector<int> vacant;
  for (int g = count_groups(labels); g < graph.nodes(); ++g)
    vacant.push_back(g);
  GroupWeights against(graph.nodes());
  const auto best_circle = [&](int i, const GroupWeights& weights) {
    against.clear();
    graph.dislikes.add_weights(i, labels, against);
    const auto gain = [&](int g) {
      return weights.sent(g) + weights.received(g) -
             costs.dislike * (against.sent(g) + against.received(g)) -
             costs.pair * nodes[i].pairs_with(heads[g]);
    };
    int best = labels[i];
    heads[best].add(nodes[i], -1);
    if (heads[best].members == 0) vacant.push_back(best);
    double most = gain(best) + state.options.least_gain;
    const auto consider = [&](int g) {
      if (gain(g) > most) std::tie(best, most) = std::pair(g, gain(g));
    };
    consider(vacant.back());
    for (const int g : weights.groups()) consider(g);
    if (best == vacant.back()) vacant.pop_back();
    heads[best].add(nodes[i]);
    return best;
  };
  move_locally(graph.likes, labels, state, best_circle);
  return renumbered(std::move(labels));
}

// The mean weight of a pair inside a circle, and elsewhere.
struct Means {
  double inside = 0, outside = 0;

  double log_ratio() const { return std::log(inside / outside); }
};

struct Circles {
  Labels labels;
  Means likes, dislikes;
  double log_likelihood = 0;

  CircleCosts costs(const CircleOptions& options) const {
    const double log_ratio = likes.log_ratio();
    const double resolution = std::abs(log_ratio) < 1e-9
                                  ? likes.inside
                                  : (likes.inside - likes.outside) / log_ratio;
    if (dislikes.outside == 0) return {resolution, 0};
    const double unit = std::fmax(log_ratio, std::log(options.least_contrast));
    return {resolution - (dislikes.outside - dislikes.inside) / unit,
            -dislikes.log_ratio() / unit};
  }
};

// The weight of all ties, those that cannot lie inside a circle included.
struct SignedTotals {
  double likes = 0, dislikes = 0;
};

class CircleSearch {
 public:
  // Ties weigh 1 on average. The arguments must outlive it.
  CircleSearch(const SignedGraph& graph, const Headcounts& nodes,
               const SignedTotals& total, const CircleOptions& options)
      : graph_(graph), nodes_(nodes), total_(total), options_(options) {
    for (const Headcount& node : nodes) all_.add(node);
  }

  // From single nodes, and a random guess of p.
  Circles run(SearchState& state) const {
    Circles circles = rated(singletons(graph_.nodes()), {});
    circles.likes.inside =
        std::pow(options_.least_guess, state.random.uniform());
    for (int round = 0; round < options_.most_rounds; ++round) {
      Circles next = improved(circles, state);
      const double rise = next.log_likelihood - circles.log_likelihood;
      circles = std::move(next);
      if (round > 0 && rise < options_.tolerance * total_.likes) break;
    }
    return circles;
  }

 private:
  // Nodes move, and then whole circles for as long as any merge.
  Circles improved(const Circles& circles, SearchState& state) const {
    const CircleCosts costs = circles.costs(options_);
    Labels labels = join_circles(graph_, nodes_, circles.labels, costs, state);
    SignedGraph coarse = graph_.coarsened(labels, state.context);
    for (;;) {
      const Labels level =
          join_circles(coarse, count_heads(nodes_, labels, coarse.nodes()),
                       singletons(coarse.nodes()), costs, state);
      if (count_groups(level) == coarse.nodes()) break;
      labels = project(std::move(labels), level);
      coarse = coarse.coarsened(level, state.context);
    }
    SignedTotals inside;
    for (int g = 0; g < coarse.nodes(); ++g) {
      inside.likes += coarse.likes.totals(g).inside;
      inside.dislikes += coarse.dislikes.totals(g).inside;
    }
    return rated(std::move(labels), inside);
  }

  // Half a tie in one more pair keeps all means above 0.
  Circles rated(Labels labels, const SignedTotals& weight_inside) const {
    double pairs = 0;
    for (const auto& heads : count_heads(nodes_, labels, count_groups(labels)))
      pairs += heads.pairs_inside();
    const double others = all_.pairs_inside() - pairs + 1;
    pairs += 1;
    Circles circles{std::move(labels), {}, {}, 0};
    const auto rate = [&](double weight, double total, double most_ratio) {
      const double inside = weight + 0.5;
      const double outside = std::fmax(total - weight, 0) + 0.5;
      const double ratio =
          std::fmin(inside / pairs / (outside / others), most_ratio);
      const double q = (inside + outside) / (ratio * pairs + others);
      circles.log_likelihood +=
          inside * std::log(ratio * q) + outside * std::log(q);
      return Means{ratio * q, q};
    };
    circles.likes = rate(weight_inside.likes, total_.likes, HUGE_VAL);
    if (total_.dislikes > 0) {
      circles.dislikes = rate(weight_inside.dislikes, total_.dislikes,
                              1 / options_.least_contrast);
    }
    return circles;
  }

  const SignedGraph& graph_;
  const Headcounts& nodes_;
  const SignedTotals& total_;
  const CircleOptions& options_;
  Headcount all_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_SEARCH_CIRCLES_H_
