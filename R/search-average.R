# The probabilities of the labels. One run overstates them: it stays near one
# division where others may fit about as well, and it takes each tie at its mean
# weight, without knowing whether closure made it. So short runs are averaged,
# each of which draws a division and, with dependence, the ties of closure.

# `best` is the first of the ranked `runs`, carried on. It is returned with the
# averages. The labels for the estimates are drawn in the same short runs, or B
# could describe another division than the probabilities do.
average_runs <- function(network, x, runs, best, known) {
  draws <- scaled_count(search_options$draws, network)
  starts <- drawn_divisions(runs, best, draws)
  if (network$dependence) {
    network <- cautious_network(x, network, dependence_options$closure_odds)
  } else if (all(vapply(starts, identical, NA, best))) {
    return(best)
  }
  drawn <- propagate(
    network, starts, ncol(best$membership), known, search_options$short_sweeps,
    membership = TRUE, draws = 1L, direct = network$direct
  )
  for (field in c("membership", "counts")) {
    best[[field]] <- Reduce(`+`, lapply(drawn, `[[`, field)) / draws
  }
  for (field in c("drawn_labels", "drawn_counts")) {
    every_other <- drawn[c(TRUE, FALSE)]
    best[[field]] <- do.call(cbind, lapply(every_other, `[[`, field))
  }
  best
}

# So many `draws` among the runs, each in proportion to its weight. The lead of
# the best would vary from survey to survey by about the root of the number of
# nodes on which the two differ, so it is measured in that unit.
drawn_divisions <- function(runs, best, draws) {
  runs <- Filter(function(run) run$faults == runs[[1L]]$faults, runs)
  runs[-1L] <- lapply(runs[-1L], numbered_like, best$labels)
  weights <- vapply(runs, function(run) {
    differing <- max(sum(run$labels != best$labels), 1)
    exp((run$evidence - runs[[1L]]$evidence) / sqrt(differing))
  }, numeric(1L))
  runs[[1L]] <- best
  ends <- cumsum(weights) / sum(weights)
  runs[1L + findInterval((seq_len(draws) - 1 / 2) / draws, ends)]
}

numbered_like <- function(run, labels) {
  K <- nrow(run$log_b)
  overlap <- matrix(tabulate(labels + K * (run$labels - 1L), K * K), K)
  order <- as.integer(clue::solve_LSAP(overlap, maximum = TRUE))
  run$labels <- match(run$labels, order)
  run$log_b <- run$log_b[order, order]
  run
}
