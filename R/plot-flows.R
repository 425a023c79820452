# The flow of people between communities, from wave to wave.

# Half the width of a bar, where waves are 1 apart; the share of the height
# that goes to the gaps between bars; and the fewest people that get a ribbon.
flow_look <- list(bar = 0.05, gaps = 0.15, least = 0.25)

# A small number alone would not say what it counts.
wave_titles <- function(waves) {
  if (all(grepl("^[0-9]{1,2}$", waves))) waves <- paste("Wave", waves)
  one_line(waves)
}

plot_flows <- function(fit, style) {
  sizes <- matrix(apply(fit$membership, c(2L, 3L), sum, na.rm = TRUE), fit$K)
  waves <- ncol(sizes)
  most <- max(colSums(sizes))
  gap <- flow_look$gaps * most / max(fit$K - 1L, 1L)
  tops <- matrix(apply(sizes + gap, 2L, cumsum), fit$K) - sizes - gap
  note <- if (anyNA(fit$labels)) {
    "Where no ribbon meets a bar, people joined or left."
  }
  open_canvas(style, c(1.5 * line_height(), 0, 0, key_width(style)), note)
  graphics::plot.window(c(0.8, waves + 0.2), c(max(tops + sizes), 0))
  for (step in seq_len(waves - 1L)) {
    draw_ribbons(matrix(fit$flows[, , step], fit$K), tops, step, style)
  }
  filled <- sizes >= 1 / 2
  time <- col(sizes)[filled]
  graphics::rect(
    time - flow_look$bar, tops[filled], time + flow_look$bar,
    (tops + sizes)[filled],
    col = style$colours[row(sizes)[filled]], border = "grey25", lwd = 0.6
  )
  room <- min(unit_inches()[[1L]], graphics::par("pin")[[1L]] / 2)
  titles <- clip_text(wave_titles(colnames(fit$labels)), 0.95 * room, 1)
  graphics::axis(1L, seq_len(waves), titles, tick = FALSE, line = -0.5)
  draw_key(style)
}

# Those who stay are pale, and lie under those who move.
draw_ribbons <- function(flows, tops, step, style) {
  K <- nrow(flows)
  before <- function(cells) matrix(apply(cells, 2L, cumsum), K) - cells
  starts <- tops[, step] + t(before(t(flows)))
  ends <- rep(tops[, step + 1L], each = K) + before(flows)
  along <- seq(0, 1, length.out = 40L)
  x <- step + flow_look$bar + along * (1 - 2 * flow_look$bar)
  bend <- along^2 * (3 - 2 * along)
  moves <- row(flows) != col(flows)
  for (cell in intersect(order(moves), which(flows >= flow_look$least))) {
    edge <- starts[[cell]] + bend * (ends[[cell]] - starts[[cell]])
    colour <- style$colours[[(cell - 1L) %% K + 1L]]
    colour <- grDevices::adjustcolor(colour, if (moves[[cell]]) 0.75 else 0.3)
    graphics::polygon(
      c(x, rev(x)), c(edge, rev(edge + flows[[cell]])),
      col = colour, border = colour, lwd = 0.3
    )
  }
}
