# From the probabilities of the labels to B, theta, lambda and popularity.

# `state` is from propagate(), with draws. Weights are measured in `unit`s,
# which give them the variance of counts. The intervals allow for `doubt`, the
# probabilities of the labels.
estimate_parameters <- function(x, state, labels, degree_corrected, doubt) {
  K <- ncol(state$membership)
  responded <- x$nodes$responded
  unit <- count_unit(x, labels)
  popularity <- if (degree_corrected) shrunk_popularity(x, labels, K, unit)
  exposure <- expected_exposure(x, state$membership, popularity)
  rows <- function(labels, counts) {
    sender_rows(x, labels, counts, exposure, unit)
  }
  preferences <- list(
    model = list(log_b = state$log_b, edges = c(1, 1 + 1e-9), log_prior = 0),
    variance = 0 * state$log_b, scale = 1
  )
  draws <- drawn_rows(state, rows)
  if (K > 1L) preferences <- fit_preferences(pooled_draws(draws), state)
  held <- identical(state$drawn_counts, state$counts) &&
    identical(c(state$drawn_labels), labels)
  senders <- if (held) draws[[1L]] else rows(labels, state$counts)
  nodes <- estimate_nodes(senders, preferences$model)
  certain <- certainty(state$membership) > estimate_options$certain
  scale <- if (certain) {
    community_means(nodes[, "lambda"], senders$labels, K)
  } else {
    drawn_lambda_means(draws, preferences$model)
  }
  nodes <- benchmark_totals(nodes, senders, K)
  preferences <- rescale_preferences(preferences, scale)
  log_b <- preferences$model$log_b * preferences$scale
  log_b[tabulate(senders$labels, K) == 0L, ] <- NA
  diag(log_b) <- 0
  lambda <- theta <- rep(NA_real_, length(labels))
  lambda[responded] <- benchmark_lambda(nodes, senders, log_b)
  if (certain && K > 1L) {
    log_b <- benchmark_b(
      log_b, lambda[responded], nodes[, "total"], senders,
      block_ties(x$adjacency, labels, K)
    )
  }
  shape <- exp(lambda * log_b[labels, , drop = FALSE])
  reach <- rowSums(shape * exposure)[responded]
  theta[responded] <- unit * (nodes[, "total"] / reach)
  list(
    B = exp(log_b), theta = theta, lambda = lambda, rates = theta * shape,
    popularity = popularity,
    posterior = c(preferences, list(
      senders = senders, unit = unit,
      b_variance = widen_variance(preferences$variance, log_b, x, doubt)
    ))
  )
}

# Binary ties are measured without the labels: B is as uncertain as the sparser
# blocks make it, not the dense ones on the diagonal.
count_unit <- function(x, labels) {
  A <- unname_sparse(x$adjacency)
  largest <- max(A@x)
  if (largest != 1) A@x <- A@x / largest
  if (min(A@x) < 1) {
    return(largest * dispersion(A, x, labels))
  }
  noise <- dispersion(A, x, rep(1L, nrow(A)))
  largest * max(noise, weight_options$least_binary_unit)
}

# The posterior mean under a gamma prior that is learnt from all nodes.
shrunk_popularity <- function(x, labels, K, unit) {
  received <- weight_received(x$adjacency) / unit
  sums <- block_sums(x$adjacency, labels, K) / unit
  expected <- observers_total(x, sums, labels) / tabulate(labels, K)[labels]
  size <- min(length(labels), estimate_options$popularity_sample)
  sample <- round(seq(1, length(labels), length.out = size))
  y <- received[sample]
  mu <- expected[sample]
  likelihood <- function(log_shape) {
    a <- exp(log_shape)
    sum(lgamma(y + a) - lgamma(a) + a * log_shape - (y + a) * log(mu + a))
  }
  top <- stats::optimize(likelihood, estimate_options$log_shape, maximum = TRUE)
  shape <- exp(top$maximum)
  popularity <- (received + shape) / (expected + shape)
  popularity / community_means(popularity, labels, K)[labels]
}

estimate_nodes <- function(senders, model) {
  run_core("Estimating", cpp_estimate_nodes, senders, model)
}

# Each community's mean lambda over the draws. The likeliest labels would give
# too low a mean, since their expected counts are blurred.
drawn_lambda_means <- function(draws, model) {
  all <- stack_draws(draws)
  lambda <- estimate_nodes(all, model)[, "lambda"]
  means <- community_means(lambda, all$labels, ncol(all$counts))
  replace(means, is.nan(means), mean(lambda))
}

# Each row of log B is scaled so that its members' lambdas average 1. Senders of
# low lambda send more ties, and so weigh too much in how ties are divided; the
# posterior means in `scale` correct for that by the totals.
rescale_preferences <- function(preferences, scale) {
  correction <- preferences$model$log_b * (scale - preferences$scale)
  preferences$variance <- pmax(
    preferences$variance, (correction / estimate_options$correction_trust)^2,
    na.rm = TRUE
  )
  preferences$scale <- scale
  preferences
}
