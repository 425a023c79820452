# Runs of propagation over pairs, whose ties are weighted by their news.
# src/core/bp/pair_propagation.h has the model.

# Each of `starts` holds integer labels or n x K probabilities, of which the
# share `doubt` is spread evenly. `known` holds a label or NA for each node. If
# `draw`, each run also draws which names were fresh.
propagate_pairs <- function(network, starts, K, doubt = 0, known = NULL,
                            max_sweeps = effort$sweeps,
                            tolerance = effort$tolerance, draw = FALSE) {
  effort <- pair_effort(network$working)
  settings <- list(
    K = K, doubt = doubt, known = known, max_sweeps = max_sweeps,
    tolerance = tolerance, draw = draw
  )
  runs <- run_core(
    "Fitting by likelihood", cpp_propagate_pairs, network$working, starts,
    settings,
    seed = if (draw) draw_seed() else 0
  )
  lapply(runs, function(run) {
    # Each numbering of the communities is the same answer.
    run$evidence <- run$evidence + lfactorial(K)
    run
  })
}

pair_effort <- function(A) {
  Find(function(level) length(A@x) < level$ties, pair_efforts)
}

# One more run from where `run` ended.
carry_on <- function(network, run, ...) {
  propagate_pairs(
    network, list(run$membership), ncol(run$membership),
    pair_options$draw_doubt, ...
  )[[1L]]
}

# Runs from `starts`, which are labels named by their kind, and any `earlier`
# runs. They are ranked as in add_run(), and only the best keeps its
# probabilities. `network` is from with_parts().
ranked_runs <- function(network, starts, K, known = NULL, earlier = list()) {
  if (!is.null(known)) {
    starts <- seeded_starts(lapply(starts, soft_labels, K, doubt = 0), known)
  }
  runs <- propagate_pairs(network, starts, K, start_options$doubt, known)
  runs <- c(earlier, Map(function(run, kind) {
    faults <- if (is.null(known)) count_faults(run, network$part) else 0L
    c(run, list(kind = kind, faults = faults))
  }, runs, names(starts)))
  runs <- runs[order(field_of(runs, "faults"), -field_of(runs, "evidence"))]
  for (i in seq_along(runs)[-1L]) runs[[i]]$membership <- NULL
  runs
}

# Weights at their means hide the doubt about which names were fresh. So those
# are drawn several times, and the probabilities are averaged over the draws.
# They are then tempered to the share of fresh names that the cautious weights
# allow: a multiplier that finds the labels best takes too much for news.
honest_membership <- function(network, membership, known, copied) {
  runs <- propagate_pairs(
    network, rep(list(membership), pair_effort(network$working)$draws),
    ncol(membership), pair_options$draw_doubt, known, pair_options$draw_sweeps,
    draw = TRUE
  )
  total <- Reduce(`+`, lapply(runs, `[[`, "membership"))
  tempered <- total^min((1 - sum(copied)) / network$fresh, 1)
  tempered / rowSums(tempered)
}
