// The friends that two nodes have in common, whoever named whom.
#ifndef NSBM_CORE_DEPENDENCE_SHARED_FRIENDS_H_
#define NSBM_CORE_DEPENDENCE_SHARED_FRIENDS_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include "core/base/context.h"
#include "core/graph/pair_graph.h"

namespace nsbm {

// A pair is tied one way, both ways, or by a tie that is kept from the last
// wave. No two sums of two of these are equal.
enum Bond { kOneWay = 0, kMutual = 1, kKept = 3 };

// `kept` is null, or has a flag for each tie.
inline Bond bond_at(const PairGraph& graph, const int* kept, std::size_t end) {
  const auto is_kept = [kept](int tie) {
    return tie != PairGraph::kNoTie && kept[tie] != 0;
  };
  if (kept != nullptr &&
      (is_kept(graph.tie(end)) || is_kept(graph.tie_back(end))))
    return kKept;
  return graph.mutual(end) ? kMutual : kOneWay;
}

// Element m counts the paths i - k - j whose two bonds add up to m.
using SharedFriends = std::array<float, 2 * kKept + 1>;

// The shorter list is searched for in the longer, so a hub costs only the
// logarithm of its size. Past `most_scanned`, evenly spaced friends stand for
// all.
inline SharedFriends shared_friends(const PairGraph& graph, int i, int j,
                                    std::size_t most_scanned,
                                    const int* kept = nullptr) {
  constexpr std::ptrdiff_t kShortList = 32;  // Is quicker to walk along.
  if (graph.degree(i) > graph.degree(j)) std::swap(i, j);
  const std::size_t stride =
      std::max<std::size_t>(1, count_chunks(graph.degree(i), most_scanned));
  const int* const first = graph.friends(j);
  const int* const last = first + graph.degree(j);
  const int* at = first;
  SharedFriends shared{};
  for (std::size_t end = graph.first(i); end < graph.last(i); end += stride) {
    const int wanted = graph.friend_at(end);
    if (last - at > kShortList) at = std::lower_bound(at, last, wanted);
    while (at != last && *at < wanted) ++at;
    if (at == last) break;
    if (*at != wanted) continue;
    const std::size_t other = graph.first(j) + (at - first);
    shared[bond_at(graph, kept, end) + bond_at(graph, kept, other)] +=
        static_cast<float>(stride);
  }
  return shared;
}

}  // namespace nsbm

#endif  // NSBM_CORE_DEPENDENCE_SHARED_FRIENDS_H_
