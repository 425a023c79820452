# Nodes as points: scatter plots, the two views of a spectral clustering, and
# the names beside the points of any plot.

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

# Names ----
# Node names on a plot: which to show, and where each fits.

# The text for each node: the user's choice, or else the nodes in `default`.
shown_names <- function(style, nodes, default) {
  text <- style$names
  if (is.null(text)) {
    text <- replace(rep(NA_character_, length(nodes)), default, nodes[default])
  }
  named <- which(!is.na(text))
  text[named] <- one_line(text[named])
  text
}

# Writes `text` beside the points of size `point_cex`, in the order `priority`.
# A name that would cover another is left out, and the plot says so. Each leans
# to its `side`, an angle, if that is given.
draw_names <- function(x, y, text, point_cex, priority = seq_along(x),
                       side = NULL) {
  wanted <- priority[!is.na(text[priority])]
  if (!length(wanted)) {
    return(invisible())
  }
  tried <- utils::head(wanted, 300L)
  cex <- if (length(tried) > 50L) 0.55 else 0.7
  points <- list(
    x = graphics::grconvertX(x, to = "inches"),
    y = graphics::grconvertY(y, to = "inches"),
    radius = rep_len(symbol_radius(point_cex), length(x)), side = side
  )
  boxes <- place_boxes(
    points, tried,
    half_width = text_width(text[tried], cex) / 2 + 0.015,
    half_height = 0.36 * cex * line_height()
  )
  if (nrow(boxes)) draw_boxes(boxes, points, text, cex)
  if (nrow(boxes) < length(wanted)) {
    graphics::mtext(
      paste(nrow(boxes), "of", count_of(length(wanted), "name"), "fit"),
      side = 3, line = -0.4, adj = 1, col = "grey30",
      cex = 0.6 * graphics::par("cex")
    )
  }
}

# The best side first.
name_angles <- pi / 6 * c(0, 6, 3, 9, 1, 5, 7, 11, 2, 4, 8, 10)

# Places for a box around a point, in rings from near to far.
box_candidates <- function(x, y, radius, half_width, half_height) {
  angle <- name_angles
  ring <- rep(0:4, each = length(angle))
  reach <- radius + 0.01 + 0.6 * line_height() * ring
  anchor_x <- x + reach * cos(angle)
  anchor_y <- y + reach * sin(angle)
  list(
    x = anchor_x + half_width * sign(round(cos(angle), 6)),
    y = anchor_y + half_height * round(sin(angle)),
    anchor_x = anchor_x, anchor_y = anchor_y, ring = ring
  )
}

# Greedily gives each of the `chosen` points the nearest free place that hides
# the fewest points. All lengths are in inches.
place_boxes <- function(points, chosen, half_width, half_height) {
  across <- graphics::grconvertX(0:1, "npc", "inches")
  up <- graphics::grconvertY(0:1, "npc", "inches")
  boxes <- matrix(0, 0L, 8L, dimnames = list(NULL, c(
    "point", "x", "y", "anchor_x", "anchor_y", "ring", "width", "height"
  )))
  for (i in seq_along(chosen)) {
    point <- chosen[[i]]
    half <- c(half_width[[i]], half_height)
    at <- box_candidates(
      points$x[point], points$y[point], points$radius[point], half[1L], half[2L]
    )
    inside <- abs(at$x - mean(across)) + half[1L] <= diff(across) / 2 &
      abs(at$y - mean(up)) + half[2L] <= diff(up) / 2
    clashes <- count_overlaps(
      at, half, boxes[, "x"], boxes[, "y"], boxes[, "width"], boxes[, "height"]
    )
    hidden <- count_overlaps(
      at, half, points$x, points$y, 0.85 * points$radius, 0.85 * points$radius
    )
    cost <- ifelse(inside & clashes == 0, at$ring + 5 * log2(1 + hidden), NA)
    if (!is.null(points$side)) {
      cost <- cost - 0.45 * cos(name_angles - points$side[[point]])
    }
    best <- which.min(cost)
    if (length(best)) {
      boxes <- rbind(boxes, c(point, vapply(at, `[`, 0, best), half))
    }
  }
  as.data.frame(boxes)
}

# How many of the given rectangles each candidate box touches.
count_overlaps <- function(at, half, x, y, half_width, half_height) {
  colSums(
    abs(outer(x, at$x, "-")) < half_width + half[[1L]] &
      abs(outer(y, at$y, "-")) < half_height + half[[2L]]
  )
}

draw_boxes <- function(boxes, points, text, cex) {
  user_x <- function(inches) graphics::grconvertX(inches, "inches")
  user_y <- function(inches) graphics::grconvertY(inches, "inches")
  far <- boxes[boxes$ring > 0, ]
  dx <- far$anchor_x - points$x[far$point]
  dy <- far$anchor_y - points$y[far$point]
  outside <- 1 - points$radius[far$point] / sqrt(dx^2 + dy^2)
  graphics::segments(
    user_x(far$anchor_x), user_y(far$anchor_y),
    user_x(far$anchor_x - outside * dx), user_y(far$anchor_y - outside * dy),
    col = "grey15", lwd = 0.6
  )
  graphics::rect(
    user_x(boxes$x - boxes$width), user_y(boxes$y - boxes$height),
    user_x(boxes$x + boxes$width), user_y(boxes$y + boxes$height),
    col = "#FFFFFFB3", border = NA
  )
  graphics::text(user_x(boxes$x), user_y(boxes$y), text[boxes$point], cex = cex)
}
