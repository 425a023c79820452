# Who takes part in a fit, and in which order. `x` is one network, relations or
# waves throughout.

# The order of the names, with shorter ones first so that numbers count up. Any
# search takes the nodes so, and the order of the user's rows cannot matter.
name_order <- function(names) {
  names <- enc2utf8(names)
  order(nchar(names, "bytes"), names, method = "radix")
}

in_name_order <- function(x) {
  each_network(x, function(one) keep_read(one, name_order(one$nodes$name)))
}

# The names of the nodes, or of the people of all waves.
everyone_in <- function(x) {
  if (is_waves(x)) people_of(x) else node_names(x)
}

# Those who gave no answer and were named by nobody, in any relation or wave.
unseen_people <- function(x) {
  networks <- if (is_waves(x)) unclass(x) else list(x)
  networks <- do.call(c, lapply(unname(networks), relations_in))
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

# For each node or cell of `x`, its position among those of `other`, or NA.
rows_among <- function(x, other) {
  if (!is_waves(x)) {
    return(match(node_names(x), node_names(other)))
  }
  unlist(Map(function(wave, own, cells) {
    cells[rows_among(wave, own)]
  }, unclass(x), unclass(other), cells_by_wave(other)), use.names = FALSE)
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
