#' Check whether the model fits
#'
#' Compares the network with networks simulated from the fit, on four
#' statistics, and says in words where they differ.
#'
#' * `spread`: the standard deviation of the number of ties received.
#' * `reciprocity`: the share of ties that are returned.
#' * `transitivity`: the share of paths from `i` through `j` to `k` for which
#'   `i` also names `k`. On large networks it is estimated from a sample of the
#'   paths, in the same way for the data and the simulations.
#' * `block_totals`: the share of weight that the fit puts in the wrong block,
#'   `sum(abs(observed - fitted)) / sum(observed + fitted)` over the K x K
#'   totals between communities.
#'
#' The first three ignore weights and self-ties. They are simulated given how
#' many members of each community every node named, and for a degree-corrected
#' fit also given how often every node was named, which fixes the spread. Errors
#' in the estimates and a survey's cap on names therefore cannot pass for
#' misfit. The labels are taken as known, so where many are wrong a network from
#' the model can fail, most often on transitivity.
#'
#' For a fit of [nsbm()] they come from [simulate()][simulate.nsbm_fit] instead.
#' That is tuned to the reciprocity and transitivity, so those two show only
#' whether the model can reach them. The spread is then a free check. So it is
#' for independent ties with `homophily`, which are drawn from the fit too.
#'
#' Block totals are drawn around their fitted values, as Poisson counts in the
#' data's unit of weight. They check the estimates more than the model. Since
#' smoothing always moves some weight, their p-value is for an excess of more
#' than 0.05 over the simulations.
#'
#' P-values are ranks among the simulations, two-sided but for block totals.
#' Beyond the range of the simulations they come from a t distribution, if that
#' gives a smaller one.
#'
#' @param fit A result of [nsbm()] or [nsbm_fit()].
#' @param nsim The number of simulated networks.
#' @param level The confidence level of the verdict as a whole. A statistic
#'   fails if its p-value is below `(1 - level) / 4`.
#' @return An object of class `nsbm_gof`, a list with:
#'   * `statistics`: a data frame with a row for each `statistic`: its
#'     `observed` value, the mean (`expected`) and the central `level` range
#'     (`lower`, `upper`) of the simulations, the `p_value`, and whether it
#'     `fits`.
#'   * `simulated`: an `nsim` x 4 matrix of the simulated values.
#'   * `block_totals`: a list of the `observed` and `fitted` K x K totals.
#'   * `verdict`: the conclusion, then a sentence on each statistic that fails.
#'   * `level`: as given.
#' @examples
#' set.seed(1)
#' x <- nsbm_simulate(n = 300, avg_degree = 40, lambda_spread = 1)
#' nsbm_gof(nsbm_fit(x, K = 3, method = "likelihood"))
#'
#' # The model has no place for ties that are all returned.
#' mutual <- pmax(as.matrix(x$adjacency), t(as.matrix(x$adjacency)))
#' fit <- nsbm_fit(mutual, labels = x$labels, method = "likelihood")
#' check <- nsbm_gof(fit, nsim = 50)
#' check
#' plot(check)
#' @export
nsbm_gof <- function(fit, nsim = 100, level = 0.95) {
  fit <- open_fit(fit)
  nsim <- check_count(nsim, min = 10, max = 1e5)
  level <- check_number(level, min = 0.5, max = 1)
  totals <- block_totals(fit)
  values <- cbind(
    engine_of(fit)$statistics(fit, nsim),
    misplaced_shares(totals, fit$network$adjacency@x, nsim)
  )
  colnames(values) <- names(gof_titles)
  simulated <- values[-1L, ]
  statistics <- compare_statistics(values[1L, ], simulated, level)
  fields <- list(
    statistics = statistics, simulated = simulated, block_totals = totals,
    verdict = gof_verdict(statistics, fit), level = level
  )
  new_result(fields, "nsbm_gof")
}

# Unlike in fitted(), no mean is cut to 1: that would hide a wild estimate.
block_totals <- function(fit) {
  x <- fit$network
  labels <- unname(fit$labels)
  by_community <- function(values) {
    totals <- array(0, dim(fit$B), dimnames(fit$B))
    totals[tabulate(labels, fit$K) > 0L, ] <- rowsum(values, labels)
    totals
  }
  list(
    observed = by_community(block_sums(x$adjacency, labels, fit$K)),
    fitted = by_community(answered_rates(fit) * fit_exposure(fit))
  )
}

# For the data, then for each simulation.
misplaced_shares <- function(totals, weights, nsim) {
  # Counts of this unit have the variance of a sum of the weights.
  unit <- sum(weights * (weights / sum(weights)))
  expected <- c(totals$fitted) / unit
  misplaced <- function(counts) {
    sum(abs(counts - expected)) /
      max(sum(counts + expected), .Machine$double.xmin)
  }
  simulated <- vapply(seq_len(nsim), function(draw) {
    misplaced(stats::rpois(length(expected), expected))
  }, numeric(1))
  c(misplaced(c(totals$observed) / unit), simulated)
}

compare_statistics <- function(observed, simulated, level) {
  p_value <- vapply(names(observed), function(name) {
    value <- observed[[name]]
    draws <- simulated[, name]
    if (name == "block_totals") {
      return(upper_tail(value - block_allowance, draws))
    }
    min(1, 2 * upper_tail(value, draws), 2 * upper_tail(-value, -draws))
  }, numeric(1))
  range <- apply(simulated, 2L, stats::quantile, (1 + c(-level, level)) / 2)
  data.frame(
    statistic = names(observed), observed = observed,
    expected = colMeans(simulated), lower = range[1L, ], upper = range[2L, ],
    p_value = p_value, fits = p_value >= (1 - level) / length(observed),
    row.names = NULL
  )
}

# Ranks alone could never reject with few simulations, however far off the data.
upper_tail <- function(value, draws) {
  n <- length(draws)
  as_large <- sum(draws >= value - 1e-12 * abs(value))
  rank <- (1 + as_large) / (1 + n)
  scale <- stats::sd(draws) * sqrt(1 + 1 / n)
  if (as_large > 0L || scale == 0) {
    return(rank)
  }
  min(rank, stats::pt((mean(draws) - value) / scale, n - 1))
}
