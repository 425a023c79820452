#' Draw a sociogram
#'
#' Each circle is a shaded ring of its members, near the circles that it has
#' ties with. A thick line is a mutual tie, and a thin arrow a name that was not
#' returned. The symbols show the roles of [find_circles()]. The unseen, who
#' did not answer and whom nobody named, are not drawn.
#'
#' A network that was read with `within` gets a figure for each class, under its
#' name. Above 250 nodes the figure is that of [plot.nsbm_fit()], coloured by
#' circle.
#'
#' @inheritParams plot.nsbm_fit
#' @param x A result of [find_circles()].
#' @param main A title.
#' @param names Which nodes to name, as in [plot.nsbm_fit()]. By default all are
#'   named if there are up to 50.
#' @param col A colour for each number in `x$labels`.
#' @param layout Your own coordinates, as in [plot.nsbm_fit()].
#' @return `x`, invisibly.
#' @examples
#' set.seed(1)
#' x <- read_nominations(system.file("extdata/class.csv", package = "nsbm"))
#' plot(find_circles(x), main = "Class 7b")
#' @export
plot.nsbm_circles <- function(x, main = NULL, names = NULL, col = NULL, cex = 1,
                              layout = NULL, ...) {
  circles <- open_circles(x)
  check_no_dots(...)
  nodes <- circles$network$nodes$name
  style <- plot_style(circles, main, names, col, cex)
  if (!is.null(layout)) layout <- check_layout(layout, nodes)
  classes <- survey_classes(circles$network)
  pages <- Filter(length, lapply(classes$cells, function(page) {
    page[circles$roles[page] != "unseen"]
  }))
  if (length(pages) > prod(graphics::par("mfrow")) &&
    grDevices::dev.interactive()) {
    asked <- grDevices::devAskNewPage(TRUE)
    on.exit(grDevices::devAskNewPage(asked))
  }
  for (page in seq_along(pages)) {
    kept <- pages[[page]]
    view <- circles_view(circles, kept)
    own <- style
    own$names <- style$names[kept]
    own$colours <- style$colours[view$numbers]
    if (is.null(col)) own$colours <- community_colours(view$K)
    if (!is.null(classes$what)) {
      title <- one_line(paste(classes$what, base::names(pages)[[page]]))
      own$main <- paste(c(as.character(main), title), collapse = ": ")
    }
    with_canvas(own, plot_circles(view, own, layout[kept, , drop = FALSE]))
  }
  invisible(x)
}

# The circles of the `kept` nodes, labelled from 1, with their own `numbers`.
circles_view <- function(circles, kept) {
  numbers <- sort(unique(circles$labels[kept]))
  list(
    network = keep_nodes(circles$network, kept), numbers = numbers,
    labels = match(circles$labels[kept], numbers), K = length(numbers),
    roles = circles$roles[kept], no_evidence = logical(length(kept))
  )
}

plot_circles <- function(view, style, layout) {
  if (length(view$labels) <= stress_most) {
    return(plot_sociogram(view, style, layout))
  }
  style$grouping <- NA
  style$symbols <- community_symbols(view$K)
  plot_network(view, style, layout, view$labels)
}

role_symbols <- c(
  member = 21L, bridge = 23L, floater = 24L, fringe = 21L, isolate = 22L
)

plot_sociogram <- function(view, style, layout) {
  x <- view$network
  labels <- view$labels
  n <- length(labels)
  default <- if (n <= network_most$names) seq_len(n)
  text <- shown_names(style, x$nodes$name, default)
  open_canvas(style, c(2.2 * line_height(), 0, 0, 0))
  # From here on the coordinates are inches.
  size <- graphics::par("pin")
  graphics::plot.window(c(0, size[1L]), c(0, size[2L]), xaxs = "i", yaxs = "i")
  room <- sqrt(prod(size) / n)
  cex <- min(1.6, 0.11 * room / symbol_radius(1))
  position <- if (is.null(layout)) {
    border <- pmin(c(max(0, text_width(text[!is.na(text)], 0.7)), 0), size / 5)
    t(t(ring_layout(x$adjacency, labels, size - border)) + border / 2)
  } else {
    fill_box(layout, size, FALSE)
  }
  in_circle <- tabulate(labels)[labels] > 1L
  colour <- ifelse(in_circle, style$colours[labels], "grey45")
  for (members in split(which(in_circle), labels[in_circle])) {
    outline(
      position[members, , drop = FALSE], 2 * symbol_radius(cex),
      colour[[members[[1L]]]]
    )
  }
  draw_pairs(position, symbol_radius(cex), listed_pairs(x))
  inner <- view$roles %in% c("member", "bridge")
  fill <- ifelse(inner, colour, "white")
  graphics::points(
    position,
    pch = role_symbols[as.character(view$roles)], cex = cex,
    bg = fill, col = ifelse(inner, "grey15", colour),
    lwd = ifelse(inner, 0.6, 1.5)
  )
  absent <- !x$nodes$responded
  graphics::points(
    position[absent, , drop = FALSE],
    pch = 4, cex = 0.6 * cex, col = ink_on(fill)[absent]
  )
  # Outside the ring, where there are fewest ties.
  out <- position - (rowsum(position, labels) / tabulate(labels))[labels, ]
  draw_names(
    position[, 1L], position[, 2L], text, cex,
    side = atan2(out[, 2L], out[, 1L])
  )
  draw_role_key(size, view$roles, any(absent))
}

# The convex hull of the `position`s, widened by `margin`.
outline <- function(position, margin, colour) {
  angle <- seq(0, 2 * pi, length.out = 37L)
  x <- c(outer(position[, 1L], margin * cos(angle), "+"))
  y <- c(outer(position[, 2L], margin * sin(angle), "+"))
  hull <- grDevices::chull(x, y)
  graphics::polygon(
    x[hull], y[hull],
    col = grDevices::adjustcolor(colour, 0.16), border = colour
  )
}

pair_looks <- list(
  mutual = list(col = "grey15", lwd = 2),
  one_way = list(col = "grey45", lwd = 0.8)
)

draw_pairs <- function(position, radius, ties) {
  one_way <- !ties$mutual
  draw_ties(
    position, rep(1.2 * radius, nrow(position)), ties$from[one_way],
    ties$to[one_way], rep(pair_looks$one_way$col, sum(one_way)),
    head = 0.45
  )
  once <- ties$mutual & ties$from < ties$to
  from <- position[ties$from[once], , drop = FALSE]
  to <- position[ties$to[once], , drop = FALSE]
  graphics::segments(
    from[, 1L], from[, 2L], to[, 1L], to[, 2L],
    col = pair_looks$mutual$col, lwd = pair_looks$mutual$lwd
  )
}

# Two rows under the figure: the ties, and the roles that anyone has.
draw_role_key <- function(size, roles, absent) {
  cex <- min(key_cex, size[[1L]] / text_width(strrep("n", 66L), 1))
  row <- function(lines, entries, ...) {
    graphics::legend(
      size[[1L]] / 2, -lines * line_height(), entries, ...,
      xjust = 0.5, yjust = 0.5, horiz = TRUE, bty = "n", cex = cex,
      text.width = graphics::strwidth(paste0(entries, "n"), cex = cex)
    )
  }
  row(
    0.6, c("mutual", "one way"),
    col = field_of(pair_looks, "col"), lwd = field_of(pair_looks, "lwd")
  )
  shown <- c(names(role_symbols) %in% roles, absent)
  row(
    1.6, c(names(role_symbols), "did not answer")[shown],
    pch = c(role_symbols, 4L)[shown], col = "grey15", pt.cex = 1.5 * cex,
    pt.bg = c("grey60", "grey60", "white", "white", "white", NA)[shown]
  )
}
