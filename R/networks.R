# The networks of a survey: one for each wave and relation.
#
# Relations are a named list of `nominations` with the same nodes and the same
# attributes. Each says whether it is `negative`. Waves are a named list, in the
# order of time, of `nominations` or relations. Each has only the nodes that
# were present then. Over all waves the nodes are called people, and a person in
# one wave is a cell.
#
# One network is one wave of one relation, neither of which has a name. So `x`
# is any of the three throughout.

# A list by wave of lists by relation.
networks_in <- function(x) {
  lapply(waves_in(x), relations_in)
}

waves_in <- function(x) {
  if (is_waves(x)) unclass(x) else list(x)
}

relations_in <- function(wave) {
  if (is_relations(wave)) unclass(wave) else list(wave)
}

# The reverse of networks_in().
as_given <- function(networks) {
  joined_parts(lapply(networks, joined_parts, new_relations), new_waves)
}

# join(parts, ...) of waves or relations, or the only one if it has no name.
joined_parts <- function(parts, join = identity, ...) {
  if (is.null(names(parts))) parts[[1L]] else join(parts, ...)
}

# One of `items` for each of the waves or relations in `parts`, or NULL.
matched_parts <- function(items, parts) {
  at <- if (is.null(names(parts))) 1L else names(parts)
  stats::setNames(as.list(items)[at], names(parts))
}

# What the elements of `x` are called, or NA for one network.
part_word <- function(x) {
  unname(c(nsbm_waves = "wave", nsbm_relations = "relation")[class(x)[[1L]]])
}

new_waves <- function(networks) structure(networks, class = "nsbm_waves")

new_relations <- function(networks) {
  structure(networks, class = "nsbm_relations")
}

is_waves <- function(x) inherits(x, "nsbm_waves")

is_relations <- function(x) inherits(x, "nsbm_relations")

is_negative <- function(x) isTRUE(x[["negative"]])

all_networks <- function(x) {
  do.call(c, unname(networks_in(x)))
}

# `x` with fun() of each network.
each_network <- function(x, fun, ...) {
  as_given(lapply(networks_in(x), lapply, fun, ...))
}

# For each of a list of networks, whether some node names another.
have_ties <- function(networks) {
  vapply(networks, function(one) {
    any(one$adjacency@i + 1L != tie_targets(one$adjacency))
  }, NA)
}

# For each wave, or each relation of a wave.
count_ties <- function(parts) {
  vapply(parts, function(part) {
    sum(vapply(all_networks(part), function(one) length(one$adjacency@x), 1L))
  }, 1L)
}

network_counts <- function(x) {
  cells <- cell_table(x)
  list(
    nodes = length(people_of(x)),
    respondents = length(unique(cells$name[cells$responded])),
    ties = sum(count_ties(waves_in(x)))
  )
}

# People and cells ----

node_names <- function(wave) {
  relations_in(wave)[[1L]]$nodes$name
}

# A node responded if it did in any relation.
wave_nodes <- function(wave) {
  networks <- relations_in(wave)
  nodes <- networks[[1L]]$nodes
  nodes$responded <- Reduce(`|`, lapply(networks, function(one) {
    one$nodes$responded
  }))
  nodes
}

# In the order of first appearance.
people_of <- function(x) {
  Reduce(union, lapply(waves_in(x), node_names))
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
  tables <- lapply(unname(waves_in(x)), wave_nodes)
  if (length(tables) == 1L) {
    return(tables[[1L]])
  }
  cells <- list()
  for (name in unique(unlist(lapply(tables, names)))) {
    cells[[name]] <- joined_values(lapply(tables, function(nodes) {
      if (is.null(nodes[[name]])) rep(NA, nrow(nodes)) else nodes[[name]]
    }))
  }
  list2DF(cells)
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

# For each wave, the positions of its cells.
cells_by_wave <- function(x) {
  consecutive(lengths(lapply(waves_in(x), node_names)))
}

# The position of each cell in a matrix of people by waves.
places_of <- function(x) {
  people <- people_of(x)
  x <- unname(waves_in(x))
  unlist(Map(function(wave, time) {
    match(node_names(wave), people) + length(people) * (time - 1L)
  }, x, seq_along(x)))
}

# People by waves, from the `values` of the cells at these `places`.
by_wave <- function(values, present, places) {
  table <- array(values[NA_integer_], dim(present), dimnames(present))
  replace(table, places, values)
}

# "1 to 2", from the names of the waves.
step_names <- function(waves) {
  make.unique(sprintf("%s to %s", waves[-length(waves)], waves[-1L]))
}

# Why each person has an answer in each wave, or has none.
attendance <- function(present, responded = TRUE) {
  kinds <- c("responded", "no response", "not yet joined", "skipped", "left")
  time <- col(present)
  absence <- 3L + (time > max.col(present, "first")) +
    (time > max.col(present, "last"))
  factor(ifelse(present, 2L - responded, absence), seq_along(kinds), kinds)
}

# For each cell of `x`, its position among those of `other`, or NA.
rows_among <- function(x, other) {
  unlist(Map(function(wave, own, cells) {
    cells[match(node_names(wave), node_names(own))]
  }, waves_in(x), waves_in(other), cells_by_wave(other)), use.names = FALSE)
}

# The order of the names, with shorter ones first so that numbers count up. Any
# search takes the nodes so, and the order of the user's rows cannot matter.
name_order <- function(names) {
  names <- enc2utf8(names)
  order(nchar(names, "bytes"), names, method = "radix")
}

in_name_order <- function(x) {
  each_network(x, function(one) keep_read(one, name_order(one$nodes$name)))
}

# Those who gave no answer and were named by nobody, in any relation or wave.
unseen_people <- function(x) {
  networks <- all_networks(x)
  seen <- lapply(networks, function(one) {
    one$nodes$responded | diff(one$adjacency@p) > 0L
  })
  if (all(unlist(seen))) {
    return(character())
  }
  names <- unlist(lapply(networks, node_names), use.names = FALSE)
  setdiff(names, names[unlist(seen)])
}

# A wave that has nobody else keeps them, since a network needs a node.
without_people <- function(x, people) {
  each_network(x, function(one) {
    kept <- which(!one$nodes$name %in% people)
    if (length(kept) > 0L) keep_read(one, kept) else one
  })
}

# A user's `values` for all of `people` in their order, with their names, so
# that they can be matched to some of them. Anything else is unchanged.
named_by_people <- function(values, people) {
  is_plain <- is.atomic(values) || is.data.frame(values)
  if (!is_plain || NROW(values) != length(people)) {
    return(values)
  }
  if (is.null(dim(values))) {
    if (!any(names(values) %in% people)) names(values) <- people
  } else if (!any(rownames(as.matrix(values)) %in% people)) {
    rownames(values) <- people
  }
  values
}

# `x` among each of `parts`, which hold rising positions of cells. A part leaves
# out the waves in which it has nobody. take() is split_nodes(), or its like.
split_survey <- function(x, parts, take = split_nodes) {
  cells <- cells_by_wave(x)
  part <- rep(NA_integer_, sum(lengths(cells)))
  part[unlist(parts)] <- rep(seq_along(parts), lengths(parts))
  waves <- Map(function(networks, own) {
    nodes <- split(seq_along(own), part[own])
    list(
      place = match(seq_along(parts), as.integer(names(nodes))),
      taken = lapply(networks, take, nodes)
    )
  }, networks_in(x), cells)
  lapply(stats::setNames(seq_along(parts), names(parts)), function(at) {
    present <- Filter(function(wave) !is.na(wave$place[[at]]), waves)
    as_given(lapply(present, function(wave) {
      lapply(wave$taken, `[[`, wave$place[[at]])
    }))
  })
}

# Several relations as one network ----

# It has a tie wherever any of the list of `networks` has, which weighs as many
# as have it.
joined_network <- function(networks) {
  networks <- unname(unclass(networks))
  A <- Reduce(merge_sparse, lapply(networks, function(one) {
    A <- one$adjacency
    A@x[] <- 1
    A
  }))
  A@Dimnames <- networks[[1L]]$adjacency@Dimnames
  nodes <- wave_nodes(new_relations(networks))
  joined <- new_nominations(A, nodes, never_observed(networks))
  joined$within <- networks[[1L]][["within"]]
  joined
}

# The respondents' pairs that no relation observed, or NULL.
never_observed <- function(x) {
  hidden <- Filter(Negate(is.null), lapply(x, `[[`, "unobserved"))
  if (length(hidden) == 0L) {
    return(NULL)
  }
  pairs <- Reduce(function(one, other) merge_sparse(one, other, TRUE), hidden)
  pairs@Dimnames <- x[[1L]]$adjacency@Dimnames
  unseen <- Reduce(`&`, lapply(x, is_unseen, pairs@i + 1L, tie_targets(pairs)))
  if (any(unseen)) some_ties(pairs, which(unseen))
}

is_unseen <- function(x, from, to) {
  !x$nodes$responded[from] | is_tied(x$unobserved, from, to)
}

# The positive relations of a `wave` as one network of `likes`, and the negative
# ones as one of `dislikes`. Either may be lacking.
signed_networks <- function(wave) {
  networks <- relations_in(wave)
  sign <- ifelse(vapply(networks, is_negative, NA), "dislikes", "likes")
  lapply(split(networks, sign), function(some) {
    if (length(some) == 1L) some[[1L]] else joined_network(some)
  })
}

# The likes, or the dislikes if there is nothing else.
main_network <- function(wave) {
  signed <- signed_networks(wave)
  if (is.null(signed$likes)) signed$dislikes else signed$likes
}

block_diagonal <- function(blocks) {
  Matrix::bdiag(lapply(unname(blocks), unname_sparse))
}
