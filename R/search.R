# The search for K communities: propagation from several starts.

# From 1 in a school down towards 0. Starts and draws shrink with it, so a
# search takes about the same time until only its least steps are left.
search_effort <- function(network) {
  min(1, search_options$full_effort / length(network$weights@x))
}

# `count` at full effort, and else fewer, but always even: runs go two at a
# time, one for each of two threads.
scaled_count <- function(count, network) {
  2L * as.integer(max(1, round(count * search_effort(network) / 2)))
}

# A run from each of `starts`, ranked together with any `earlier` runs. A run
# that has `faults` comes after all that have fewer: it joins unconnected parts,
# or leaves communities empty. `network` is from with_parts().
ranked_runs <- function(network, starts, K, earlier = list(), known = NULL) {
  runs <- Map(function(run, start) {
    run <- c(run, list(kind = start$kind, start = start$labels, faults = 0L))
    if (is.null(known)) {
      run$evidence <- with_numberings(run)
      run$faults <- count_joined(run$labels, network$part) +
        K - count_filled(run)
    }
    run
  }, propagate(network, starts, K, known), starts)
  runs <- c(earlier, runs)
  runs[order(field_of(runs, "faults"), -field_of(runs, "evidence"))]
}

# Adds to the ranked `runs` until there are `count`. By default the effort sets
# their number, and where that is small they go on until the best labels have
# been found twice.
run_starts <- function(network, K, count = NULL, runs = list()) {
  least <- most <- count
  if (is.null(count)) {
    least <- scaled_count(search_options$starts, network)
    most <- max(least, search_options$starts / 2)
  }
  source <- start_source(network)
  while (length(runs) < least || length(runs) < most && !is_repeated(runs)) {
    size <- min(2L, most - length(runs))
    starts <- source(utils::head(rough_kinds(runs, K), size), K)
    starts <- c(starts, group_starts(network, K, size - length(starts)))
    runs <- ranked_runs(network, starts, K, runs)
  }
  runs
}

# The kinds of rough start that should come next, if any. Groups refine a
# division that is known in outline. While none is, other starts look for one.
rough_kinds <- function(runs, K) {
  done <- field_of(runs, "kind")
  if (K > search_options$most_vectors) {
    character()
  } else if (all(done == "groups")) {
    c("right, level", "left")
  } else if ("groups" %in% done && is_unstable(runs)) {
    later <- setdiff(c("right", "symmetric, level"), done)
    if (length(later) == 2L) later else c("random", "random")
  }
}

# The mean adjusted Rand index of the best of the ranked `runs` with the others.
stability <- function(runs) {
  max(0, mean(vapply(runs[-1L], function(run) {
    adjusted_rand(run$labels, runs[[1L]]$labels)
  }, numeric(1L))))
}

is_unstable <- function(runs) {
  stability(runs) < search_options$least_stability
}

is_repeated <- function(runs) {
  again <- function(run) same_labels(run$labels, runs[[1L]]$labels)
  runs[[1L]]$faults == 0L && !is.null(Find(again, runs[-1L]))
}

# The network under the power of its weights that shows K communities best.
clearest_network <- function(x, specification, K) {
  networks <- lapply(weight_powers(x), function(power) {
    weighted_network(x, specification, power)
  })
  if (length(networks) == 1L || K == 1L) {
    return(networks[[1L]])
  }
  evidence <- vapply(networks, function(network) {
    max(field_of(run_starts(with_parts(network, K), K, 2L), "evidence"))
  }, numeric(1L))
  networks[[which.max(evidence)]]
}
