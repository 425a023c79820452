# The network, coloured by community and sized by ties received.

network_most <- list(nodes = 3000L, ties = 20000L, names = 50L, arrows = 600L)

# `fit` may be a grouped_view(). `communities` are drawn together, and need not
# be what the nodes are coloured by, which is `fit$labels`. An `automatic`
# layout may be adjusted to the figure.
plot_network <- function(fit, style, layout, communities,
                         automatic = is.null(layout)) {
  force(automatic)
  A <- fit$network$adjacency
  n <- nrow(A)
  received <- ties_received(A)
  default <- if (n <= network_most$names) seq_len(n)
  text <- shown_names(style, rownames(A), default)
  shown <- network_sample(A, keep = which(!is.na(text)))
  nodes <- shown$nodes
  if (is.null(layout)) layout <- network_layout(A, communities)

  notes <- c(shown$note, network_notes(fit, nodes))
  margins <- c(0, 0, 0, max(key_width(style), 5.5 * line_height()))
  keyed <- is.null(style[["panel"]])
  open_canvas(style, keyed * margins, notes)
  # From here on the coordinates are inches.
  size <- graphics::par("pin")
  graphics::plot.window(c(0, size[1L]), c(0, size[2L]), xaxs = "i", yaxs = "i")
  node_cex <- node_scale(received[nodes], size)
  radius <- symbol_radius(node_cex(received[nodes]))
  free <- automatic && n <= stress_most
  position <- layout[nodes, , drop = FALSE]
  position <- fill_box(position, size, automatic, fit[["extent"]])
  if (free) {
    gap <- min(0.07, 0.12 * sqrt(prod(size) / n))
    position <- separate_discs(position, radius + gap, size)
  }

  look <- tie_look(fit, shown$from, shown$to, style)
  draw_ties(
    position, radius, match(shown$from, nodes), match(shown$to, nodes),
    look$colour, lty = look$lty
  )
  draw_nodes(position, node_cex(received[nodes]), fit, nodes, style)
  numbered <- many_communities(fit$K) || !identical(communities, fit$labels)
  if (all(is.na(text)) && numbered && max(communities) > 1L) {
    draw_community_numbers(position[, 1L], position[, 2L], communities[nodes])
  }
  draw_names(
    position[, 1L], position[, 2L], text[nodes], node_cex(received[nodes]),
    priority = order(-received[nodes])
  )
  if (keyed) draw_size_key(draw_key(style), received[nodes], node_cex)
}

# The nodes and ties to draw. In a large sparse network a sample of nodes holds
# hardly a tie, so ties are sampled first and bring their nodes with them.
network_sample <- function(A, keep) {
  n <- nrow(A)
  large <- n > network_most$nodes
  most <- if (large) network_most$nodes %/% 3L else network_most$ties
  ties <- spread_sample(length(A@i), most)
  from <- A@i[ties] + 1L
  to <- findInterval(ties - 1, A@p)
  nodes <- seq_len(n)
  if (large) {
    keep <- keep[spread_sample(length(keep), most)]
    nodes <- unique(c(keep, from, to, spread_sample(n, most)))
  }
  parts <- c(
    part_of(length(nodes), n, "node"),
    part_of(length(ties), length(A@i), "tie")
  )
  note <- if (length(parts)) announce("A sample of ", list_of(parts), ".")
  list(nodes = nodes, from = from, to = to, note = note)
}

network_notes <- function(fit, nodes) {
  c(
    if (is_negative(fit$network)) "Dashed ties are negative.",
    if (!all(fit$network$nodes$responded[nodes])) {
      "Nodes with a white dot did not respond."
    },
    if (any(fit[["movers"]])) "Ringed nodes have probably moved.",
    pale_note(fit$no_evidence[nodes]), sprintf("%s.", describe_unseen(fit))
  )
}

# A function from ties received to the size of a symbol. Area grows in step with
# the ties, from a least size that still shows its colour.
node_scale <- function(received, size) {
  most <- max(received, 1)
  area <- function(ties) sqrt(0.08 + 0.92 * ties / most)
  covered <- pi * sum(symbol_radius(area(received))^2)
  largest <- min(3, sqrt(0.07 * prod(size) / covered))
  function(ties) largest * area(ties)
}

tie_look <- function(fit, from, to, style) {
  if (is_negative(fit$network)) {
    opacity <- min(0.8, 14 / sqrt(length(from)))
    colour <- grDevices::adjustcolor(negative_colour, opacity)
    return(list(colour = rep(colour, length(from)), lty = "22"))
  }
  list(colour = tie_colours(fit$labels[from], fit$labels[to], style), lty = 1)
}

# Ties inside a community take its colour. All fade as they grow in number.
tie_colours <- function(from, to, style) {
  opacity <- min(0.7, 14 / sqrt(length(from)))
  inside <- grDevices::adjustcolor(style$colours, opacity, 0.85, 0.85, 0.85)
  between <- grDevices::gray(0.3, min(0.45, 7 / sqrt(sum(from != to))))
  ifelse(from == to, inside[from], between)
}

# `head` is the length of an arrow's head, in lines.
draw_ties <- function(position, radius, from, to, colour, head = 0.3,
                      lty = 1) {
  step <- position[to, , drop = FALSE] - position[from, , drop = FALSE]
  span <- sqrt(rowSums(step^2))
  # Self-ties, and ties between nodes that touch, have no length to draw.
  seen <- which(span > radius[from] + radius[to] + 0.01)
  seen <- seen[mixed_order(length(seen))]
  start <- (position[from, ] + step * radius[from] / span)[seen, , drop = FALSE]
  end <- (position[to, ] - step * radius[to] / span)[seen, , drop = FALSE]
  head <- if (length(seen) <= network_most$arrows) head * line_height() else 0
  graphics::arrows(
    start[, 1L], start[, 2L], end[, 1L], end[, 2L],
    length = head, angle = 18, col = colour[seen], lwd = 0.8, lty = lty
  )
}

draw_nodes <- function(position, cex, fit, nodes, style) {
  draw_points(
    position[, 1L], position[, 2L], fit$labels[nodes], style, cex,
    pale = fit$no_evidence[nodes]
  )
  absent <- !fit$network$nodes$responded[nodes]
  graphics::points(
    position[absent, , drop = FALSE],
    pch = 16, col = "white", cex = 0.45 * cex[absent]
  )
  ringed <- which(as.logical(fit[["movers"]][nodes]))
  graphics::points(
    position[ringed, , drop = FALSE],
    cex = cex[ringed] + 0.8, lwd = 1.4
  )
}

draw_size_key <- function(top, received, node_cex) {
  ties <- pretty(range(received), 3L)
  ties <- ties[ties == round(ties) & ties <= max(received)]
  ties <- ties[ties >= min(received)]
  if (!length(ties)) ties <- max(received)
  draw_legend(
    top - 0.03, "Ties received", big_number(ties),
    pch = 21, pt.bg = "grey85", pt.cex = node_cex(ties),
    x.intersp = 1.5, y.intersp = max(1, 0.55 * node_cex(max(ties)))
  )
}

# An attribute in place of the communities ----

plotted_bands <- 5L

# The values that the user's `by` stands for, with measurements in bands.
plotted_values <- function(network, by) {
  nodes <- network$nodes
  if (is_string(by)) by <- node_attribute(nodes, by, "by")
  values <- named_communities(by, "by")
  # The labels of a result are numbers, but measure nothing.
  if (!is.list(by)) values <- in_bands(values, plotted_bands)
  values <- partial_values(values, nodes$name, nrow(nodes), "by")$values
  found <- length(unique(values[!is_missing_label(values)]))
  if (found == 0L || found > distinct_looks) {
    abort(
      "`by` has ", count_of(found, "value"), ", and a figure can show from 1 ",
      "to ", distinct_looks, ".",
      class = "labels"
    )
  }
  values
}

# The fields of a fit that its figures read. `by` may be NULL, for one group.
grouped_view <- function(network, by) {
  n <- nrow(network$nodes)
  values <- if (is.null(by)) character(n) else plotted_values(network, by)
  coded <- encode_partial_labels(values, "by")
  unknown <- is.na(coded$codes)
  groups <- c(coded$names, if (any(unknown)) "(no value)")
  labels <- replace(coded$codes, unknown, length(groups))
  list(
    network = network, labels = stats::setNames(labels, network$nodes$name),
    K = length(groups), communities = groups, no_evidence = logical(n),
    family = weight_family(network$adjacency), unknown = any(unknown),
    grouping = if (is_string(by)) by else if (is.null(by)) NA else "Group"
  )
}
