# Node names on a plot: which to show, and where each fits.

# NULL leaves the choice to the plot. Otherwise the text for each node, NA where
# it has none.
check_shown_names <- function(names, nodes) {
  if (is.null(names)) {
    return(NULL)
  }
  text <- rep(NA_character_, length(nodes))
  if (isTRUE(names) || isFALSE(names)) {
    return(if (names) nodes else text)
  }
  if (!is.character(names) || anyNA(names)) {
    abort_argument("names", "TRUE, FALSE or the names of nodes", names)
  }
  wanted <- unname(names)
  renamed <- nzchar(base::names(names))
  wanted[renamed] <- base::names(names)[renamed]
  unknown <- setdiff(wanted, nodes)
  if (length(unknown)) {
    abort(
      "`names` has ", quoted(unknown), ", but no node is called that. ",
      "The nodes are ", quoted(nodes), ".",
      class = "argument"
    )
  }
  replace(text, match(wanted, nodes), names)
}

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
