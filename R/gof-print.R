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
