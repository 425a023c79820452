# With homophily, the communities' shares may depend on the attributes. Were
# they the same for all, a community of mostly girls would be unlikely in
# itself, and its ties would be put down to homophily.
#
# For each term in turn, a share is multiplied by a factor for the node's level.
# The factors have a gamma prior that is learnt, so they stay at 1 unless the
# labels show otherwise. Classes differ in the same way, as one of mostly girls
# does where the communities are the sexes.

# From the probabilities of the labels: the `log_shares`, strata by communities,
# what integrating the factors out would `cost`, and the `evidence` for them.
attribute_shares <- function(x, membership) {
  counts <- rowsum(membership, x$strata$stratum)
  size <- rowSums(counts)
  shares <- outer(rep(1, length(size)), proportions(colSums(counts) + 1))
  cost <- evidence <- 0
  for (code in node_codes(x)) {
    level <- code[x$strata$first]
    observed <- rowsum(counts, level)
    expected <- rowsum(size * shares, level)
    prior <- gamma_prior(observed, expected)
    factors <- (observed + prior$shape) / (expected + prior$shape)
    evidence <- evidence + prior$log_likelihood + sum(expected)
    cost <- cost - prior$log_likelihood +
      sum(observed * log(factors) - expected * factors)
    shares <- shares * factors[as.character(level), , drop = FALSE]
    shares <- shares / rowSums(shares)
  }
  list(log_shares = unname(log(shares)), cost = cost, evidence = evidence)
}

# For Poisson counts whose means are `expected` times a gamma factor of mean 1:
# its likeliest `shape`, and the `log_likelihood` but for a constant.
gamma_prior <- function(observed, expected) {
  likelihood <- function(log_shape) {
    a <- exp(log_shape)
    sum(
      lgamma(observed + a) - lgamma(a) + a * log_shape -
        (observed + a) * log(expected + a)
    )
  }
  range <- c(-1, 1) * estimate_options$log_range
  top <- stats::optimize(likelihood, range, maximum = TRUE)
  list(shape = exp(top$maximum), log_likelihood = top$objective)
}
