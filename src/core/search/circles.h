// Circles: the finest groups that the ties support. Each pair that a respondent
// could have tied has a Poisson weight, of mean p inside a circle and q
// elsewhere. Given those, the likeliest circles maximise the constant Potts
// quality
//
//   weight inside - resolution * pairs inside,
//   resolution = (p - q) / log(p / q),
//
// and the two steps take turns (Newman 2016, Physical Review E 94, 052315).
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

// Each node joins the circle that raises the quality most, or stays alone.
inline Labels join_circles(const LinkGraph& graph, const Headcounts& nodes,
                           Labels labels, double resolution,
                           SearchState& state) {
  Headcounts heads = count_heads(nodes, labels, graph.nodes());
  std::vector<int> vacant;
  for (int g = count_groups(labels); g < graph.nodes(); ++g)
    vacant.push_back(g);
  move_locally(graph, labels, state, [&](int i, const GroupWeights& weights) {
    const auto gain = [&](int g) {
      return weights.sent(g) + weights.received(g) -
             resolution * nodes[i].pairs_with(heads[g]);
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
  });
  return renumbered(std::move(labels));
}

struct Circles {
  Labels labels;
  double inside = 0, outside = 0;  // p and q.
  double log_likelihood = 0;

  double resolution() const {
    const double log_ratio = std::log(inside / outside);
    return std::abs(log_ratio) < 1e-9 ? inside : (inside - outside) / log_ratio;
  }
};

class CircleSearch {
 public:
  // `graph` has the ties that may lie inside a circle. They and all others
  // weigh `total`, and 1 on average. Its arguments must outlive it.
  CircleSearch(const LinkGraph& graph, const Headcounts& nodes, double total)
      : graph_(graph), nodes_(nodes), total_(total) {
    for (const Headcount& node : nodes) all_.add(node);
  }

  // From single nodes, and a random guess of p.
  Circles run(const CircleOptions& options, SearchState& state) const {
    Circles circles = rated(singletons(graph_.nodes()), 0);
    circles.inside = std::pow(options.least_guess, state.random.uniform());
    for (int round = 0; round < options.most_rounds; ++round) {
      Circles next = improved(circles, state);
      const double rise = next.log_likelihood - circles.log_likelihood;
      circles = std::move(next);
      if (round > 0 && rise < options.tolerance * total_) break;
    }
    return circles;
  }

 private:
  // Nodes move, and then whole circles for as long as any merge.
  Circles improved(const Circles& circles, SearchState& state) const {
    const double resolution = circles.resolution();
    Labels labels =
        join_circles(graph_, nodes_, circles.labels, resolution, state);
    LinkGraph coarse(graph_, labels, state.context);
    for (;;) {
      const Labels level =
          join_circles(coarse, count_heads(nodes_, labels, coarse.nodes()),
                       singletons(coarse.nodes()), resolution, state);
      if (count_groups(level) == coarse.nodes()) break;
      labels = project(std::move(labels), level);
      coarse = LinkGraph(coarse, level, state.context);
    }
    double inside = 0;
    for (int g = 0; g < coarse.nodes(); ++g) inside += coarse.totals(g).inside;
    return rated(std::move(labels), inside);
  }

  // Half a tie in one more pair keeps both rates above 0.
  Circles rated(Labels labels, double weight_inside) const {
    double pairs = 0;
    for (const auto& heads : count_heads(nodes_, labels, count_groups(labels)))
      pairs += heads.pairs_inside();
    const double inside = weight_inside + 0.5;
    const double outside = std::fmax(total_ - weight_inside, 0) + 0.5;
    const double p = inside / (pairs + 1);
    const double q = outside / (all_.pairs_inside() - pairs + 1);
    return {std::move(labels), p, q,
            inside * std::log(p) + outside * std::log(q)};
  }

  const LinkGraph& graph_;
  const Headcounts& nodes_;
  double total_;
  Headcount all_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_SEARCH_CIRCLES_H_
