# What says which colour is which community.

key_cex <- 0.8
key_most <- 20L

key_title <- function(style) {
  size <- if (isTRUE(style[["over_waves"]])) "(mean size)" else "(size)"
  paste(one_line(as.character(style$grouping), 24L), size)
}

key_entries <- function(style) {
  paste0(style$titles, " (", big_number(style$sizes), ")")
}

# The margin, in inches, that draw_key() needs.
key_width <- function(style) {
  if (is.na(style$grouping)) {
    return(0)
  }
  entries <- utils::head(key_entries(style), key_most)
  line <- line_height()
  max(
    text_width(entries, key_cex) + 2.2 * line,
    text_width(key_title(style), key_cex) + 0.8 * line
  )
}

# Communities and their sizes, right of the plot. Returns the key's lower edge.
draw_key <- function(style) {
  if (is.na(style$grouping)) {
    return(1)
  }
  room <- graphics::par("pin")[[2L]] / (key_cex * line_height()) - 9
  shown <- seq_len(min(length(style$sizes), key_most, max(room, 4)))
  hidden <- length(style$sizes) - length(shown)
  draw_legend(
    1, key_title(style),
    c(key_entries(style)[shown], if (hidden) paste(hidden, "more")),
    pch = c(style$symbols[shown], NA), pt.bg = style$colours[shown],
    pt.cex = 1.3
  )
}

# `top` and the result are shares of the plot's height.
draw_legend <- function(top, title, entries, ...) {
  box <- graphics::legend(
    graphics::grconvertX(1.01, "npc"), graphics::grconvertY(top, "npc"),
    entries, ...,
    title = title, title.adj = 0, bty = "n", cex = key_cex, col = "grey25",
    pt.lwd = 0.6, xpd = TRUE,
    # Entries narrower than the title would be centred under it.
    text.width = max(graphics::strwidth(c(entries, title), cex = key_cex))
  )$rect
  limits <- graphics::par("usr")[3:4]
  (box$top - box$h - limits[[1L]]) / diff(limits)
}

# Marks communities by number, but for numbers that would touch.
draw_community_numbers <- function(x, y, labels) {
  if (max(labels) > distinct_looks) {
    return(invisible())
  }
  x <- tapply(x, labels, stats::median)
  y <- tapply(y, labels, stats::median)
  apart <- as.matrix(stats::dist(cbind(
    graphics::grconvertX(x, to = "inches"),
    graphics::grconvertY(y, to = "inches")
  )))
  clear <- rowSums(apart < 2 * symbol_radius(2.3)) == 1L
  if (any(clear)) {
    graphics::points(
      x[clear], y[clear],
      pch = 21, cex = 2.3, bg = "#FFFFFFD9", col = "grey25"
    )
    graphics::text(x[clear], y[clear], names(x)[clear], cex = 0.7, font = 2)
  }
}

# The margin, in lines, that draw_community_axis() needs on the left.
community_axis_lines <- function(style) {
  max(text_width(style$titles, key_cex)) / line_height() + 1.1
}

# The colour and name of the communities that are `shown`, at the bottom (`side`
# 1) or on the left (2) of cells of size 1.
draw_community_axis <- function(side, style, shown) {
  cell <- unit_inches()
  band <- c(0.15, 0.45) * line_height() / cell[[3L - side]]
  middle <- seq_along(shown) - 0.5
  fill <- style$colours[shown]
  cex <- key_cex * max(0.75, min(1, cell[[side]] / line_height()))
  if (side == 1L) {
    band <- graphics::par("usr")[[3L]] + band
    graphics::rect(
      middle - 0.48, band[1L], middle + 0.48, band[2L],
      col = fill, border = NA
    )
    room <- max(0.9 * cell[[1L]], 1.5 * line_height())
    text <- short_titles(style, room, cex)[shown]
  } else {
    graphics::rect(
      -band[1L], middle - 0.48, -band[2L], middle + 0.48,
      col = fill, border = NA
    )
    text <- style$titles[shown]
  }
  # Where only some numbers have room, they must not run into one.
  thinned <- side == 1L && style$numbered &&
    max(text_width(text, cex)) > cell[[1L]]
  graphics::axis(
    side, middle, text, FALSE,
    line = 0.2 * (side - 1L), cex.axis = cex,
    gap.axis = if (thinned) 0.6 else 0.1
  )
}
