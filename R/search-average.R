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
  starts <- drawn_divisions(runs, best, count)
  short_runs <- function(network, starts, ...) {
    propagate(
      network, starts, nrow(best$log_b), known, search_options$short_sweeps, ...
    )
  }
  if (!all(vapply(starts, identical, NA, best))) {
    drawn <- short_runs(network, starts[c(TRUE, FALSE)], draws = 1L)
    best$counts <- mean_of(drawn, "counts")
    for (field in c("drawn_labels", "drawn_counts")) {
      best[[field]] <- do.call(cbind, lapply(drawn, `[[`, field))
    }
  } else if (!network$dependence) {
    return(best)
  }
  if (network$dependence) {
    network <- calibrated_network(x, network, nrow(best$log_b))
  }
  drawn <- short_runs(
    network, starts,
    membership = TRUE, direct = network$direct
  )
  replace(best, "membership", list(mean_of(drawn, "membership")))
}

mean_of <- function(runs, field) {
  Reduce(`+`, lapply(runs, `[[`, field)) / length(runs)
}

# So many `draws` among the runs, each in proportion to its weight. The lead of
# the best would vary from survey to survey by about the root of the number of
# nodes on which the two differ, so it is measured in that unit.
drawn_divisions <- function(runs, best, draws) {
  faults <- function(run) c(run$joined, run$empty)
  runs <- Filter(function(run) all(faults(run) == faults(runs[[1L]])), runs)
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
  overlap <- code_table(labels, run$labels, K, K)
  order <- as.integer(clue::solve_LSAP(overlap, maximum = TRUE))
  run$labels <- match(run$labels, order)
  run$log_b <- in_order(run$log_b[order, , drop = FALSE], order)
  run
}
