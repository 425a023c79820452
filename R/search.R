# The search for K communities: propagation from several starts.

# A run from each of `starts`, ranked together with any `earlier` runs. Those
# that have `joined` unconnected parts come last. One that leaves communities
# `empty` leads only by more than a chance_gap() for each. `network` is from
# with_parts().
ranked_runs <- function(network, starts, K, earlier = list(), known = NULL) {
  runs <- Map(function(run, start) {
    # A run that is carried on keeps its first start.
    first <- if (is.null(start[["start"]])) start$labels else start$start
    run <- c(run, list(kind = start$kind, start = first))
    run$joined <- run$empty <- 0L
    if (is.null(known)) {
      run$evidence <- with_numberings(run)
      run$joined <- count_joined(run$labels, of_cells(network$part, network))
      run$empty <- K - count_filled(run)
    }
    run
  }, propagate(network, starts, K, known), starts)
  runs <- c(earlier, runs)
  cost <- chance_gap(runs[[1L]])
  merit <- field_of(runs, "evidence") - cost * field_of(runs, "empty")
  runs[order(field_of(runs, "joined"), -merit)]
}

# The most that the evidence of two divisions is likely to differ by, if they
# are equally good: see drawn_divisions().
chance_gap <- function(run) {
  search_options$chance_gap * sqrt(length(run$labels))
}

# Adds to the ranked `runs` until there are `count`. By default they go on until
# the best is_repeated(), within limits that the effort sets: at full effort, a
# pair of rough starts and a pair of groups always run.
run_starts <- function(network, K, count = NULL, runs = list()) {
  least <- most <- count
  if (is.null(count)) {
    most <- most_starts(network)
    least <- min(most, 4L)
    most <- max(most, search_options$starts / 2)
  }
  source <- start_source(network, with_spare(K))
  while (length(runs) < least || length(runs) < most && !is_repeated(runs)) {
    size <- min(2L, most - length(runs))
    starts <- next_starts(network, K, runs, size, source)
    runs <- ranked_runs(network, starts, K, runs)
  }
  runs
}

# The `size` starts that follow `runs`. Where another start has more evidence
# than groups had, certain labels are a poor guide, so propagation gets
# communities to spare. Groups need no crossings if they only check labels that
# are repeated.
next_starts <- function(network, K, runs, size, source) {
  starts <- source(utils::head(rough_kinds(network, runs, K), size), K)
  done <- field_of(runs, "kind")
  misled <- "groups" %in% done &&
    done[[which.max(field_of(runs, "evidence"))]] != "groups"
  if (length(starts) == 0L && misled && !"spare" %in% done) {
    starts <- utils::head(spare_starts(network, K, source), size)
  }
  crossed <- length(runs) == 0L || !is_repeated(runs)
  c(starts, group_starts(network, K, size - length(starts), crossed))
}

# The kinds of rough start that should come next, if any. Groups refine a
# division that is known in outline. While none is, other starts look for one.
# A sum of layers has no one direction, so there symmetric vectors come early.
rough_kinds <- function(network, runs, K) {
  done <- field_of(runs, "kind")
  kinds <- c("right, level", "left", "right", "symmetric, level")
  if (!is.null(network[["emphasis"]])) kinds <- kinds[c(1L, 4L, 3L, 2L)]
  if (has_waves(network)) {
    kinds[2:4] <- c("symmetric, by wave", "right, by wave", "symmetric, level")
  }
  if (K > search_options$most_vectors) {
    character()
  } else if (all(done == "groups")) {
    kinds[1:2]
  } else if ("groups" %in% done && is_unstable(runs)) {
    later <- setdiff(kinds[3:4], done)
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

# Whether the best labels have been found again: from another kind of start, or
# twice more, since starts of one kind make the same mistakes. That settles
# nothing if they lead only by being filled.
is_repeated <- function(runs) {
  best <- runs[[1L]]
  ahead <- function(run) run$joined == 0L && run$evidence > best$evidence
  again <- Filter(function(run) same_labels(run$labels, best$labels), runs[-1L])
  best$joined + best$empty == 0L && is.null(Find(ahead, runs)) &&
    (length(again) > 1L || any(field_of(again, "kind") != best$kind))
}

# The network under the power of its weights that shows K communities best.
clearest_network <- function(x, specification, K) {
  if (has_waves(x)) {
    return(stacked_network(x, lapply(waves_of(x), function(wave) {
      clearest_network(wave, specification, min(K, most_communities(wave)))
    })))
  }
  powers <- do.call(cbind, lapply(unname(relations_of(x)), weight_powers))
  networks <- lapply(seq_len(nrow(powers)), function(choice) {
    with_emphasis(weighted_network(x, specification, powers[choice, ]), x, K)
  })
  if (length(networks) == 1L || K == 1L) {
    return(networks[[1L]])
  }
  evidence <- vapply(networks, function(network) {
    max(field_of(run_starts(with_parts(network, K), K, 2L), "evidence"))
  }, numeric(1L))
  networks[[which.max(evidence)]]
}
