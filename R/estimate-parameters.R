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
  # The likeliest labels would give too low a mean, as their counts are blurred.
  drawn <- draws[[1L]]
  versions <- estimate_nodes(list(senders, drawn), preferences$model)
  nodes <- versions[[1L]]
  lambda <- versions[[2L]][, "lambda"]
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

# A table for each of several `versions` of the senders. The rows of those who
# are not `wanted` are 0.
estimate_nodes <- function(versions, model, wanted = TRUE) {
  wanted <- rep_len(wanted, length(versions[[1L]]$labels))
  run_core("Estimating", cpp_estimate_nodes, versions, model, wanted)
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

# Totals -----------------------------------------------------------------------

# Shrinkage moves the fitted totals away from the observed ones. These steps
# bring them back, as benchmarking does in small-area estimation.

# All communities share one prior, but each keeps the total that it sent.
benchmark_totals <- function(nodes, senders, K) {
  sent <- community_totals(rowSums(senders$counts), senders$labels, K)
  fitted <- community_totals(nodes[, "total"], senders$labels, K)
  ratio <- ifelse(sent > 0, sent, pmin(fitted, 0.5)) / fitted
  totals <- c("total", "outside")
  nodes[, totals] <- nodes[, totals] * ratio[senders$labels]
  nodes
}

# Rates are convex in lambda, so its posterior means imply too few ties between
# communities. Each community's lambdas move as little as their posterior
# variances allow to restore that total, while their mean stays 1.
benchmark_lambda <- function(nodes, senders, log_b) {
  lambda <- nodes[, "lambda"]
  for (k in unique(senders$labels)) {
    members <- which(senders$labels == k)
    lambda[members] <- benchmark_community(
      lambda[members], nodes[members, , drop = FALSE],
      senders$exposure[members, , drop = FALSE], log_b[k, ], k
    )
  }
  lambda
}

benchmark_community <- function(start, nodes, exposure, log_b, k) {
  freedom <- pmax(nodes[, "variance"] / nodes[, "lambda"]^2, 1e-12)
  target <- sum(nodes[, "outside"])
  lambda <- start / mean(start)
  steps <- estimate_options$benchmark_steps
  for (step in seq_len(steps)) {
    shares <- exposure * exp(outer(lambda, log_b))
    shares <- shares / rowSums(shares)
    slope <- lambda * nodes[, "total"] * shares[, k] * drop(shares %*% log_b)
    slope <- slope - lambda * sum(freedom * slope * lambda) /
      sum(freedom * lambda^2)
    lacking <- target - sum(nodes[, "total"] * (1 - shares[, k]))
    move <- freedom * slope * lacking /
      (sum(freedom * slope^2) + target / estimate_options$benchmark_ridge + 1)
    limit <- sqrt(freedom) / steps
    lambda <- lambda * exp(pmin(pmax(move, -limit), limit))
    lambda <- lambda / mean(lambda)
  }
  lambda
}

# Users compare a strength with the density of its block. So B moves, as little
# as it can, until each block's fitted total is within its `slack` of the
# observed one, by iterative scaling.
benchmark_b <- function(log_b, lambda, total, senders, slack) {
  for (k in unique(senders$labels)) {
    members <- senders$labels == k
    observed <- colSums(senders$counts[members, , drop = FALSE])
    least <- observed * (1 - slack[k, ])
    most <- observed * (1 + slack[k, ])
    for (step in seq_len(estimate_options$most_steps)) {
      shares <- senders$exposure[members, , drop = FALSE] *
        exp(outer(lambda[members], log_b[k, ]))
      means <- total[members] * shares / rowSums(shares)
      fitted <- colSums(means)
      near <- pmin(pmax(fitted, least), most)
      move <- log(near / fitted) * fitted / colSums(means * lambda[members])
      move[!is.finite(move) | !is.finite(slack[k, ])] <- 0
      if (max(abs(move)) < estimate_options$least_scaling) break
      move <- pmin(pmax(move, -1), 1)
      log_b[k, ] <- log_b[k, ] + move - move[[k]]
    }
  }
  log_b
}

# The share by which a block's fitted total may differ from the observed one.
# Doubt about the labels, which its `known` share measures, blurs the latter.
block_slack <- function(ties, known) {
  options <- estimate_options
  options$block_slack * pmax(1, options$full_block / ties)^2 + 1 / known - 1
}

# Each class, and each level of each term of homophily, keeps its total too.
benchmark_levels <- function(nodes, senders, x) {
  codes <- node_codes(x)
  if (length(codes) > 0L) {
    codes <- c(lapply(codes, `[`, x$nodes$responded), list(senders$labels))
    factors <- level_factors(codes, rowSums(senders$counts), nodes[, "total"])
    nodes[, c("total", "outside")] <- nodes[, c("total", "outside")] * factors
  }
  nodes
}

# For each node, the product of a factor for its level in each of the `codes`,
# which bring `expected` totals to `observed` ones.
level_factors <- function(codes, observed, expected) {
  # The core indexes by the codes without looking.
  stopifnot(c(lengths(codes), length(expected)) == length(observed))
  codes <- lapply(codes, as.integer)
  cpp_level_factors(codes, observed, expected, estimate_options$level_rounds)
}

# Log-likelihood ---------------------------------------------------------------

# The log-likelihood of a fit. The search weighs the ties; this is the Poisson
# one of the ties as they are.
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
#   + sum_j r_j log popularity_j + sum_ij (w_ij log h_ij - log w_ij!),
#
# where h is the ratio of homophily, by which E also counts each node.
# Weights other than counts are taken in units of their noise. Nodes that are
# not `placed` count among the targets by their probabilities.
ties_log_likelihood <- function(x, found, model, degree_corrected, placed) {
  labels <- found$labels
  K <- ncol(found$membership)
  A <- unname_sparse(x$adjacency)
  if (weight_family(A) == "weighted") {
    A@x <- A@x / count_unit(x, rep(1L, nrow(A)))
  }
  membership <- as_membership(labels, K)
  membership[!placed, ] <- found$membership[!placed, ]
  sums <- block_sums(A, labels, K)
  popularity <- rep(1, nrow(A))
  if (degree_corrected) popularity <- plain_popularity(x, labels, sums)
  homophily <- homophily_in(x, popularity)
  exposure <- expected_exposure(x, membership, popularity, homophily)
  received <- weight_received(A)
  senders_log_likelihood(sums, exposure, labels, model) +
    sum((received * log(popularity))[received > 0]) +
    sum(A@x * log(tie_ratios(homophily, A))) -
    sum(lgamma(A@x[A@x != 1] + 1))
}

senders_log_likelihood <- function(counts, exposure, labels, model) {
  sent <- rowSums(counts)
  lambdas <- cpp_lambda_grid()
  sum(vapply(split(which(sent > 0), labels[sent > 0]), function(members) {
    log_b <- model$log_b[labels[[members[[1L]]]], ]
    log_powers <- outer(log_b - max(log_b), lambdas)
    reach <- exposure[members, , drop = FALSE] %*% exp(log_powers)
    terms <- counts[members, , drop = FALSE] %*% log_powers +
      sent[members] * (log(sent[members] / reach) - 1) +
      rep(log(model$lambda_prior), each = length(members))
    top <- terms[cbind(seq_along(members), likeliest(terms))]
    sum(top + log(rowSums(exp(terms - top))))
  }, numeric(1L)))
}

# The ties as they are, in a unit that does not depend on the user's.
face_network <- function(x, degree_corrected, labels) {
  A <- powered_weights(x, 1)
  if (min(A@x) < max(A@x)) A@x <- A@x / noise_of(A, x)
  x$bands <- NULL
  new_network(x, A, degree_corrected, labels = labels)
}

# Propagation on the ties at face value, with the labels `held`, and if any were
# `inferred` a `run` that goes on with those free. The `labels_term` is then
# log (p(ties) / p(ties | z)). A sum over the labels is at least its largest
# term, and labels that are certain leave only their own probability. That
# bound must also do unless these ties `alone` gave the labels, without ranks or
# other relations, for a free run would then leave them.
face_value_run <- function(x, found, degree_corrected, known, inferred, alone) {
  labels <- found$labels
  K <- ncol(found$membership)
  network <- face_network(x, degree_corrected, labels)
  run <- held <- held_run(network, labels, K)
  if (!inferred) {
    return(list(held = held, run = run, labels_term = 0))
  }
  if (alone && !is_certain(found$membership)) {
    run <- carry_on(network, held, known)
  }
  own <- sum(log(tabulate(labels)[labels] / length(labels)))
  rise <- max(0, run$log_likelihood - held$log_likelihood)
  list(held = held, run = run, labels_term = own + rise)
}
