# The search for labels: belief propagation from several spectral starts.

# `start` holds `membership` and `log_b`, and so does the result.
propagate <- function(network, start, max_sweeps, tolerance = 1e-3,
                      fixed_labels = FALSE, draws = 0L) {
  state <- run_core(
    "Fitting by likelihood", cpp_propagate, network, start, fixed_labels,
    max_sweeps, tolerance, draws,
    seed = if (draws > 0L) draw_seed() else 0
  )
  shares <- (ncol(state$membership) - 1) * log(nrow(state$membership)) / 2
  state$evidence <- state$log_likelihood - state$complexity - shares
  state
}

likeliest <- function(membership) {
  max.col(membership, ties.method = "first")
}

# The log-likelihood with a single community, which others are measured from.
null_evidence <- function(network) {
  start <- start_from(network, rep(1L, nrow(network$working)), 1L)
  propagate(network, start, 2L)$evidence
}

# Tries one start after another, until the best labels so far have been found
# again. Small networks, which have more local optima, get more tries.
search_labels <- function(network, K, starts = spectral_starts(network, K)) {
  A <- network$working
  work <- K * (K * length(A@x) + 25 * nrow(A))
  tries <- 4L + min(12L, 1e6 %/% work)
  wanted <- if (work < 1e5) 3L else 2L
  best <- list(evidence = -Inf)
  for (attempt in seq_len(tries)) {
    state <- propagate(network, starts(attempt, K), 30L, tolerance = 3e-3)
    if (attempt == 1L && work > 4e5 && confusion(state$membership) < 0.15) {
      return(state)
    }
    again <- attempt > 1L && same_labels(state$membership, best$membership)
    if (state$evidence > best$evidence) {
      best <- state
      if (!again) found <- 1L
    }
    found <- found + again
    if (found == wanted) break
  }
  best
}

# From 0 if every community is sharply set off from the others, to 1 if two are
# interchangeable or one is all but empty.
confusion <- function(membership) {
  overlap <- crossprod(membership) + 1
  sizes <- colSums(membership) + 1
  diag(overlap) <- 0
  min(1, 2 * max(overlap / outer(sizes, sizes, pmin)))
}

same_labels <- function(one, other) {
  K <- ncol(one)
  counts <- matrix(tabulate(likeliest(one) + K * (likeliest(other) - 1L), K^2), K)
  shared <- min(sum(apply(counts, 1L, max)), sum(apply(counts, 2L, max)))
  shared > (1 - 0.25 / K) * nrow(one)
}

# Searches under each power of the weights, and keeps the one in which the
# communities stand out most. Returns its `network` and `state`.
search_weights <- function(x, K, degree_corrected, powers = weight_powers(x)) {
  found <- lapply(powers, function(power) {
    network <- working_network(x, degree_corrected, power)
    list(network = network, state = search_labels(network, K))
  })
  if (length(found) == 1L) {
    return(found[[1L]])
  }
  rise <- function(one) one$state$evidence - null_evidence(one$network)
  found[[which.max(vapply(found, rise, numeric(1L)))]]
}
