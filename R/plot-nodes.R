plot_nodes <- function(fit, style, level) {
  totals <- Matrix::rowSums(
    bound_parts(fit, class_parts(fit), "nodes", expected_counts)
  )
  points <- list2DF(list(
    x = fit$lambda, y = totals, label = fit$labels,
    node = seq_along(fit$labels), pale = fit$no_evidence
  ))
  points <- points[!is.na(points$x) & !is.na(points$y), ]
  named <- points$node[extremes(points, 3L)]
  points$text <- shown_names(style, names(fit$labels), named)[points$node]
  shown <- scatter_sample(points)
  absent <- length(fit$labels) - nrow(points)
  points <- points[shown$rows, ]
  bars <- node_intervals(fit, totals, points$node[!is.na(points$text)], level)
  x <- c(1, with_bars(points$x, c(bars$x_low, bars$x_high)))
  y <- points$y
  cut <- any(bars$x_low < min(x), bars$x_high > max(x))
  notes <- c(
    shown$note,
    if (length(bars$x)) {
      paste0(
        "Bars are ", 100 * level, "% intervals of the named nodes",
        if (cut) ", cut at the edges", "."
      )
    },
    if (absent) paste0("Not shown: ", count_of(absent, "non-respondent"), "."),
    pale_note(points$pale)
  )
  titles <- c(
    expression("Preference, relative to the community (" * lambda * ")"),
    if (fit$family == "bernoulli") "Names, fitted" else "Weight sent, fitted"
  )
  open_axes(style, x, y, titles, notes, log_y = spans_decades(y))
  graphics::abline(v = 1, lty = 3, col = "grey50", xpd = FALSE)
  if (length(bars$x)) {
    graphics::segments(
      bars$x_low, bars$y, bars$x_high, bars$y,
      col = grDevices::adjustcolor(style$colours, 0.6)[bars$label], xpd = FALSE
    )
  }
  draw_scatter(points, style)
}

# `values` and the `ends` of their bars, which may at most double the range:
# wider bars would press the points into a line.
with_bars <- function(values, ends) {
  reach <- grDevices::extendrange(values, f = 0.5)
  c(values, pmin(pmax(ends, reach[[1L]]), reach[[2L]]))
}

node_intervals <- function(fit, totals, nodes, level) {
  if (is.null(level)) {
    return(NULL)
  }
  lambda <- optional_intervals(fit, "lambda", level)
  bars <- cbind(
    x = fit$lambda, x_low = lambda$conf.low, x_high = lambda$conf.high,
    y = totals, label = fit$labels
  )[nodes, , drop = FALSE]
  as.data.frame(bars[is.finite(rowSums(bars)), , drop = FALSE])
}
