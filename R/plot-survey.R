# The networks of a survey side by side, and the flow of people from wave to
# wave. A `view` is a fit, or groups of the cells that stand in for one.

# As grouped_view(), for the cells of `x`. `by` may have a value for each
# person.
cells_view <- function(x, by) {
  cells <- cell_table(x)
  people <- people_of(x)
  values <- by
  if (!is.null(by) && !is_string(by)) {
    values <- plotted_values(list(nodes = list2DF(list(name = people))), by)
    values <- values[match(cells$name, people)]
  }
  adjacency <- all_networks(x)[[1L]]$adjacency
  view <- grouped_view(list(nodes = cells, adjacency = adjacency), values)
  replace(view, "network", list(x))
}

# Names are for people, and sizes are the mean over the waves.
cells_style <- function(view, main, names, col, cex) {
  labels <- view$labels
  view$labels <- labels[!duplicated(names(labels))]
  style <- plot_style(view, main, names, col, cex)
  waves <- length(waves_in(view$network))
  style$sizes <- tabulate(labels, view$K) / waves
  style$people <- names(view$labels)
  replace(style, "over_waves", list(if (waves > 1L) TRUE))
}

# That of `one` network of the `view`, which may lack people and communities.
network_style <- function(style, one, view) {
  own <- match(one$communities, view$communities)
  for (field in c("colours", "symbols", "communities", "titles")) {
    style[[field]] <- style[[field]][own]
  }
  style$sizes <- tabulate(one$labels, one$K)
  style["names"] <- list(style$names[match(names(one$labels), style$people)])
  replace(style, "over_waves", list(NULL))
}

# A figure for each wave, or else for each relation, in one layout. The cells'
# `communities` are drawn together.
plot_networks <- function(view, style, layout, communities) {
  x <- view$network
  people <- people_of(x)
  person <- match(names(view$labels), people)
  waves <- lapply(waves_in(each_network(x, leading_ranks)), main_network)
  automatic <- is.null(layout)
  layout <- if (automatic) {
    ties <- lapply(waves, function(one) among_names(one$adjacency, people))
    together <- usual_labels(communities, person)
    network_layout(Reduce(merge_sparse, ties), together)
  } else {
    check_layout(layout, people)
  }
  networks <- if (is.null(names(waves))) relations_in(x) else waves
  figures <- Map(list, network = networks, cells = cells_by_wave(x))
  if (length(waves) > 1L) names(figures) <- wave_titles(names(waves))
  movers <- c(rep(NA, length(people)), view[["moved"]])[places_of(x)] > 1 / 2
  in_panels(figures, style, TRUE, function(figure, style) {
    cells <- figure$cells
    own <- c(fields_of(view, c("K", "communities", "unseen")), list(
      network = figure$network, labels = view$labels[cells], extent = layout,
      no_evidence = view$no_evidence[cells], movers = movers[cells] %in% TRUE
    ))
    plot_network(
      own, network_style(style, own, view),
      layout[person[cells], , drop = FALSE],
      communities[cells], automatic
    )
  })
}

# The commonest of the `labels` of each `person`.
usual_labels <- function(labels, person) {
  pair <- group_codes(list(person, unname(labels)))
  best <- order(person, -tabulate(pair)[pair], labels)
  unname(labels)[best[!duplicated(person[best])]]
}

# Flows ----

# Half the width of a bar, where waves are 1 apart; the share of the height
# that goes to the gaps between bars; and the fewest people that get a ribbon.
flow_look <- list(bar = 0.05, gaps = 0.15, least = 0.25)

# A small number alone would not say what it counts.
wave_titles <- function(waves) {
  if (all(grepl("^[0-9]{1,2}$", waves))) waves <- paste("Wave", waves)
  one_line(waves)
}

plot_flows <- function(fit, style) {
  check_steps(fit, "type = \"flow\"")
  cells <- cells_by_wave(fit$network)
  sizes <- do.call(cbind, lapply(cells, function(own) {
    Matrix::colSums(fit$membership[own, , drop = FALSE])
  }))
  waves <- ncol(sizes)
  most <- max(colSums(sizes))
  gap <- flow_look$gaps * most / max(fit$K - 1L, 1L)
  tops <- matrix(apply(sizes + gap, 2L, cumsum), fit$K) - sizes - gap
  note <- if (!all(presence_of(fit$network))) {
    "Where no ribbon meets a bar, people joined or left."
  }
  open_canvas(style, c(1.5 * line_height(), 0, 0, key_width(style)), note)
  graphics::plot.window(c(0.8, waves + 0.2), c(max(tops + sizes), 0))
  for (step in seq_len(waves - 1L)) {
    draw_ribbons(as.matrix(fit$flows[[step]]), tops, step, style)
  }
  filled <- sizes >= 1 / 2
  time <- col(sizes)[filled]
  graphics::rect(
    time - flow_look$bar, tops[filled], time + flow_look$bar,
    (tops + sizes)[filled],
    col = style$colours[row(sizes)[filled]], border = "grey25", lwd = 0.6
  )
  room <- min(unit_inches()[[1L]], graphics::par("pin")[[1L]] / 2)
  titles <- clip_text(wave_titles(names(cells)), 0.95 * room, 1)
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

# Panels ----

# Several figures on a page, under one title and above one key.

panels_most <- 9L

# Calls draw(item, style) for each of the named `items`. A page that the user
# has divided is used as it is, and each figure then has its own key. So has a
# single item without a name.
in_panels <- function(items, style, keyed, draw) {
  if (is.null(names(items))) {
    return(with_canvas(style, draw(items[[1L]], style)))
  }
  divided <- prod(graphics::par("mfrow")) > 1L
  panel <- function(at) {
    style$main <- one_line(names(items)[[at]], 40L)
    if (!divided) style$panel <- TRUE
    with_canvas(style, draw(items[[at]], style))
  }
  if (divided) {
    return(lapply(seq_along(items), panel))
  }
  old <- graphics::par("mfrow", "cex", "mex", "oma", "mar")
  on.exit(graphics::par(old))
  entries <- utils::head(key_entries(style), keyed * key_most)
  if (is.na(style$grouping)) entries <- character()
  across <- divide_page(min(length(items), panels_most), entries, style$main)
  for (at in seq_along(items)) {
    panel(at)
    if (keyed) graphics::box("figure", col = "grey85")
    if (at %% prod(graphics::par("mfrow")) == 0L || at == length(items)) {
      draw_page(style, entries, across, old$cex)
    }
  }
}

# Leaves room for the key's `entries`, and returns how many fit in a row.
divide_page <- function(count, entries, main) {
  page <- graphics::par("din")
  width <- max(0, text_width(entries, key_cex)) + 2 * line_height()
  across <- max(1L, min(length(entries), floor(page[[1L]] / width)))
  rows <- ceiling(length(entries) / across)
  lines <- c((rows > 0) * (rows + 1.5), 0, 2 * !is.null(main), 0)
  omi <- pmin(lines * key_cex * line_height(), 0.2 * page[[2L]])
  graphics::par(mfrow = panel_grid(count, page), omi = omi, mar = rep(0, 4L))
  across
}

# The rows and columns that leave the largest squares.
panel_grid <- function(count, page) {
  rows <- seq_len(count)
  columns <- ceiling(count / rows)
  best <- which.max(pmin(page[[1L]] / columns, page[[2L]] / rows))
  c(rows[[best]], columns[[best]])
}

draw_page <- function(style, entries, across, cex) {
  size <- cex / graphics::par("cex")
  graphics::title(style$main, outer = TRUE, cex.main = size)
  if (length(entries) > 0L) {
    shown <- seq_along(entries)
    graphics::legend(
      graphics::grconvertX(0.5, "ndc"), graphics::grconvertY(0, "ndc"), entries,
      xjust = 0.5, yjust = 0, ncol = across, title = key_title(style),
      pch = style$symbols[shown], pt.bg = style$colours[shown], col = "grey25",
      pt.cex = 1.3 * size, cex = key_cex * size, bty = "n", xpd = NA
    )
  }
}
