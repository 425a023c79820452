# Runs of belief propagation. src/core/bp/propagation.h has the algorithm.

# A run from each of `starts`, on a `network` from joint_network(). A start
# holds `labels` or a `membership`. It may hold `log_b`, with the relations side
# by side, and a `lambda_prior` and the `powers` of the layers in place of the
# network's. So does a run, which can therefore be carried on. `known` holds a
# label or NA for each node. A run also has the `probability` of each label and
# its `evidence`, and on request:
#   membership  The probabilities of all labels. For a known node they are what
#               its ties alone suggest.
#   draws       So many draws of the labels, with the weight that each node
#               sends into each community: see src/core/bp/imputation.h.
#   direct      Each run draws which ties were not made by closure, with these
#               chances.
# A run of waves also has their `transitions`, and the chances of `keeping` a
# tie. With `membership` it has the expected `flows` between communities, the
# probability that each person `moved`, and as `paths` those of every person's
# labels in every wave.
propagate <- function(network, starts, K, known = NULL,
                      max_sweeps = search_options$sweeps,
                      tolerance = search_options$tolerance, membership = FALSE,
                      draws = 0L, direct = NULL, portable = FALSE) {
  starts <- lapply(starts, function(start) {
    if (is.null(start$lambda_prior)) start$lambda_prior <- network$lambda_prior
    if (is.null(start$powers)) start$powers <- network$powers
    start
  })
  settings <- list(
    K = K, known = known, max_sweeps = max_sweeps, tolerance = tolerance,
    membership = membership, draws = draws, direct = direct,
    known_cells = if (!is.null(known)) attr(network[["present"]], "known"),
    portable = portable
  )
  runs <- run_core(
    "Fitting by likelihood", cpp_propagate, network, starts, settings,
    seed = if (draws > 0L || !is.null(direct)) draw_seed() else 0
  )
  lapply(runs, function(run) {
    replace(run, "evidence", run$evidence + network$head_start)
  })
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

# The lesser of a run's evidence and that under the `cautious` weights, which
# may be NULL, less an `allowance`.
least_evidence <- function(run, cautious,
                           allowance = choice_options$least_evidence) {
  if (run$evidence <= 0 || is.null(cautious)) {
    return(run$evidence)
  }
  again <- carry_on(cautious, run, max_sweeps = search_options$short_sweeps)
  min(run$evidence, with_numberings(again) - allowance)
}

# A run's evidence E, discounted by its least_evidence() E0 to E^(1 - a) E0^a,
# or E0 if that is not above 0.
supported_evidence <- function(run, cautious, ...) {
  least <- least_evidence(run, cautious, ...)
  if (least <= 0) {
    return(least)
  }
  run$evidence * (least / run$evidence)^choice_options$caution
}

certain_run <- function(labels, K) {
  list(labels = labels, membership = as_membership(labels, K))
}
