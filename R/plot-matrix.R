# The adjacency matrix, ordered by community, and the parts of any heat map.

matrix_most <- list(cells = 250L, bins = 120L, names = 50L)

plot_adjacency <- function(fit, style) {
  cells <- adjacency_cells(fit$network, fit$labels)
  n <- length(fit$labels)
  binned <- nrow(cells$mean) < n
  default <- if (n <= matrix_most$names) seq_len(n)
  text <- shown_names(style, names(fit$labels), default)[cells$order]
  binary <- identical(fit$family, "bernoulli")
  scale <- heat_scale(cells$mean)
  notes <- c(
    "Rows nominate columns.",
    if (binned) {
      announce(
        "The ", count_of(n, "node"), " are binned into ", nrow(cells$mean),
        " groups; a cell is the mean of its pairs."
      )
    },
    if (anyNA(cells$mean)) "Beige cells were not observed."
  )

  line <- line_height()
  margin <- margin_names(text, min(graphics::par("fin")))
  if (margin$thinned) notes <- c(notes, "Not all names fit.")
  room <- margin$width + 0.3 * line
  bar <- binned || !binary
  right <- if (bar) 5.5 * line else 1.5 * line
  open_canvas(style, c(room, room, 1.2 * line, right), notes, square = TRUE)
  graphics::plot.window(c(0, n), c(n, 0), xaxs = "i", yaxs = "i")
  draw_cells(cells$mean, cells$edges, scale)
  if (!is.na(style$grouping)) draw_blocks(style)
  draw_margin_names(margin)
  if (bar) {
    title <- if (binary) "Density" else if (binned) "Mean\nweight" else "Weight"
    draw_colour_bar(scale, title, gap = 1.8)
  }
}

# The mean weight of the observed pairs between bins of nodes. Nodes go by
# community, then respondents first, then by ties received. No bin mixes
# communities, or respondents with others, unless that would take more bins than
# a page can show. In a small network a bin is a node.
adjacency_cells <- function(network, labels) {
  A <- unname_sparse(network$adjacency)
  n <- nrow(A)
  responded <- network$nodes$responded
  group <- 2L * labels - responded
  order <- order(group, -ties_received(A))
  width <- if (n > matrix_most$cells) n / matrix_most$bins else 1
  runs <- rle(unname(group[order]))$lengths
  if (length(runs) > matrix_most$cells) runs <- n
  bins <- pmax(1, round(runs / width))
  within <- ceiling(sequence(runs) * rep(bins, runs) / rep(runs, runs))
  bin <- rep(cumsum(bins) - bins, runs) + within
  member <- Matrix::sparseMatrix(order, bin, x = 1)
  total <- function(M, scale = 1) {
    as.matrix(Matrix::crossprod(member, M %*% (member / scale)))
  }
  sizes <- tabulate(bin)
  pairs <- outer(Matrix::colSums(member * responded), sizes)
  if (!is.null(network$unobserved)) pairs <- pairs - total(network$unobserved)
  # Weights are summed as shares of the largest, which cannot overflow.
  unit <- max(A@x, 1)
  mean <- ifelse(pairs > 0, total(A, unit) / pairs * unit, NA)
  list(mean = mean, edges = c(0, cumsum(sizes)), order = order)
}

# Lines between communities, and a numbered band for each on the top and right.
draw_blocks <- function(style) {
  end <- cumsum(style$sizes)
  start <- end - style$sizes
  n <- max(end)
  if (length(end) <= distinct_looks) {
    graphics::abline(h = end, v = end, col = "grey40", lwd = 0.7, xpd = FALSE)
  }
  inch <- n / graphics::par("pin")[[1L]]
  band <- c(0.15, 1) * line_height() * inch
  fill <- style$colours
  graphics::rect(start, -band[1L], end, -band[2L], col = fill, border = NA)
  right <- n + band
  graphics::rect(right[1L], start, right[2L], end, col = fill, border = NA)
  text <- short_titles(style, style$sizes / inch, 0.7)
  middle <- (start + end) / 2
  graphics::text(middle, -mean(band), text, cex = 0.7, col = ink_on(fill))
  graphics::text(
    n + mean(band), middle, text,
    cex = 0.7, col = ink_on(fill), srt = -90
  )
}

# Names for the left and bottom of a figure `inches` wide: as large as their
# spacing allows, thinned where they would overlap even at the least size, and
# clipped so that the matrix keeps most of the figure.
margin_names <- function(text, inches) {
  at <- which(!is.na(text))
  spacing <- 0.55 * inches / length(text) / (0.7 * line_height())
  cex <- max(0.35, min(0.7, spacing * min(diff(at), length(text))))
  kept <- integer()
  for (node in at) {
    if (!length(kept) || spacing * (node - max(kept)) >= 0.999 * cex) {
      kept <- c(kept, node)
    }
  }
  text <- clip_text(text[kept], 0.2 * inches, cex)
  list(
    at = kept, text = text, cex = cex, width = max(0, text_width(text, cex)),
    thinned = length(kept) < length(at)
  )
}

draw_margin_names <- function(margin) {
  for (side in if (length(margin$at)) 1:2) {
    graphics::mtext(
      margin$text, side, 0.2,
      at = margin$at - 0.5, las = 2, cex = margin$cex * graphics::par("cex")
    )
  }
}

# Cells, text and colour bar ----

missing_colour <- "#E3D5BD"

# Smaller text than this cannot be read in print.
legible_cex <- 0.6

# Maps values to places from 0 to 1 on the colour bar: on a log scale if a few
# large values would leave the rest all but white.
heat_scale <- function(values) {
  positive <- values[which(values > 0)]
  if (!length(positive)) positive <- 1
  top <- max(positive)
  if (!spans_decades(positive)) {
    ticks <- pretty(c(0, top), 4L)
    if (all(positive == round(positive))) ticks <- unique(floor(ticks))
    ticks <- ticks[ticks <= top]
    return(list(place = function(value) value / top, ticks = ticks))
  }
  ends <- log10(range(positive))
  ticks <- grDevices::axisTicks(ends, log = TRUE, nint = 4L)
  place <- function(value) {
    pmax(0, 0.2 + 0.8 * (log10(value) - ends[[1L]]) / diff(ends))
  }
  list(place = place, ticks = ticks, log = TRUE)
}

heat_fill <- function(place) {
  fill <- heat_colours(101L)[1L + ceiling(100 * pmin(place, 1))]
  replace(fill, is.na(place), missing_colour)
}

draw_cells <- function(values, edges, scale) {
  cell <- which(is.na(values) | values > 0, arr.ind = TRUE)
  graphics::rect(
    edges[cell[, 2L]], edges[cell[, 1L]],
    edges[cell[, 2L] + 1L], edges[cell[, 1L] + 1L],
    col = heat_fill(scale$place(values[cell])), border = NA
  )
  graphics::box(col = "grey40")
}

# The size, up to `most`, at which all of `text` fits cells of size 1.
fitting_cex <- function(text, most) {
  cell <- unit_inches()
  min(most, 0.95 * cell / c(max(text_width(text, 1)), 0.8 * line_height()))
}

# A matrix of `text`, `lower` lines below the middles, unless it is far too
# small.
write_cells <- function(text, ink, cex, lower = 0) {
  if (cex >= 0.75 * legible_cex) {
    y <- row(text) - 0.5 - lower * graphics::yinch(line_height())
    graphics::text(col(text) - 0.5, y, text, cex = cex, col = ink)
  }
}

# `gap` is its distance from the plot, in lines.
draw_colour_bar <- function(scale, title, gap) {
  lines <- line_height() / graphics::par("pin")
  x <- graphics::grconvertX(1 + (gap + c(0, 0.7, 1)) * lines[[1L]], "npc")
  y <- function(place) graphics::grconvertY(0.25 + 0.5 * place, "npc")
  steps <- seq(0, 1, by = 0.01)
  graphics::rect(
    x[1L], y(steps[-101L]), x[2L], y(1),
    col = heat_fill(steps[-1L]), border = NA
  )
  graphics::rect(x[1L], y(0), x[2L], y(1), border = "grey40", lwd = 0.6)
  ticks <- format(
    if (is.null(scale$labels)) scale$ticks else scale$labels,
    trim = TRUE, drop0trailing = TRUE, scientific = 2
  )
  graphics::text(x[3L], y(scale$place(scale$ticks)), ticks, adj = 0, cex = 0.7)
  if (isTRUE(scale$log)) title <- paste0(title, "\n(log scale)")
  above <- y(1 + 1.4 * lines[[2L]])
  graphics::text(x[1L], above, title, adj = c(0, 0), cex = 0.7)
}
