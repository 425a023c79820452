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
#'
#'   Relations and waves each have their own, as [nsbm_results].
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
  check <- function(one) network_gof(one, nsim, level)
  by_network(fit$estimates, check, new_results)
}

network_gof <- function(fit, nsim, level) {
  parts <- class_parts(fit)
  totals <- block_totals(fit, parts)
  values <- cbind(
    if (max(fit$class) > 1L) {
      drawn_statistics(fit, nsim, ties_sampler(fit, parts))
    } else {
      engine_for(fit)$statistics(fit, nsim)
    },
    misplaced_shares(
      lapply(totals, `[`, block_pairs(fit)), fit$network$adjacency@x, nsim
    )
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
block_totals <- function(fit, parts = class_parts(fit)) {
  total <- function(of_nodes) {
    bound_parts(fit, parts, "communities", function(part) {
      by_community(of_nodes(part), unname(part$labels), part$K)
    })
  }
  list(
    observed = total(function(part) {
      block_sums(part$network$adjacency, part$labels, part$K)
    }),
    fitted = total(function(part) answered_rates(part) * fit_exposure(part))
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

# The verdict ----

gof_titles <- c(
  spread = "Spread of ties received", reciprocity = "Reciprocity",
  transitivity = "Transitivity", block_totals = "Block totals"
)

gof_verdict <- function(statistics, fit) {
  failed <- statistics[!statistics$fits, ]
  if (nrow(failed) == 0L) {
    return("The model fits: the network passes every check.")
  }
  c(
    paste0(
      "The model does not fit the network's ",
      list_of(tolower(gof_titles[failed$statistic])), "."
    ),
    vapply(seq_len(nrow(failed)), function(row) {
      explain_failure(failed[row, ], fit, "spread" %in% failed$statistic)
    }, character(1))
  )
}

explain_failure <- function(found, fit, uneven) {
  higher <- found$observed > found$expected
  than <- paste0(
    if (higher) " more" else " less", " than the model allows (",
    format(found$observed, digits = 3), " against ",
    format(found$expected, digits = 3), ")."
  )
  advice <- engine_for(fit)$misfit_advice
  if (uneven && !fit$degree_corrected) {
    advice[["transitivity"]] <- " Uneven popularity alone can cause this."
  }
  subject <- c(
    spread = "Ties received vary", reciprocity = "Ties are returned",
    transitivity = "Nodes name their nominees' nominees"
  )
  if (found$statistic != "block_totals") {
    return(paste0(
      subject[[found$statistic]], than, if (higher) advice[[found$statistic]]
    ))
  }
  misplaced <- paste0(
    "The estimates misplace ", round(100 * found$observed), "% of the weight ",
    "between communities."
  )
  paste(c(misplaced, engine_for(fit)$poor_totals), collapse = " ")
}

# NULL unless block totals fit although they lie outside the simulated range.
allowance_note <- function(statistics) {
  found <- statistics[statistics$statistic == "block_totals", ]
  outside <- found$observed < found$lower || found$observed > found$upper
  if (found$fits && outside) {
    paste(
      "Block totals lie outside the simulations and still fit. Estimates are",
      "smoothed, so this check fails only if the share of weight that they",
      "misplace is more than", block_allowance, "above the simulations."
    )
  }
}

# The share of weight that smoothing may misplace without failing the check.
block_allowance <- 0.05

# Print and plot ----

#' Print and plot a check of fit
#'
#' `print()` shows the statistics and the verdict. `plot()` draws a histogram of
#' the simulations for each statistic, with a line at the observed value: solid
#' if the statistic fits, dashed if not.
#'
#' @param x A result of [nsbm_gof()].
#' @param digits The number of significant digits to show.
#' @param ... Not used.
#' @return `x`, invisibly.
#' @examples
#' set.seed(1)
#' fit <- nsbm_fit(nsbm_simulate(), K = 3, method = "likelihood")
#' check <- nsbm_gof(fit, nsim = 30)
#' check
#' plot(check)
#' @export
print.nsbm_gof <- function(x, digits = 3, ...) {
  gof <- open_result(x, "nsbm_gof")
  digits <- check_count(digits, max = 22)
  found <- gof$statistics
  shown <- function(values) vapply(values, format, "", digits = digits)
  cat("Goodness of fit, from", big_number(nrow(gof$simulated)), "simulations\n")
  cat("\n")
  print(data.frame(
    observed = shown(found$observed),
    simulated = paste(shown(found$lower), "to", shown(found$upper)),
    p = shown_p(found$p_value), fits = ifelse(found$fits, "yes", "no"),
    row.names = unname(gof_titles[found$statistic])
  ))
  writeLines(c("", strwrap(gof$verdict[1L])))
  print_notes(c(gof$verdict[-1L], allowance_note(found)))
  invisible(x)
}

#' @rdname print.nsbm_gof
#' @export
plot.nsbm_gof <- function(x, ...) {
  gof <- open_result(x, "nsbm_gof")
  # Setting `mfrow` resets the two after it.
  old <- graphics::par("mfrow", "cex", "mex", "mar", "mgp")
  on.exit(graphics::par(old))
  graphics::par(mfrow = c(2L, 2L), mar = c(3.6, 1, 3, 1), mgp = c(2.2, 0.7, 0))
  for (row in seq_len(nrow(gof$statistics))) {
    plot_statistic(gof$statistics[row, ], gof$simulated[, row])
  }
  invisible(x)
}

shown_p <- function(p_value) {
  ifelse(p_value < 0.001, "< 0.001", sprintf("%.3f", p_value))
}

plot_statistic <- function(found, simulated) {
  axes <- c(
    spread = "Standard deviation", reciprocity = "Share of ties returned",
    transitivity = "Share of paths closed",
    block_totals = "Share of weight misplaced"
  )
  limit <- if (found$statistic == "block_totals") found$upper + block_allowance
  span <- range(simulated, found$observed, limit)
  if (diff(span) <= 1e-9 * span[2L]) span <- span + c(-1, 1) * max(span, 1) / 20
  span <- grDevices::extendrange(span, f = 0.05)
  breaks <- seq(span[1L], span[2L], length.out = 32L)
  graphics::hist(
    simulated, breaks,
    col = "grey75", border = "white", yaxt = "n", ylab = "", main = "",
    xlab = axes[[found$statistic]]
  )
  graphics::title(gof_titles[[found$statistic]], line = 1.6, cex.main = 1)
  colour <- community_colours(2L)[if (found$fits) 1L else 2L]
  graphics::abline(
    v = found$observed, col = colour, lwd = 2.5, lty = if (found$fits) 1 else 2
  )
  graphics::abline(v = limit, col = "grey40", lty = 3)
  graphics::mtext(
    paste0(
      "Observed ", format(found$observed, digits = 3),
      if (found$fits) ": fits" else ": does not fit",
      if (!is.null(limit)) " (dots: allowance)"
    ),
    line = 0.3, cex = 0.75
  )
}
