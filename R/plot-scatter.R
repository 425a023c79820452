# Scatter plots of nodes, and the two views of a spectral clustering.

scatter_most <- list(points = 5000L, names = 40L)

draw_points <- function(x, y, labels, style, cex, pale) {
  washed <- grDevices::adjustcolor(
    style$colours,
    red.f = 0.3, green.f = 0.3, blue.f = 0.3, offset = c(0.7, 0.7, 0.7, 0)
  )
  fill <- ifelse(pale, washed[labels], style$colours[labels])
  crowded <- length(x) > 500L
  turn <- mixed_order(length(x))
  graphics::points(
    x[turn], y[turn],
    pch = style$symbols[labels[turn]], bg = fill[turn],
    cex = rep_len(cex, length(x))[turn],
    col = if (crowded) "#00000040" else "grey25",
    lwd = if (crowded) 0.3 else 0.6
  )
}

pale_note <- function(pale) {
  if (any(pale)) "Pale nodes have no evidence for their community."
}

# The rows of `points` (x, y, label, text, pale) that are drawn. Named points,
# and those that set the limits of the axes, always are.
scatter_sample <- function(points) {
  n <- nrow(points)
  if (n <= scatter_most$points) {
    return(list(rows = seq_len(n)))
  }
  named <- which(!is.na(points$text))
  rows <- unique(c(
    named[spread_sample(length(named), 300L)], extremes(points, 1L),
    spread_sample(n, scatter_most$points)
  ))[seq_len(scatter_most$points)]
  note <- announce(
    "A sample of ", part_of(length(rows), n, "node"), ", with the extremes."
  )
  list(rows = rows, note = note)
}

# The `each` highest and lowest on either axis. A value that many nodes share
# singles nobody out.
extremes <- function(points, each) {
  ends <- function(value) {
    c(top_places(value, each), top_places(-value, each))
  }
  unique(c(ends(points$x), ends(points$y)))
}

top_places <- function(value, each) {
  best <- utils::head(order(value), each + 1L)
  best[signif(value[best], 8) < signif(value[best[length(best)]], 8)]
}

# Opens a plot with axes that hold all of `x` and `y`.
open_axes <- function(style, x, y, titles, notes = NULL, log_y = FALSE,
                      right = key_width(style)) {
  line <- line_height()
  ticks <- if (log_y) "1e-00" else format(pretty(y))
  left <- max(text_width(ticks, key_cex)) / line + 1
  open_canvas(style, c(2.8 * line, (left + 1.2) * line, 0, right), notes)
  widen <- function(value) grDevices::extendrange(value, f = 0.03)
  graphics::plot.window(
    widen(x), if (log_y) exp(widen(log(y))) else widen(y),
    log = if (log_y) "y" else ""
  )
  graphics::box(bty = "l", col = "grey40")
  draw_axis(2L)
  graphics::title(xlab = titles[1L], line = 1.8, cex.lab = 0.9)
  graphics::title(ylab = titles[2L], line = left, cex.lab = 0.9)
}

draw_axis <- function(side, ...) {
  graphics::axis(
    side, ...,
    lwd = 0, lwd.ticks = 1, col.ticks = "grey40", cex.axis = key_cex
  )
}

draw_scatter <- function(points, style) {
  cex <- max(0.5, min(1.3, 5 / nrow(points)^0.3))
  draw_axis(1L)
  draw_points(points$x, points$y, points$label, style, cex, points$pale)
  draw_names(points$x, points$y, points$text, cex)
  draw_key(style)
}

plot_embedding <- function(clusters, style, vectors) {
  n <- length(clusters$labels)
  y <- clusters$embedding[, vectors[length(vectors)]]
  titles <- paste("Singular vector", vectors)
  if (length(vectors) == 2L) {
    x <- clusters$embedding[, vectors[[1L]]]
  } else {
    x <- rank(y, ties.method = "first")
    titles <- c("Nodes in order of their value", titles)
  }
  default <- if (n <= scatter_most$names) seq_len(n)
  points <- list2DF(list(
    x = x, y = y, label = clusters$labels, pale = clusters$no_evidence,
    text = shown_names(style, names(clusters$labels), default)
  ))
  shown <- scatter_sample(points)
  points <- points[shown$rows, ]
  notes <- c(shown$note, pale_note(points$pale))
  open_axes(style, points$x, points$y, titles, notes)
  draw_scatter(points, style)
  if (all(is.na(points$text)) && style$numbered) {
    draw_community_numbers(points$x, points$y, points$label)
  }
}

plot_values <- function(clusters, style) {
  values <- clusters$singular_values
  place <- seq_along(values)
  open_axes(
    style, c(0.7, length(values) + 0.3), c(0, 1.05 * values),
    c("Singular vector", "Singular value"),
    right = line_height()
  )
  few <- length(values) <= 12L
  draw_axis(1L, at = if (few) place else unique(pmax(1, pretty(place))))
  graphics::segments(place, 0, place, values, col = "grey70", lwd = 2)
  graphics::points(place, values, pch = 19, col = style$colours[[1L]])
  if (few) {
    graphics::text(place, values, short_numbers(values), pos = 3, cex = key_cex)
  }
}
