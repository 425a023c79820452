# Networks from graphs, whether objects or files.

# `n` nodes with the attributes `nodes`, of which "name" names them. Each tie
# has a row of `ends` and the attributes `ties`, and may be `missing`.
# `directed` is one flag, or one for each tie.
graph_source <- function(n, ends, nodes, ties, directed, missing = NULL, ...) {
  check_size(n, "nodes")
  if (n == 0) abort("`x` has no nodes.", class = "empty")
  joins <- is.numeric(ends) && all(ends >= 1 & ends <= n & ends == round(ends))
  problem <- if (!isTRUE(joins)) {
    "ties only among"
  } else if (!all(vapply(nodes, NROW, 0) %in% c(0, n))) {
    "one name, and one value of each attribute, for each of"
  }
  if (length(problem)) {
    nodes <- paste("nodes numbered 1 to", big_number(n))
    abort("`x` must have ", problem, " its ", nodes, ".", class = "damaged")
  }
  new_source(
    "graph",
    n = n, ends = ends, nodes = as.list(nodes), ties = as.list(ties),
    directed = directed, missing = missing, ...
  )
}

graph_nominations <- function(graph) {
  wanted <- graph$wanted
  name <- graph$nodes[["name"]]
  if (is.null(name)) name <- as.character(seq_len(graph$n))
  name <- as_node_names(name, "the node names of `x`")
  ties <- list(from = graph$ends[, 1L], to = graph$ends[, 2L])
  column <- if (is.numeric(wanted$weight)) wanted$weight
  ranks <- wanted$rank
  if (wanted$ranked && is.null(ranks)) ranks <- rank_column(graph$ties, column)
  if (is.null(wanted$weight)) {
    first <- function(cells) utils::head(cells, guessing$sample)
    sample <- lapply(graph$ties, first)
    column <- guess_weight(sample, ranks, first(ties$from), wanted)
  }
  if (!length(column)) check_applies(wanted["values"], "unweighted")
  ties <- c(ties, graph_values(graph, column, ranks, function(k, ...) {
    pair_name(name[ties$from[k]], name[ties$to[k]])
  }))
  unused <- graph$ties[setdiff(seq_along(graph$ties), c(column, ranks))]
  warn_of_layers(unused, ties$from, ties$to)
  if (isFALSE(wanted$weight)) warn_of_zero_rows(unused)
  mutual <- mutual_ties(graph)
  x <- tie_nominations(mirror_ties(ties, mutual), name, wanted)
  naming <- seq_along(graph$nodes) %in% match("name", names(graph$nodes))
  x <- add_attributes(x, graph$nodes[!naming])
  x <- note_unused(x, names(unused), "edge attribute")
  # network and sna number the nodes that have no names.
  nameless <- !is_worded(graph$nodes[["name"]])
  wanted$ignore <- ignored_ids(wanted, name[ties$from], graph$ties[column])
  x <- with_roster(drop_codes(x, wanted$ignore), wanted, nameless)
  if (any(graph$absent)) {
    x <- keep_nodes(x, which(!x$nodes$name %in% name[graph$absent]))
    x <- set_aside(x, count_of(sum(graph$absent), "node"), " absent then")
  }
  weighed <- if (length(column)) quoted(names(graph$ties)[[column]])
  with_reading(x, "sources name targets", weighed, mutual, wanted)
}

# The `weights` and `ranks` in the edge attributes at those positions.
graph_values <- function(graph, weights, ranks, place) {
  wanted <- graph$wanted
  values <- list(
    weights = column_weights(graph$ties[weights], wanted, place)$weights,
    ranks = if (length(ranks)) column_ranks(graph$ties[ranks], wanted, place)
  )
  if (any(graph$missing, na.rm = TRUE)) {
    if (is.null(values$weights)) values$weights <- rep(1, nrow(graph$ends))
    values$weights[graph$missing %in% TRUE] <- NA
  }
  values
}

# As plan_source(): keeps the ties of `layer`, and makes `weight` a position.
plan_graph <- function(graph) {
  for (name in c("weight", "rank")) {
    given <- graph$wanted[[name]]
    if (length(given) > 1L) abort_argument(name, "one attribute", given)
  }
  graph$wanted <- locate_columns(graph$wanted, as.character(names(graph$ties)))
  if (is.null(graph$wanted$layer)) {
    return(graph)
  }
  picked <- select_layer(graph$ties, graph$wanted)
  left <- setdiff(seq_along(graph$ties), picked$columns)
  graph$wanted <- renumber_columns(picked$wanted, left)
  rows <- picked$rows
  if (length(rows)) {
    graph$ties <- lapply(graph$ties[left], `[`, rows)
    graph$ends <- graph$ends[rows, , drop = FALSE]
    graph$missing <- graph$missing[rows]
    if (length(graph$directed) > 1L) graph$directed <- graph$directed[rows]
  }
  if (inherits(graph$nodes[["time"]], "nsbm_times") && length(picked$times)) {
    graph$absent <- !layer_rows(graph$nodes$time, picked$times)
  }
  graph$choices <- picked$phrase
  graph
}

drop_codes <- function(x, ignore) {
  coded <- if (length(ignore)) x$nodes$name %in% ignore
  if (any(coded)) note_ignored(keep_nodes(x, which(!coded)), sum(coded)) else x
}
