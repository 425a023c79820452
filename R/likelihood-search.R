# The search for labels: belief propagation from several spectral starts.

# `start` holds `membership` and `log_b`, and so does the result.
propagate <- function(network, start, max_sweeps, tolerance = 1e-3,
                      fixed_labels = FALSE, draws = 0L) {
  state <- run_core(
    "Fitting by likelihood", cpp_propagate, network, start, fixed_labels,
    max_sweeps, tolerance, draws,
    seed = if (draws > 0L) draw_seed() else 0
  )
  state$evidence <- state$log_likelihood - state$complexity
  state
}

# `doubt` is the share of each node's probability that is spread evenly.
start_from <- function(network, labels, K, doubt = 0.1) {
  membership <- matrix(doubt / K, length(labels), K)
  membership[cbind(seq_along(labels), labels)] <- 1 - doubt + doubt / K
  sizes <- tabulate(labels, K)
  totals <- matrix(0, K, K)
  totals[sizes > 0, ] <- rowsum(block_sums(network$working, labels, K), labels)
  log_mean <- log(totals + 0.5) - rep(log(sizes + 0.5), each = K)
  list(membership = membership, log_b = log_mean - diag(log_mean))
}

likeliest <- function(membership) {
  max.col(membership, ties.method = "first")
}

best_state <- function(states) {
  states[[which.max(vapply(states, `[[`, numeric(1L), "evidence"))]]
}

# The log-likelihood with a single community, which others are measured from.
null_evidence <- function(network) {
  start <- start_from(network, rep(1L, nrow(network$working)), 1L)
  propagate(network, start, 2L)$evidence
}

search_labels <- function(network, K, embeddings = embed_starts(network, K)) {
  states <- lapply(embeddings, function(points) {
    labels <- start_labels(points, K)
    propagate(network, start_from(network, labels, K), 8L)
  })
  best_state(states)
}

# Searches under each power of the weights, and keeps the one in which the
# communities stand out most. Returns its `network` and `state`.
search_weights <- function(x, K, degree_corrected) {
  found <- lapply(weight_powers(x), function(power) {
    network <- working_network(x, degree_corrected, power)
    list(network = network, state = search_labels(network, K))
  })
  if (length(found) == 1L) {
    return(found[[1L]])
  }
  rise <- function(one) one$state$evidence - null_evidence(one$network)
  found[[which.max(vapply(found, rise, numeric(1L)))]]
}
