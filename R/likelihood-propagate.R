# One run of belief propagation, and how runs are compared.

# `start` holds `membership` and `log_b`, and so does the result. Its evidence
# is the Bethe log-likelihood, less Laplace's penalty for B, Schwarz's for the
# K - 1 shares, and the oscillation of a run that has not settled.
propagate <- function(network, start, max_sweeps, tolerance = 1e-3,
                      fixed_labels = FALSE, draws = 0L) {
  state <- run_core(
    "Fitting by likelihood", cpp_propagate, network, start, fixed_labels,
    max_sweeps, tolerance, draws,
    seed = if (draws > 0L) draw_seed() else 0
  )
  with_evidence(state, nrow(state$membership))
}

with_evidence <- function(state, n) {
  shares <- (nrow(state$log_b) - 1) * log(n) / 2
  state$evidence <- state$log_likelihood - state$complexity - shares -
    state$oscillation
  state
}

# What all nodes share in such a state, when the labels are held.
fit_held <- function(network, labels, K, options = likelihood_options()) {
  state <- run_core(
    "Fitting by likelihood", cpp_fit_held, network, labels, K,
    list(log_b = block_log_b(network$working, labels, K)),
    options$max_sweeps, options$tolerance
  )
  with_evidence(state, length(labels))
}

# The whole state, in which the one draw is the labels themselves.
held_state <- function(network, labels, K, options) {
  counts <- block_sums(without_self_ties(network$adjacency), labels, K)
  c(fit_held(network, labels, K, options), list(
    labels = labels, membership = soft_labels(labels, K, doubt = 0),
    counts = counts, drawn_labels = matrix(labels), drawn_counts = counts
  ))
}

without_self_ties <- function(A) {
  A@x[A@i + 1L == tie_targets(A)] <- 0
  A
}

# One field of each of several runs or draws, end to end.
field_of <- function(items, name) {
  unlist(lapply(items, `[[`, name))
}

likeliest <- function(membership) {
  max.col(membership, ties.method = "first")
}

# The log-likelihood with a single community, which others are measured from.
null_evidence <- function(network) {
  fit_held(network, rep(1L, nrow(network$working)), 1L)$log_likelihood
}

# The mean probability of the likeliest labels.
certainty <- function(membership) {
  mean(membership[cbind(seq_len(nrow(membership)), likeliest(membership))])
}

# From 0 if every community is sharply set off from the others, to 1 if two are
# interchangeable or one is all but empty.
confusion <- function(membership) {
  overlap <- crossprod(membership) + 1
  own <- diag(overlap)
  diag(overlap) <- 0
  min(1, max(overlap / outer(own, own, pmin)))
}

same_labels <- function(one, other) {
  agreement(one, other) > 1 - search_options$same_share / max(one, other)
}
