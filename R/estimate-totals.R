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
