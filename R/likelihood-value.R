# The log-likelihood of a fit. The search maximises a tempered one, on weights
# that it may have changed; this is the Poisson one of the ties as they are.
# With labels z that were estimated,
#
#   log p(ties) = log p(ties | z) + log (p(ties) / p(ties | z)).
#
# The first term is exact, and the second is in Bethe's approximation.

# log p(ties | z), with lambda summed out and theta and the popularities at
# their maxima. Sender i, of community k, sends n_il into community l and d_i in
# all, and could have named the mass E_il. Node j receives r_j. Then it is
#
#   sum_i (d_i log d_i - d_i + log sum_lambda p(lambda) prod_l
#          (B_kl^lambda / sum_m E_im B_km^lambda)^n_il)
#   + sum_j r_j log popularity_j - sum_ij log w_ij!.
#
# Weights other than counts are taken in units of their noise. Nodes that are
# not `placed` count among the targets by their probabilities.
ties_log_likelihood <- function(x, network, state, options, placed = TRUE) {
  labels <- state$labels
  K <- ncol(state$membership)
  A <- unname_sparse(x$adjacency)
  if (weight_family(A) == "weighted") {
    A@x <- A@x / count_unit(x, rep(1L, nrow(A)))
  }
  model <- state
  if (network$power != 1) {
    as_they_are <- working_network(x, network$degree_corrected)
    model <- fit_held(as_they_are, labels, K, options)
  }
  membership <- soft_labels(labels, K, doubt = 0)
  if (!all(placed)) membership[!placed, ] <- state$membership[!placed, ]
  sums <- block_sums(A, labels, K)
  popularity <- rep(1, nrow(A))
  if (network$degree_corrected) popularity <- moment_popularity(x, labels, sums)
  exposure <- expected_exposure(x, membership, popularity)
  received <- weight_received(A)
  senders_log_likelihood(sums, exposure, labels, model) +
    sum((received * log(popularity))[received > 0]) -
    sum(lgamma(A@x[A@x != 1] + 1))
}

senders_log_likelihood <- function(counts, exposure, labels, model) {
  sent <- rowSums(counts)
  sum(vapply(split(which(sent > 0), labels[sent > 0]), function(members) {
    log_b <- model$log_b[labels[[members[[1L]]]], ]
    log_powers <- outer(log_b - max(log_b), model$lambda_grid)
    reach <- exposure[members, , drop = FALSE] %*% exp(log_powers)
    terms <- counts[members, , drop = FALSE] %*% log_powers +
      sent[members] * (log(sent[members] / reach) - 1) +
      rep(log(model$lambda_weight), each = length(members))
    top <- terms[cbind(seq_along(members), likeliest(terms))]
    sum(top + log(rowSums(exp(terms - top))))
  }, numeric(1L)))
}

# log (p(ties) / p(ties | z)), from propagation with the labels free and held.
# Both keep the fit's parameters, and neither discounts returned ties. Labels
# that are `certain` leave only their own probability.
labels_log_likelihood <- function(x, network, state, certain) {
  labels <- likeliest(state$membership)
  K <- ncol(state$membership)
  sizes <- tabulate(labels, K)
  guessed <- sizes + state$share_guess
  own <- sum(sizes * log(guessed / sum(guessed)))
  if (certain) {
    return(own)
  }
  network$inverse_temperature <- 1
  if (weight_family(x$adjacency) != "bernoulli") {
    network$inverse_temperature <- 1 / noise_of(network$working, x)
  }
  model <- c(state[c("log_b", "lambda_weight")], fixed_model = TRUE)
  run <- function(membership, sweeps, ...) {
    start <- c(model, list(membership = membership))
    propagate(network, start, sweeps, ...)$log_likelihood
  }
  free <- run(state$membership, search_options$free_sweeps)
  held <- run(
    diag(K)[labels, , drop = FALSE], search_options$held_sweeps,
    fixed_labels = TRUE
  )
  # A sum over the labels is at least its largest term.
  own + max(0, free - held)
}
