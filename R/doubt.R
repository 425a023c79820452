# The probabilities of the labels. One run overstates them: it stays near one
# division where others may fit about as well, and it takes each tie at its mean
# weight, without knowing whether closure made it. So short runs are averaged,
# each of which draws a division and, with dependence, the ties of closure.

# `best` is the first of the ranked `runs`, carried on. It is returned with the
# averages. Its draws for the estimates come from the same divisions, or B could
# describe other labels than the probabilities do. They keep the mean weights: a
# node whose ties were all drawn as closure would pass for a lax sender.
average_runs <- function(network, x, runs, best, known) {
  count <- scaled_count(search_options$draws, network)
  starts <- drawn_divisions(runs, best, count, network)
  short_runs <- function(network, starts, ...) {
    propagate(
      network, starts, nrow(best$log_b), known, search_options$short_sweeps, ...
    )
  }
  is_best <- vapply(starts, identical, NA, best)
  dependence <- network$dependence
  if (all(is_best) && !dependence) {
    return(best)
  }
  if (!all(is_best[c(TRUE, FALSE)])) {
    drawn <- short_runs(network, starts[c(TRUE, FALSE)], draws = 1L)
    best$counts <- mean_of(drawn, "counts")
    for (field in c("drawn_labels", "drawn_counts")) {
      best[[field]] <- do.call(cbind, lapply(drawn, `[[`, field))
    }
  }
  if (dependence) {
    # These runs take the most memory of a fit, and need only the graph.
    empty_stores(network$waves, c("pairs", "links"))
    network <- calibrated_network(x, network, nrow(best$log_b))
  }
  drawn <- short_runs(network, starts, membership = TRUE, direct = dependence)
  fields <- c("membership", "transitions", "flows", "moved", "paths")
  replace(best, fields, lapply(fields, mean_of, runs = drawn))
}

mean_of <- function(runs, field) {
  Reduce(`+`, lapply(runs, `[[`, field)) / length(runs)
}

# So many `draws` among the runs, each in proportion to its weight. The lead of
# the best would vary from survey to survey by about the root of the number of
# nodes on which the two differ, so it is measured in that unit.
drawn_divisions <- function(runs, best, draws, network) {
  rivals <- Filter(function(run) {
    run$filled == runs[[1L]]$filled && !identical(run$score, -Inf) &&
      is_relearnt(run) == is_relearnt(runs[[1L]])
  }, runs[-1L])
  runs <- c(runs[1L], rivals)
  runs[-1L] <- lapply(runs[-1L], numbered_like, best$labels, network)
  weights <- vapply(runs, function(run) {
    differing <- max(sum(run$labels != best$labels), 1)
    exp((run$evidence - runs[[1L]]$evidence) / sqrt(differing))
  }, numeric(1L))
  runs[[1L]] <- best
  ends <- cumsum(weights) / sum(weights)
  runs[1L + findInterval((seq_len(draws) - 1 / 2) / draws, ends)]
}

# The same `run` of `network`, numbered as like `labels` as can be. Where most
# people move, runs differ in the numbering of each wave.
numbered_like <- function(run, labels, network) {
  K <- nrow(run$log_b)
  waves <- network$waves
  rows <- wave_rows(network)
  columns <- consecutive(K * lengths(lapply(waves, `[[`, "relations")))
  orders <- vector("list", ncol(network$present))
  for (w in seq_along(waves)) {
    own <- run$labels[rows[[w]]]
    order <- matching_order(code_table(labels[rows[[w]]], own, K, K))
    run$labels[rows[[w]]] <- match(own, order)
    run$log_b[, columns[[w]]] <-
      blocks_in_order(run$log_b[, columns[[w]], drop = FALSE], order)
    # Waves without ties follow the one before, or the first.
    orders[seq_along(orders) >= if (w > 1L) waves[[w]]$time else 1L] <-
      list(order)
  }
  for (step in seq_along(orders[-1L])) {
    block <- (step - 1L) * K
    run$transitions[, block + seq_len(K)] <-
      run$transitions[orders[[step]], block + orders[[step + 1L]]]
  }
  run
}

# Fewer communities ------------------------------------------------------------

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
      support = supported_evidence(list(run), cautious)
    )
  }
  runs <- list(last <- judged(best))
  repeat {
    labels <- match(last$labels, unique(last$labels))
    K <- min(last$K - 1L, max(labels))
    behind <- max(field_of(runs, "support")) - last$support
    if (K < 2L || behind > search_options$margin) break
    start <- list(labels = assembled(network, list(labels), K)[[1L]])
    run <- ranked_runs(network, list(start), K)[[1L]]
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

# Senders that follow no B -----------------------------------------------------

# A guard for networks whose senders do not follow B^lambda at all. Whom such a
# node names misleads about its own label, but Right SC is still consistent.

# The labels of the right singular vectors, if they explain the ties better than
# a single community, the `best` run and its likeliest labels, when each sender
# may divide its ties as it likes. Singular vectors also single out popular
# nodes, which is no sign of such senders, so the labels must win under degree
# correction too.
better_spectral <- function(network, x, runs, best) {
  spectral <- Find(function(run) run$kind == "right", runs)$start
  # Spectral labels know nothing of time.
  is_other <- !is.null(spectral) && ncol(x$present) == 1L &&
    !same_labels(spectral, best$labels)
  if (!is_other || !keeps_parts(spectral, network, best$K)) {
    return(NULL)
  }
  corrected <- replace(network, "degree_corrected", TRUE)
  rival <- free_evidence(network, x, spectral)
  own <- free_evidence(network, x, best$labels)
  wins <- rival > max(best$log_likelihood, own, 0) &&
    free_evidence(corrected, x, spectral) >
      free_evidence(corrected, x, best$labels)
  if (wins) spectral
}

# The log-likelihood of the labels and ties, less that of a single community, if
# each sender's shares are Dirichlet about those of its community.
free_evidence <- function(network, x, labels) {
  labels <- match(labels, unique(labels))
  sizes <- tabulate(labels)
  gains <- Map(
    free_gain, network$relations, x$waves[[1L]]$relations, list(labels),
    network$degree_corrected
  )
  sum(unlist(gains)) + sum(sizes * log(sizes / length(labels)))
}

# The part of that which one relation's ties make.
free_gain <- function(relation, x, labels, degree_corrected) {
  K <- max(labels)
  A <- relation$weights
  counts <- block_sums(A, labels, K)
  own <- cbind(seq_along(labels), labels)
  counts[own] <- pmax(counts[own] - Matrix::diag(A), 0)
  usual <- rowsum(counts, labels) + 1 / 2
  usual <- usual / rowSums(usual)
  totals <- rowSums(counts)
  named <- which(counts > 0, arr.ind = TRUE, useNames = FALSE)
  counts <- counts[named]
  sender <- named[, 1L]
  usual <- usual[cbind(labels[sender], named[, 2L])]
  of_senders <- function(rows) {
    cells <- replace(logical(length(labels)), rows, TRUE)[sender]
    counts <- counts[cells]
    usual <- usual[cells]
    sent <- totals[rows]
    function(log_concentration) {
      a <- exp(log_concentration)
      sum(lgamma(a * usual + counts) - lgamma(a * usual)) -
        sum(lgamma(a + sent) - lgamma(a))
    }
  }
  best <- stats::optimize(
    of_senders(sampled_nodes(length(labels))),
    c(-1, 1) * estimate_options$log_range,
    maximum = TRUE, tol = 0.1
  )
  popularity <- if (degree_corrected) weight_received(A)
  if (!is.null(relation$homophily)) popularity <- relation$popularity
  exposure <- block_exposure(x, labels, K, popularity, relation$homophily)
  of_senders(TRUE)(best$maximum) -
    sum(counts * log(exposure[named] / rowSums(exposure)[sender]))
}

# The probabilities of such `labels`, by who names each node. A sender's rate to
# each community is that of its other ties, and half a tie more.
free_membership <- function(network, labels, K) {
  A <- without_self_ties(network$weights)
  sizes <- tabulate(labels, K) + 1
  counts <- block_sums(A, labels, K) + 1 / 2
  rates <- sweep(counts, 2L, sizes, "/")
  scores <- as.matrix(Matrix::crossprod(A, log(rates)))
  received <- weight_received(A)
  A@x <- A@x * log1p(-A@x / at_ties(counts, A, labels))
  own <- cbind(seq_along(labels), labels)
  scores[own] <- scores[own] + weight_received(A)
  expected <- if (network$degree_corrected) {
    outer(received, log(colSums(rates)))
  } else {
    rep(colSums(rates), each = length(labels))
  }
  scores <- sweep(scores - expected, 2L, log(sizes), "+")
  top <- scores[cbind(seq_along(labels), likeliest(scores))]
  unname(proportions(exp(scores - top), 1L))
}

fallback_note <- paste(
  "Nodes do not divide their ties as B^lambda allows, and spectral labels",
  "explain the network better than the likelihood's. So the labels rest only",
  "on who names each node. Check the fit with nsbm_gof()."
)
