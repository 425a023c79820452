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
  if (all(is_best) && !network$dependence) {
    return(best)
  }
  if (!all(is_best[c(TRUE, FALSE)])) {
    drawn <- short_runs(network, starts[c(TRUE, FALSE)], draws = 1L)
    best$counts <- mean_of(drawn, "counts")
    for (field in c("drawn_labels", "drawn_counts")) {
      best[[field]] <- do.call(cbind, lapply(drawn, `[[`, field))
    }
  }
  if (network$dependence) {
    network <- calibrated_network(x, network, nrow(best$log_b))
  }
  drawn <- short_runs(
    network, starts,
    membership = TRUE, direct = network$direct
  )
  fields <- c("membership", if (has_waves(network)) chain_fields)
  replace(best, fields, lapply(fields, mean_of, runs = drawn))
}

mean_of <- function(runs, field) {
  Reduce(`+`, lapply(runs, `[[`, field)) / length(runs)
}

# So many `draws` among the runs, each in proportion to its weight. The lead of
# the best would vary from survey to survey by about the root of the number of
# nodes on which the two differ, so it is measured in that unit.
drawn_divisions <- function(runs, best, draws, network) {
  faults <- function(run) c(run$joined, run$empty)
  runs <- Filter(function(run) all(faults(run) == faults(runs[[1L]])), runs)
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
  waves <- if (has_waves(network)) network$waves else list(network)
  rows <- consecutive(vapply(waves, function(one) nrow(one$adjacency), 1L))
  columns <- consecutive(K * lengths(lapply(waves, `[[`, "relations")))
  orders <- vector("list", max(1L, ncol(network[["present"]])))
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
