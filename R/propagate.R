# Runs of belief propagation. src/core/bp/propagation.h has the algorithm.

# A run from each of `starts`, on a `network` from weights.R. A start
# holds `labels` or a `membership`. It may hold `log_b`, with the relations side
# by side, and a `lambda_prior` and the `powers` of the layers in place of the
# network's. So does a run, which can therefore be carried on. `known` holds a
# label or NA for each node. A run also has the `probability` of each label and
# its `evidence`, and on request:
#   membership  The probabilities of all labels. For a known node they are what
#               its ties alone suggest.
#   draws       So many draws of the labels, with the weight that each node
#               sends into each community: see src/core/bp/imputation.h.
#   direct      Each run draws which ties were not made by closure.
#   chain       For each step, the expected `flows` between communities and the
#               probability that each person `moved`. As `paths`, those of every
#               person's labels in every wave that a step links.
# It has the `transitions` of each step too, and the chances of `keeping` a tie.
propagate <- function(network, starts, K, known = NULL,
                      max_sweeps = search_options$sweeps[["rough"]],
                      tolerance = search_options$tolerance, membership = FALSE,
                      draws = 0L, direct = FALSE, chain = membership,
                      portable = FALSE) {
  if (length(starts) == 0L) {
    return(list())
  }
  starts <- Map(function(start, K, max_sweeps) {
    if (is.null(start$lambda_prior)) start$lambda_prior <- network$lambda_prior
    if (is.null(start$powers)) start$powers <- network$powers
    replace(start, c("K", "max_sweeps"), list(K, max_sweeps))
  }, starts, K, max_sweeps)
  settings <- list(
    known = known, tolerance = tolerance,
    membership = membership, draws = draws, direct = direct, chain = chain,
    known_cells = if (!is.null(known)) attr(network$present, "known"),
    portable = portable
  )
  slots <- lapply(network$waves, wave_slots, direct)
  runs <- run_core(
    "Fitting by likelihood", cpp_propagate, network, slots, starts, settings,
    seed = if (draws > 0L || direct) draw_seed() else 0
  )
  lapply(runs, function(run) {
    run$K <- nrow(run$log_b)
    replace(run, "evidence", run$evidence + network$head_start)
  })
}

# The same by falling evidence, each with the `kind` of its start.
ranked_runs <- function(network, starts, K, known = NULL) {
  runs <- Map(function(run, start) {
    if (is.null(known)) run$evidence <- with_numberings(run)
    c(run, list(kind = start$kind, filled = count_filled(run)))
  }, propagate(network, starts, K, known), starts)
  runs[order(-field_of(runs, "evidence"))]
}

# A run that starts where `run` ended.
carry_on <- function(network, run, ...) {
  propagate(network, list(run), nrow(run$log_b), ...)[[1L]]
}

# A run that keeps `labels`.
held_run <- function(network, labels, K, ...) {
  propagate(network, list(list(labels = labels)), K, labels, ...)[[1L]]
}

# How many communities have a member that is surely theirs.
count_filled <- function(run) {
  sum(tabulate(run$labels[run$probability > search_options$sure]) > 0L)
}

# A run sums over the labels near one numbering of its communities. Each other
# numbering of the filled ones adds as much again.
with_numberings <- function(run) {
  K <- nrow(run$log_b)
  run$evidence + lfactorial(K) - lfactorial(K - count_filled(run))
}

# The most that the evidence of two divisions is likely to differ by, if they
# are equally good: see drawn_divisions().
chance_gap <- function(run) {
  search_options$chance_gap * sqrt(length(run$labels))
}

shows_little <- function(run) {
  run$K == 1L || run$evidence < chance_gap(run)
}

likeliest <- function(membership) {
  max.col(membership, ties.method = "first")
}

is_certain <- function(membership) {
  norm(membership, "F")^2 / nrow(membership) > estimate_options$certain
}

same_labels <- function(one, other) {
  agreement(one, other) > least_agreement(max(one, other))
}

least_agreement <- function(K) {
  1 - search_options$slight_share / K
}

# For each of the `runs`, the mean of its evidence E and of E0, or E0 if that is
# not above 0. E0 is the lesser of E and the evidence under the `cautious`
# weights, less an `allowance`. Without dependence those are NULL, and E0 is E.
supported_evidence <- function(runs, cautious, allowance = 0) {
  evidence <- least <- vapply(runs, `[[`, 1, "evidence")
  shown <- evidence > 0 & !is.null(cautious)
  again <- propagate(
    cautious, runs[shown], field_of(runs[shown], "K"),
    max_sweeps = search_options$short_sweeps
  )
  least[shown] <- vapply(again, with_numberings, 1) - allowance
  ifelse(least > 0, (evidence + pmin(evidence, least)) / 2, least)
}

# The evidence of a short run on the `cautious` weights of a wave, from `start`.
cautious_evidence <- function(cautious, start, K) {
  run <- propagate(
    by_itself(cautious), list(start), K,
    max_sweeps = search_options$sweeps[["groups"]]
  )
  with_numberings(run[[1L]])
}

certain_run <- function(labels, K) {
  list(labels = labels, membership = as_membership(labels, K))
}

hold_known <- function(membership, known) {
  held <- which(!is.na(known))
  membership[held, ] <- as_membership(known[held], ncol(membership))
  membership
}

# What the core has built ------------------------------------------------------

# A wave's `store` holds external pointers to what the core builds from it:
#   graph   which pairs are tied,
#   pairs   their weights, for propagation,
#   links   the weights of starts, for groups and trees.
# Each is a slot, which the first call that needs it fills: see src/slot.h. It
# is found again by the `key` that it was built from, so it is never out of date
# and serves every network with those ties. A store is emptied when its fit
# ends, since R cannot see that memory and would be slow to collect it.
stored_slot <- function(store, kind, key) {
  slots <- store[[kind]]
  at <- Position(function(slot) identical(slot$key, key), slots, nomatch = 0L)
  if (at == 0L) {
    at <- min(length(slots) + 1L, store_room[[kind]])
    if (at <= length(slots)) cpp_empty_slot(slots[[at]]$pointer)
    slots[[at]] <- list(key = key, pointer = cpp_new_slot())
  }
  store[[kind]] <- c(slots[at], slots[-at])
  slots[[at]]$pointer
}

# The search goes to and fro between two weights: its own and the cautious ones,
# or those of people and of cells. A third takes the place of the one that has
# lain unused the longest.
store_room <- c(graph = 1L, pairs = 2L, links = 2L)

# Runs that draw which ties are `direct` each have weights of their own.
wave_slots <- function(wave, direct) {
  ties <- list(wave$adjacency@p, wave$adjacency@i)
  weights <- list(ties, wave$order, wave$first, wave$second)
  list(
    graph = stored_slot(wave$store, "graph", ties),
    pairs = if (!direct) stored_slot(wave$store, "pairs", weights)
  )
}

# Of these `waves`, weighted or not, or of relations.
empty_stores <- function(waves, kinds = names(store_room)) {
  for (wave in waves) {
    for (kind in kinds) {
      for (slot in wave$store[[kind]]) cpp_empty_slot(slot$pointer)
      wave$store[[kind]] <- NULL
    }
  }
}

# How much search a network's size allows --------------------------------------

# From 1 in a school down towards 0. Guesses and draws shrink with it, so
# they take about the same time until only its least steps are left.
search_effort <- function(network) {
  min(1, search_options$full_effort / network$ties)
}

# `count` at full effort, and else fewer, but always even: runs go two at a
# time, one for each of two threads.
scaled_count <- function(count, network) {
  2L * as.integer(max(1, round(count * search_effort(network) / 2)))
}
