# The strengths between communities, as a labelled heat map.

# A strength is unsure if its interval spans more than this factor.
unsure_span <- 10

plot_strength <- function(fit, style, level) {
  K <- fit$K
  shown <- strength_order(fit)
  arranged <- function(blocks) blocks[shown, shown, drop = FALSE]
  strength <- arranged(as.matrix(block_strength(fit)))
  # The estimate for a block without ties is only its prior or its smoothing.
  untied <- arranged(block_ties(fit$network$adjacency, fit$labels, K)) == 0
  strength[untied & !is.na(strength)] <- 0
  scale <- heat_scale(strength)
  # Of many communities they take long, and are then not written.
  delayedAssign("intervals", lapply(strength_intervals(fit, level), arranged))
  line <- line_height()
  left <- community_axis_lines(style)
  margins <- line * c(2.9, left + 1.2, 0, 5)
  notes <- c(
    if (any(strength == 0, na.rm = TRUE)) "White blocks have no tie.",
    if (anyNA(strength)) "Beige communities have no respondent."
  )
  # What is written depends on the size of the cells, and the notes on that.
  words <- function(size) {
    side <- min(size - c(margins[[2L]] + margins[[4L]], 5.6 * line))
    strength_words(strength, intervals, level, scale, max(side, 0) / K)
  }
  size <- open_canvas(
    style, margins, function(size) c(words(size)$notes, notes),
    square = TRUE
  )
  graphics::plot.window(c(0, K), c(K, 0), xaxs = "i", yaxs = "i")
  draw_cells(strength, 0:K, scale)
  if (K <= 30L) {
    graphics::abline(h = 1:K, v = 1:K, col = "grey92", xpd = FALSE)
    graphics::box(col = "grey40")
  }
  words <- words(size)
  draw_strengths(words, ink_on(heat_fill(scale$place(strength))))
  for (side in 1:2) draw_community_axis(side, style, shown)
  graphics::title(xlab = "Community nominated", line = 1.9, cex.lab = 0.9)
  graphics::title(ylab = "Community nominating", line = left, cex.lab = 0.9)
  title <- "Strength"
  if (!is.null(words$pairs)) {
    title <- paste0("Per ", big_number(words$pairs), "\npairs")
    scale$labels <- scale$ticks * words$pairs
  }
  draw_colour_bar(scale, title, gap = 0.8)
}

# The `lower` and `upper` ends as matrices, or NULL if there are none.
strength_intervals <- function(fit, level) {
  if (!is.null(level) && engine_for(fit)$has_intervals) {
    table <- parameter_table(fit, "strength", level)
    ends <- list(lower = table$conf.low, upper = table$conf.high)
    lapply(ends, function(ends) {
      replace(matrix(0, fit$K, fit$K), block_pairs(fit), ends)
    })
  }
}

# Many communities are put next to those that they are close to, unless the user
# named them, and so has an order in mind.
strength_order <- function(fit) {
  if (!many_communities(fit$K) || has_own_names(fit)) {
    return(seq_len(fit$K))
  }
  A <- fit$network$adjacency
  join <- function(apart) stats::hclust(stats::as.dist(apart), "average")
  # Turning the branches takes a layout, and recurses as deep as the tree.
  if (fit$K > stress_most) {
    return(join(direct_distances(A, fit$labels, fit$K))$order)
  }
  apart <- community_distances(A, fit$labels, fit$K)
  tree <- stats::as.dendrogram(join(apart))
  along <- stress_layout(apart)[, 1L]
  stats::order.dendrogram(stats::reorder(tree, along, mean))
}

# The most that can be read in cells of `inches`: `values`, `ranges` and
# `notes`, and the number of `pairs` that they are for, if not one.
strength_words <- function(strength, intervals, level, scale, inches) {
  if (inches < legible_cex * line_height()) {
    return(list())
  }
  tied <- !is.na(strength) & strength > 0
  cells <- function(text) array(ifelse(tied, text, ""), dim(strength))
  fits <- function(text) max(text_width(text, legible_cex)) <= 0.9 * inches
  form <- strength_form(strength, scale, fits)
  values <- cells(form$digits(strength))
  if (!fits(values)) {
    return(list())
  }
  words <- list(values = values, pairs = form$pairs)
  if (length(intervals) == 0L) {
    return(words)
  }
  ends <- lapply(intervals, form$digits)
  ranges <- cells(paste0("[", ends$lower, ", ", ends$upper, "]"))
  stated <- paste0(100 * level, "% intervals")
  if (fits(ranges)) {
    words$ranges <- ranges
    words$notes <- paste0("In brackets: ", stated, ".")
  } else {
    unsure <- which(tied & intervals$upper > unsure_span * intervals$lower)
    words$values[unsure] <- paste0("(", values[unsure], ")")
    words$notes <- if (length(unsure) > 0L) {
      paste0(
        "In brackets: unsure, with ", stated, " over ", unsure_span, "-fold."
      )
    }
  }
  words
}

# Plain numbers where they fit with room to spare, and else whole numbers for so
# many pairs that the largest has three digits.
strength_form <- function(strength, scale, fits) {
  largest <- max(0, strength, na.rm = TRUE)
  plain <- function(value) {
    if (isTRUE(scale$log)) {
      return(sprintf("%.2g", value))
    }
    short_numbers(value, 2 * largest)
  }
  pairs <- 10^(2 - floor(log10(largest)))
  if (fits(paste0("[", plain(strength), ", 00]")) || !pairs %in% 10^(1:9)) {
    return(list(digits = plain))
  }
  whole <- function(value) {
    ifelse(value * pairs < 0.5, "<1", sprintf("%.0f", value * pairs))
  }
  list(digits = whole, pairs = pairs)
}

draw_strengths <- function(words, ink) {
  if (is.null(words$values)) {
    return(invisible())
  }
  stacked <- !is.null(words$ranges)
  cex <- fitting_cex(words$values, 0.95)
  write_cells(words$values, ink, cex, lower = if (stacked) -0.35 else 0)
  if (stacked) {
    write_cells(words$ranges, ink, fitting_cex(words$ranges, 0.8), lower = 0.5)
  }
}

# The communities against an attribute, as a shaded cross table ----

plot_table <- function(fit, by, style) {
  nodes <- cell_table(fit$network)
  other <- list(
    labels = plotted_values(list(nodes = nodes), by),
    title = if (is_string(by)) by else "Group"
  )
  side <- list(labels = label_table(fit), class = cell_classes(fit$network))
  comparison <- label_comparison(side, other, "by")
  counts <- unclass(comparison$table)
  # Rows go by their mean column, so that a close match shows as a diagonal.
  rows <- order(drop(counts %*% seq_len(ncol(counts))) / rowSums(counts))
  counts <- counts[rows, , drop = FALSE]
  shares <- counts / rowSums(counts)
  shown <- match(rownames(counts), style$communities)
  notes <- c(
    paste0("Numbers of nodes. ", describe_index(comparison), "."),
    if (comparison$omitted > 0L) {
      paste0(
        "Not shown: ", count_of(comparison$omitted, "node"), " without a value."
      )
    }
  )
  groups <- one_line(colnames(counts), 24L)
  line <- line_height()
  left <- community_axis_lines(style)
  width <- max(text_width(groups, key_cex))
  room <- graphics::par("fin")[[1L]] - line * (left + 7)
  upright <- 1.15 * width * length(groups) > room
  below <- if (upright) width / line + 0.9 else 1.7
  open_canvas(style, line * c(below + 1.2, left + 1.2, 0, 5), notes)
  graphics::plot.window(
    c(0, ncol(counts)), c(nrow(counts), 0),
    xaxs = "i", yaxs = "i"
  )
  scale <- list(place = identity, ticks = 0:4 / 4)
  draw_cells(shares, 0:max(dim(counts)), scale)
  text <- ifelse(counts > 0, counts, "")
  write_cells(text, ink_on(heat_fill(shares)), fitting_cex(text, 0.85))
  draw_community_axis(2L, style, shown)
  graphics::axis(
    1L, seq_along(groups) - 0.5, groups, FALSE,
    las = if (upright) 2 else 1, line = -0.2, cex.axis = key_cex, gap.axis = 0.1
  )
  title <- one_line(names(dimnames(counts))[[2L]])
  graphics::title(xlab = title, line = below, cex.lab = 0.9)
  graphics::title(ylab = "Community", line = left, cex.lab = 0.9)
  draw_colour_bar(scale, "Share of the\ncommunity", gap = 0.8)
}

# Nodes ----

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
