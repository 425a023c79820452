# The intervals of a likelihood fit.

likelihood_intervals <- function(fit, parm, level) {
  check_posterior(fit)
  tail <- (1 - level) / 2
  switch(parm,
    B = b_ends(fit, tail),
    strength = strength_ends(fit, tail),
    node_ends(fit, parm, tail)
  )
}

# open_fit() has checked the shapes. The core also trusts the values, and the
# posterior holds only for the labels that it was found with.
check_posterior <- function(fit) {
  senders <- fit$posterior$senders
  labels <- unname(fit$labels)[fit$network$nodes$responded]
  matrices <- list(
    senders$counts, senders$exposure, fit$posterior$model$log_b, fit$membership
  )
  complete <- function(values) is.double(values) && !anyNA(values)
  if (!all(identical(senders$labels, labels), vapply(matrices, complete, NA))) {
    abort(
      "The fit's `$labels`, `$membership` or `$posterior` is not as it was ",
      "fitted. To use other communities, pass them to nsbm() or nsbm_fit() as ",
      "`labels`.",
      class = "damaged"
    )
  }
}

# What dependent ties multiply the variance of a block's total by. A single
# node's ties hold only the first step of each cascade, and take its root.
inflation <- function(fit) {
  max(fit$posterior$design_effect, 1)
}

b_ends <- function(fit, tail) {
  variance <- fit$posterior$b_variance
  factor <- exp(-stats::qnorm(tail) * sqrt(variance * inflation(fit)))
  ends <- list(fit$B / factor, fit$B * factor)
  # Between two parts of one community, B is 1.
  one <- which(fit$posterior[["same"]] > tail)
  ends[[1L]][one] <- pmin(ends[[1L]][one], 1)
  ends[[2L]][one] <- pmax(ends[[2L]][one], 1)
  if (!isTRUE(fit$posterior[["noisy"]])) {
    return(ends)
  }
  # Where inferred labels are partly noise, the known ones may tell another B.
  own <- known_ends(fit, tail)
  list(pmin(ends[[1L]], own[[1L]]), pmax(ends[[2L]], own[[2L]]))
}

# From the ties among the nodes whose labels were given: Jeffreys's interval for
# how a block and the diagonal one of its row share theirs.
known_ends <- function(fit, tail) {
  known <- is_label_given(fit)
  x <- with_terms(keep_nodes(fit$network, which(known)), NULL)
  labels <- unname(fit$labels)[known]
  class <- class_codes(fit$network)
  returned <- returned_beyond_chance(fit$network$adjacency, class)
  worth <- 1 / (inflation(fit) * (1 + returned))
  sums <- block_sums(without_self_ties(x$adjacency), labels, fit$K)
  ties <- worth * by_community(sums, labels, fit$K) / fit$posterior$unit + 1 / 2
  exposure <- expected_exposure(x, as_membership(labels, fit$K), NULL)
  pairs <- by_community(exposure * x$nodes$responded, labels, fit$K) + 1
  lapply(c(tail, 1 - tail), function(p) {
    odds <- stats::qf(p, 2 * ties, 2 * diag(ties)) * ties / diag(ties)
    replace(odds * diag(pairs) / pairs, diag(fit$K) == 1, 1)
  })
}

# The variance of log B, from the one for known labels and independent ties, v.
# With s the block's known share, r the share of ties that are returned beyond
# chance, and m_kl the block's total, it is
#
#   v (1 + r m_kl / (m_kl + m_kk) + (1 + r) (1 / s - 1)) + (c (1 - s) log B)^2.
#
# A returned tie counts twice within the diagonal block, which B is relative to,
# and twice among the ties in doubt. The last term is for bias: what the ties
# leave in doubt is filled in by the model, which is never quite right.
widen_variance <- function(variance, log_b, x, blocks) {
  known <- blocks$known
  returned <- returned_beyond_chance(x$adjacency, x$strata$class)
  repeated <- returned * blocks$total / (blocks$total + diag(blocks$total))
  variance * (1 + repeated + (1 + returned) * (1 / known - 1)) +
    (estimate_options$model_error * (1 - known) * log_b)^2
}

# K x K: the `total` of each block, in ties of mean weight, and the `known`
# share of its information, which survives the doubt about which ties belong to
# it. One more tie is certain, for empty blocks' sake.
expected_blocks <- function(x, membership) {
  A <- unname_sparse(x$adjacency)
  # The core reads a row for each node without looking.
  stopifnot(nrow(membership) == nrow(A))
  A@x <- A@x / mean(A@x)
  sums <- run_core("Summing ties", cpp_expected_totals, A, membership)
  list(total = sums$plain + 1, known = (sums$squared + 1) / (sums$plain + 1))
}

# A strength is a block's mean tie. It is as uncertain as the block's total, and
# as the list of senders who belong to it. Doubt about the labels also evens out
# a row of strengths, which is allowed for as the bias of B is.
strength_ends <- function(fit, tail) {
  responded <- fit$network$nodes$responded
  chances <- fit$membership[responded, , drop = FALSE]
  rates <- fit$rates[responded, , drop = FALSE] / fit$posterior$unit
  total <- crossprod(chances, fit$posterior$senders$counts)
  pairs <- crossprod(chances, fit$posterior$senders$exposure)
  noise <- 1
  if (fit$family == "bernoulli") {
    density <- crossprod(chances, rates^2) / (crossprod(chances, rates) + 1e-12)
    noise <- pmax(
      1 / fit$posterior$unit - density, weight_options$least_binary_dispersion
    )
  }
  doubt <- chances * (1 - chances)
  mean <- total / pairs
  scatter <- crossprod(doubt, rates^2) - 2 * mean * crossprod(doubt, rates) +
    mean^2 * colSums(doubt)
  noise <- noise + pmax(scatter, 0) * (pairs / colSums(chances))^2 / (total + 1)
  known <- expected_blocks(fit$network, fit$membership)$known
  contrast <- apply(abs(log(fit$B)), 1L, max)
  bias <- estimate_options$model_error * (1 - diag(known)) * contrast
  bias[!is.finite(bias)] <- 0
  worth <- 1 / (noise * inflation(fit) / known + total * bias^2)
  lapply(c(tail, 1 - tail), function(p) {
    end <- stats::qgamma(p, worth * total + 0.5) / (worth * pairs)
    pmin(fit$posterior$unit * end, mean_ceiling(fit))
  })
}

node_ends <- function(fit, parm, tail) {
  posterior <- fit$posterior
  senders <- posterior$senders
  spread <- run_core(
    "Finding intervals", cpp_spread_of_nodes, senders, posterior$model, tail
  )
  ends <- if (parm == "lambda") {
    ends <- spread[, 1:2, drop = FALSE] / posterior$scale[senders$labels]
    if (inflation(fit) > 1) ends <- stretch(ends, inflation(fit)^(1 / 4))
    ends
  } else {
    # Jeffreys's interval for the total, widened by the error of its reach.
    shape <- rowSums(senders$counts) + 0.5
    total <- cbind(stats::qgamma(tail, shape), stats::qgamma(1 - tail, shape))
    error <- sqrt(inflation(fit)) * spread[, "reach_variance"]
    widen <- sqrt(1 + error / trigamma(shape))
    posterior$unit * shape * (total / shape)^widen / exp(spread[, "reach"])
  }
  responded <- fit$network$nodes$responded
  lapply(1:2, function(side) replace(fit[[parm]], responded, ends[, side]))
}

# Intervals that are `factor` times as wide on the log scale.
stretch <- function(ends, factor) {
  middle <- sqrt(ends[, 1L] * ends[, 2L])
  middle * (ends / middle)^factor
}
