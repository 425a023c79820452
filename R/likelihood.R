# The likelihood method: labels by belief propagation, then the parameters.

fit_likelihood <- function(x, K, labels, communities, degree_corrected,
                           options) {
  check_likelihood_cells(x, K)
  if (needs_search(labels, K)) check_likelihood_size(x, K)
  found <- locate_labels(x, K, labels, degree_corrected, options)
  likelihood_fields(x, found, labels, degree_corrected)
}

# Returns the final `state` with its `labels`, the `power` of the weights, and
# the fit's `log_likelihood`, `evidence` and `search`.
locate_labels <- function(x, K, known, degree_corrected, options) {
  if (needs_search(known, K)) {
    return(find_labels(x, K, known, degree_corrected, options))
  }
  if (K == 1L) known <- rep(1L, nrow(x$adjacency))
  hold_labels(x, known, K, degree_corrected, options)
}

# `found` may also hold the `doubt` about labels that its state has held.
likelihood_fields <- function(x, found, known, degree_corrected) {
  state <- found$state
  if (!is.null(found$search)) warn_search(state, found$search$fallback)
  if (found$power != 1) state <- refit_b(state, x, state$labels)
  doubt <- if (is.null(found$doubt)) state$membership else found$doubt
  unknown <- if (is.null(known)) TRUE else is.na(known)
  c(
    list(labels = state$labels, membership = doubt),
    state[c("converged", "sweeps")],
    estimate_parameters(x, state, state$labels, degree_corrected, doubt),
    found[c("log_likelihood", "evidence")],
    list(
      no_evidence = unknown & is_isolated(x), weight_power = found$power,
      search = found$search
    )
  )
}

hold_labels <- function(x, labels, K, degree_corrected, options,
                        power = weight_powers(x)[[1L]]) {
  network <- working_network(x, degree_corrected, power)
  state <- held_state(network, labels, K, options)
  list(
    state = state, power = power,
    log_likelihood = ties_log_likelihood(x, network, state, options),
    evidence = if (K > 1L) state$evidence - null_evidence(network) else 0
  )
}

find_labels <- function(x, K, known, degree_corrected, options) {
  kept <- searched_nodes(x, K)
  tied <- among_nodes(x, kept)
  effort <- search_effort(tied$adjacency, K, options$starts)
  search <- improve_search(search_weights(tied, K, degree_corrected, effort))
  partial <- !is.null(known)
  if (partial) search <- search_with_known(search, known[kept])
  network <- search$network
  state <- propagate(
    network, search$best, options$max_sweeps, options$tolerance,
    fixed_labels = partial, draws = count_draws(sum(kept))
  )
  null <- null_evidence(network)
  fallback <- spectral_fits_better(network, tied, search$spectral, state, null)
  if (fallback) state <- held_state(network, search$spectral, K, options)
  whole <- add_isolates(state, kept)
  whole <- if (partial) {
    label_with_known(whole, known)
  } else {
    number_communities(whole, x$adjacency)
  }
  list(
    state = whole, power = network$power,
    log_likelihood = ties_log_likelihood(x, network, whole, options, kept) +
      labels_log_likelihood(tied, network, state, fallback || partial),
    evidence = state$evidence - null,
    search = list(
      starts = starts_table(search, state, null), fallback = fallback
    )
  )
}

# A row for each start, the best first. Changes to the best labels are left out,
# since they are no independent test of the result.
starts_table <- function(search, state, null) {
  runs <- Filter(function(run) run$kind != "change", unname(search$runs))
  labels <- likeliest(state$membership)
  data.frame(
    kind = field_of(runs, "kind"),
    evidence = field_of(runs, "evidence") - null,
    agreement = vapply(runs, function(run) agreement(run$labels, labels), 1)
  )
}

# A sweep of this search takes time in proportion to the ties and to K^2.
check_likelihood_size <- function(x, K) {
  if (K > limits$likelihood_k) {
    abort(
      "method = \"likelihood\" takes at most ", limits$likelihood_k,
      " communities, not ", big_number(K),
      ". Use fewer, or nsbm(), or method = \"moments\".",
      class = "limit"
    )
  }
  check_likelihood_cells(x, K)
}

check_likelihood_cells <- function(x, K) {
  check_dense(
    max(length(x$adjacency@x), nrow(x$adjacency)), K, "method = \"likelihood\"",
    "Use fewer communities, or method = \"moments\"."
  )
}

count_draws <- function(n) {
  wanted <- ceiling(estimate_options$drawn_nodes / n)
  as.integer(min(estimate_options$most_draws, wanted))
}

# Adds the likeliest `labels`, and puts the communities in their public order.
number_communities <- function(state, A) {
  K <- ncol(state$membership)
  labels <- likeliest(state$membership)
  order <- community_order(labels, A, K)
  state$labels <- match(labels, order)
  draws <- seq_len(ncol(state$drawn_labels)) - 1L
  state$membership <- state$membership[, order]
  state$counts <- state$counts[, order]
  state$log_b <- state$log_b[order, order]
  state$drawn_labels[] <- match(state$drawn_labels, order)
  state$drawn_counts <- state$drawn_counts[, c(outer(order, K * draws, `+`))]
  state
}

# A B found under a power of the weights is not that of the weights themselves,
# so the estimation starts from their block means, and from a prior to match.
refit_b <- function(state, x, labels) {
  A <- unname_sparse(x$adjacency)
  A@x <- A@x / count_unit(x, labels)
  state$log_b <- block_log_b(A, labels, ncol(state$log_b))
  outside <- state$log_b[row(state$log_b) != col(state$log_b)]
  state$prior_mean <- mean(outside)
  guess <- estimate_options$variance_guess_weight
  state$prior_variance <- (guess + sum((outside - mean(outside))^2)) /
    (guess + length(outside))
  state
}

warn_search <- function(state, fallback) {
  K <- ncol(state$membership)
  if (fallback) warn(fallback_note, class = "misfit")
  if (!state$converged) {
    warn(
      "The likelihood fit did not converge in ",
      count_of(state$sweeps, "sweep"), ". Raise `max_sweeps`, or try a ",
      "smaller `K`: the network may not hold ", K, " communities.",
      class = "convergence"
    )
  }
  used <- length(unique(state$labels))
  if (used < K) {
    warn(
      "`K` is ", K, ", but the likeliest labels fill only ",
      count_of(used, "community", "communities"), ". Consider a smaller `K`.",
      class = "empty"
    )
  }
}
