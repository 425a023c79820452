# Doubt that there are K communities. Asked for K, a run finds K, also in random
# ties or in the halves of a true community, and is then fairly sure of them. So
# coarser divisions, down to one community, get their posterior weight.

# The evidence does not speak for spectral labels. Nor does it for communities
# that coincide with an attribute, since a single one with its ratio is the same
# model.
can_be_weighed <- function(best, x) {
  !best$fallback && !any(coincides(x$terms, best$labels))
}

# `best` is the averaged run, with `evidence`. Returns the number of communities
# that the ties have `shown`, and two K x K matrices: the chance that two are
# really the `same`, and the `mixing`, whose row k says where those who seem to
# be in k belong.
weigh_coarser <- function(network, x, best) {
  runs <- coarser_runs(network, cautious_network(x, network), best)
  evidence <- field_of(runs, "support")
  # The evidence is approximate, so it never rules out what was asked for.
  weights <- exp(evidence - max(evidence))
  weights[[1L]] <- max(weights[[1L]], search_options$least_weight)
  weights <- proportions(weights)
  same <- mixing <- diag(weights[[1L]], ncol(best$membership))
  for (r in seq_along(runs)[-1L]) {
    labels <- runs[[r]]$labels
    home <- likeliest(t(by_community(best$membership, labels, max(labels))))
    joined <- outer(home, home, "==")
    same <- same + weights[[r]] * joined
    # The sizes of parts that cannot be told apart are chance too.
    mixing <- mixing + weights[[r]] * proportions(joined, 1L)
  }
  list(shown = runs[[which.max(evidence)]]$K, same = same, mixing = mixing)
}

# The `best` run, then runs with ever fewer communities while those are about as
# good, and a single community. Each has its `K`, `labels` and `support`.
coarser_runs <- function(network, cautious, best) {
  judged <- function(run) {
    list(
      K = nrow(run$log_b), labels = run$labels,
      support = supported_evidence(run, cautious, allowance = 0)
    )
  }
  runs <- list(last <- judged(best))
  repeat {
    labels <- match(last$labels, unique(last$labels))
    K <- min(last$K - 1L, max(labels))
    behind <- max(field_of(runs, "support")) - last$support
    if (K < 2L || behind > choice_options$margin) break
    start <- cut_tree(merge_trees(network, list(labels))[[1L]], K)
    run <- propagate(network, list(list(labels = start)), K)[[1L]]
    run$evidence <- with_numberings(run)
    runs <- c(runs, list(last <- judged(run)))
  }
  c(runs, list(list(K = 1L, labels = 0L * best$labels + 1L, support = 0)))
}

# What was `found`, once each node's label is drawn anew from its row of the
# `mixing`, with the chance `who`. The estimates' draws follow, so that B tells
# the same story as the probabilities.
with_mixing <- function(found, x, mixing, who = 1) {
  K <- nrow(mixing)
  if (max(who) * max(1 - diag(mixing)) < search_options$least_weight) {
    return(found)
  }
  who <- rep_len(who, length(found$labels))
  spared <- if (all(who == 1)) 0 else layer_sums(x, found$labels, K, 1 - who)
  change <- mixing - diag(K)
  for (field in c("counts", "drawn_counts")) {
    open <- pmax(found[[field]] - c(spared), 0)
    for (set in consecutive(rep(K, ncol(open) / K))) {
      open[, set] <- open[, set, drop = FALSE] %*% change
    }
    found[[field]] <- pmax(found[[field]] + open, 0)
  }
  drawn <- which(stats::runif(length(found$drawn_labels)) < who)
  for (own in split(drawn, found$drawn_labels[drawn])) {
    chances <- mixing[found$drawn_labels[[own[[1L]]]], ]
    found$drawn_labels[own] <- sample.int(K, length(own), TRUE, chances)
  }
  found$membership <- found$membership + who * found$membership %*% change
  replace(found, "labels", list(likeliest(found$membership)))
}

# Even chances, but for a trace that leaves each node its likeliest label.
even_mixing <- function(K) {
  (1 - search_options$least_weight) / K + diag(search_options$least_weight, K)
}

# NULL if the ties show all K communities, and each has a member.
fewer_note <- function(labels, K, shown) {
  used <- length(unique(labels))
  shown <- min(shown, used)
  if (shown < K) {
    paste0(
      "`K` is ", K, ", but the ties show only ",
      count_of(shown, "community", "communities"), ". ",
      if (used < K) "Some are empty. ",
      if (used > shown) "The division into more is a guess. ",
      "Consider a smaller `K`."
    )
  }
}
