# Waves as the search takes them. Their survey, and their weighted network, is
# that of all cells, wave after wave, and holds that of each wave in `waves`.
# A wave has its `time`, and the `person` that each of its nodes is. So labels
# are of cells, and are ranked and averaged as those of one network are.

has_waves <- function(x) !is.null(x[["waves"]])

# From the surveys of the `waves`, and who is `present` in each.
stacked_survey <- function(waves, present) {
  ties <- block_diagonal(lapply(waves, `[[`, "adjacency"))
  responded <- field_of(lapply(waves, `[[`, "nodes"), "responded")
  nodes <- list2DF(list(
    name = as.character(seq_along(responded)), responded = responded
  ))
  list(adjacency = ties, nodes = nodes, waves = waves, present = present)
}

# The positions of each wave's cells.
wave_rows <- function(x) {
  consecutive(lengths(lapply(x$waves, `[[`, "person")))
}

# The position of each cell in a matrix of people by waves.
cell_places <- function(x) {
  unlist(lapply(x$waves, function(wave) {
    wave$person + nrow(x$present) * (wave$time - 1L)
  }))
}

# The chain must hear of the `known` labels of cells that are not searched.
with_known_cells <- function(x, known) {
  if (has_waves(x) && !is.null(known)) {
    attr(x$present, "known") <- by_wave(known, x$present, cell_places(x))
  }
  x
}

# The most communities that there are nodes for.
most_communities <- function(x) {
  if (has_waves(x)) max(lengths(wave_rows(x))) else nrow(x$adjacency)
}

# From the weighted networks of the `waves` of `x`, which is their survey or
# another network of it. Starts are sought in the `weights` of all waves
# together, whose nodes are people, and `node` is that of each cell.
stacked_network <- function(x, waves) {
  waves <- Map(function(network, wave) {
    replace(network, c("time", "person"), wave[c("time", "person")])
  }, waves, x$waves)
  person <- field_of(waves, "person")
  node <- match(person, unique(person))
  emphasis <- lapply(waves, `[[`, "emphasis")
  network <- list(
    waves = waves, present = x$present, adjacency = x$adjacency, node = node,
    relations = do.call(c, lapply(waves, `[[`, "relations")),
    direct = field_of(waves, "direct"), powers = field_of(waves, "powers"),
    head_start = sum(field_of(waves, "head_start")),
    power = lapply(waves, `[[`, "power"),
    emphasis = if (length(unlist(emphasis))) emphasis
  )
  # Reweighted networks serve only runs that are carried on.
  if (!is.null(waves[[1L]][["weights"]])) {
    network$cell_weights <- block_diagonal(lapply(waves, `[[`, "weights"))
    network$weights <- added_by_node(network$cell_weights, node)
    network$vectors <- new.env(parent = emptyenv())
  }
  shared <- c("degree_corrected", "dependence", "shares")
  c(network, waves[[1L]][intersect(shared, names(waves[[1L]]))])
}

added_by_node <- function(A, node) {
  Matrix::sparseMatrix(
    node[A@i + 1L], node[tie_targets(A)],
    x = A@x, dims = rep(max(node), 2L)
  )
}

# Labels of the nodes of a network's `weights`, as labels of its cells.
of_cells <- function(labels, network) {
  if (has_waves(network)) labels[network$node] else labels
}

# What a `run`, or what was found, holds for the `rows` of one wave, which has
# so many `layers`. Its counts have room for those of any wave.
run_among <- function(run, rows, layers = 1L) {
  for (field in intersect(c("labels", "searched", "no_evidence"), names(run))) {
    run[[field]] <- run[[field]][rows]
  }
  tables <- c("membership", "drawn_labels", "counts", "drawn_counts")
  for (field in intersect(tables, names(run))) {
    run[[field]] <- run[[field]][rows, , drop = FALSE]
  }
  if (!is.null(run[["counts"]])) {
    own <- seq_len(ncol(run$counts)) <= layers * ncol(run$membership)
    run$counts <- run$counts[, own, drop = FALSE]
    run$drawn_counts <- run$drawn_counts[, own, drop = FALSE]
  }
  run
}

# The reverse, for the `counts` of each wave.
stacked_counts <- function(counts) {
  width <- max(vapply(counts, ncol, 1L))
  do.call(rbind, lapply(counts, function(own) {
    cbind(own, matrix(0, nrow(own), width - ncol(own)))
  }))
}

# What a run of waves reports beside the probabilities of its labels.
chain_fields <- c("transitions", "flows", "moved", "paths")
