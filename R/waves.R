# Waves are a named list, in the order of time, of `nominations` or relations.
# Each has only the nodes that were present then. Over all waves the nodes are
# called people, and a person in one wave is a cell.

new_waves <- function(networks) {
  structure(networks, class = "nsbm_waves")
}

is_waves <- function(x) inherits(x, "nsbm_waves")

# The waves of anything that can be fitted. One network, or relations, is one
# wave without a name.
waves_in <- function(x) {
  if (is_waves(x)) unclass(x) else list(x)
}

# Of one network or relations.
node_names <- function(x) {
  if (is_relations(x)) x <- x[[1L]]
  x$nodes$name
}

# In the order of first appearance.
people_of <- function(x) {
  unique(unlist(lapply(waves_in(x), node_names), use.names = FALSE))
}

# People by waves.
presence_of <- function(x) {
  people <- people_of(x)
  x <- waves_in(x)
  present <- lapply(x, function(wave) people %in% node_names(wave))
  matrix(unlist(present), ncol = length(x), dimnames = list(people, names(x)))
}

# A row for each cell, wave after wave.
cell_table <- function(x) {
  tables <- lapply(unname(unclass(x)), function(one) as_one_network(one)$nodes)
  cells <- list()
  for (name in unique(unlist(lapply(tables, names)))) {
    cells[[name]] <- joined_values(lapply(tables, function(nodes) {
      if (is.null(nodes[[name]])) rep(NA, nrow(nodes)) else nodes[[name]]
    }))
  }
  list2DF(cells)
}

# The cells as one network, in which nodes share names.
cell_network <- function(x) {
  networks <- lapply(unname(unclass(x)), as_one_network)
  list(
    adjacency = block_diagonal(lapply(networks, `[[`, "adjacency")),
    nodes = cell_table(networks), within = networks[[1L]][["within"]]
  )
}

# The waves among the `cells` at these positions. Those that keep none are left
# out.
keep_cells <- function(x, cells, keep = keep_nodes) {
  kept <- lapply(cells_by_wave(x), function(own) which(own %in% cells))
  used <- lengths(kept) > 0L
  new_waves(Map(function(wave, nodes) {
    each_network(wave, keep, nodes)
  }, unclass(x)[used], kept[used]))
}

# Columns of different kinds are joined as text.
joined_values <- function(columns) {
  columns <- lapply(columns, function(values) {
    if (is.null(dim(values))) values else I(asplit(as.matrix(values), 1L))
  })
  blank <- vapply(columns, function(one) all(is.na(one)), NA)
  model <- columns[[which.min(blank)]]
  columns[blank] <- lapply(columns[blank], function(one) {
    model[rep(NA_integer_, length(one))]
  })
  plain <- vapply(columns, function(one) is.numeric(one) | is.logical(one), NA)
  if (!all(plain) && length(unique(lapply(columns, class))) > 1L) {
    columns <- lapply(columns, as.character)
  }
  do.call(c, columns)
}

# "1 to 2", from the names of the waves.
step_names <- function(waves) {
  make.unique(sprintf("%s to %s", waves[-length(waves)], waves[-1L]))
}

# A wave's networks by relation. A single one has no name.
relations_in <- function(wave) {
  if (is_relations(wave)) unclass(wave) else list(wave)
}

# For each wave, whether some node names another.
waves_have_ties <- function(x) {
  vapply(x, function(wave) any(have_ties(relations_in(wave))), NA)
}

# People by waves, from the `values` of the cells at these `places`.
by_wave <- function(values, present, places) {
  table <- array(values[NA_integer_], dim(present), dimnames(present))
  replace(table, places, values)
}

# The position of each cell in a matrix of people by waves.
places_of <- function(x) {
  people <- people_of(x)
  x <- unname(waves_in(x))
  unlist(Map(function(wave, time) {
    match(node_names(wave), people) + length(people) * (time - 1L)
  }, x, seq_along(x)))
}

# For each wave, the positions of its cells.
cells_by_wave <- function(x) {
  consecutive(lengths(lapply(waves_in(x), node_names)))
}

count_wave_ties <- function(x) {
  vapply(x, function(wave) {
    sum(vapply(relations_in(wave), function(one) length(one$adjacency@x), 1L))
  }, 1L)
}

# Why each person has an answer in each wave, or has none.
attendance <- function(present, responded = TRUE) {
  kinds <- c("responded", "no response", "not yet joined", "skipped", "left")
  time <- col(present)
  absence <- 3L + (time > max.col(present, "first")) +
    (time > max.col(present, "last"))
  factor(ifelse(present, 2L - responded, absence), seq_along(kinds), kinds)
}

block_diagonal <- function(blocks) {
  Matrix::bdiag(lapply(unname(blocks), unname_sparse))
}
