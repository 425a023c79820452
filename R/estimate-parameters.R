# From the probabilities of the labels to B, theta, lambda and popularity.

# `face` is from face_value_run(). Weights are measured in `unit`s, which give
# them the variance of counts.
estimate_parameters <- function(x, found, face, degree_corrected) {
  labels <- found$labels
  K <- ncol(found$membership)
  unit <- count_unit(x, labels)
  shrunk <- if (degree_corrected) shrunk_popularity(x, labels, K, unit)
  popularity <- shrunk$mean
  homophily <- homophily_in(x, popularity)
  exposure <- expected_exposure(x, found$membership, popularity, homophily)
  rows <- function(labels, counts) {
    sender_rows(x, labels, counts, exposure, unit)
  }
  preferences <- list(
    model = list(log_b = matrix(0), edges = c(1, 1 + 1e-9), log_prior = 0),
    variance = matrix(0), scale = 1
  )
  draws <- drawn_rows(found, rows)
  if (K > 1L) preferences <- fit_preferences(pooled_draws(draws), face$run)
  senders <- rows(labels, found$counts)
  nodes <- estimate_nodes(senders, preferences$model)
  # The likeliest labels would give too low a mean, as their counts are blurred.
  drawn <- draws[[1L]]
  lambda <- nodes[, "lambda"]
  if (!identical(drawn, senders)) {
    lambda <- estimate_nodes(drawn, preferences$model)[, "lambda"]
  }
  scale <- community_means(lambda, drawn$labels, K)
  scale[is.nan(scale)] <- mean(lambda)
  nodes <- benchmark_levels(nodes, senders, x)
  nodes <- benchmark_totals(nodes, senders, K)
  preferences <- rescale_preferences(preferences, scale)
  log_b <- preferences$model$log_b * preferences$scale
  log_b[tabulate(c(senders$labels, drawn$labels), K) == 0L, ] <- NA
  diag(log_b) <- 0
  lambda <- benchmark_lambda(nodes, senders, log_b)
  blocks <- expected_blocks(x, found$membership)
  if (K > 1L) {
    slack <- block_slack(block_ties(x$adjacency, labels, K), blocks$known)
    log_b <- benchmark_b(log_b, lambda, nodes[, "total"], senders, slack)
  }
  variance <- widen_variance(preferences$variance, log_b, x, blocks)
  total <- unit * nodes[, "total"]
  c(
    node_parameters_of(x, labels, log_b, lambda, total, senders),
    list(popularity = popularity, posterior = c(preferences, list(
      senders = senders, unit = unit, b_variance = variance,
      popularity_shape = shrunk$shape
    )))
  )
}

# B, theta, lambda and the rates, from the `lambda` and the expected `total` of
# each of the `senders`.
node_parameters_of <- function(x, labels, log_b, lambda, total, senders) {
  of_nodes <- function(values) {
    replace(rep(NA_real_, length(labels)), x$nodes$responded, values)
  }
  shape <- exp(of_nodes(lambda) * log_b[labels, , drop = FALSE])
  reach <- rowSums(shape[x$nodes$responded, , drop = FALSE] * senders$exposure)
  theta <- of_nodes(total / reach)
  list(
    B = exp(log_b), theta = theta, lambda = of_nodes(lambda),
    rates = theta * shape
  )
}

# The posterior `mean` under a gamma prior whose `shape` is learnt from all
# nodes. With homophily, the prior's mean depends on the node's attributes.
shrunk_popularity <- function(x, labels, K, unit) {
  received <- weight_received(x$adjacency) / unit
  sums <- block_sums(x$adjacency, labels, K) / unit
  own <- communities_by_class(labels, x$strata$class)
  usual <- 1
  if (is.null(x$terms)) {
    expected <- observers_total(x, sums, labels) / tabulate(own)[own]
  } else {
    admirers <- admiration(x, labels, K, sums)
    codes <- c(lapply(x$terms, `[[`, "code"), list(own))
    usual <- level_factors(codes, received, admirers)
    expected <- admirers * usual
  }
  sample <- sampled_nodes(length(labels))
  shape <- gamma_prior(received[sample], expected[sample])$shape
  popularity <- usual * (received + shape) / (expected + shape)
  list(mean = relative_to_community(popularity, own), shape = shape)
}

# With homophily, what each node would receive at a popularity of 1.
admiration <- function(x, labels, K, sums) {
  popularity <- plain_popularity(x, labels)
  homophily <- homophily_in(x, popularity)
  membership <- as_membership(labels, K)
  rates <- sums / expected_exposure(x, membership, popularity, homophily)
  own <- rates[cbind(seq_along(labels), labels)] * self_ratios(homophily)
  if (has_self_ties(x)) own <- 0
  remainder(observers_total(x, rates, labels, homophily), own)
}

# The rows of senders who are not `wanted` are 0.
estimate_nodes <- function(senders, model, wanted = TRUE) {
  wanted <- rep_len(wanted, length(senders$labels))
  run_core("Estimating", cpp_estimate_nodes, senders, model, wanted)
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
