# Networks from graphs, whether objects or files.

# `n` nodes with the attributes `nodes`, of which "name" names them. Each tie
# has a row of `ends` and the attributes `ties`, and may be `missing`.
# `directed` is one flag, or one for each tie. The source holds any `signs` too.
graph_source <- function(n, ends, nodes, ties, directed, missing = NULL, ...) {
  check_size(n, "nodes")
  if (n == 0) abort_no_rows("`x` has no nodes.")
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
    directed = directed, missing = missing, signs = tie_signs(ties), ...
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
    # Signs are weights only where `values` says what they weigh.
    signed <- length(graph$signs) > 0L && !length(wanted$values)
    taken <- c(ranks, if (signed) match("sign", names(sample)))
    column <- guess_weight(sample, taken, first(ties$from), wanted)
  }
  if (!length(column)) check_applies(wanted["values"], "unweighted")
  ties <- c(ties, graph_values(graph, column, ranks, function(k, ...) {
    pair_name(name[ties$from[k]], name[ties$to[k]])
  }))
  unused <- graph$ties[setdiff(seq_along(graph$ties), c(column, ranks))]
  mutual <- mutual_ties(graph)
  if (!is.null(graph$signs)) {
    ties <- signed_ties(ties, graph$signs, wanted)
    unused <- lapply(unused[names(unused) != "sign"], `[`, ties$kept)
    if (length(mutual) > 1L) mutual <- mutual[ties$kept]
  }
  warn_of_layers(unused, ties$from, ties$to)
  if (isFALSE(wanted$weight)) warn_of_zero_rows(unused)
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
  x$negative <- ties$negative
  weighed <- if (length(column)) quoted(names(graph$ties)[[column]])
  with_reading(x, "sources name targets", weighed, mutual, wanted)
}

# An edge attribute "sign" of 1 and -1 tells likes from dislikes.
tie_signs <- function(ties) {
  signs <- as.list(ties)[["sign"]]
  if (is.atomic(signs) && any(signs %in% c(-1, 1)) &&
    all(signs %in% c(-1, 1, NA))) {
    ifelse(signs %in% -1, -1, 1)
  }
}

# The `ties` of the sign that is `wanted`, whose dislikes weigh below 0 as on a
# signed scale, and which were `kept`. If no sign is wanted they must all be of
# one, and say whether it is `negative`.
signed_ties <- function(ties, signs, wanted) {
  weights <- if (is.null(ties$weights)) rep(1, length(signs)) else ties$weights
  disliked <- which(signs < 0 & weights != 0)
  if (length(wanted[["sign"]])) {
    weights[disliked] <- -abs(weights[disliked])
  } else if (length(disliked) && any(weights[signs > 0] > 0, na.rm = TRUE)) {
    abort(
      "The edge attribute \"sign\" marks ",
      count_of(length(disliked), "dislike"), " among the ties. Read both ",
      "kinds with as_relations(), or pick one as in `layer = c(sign = 1)`.",
      class = c("negative", "weights")
    )
  } else {
    weights[disliked] <- abs(weights[disliked])
  }
  kept <- which(!signed_part(weights, wanted) %in% 0)
  ties <- lapply(replace(ties, "weights", list(weights)), `[`, kept)
  c(ties, list(kept = kept, negative = length(disliked) > 0L))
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
  # A graph has its nodes, whatever ties are left.
  part <- isTRUE(graph$wanted[["part"]])
  picked <- select_layer(graph$ties, graph$wanted, may_be_empty = part)
  left <- setdiff(seq_along(graph$ties), picked$columns)
  graph$wanted <- renumber_columns(picked$wanted, left)
  rows <- picked$rows
  if (!is.null(rows)) {
    graph$ties <- lapply(graph$ties[left], `[`, rows)
    graph$ends <- graph$ends[rows, , drop = FALSE]
    graph$missing <- graph$missing[rows]
    graph$signs <- graph$signs[rows]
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

# The objects of igraph, tidygraph, network and sna ----

igraph_source <- function(x, wanted) {
  need_package("igraph", "Reading an igraph object")
  if (!has_igraph_parts(x)) {
    abort("`x` is a damaged igraph object. Build it again.", class = "damaged")
  }
  graph <- from_package("igraph", list(
    n = igraph::vcount(x), directed = igraph::is_directed(x),
    ends = igraph::as_edgelist(x, names = FALSE), ties = igraph::edge_attr(x),
    nodes = igraph::vertex_attr(x)
  ))
  # igraph leaves the names of a GML file in "label". A roster without them
  # names the nodes itself.
  label <- graph$nodes[["label"]]
  listed <- is.null(wanted$nodes) || any(label %in% unlist(wanted$nodes))
  if (is.null(graph$nodes[["name"]]) && is.character(label) && listed &&
    are_node_names(label)) {
    graph$nodes$name <- label
  }
  graph
}

# igraph's C code trusts the list behind a graph, which in every version starts
# with the size, the direction and the ends, and has the attributes ninth.
has_igraph_parts <- function(x) {
  parts <- if (is.list(x)) unclass(x)
  length(parts) >= 9L && all(
    is_number(parts[[1L]]), is.logical(parts[[2L]]), length(parts[[2L]]) == 1L,
    length(parts[[3L]]) == length(parts[[4L]]), is.list(parts[[9L]]),
    length(parts[[9L]]) >= 4L
  )
}

network_source <- function(x) {
  need_package("network", "Reading a network object")
  from_package("network", network_parts(x))
}

network_parts <- function(x) {
  if (network::is.hyper(x)) {
    stop("it is a hypergraph, and a nomination joins just two nodes")
  }
  edges <- x$mel[network::valid.eids(x)]
  ties <- attribute_columns(lapply(edges, `[[`, "atl"))
  nodes <- attribute_columns(x$val)
  name <- list(name = nodes[["vertex.names"]])
  nodes <- nodes[!names(nodes) %in% c("na", "vertex.names")]
  end <- function(side) vapply(edges, function(edge) edge[[side]] + 0, 0)
  list(
    n = network::network.size(x), directed = network::is.directed(x),
    ends = cbind(end("outl"), end("inl")), ties = ties[names(ties) != "na"],
    missing = ties[["na"]], nodes = c(name, nodes)
  )
}

# network keeps a list of attributes for each node or edge.
attribute_columns <- function(records) {
  fields <- unique(unlist(lapply(records, names)))
  lapply(stats::setNames(nm = fields), function(field) {
    values <- lapply(records, `[[`, field)
    values[lengths(values) == 0L] <- NA
    if (all(lengths(values) == 1L)) unname(unlist(values)) else values
  })
}

# sna lists both directions of an undirected tie; network's edge lists say when
# they do not.
sna_source <- function(x) {
  n <- check_count(attr(x, "n"), max = limits$nodes, name = "attr(x, \"n\")")
  cells <- matrix(unclass(x), ncol = ncol(x))
  graph_source(
    n = n, directed = !isFALSE(attr(x, "directed")),
    ends = cells[, 1:2, drop = FALSE],
    ties = if (ncol(x) == 3L) list(weight = cells[, 3L]),
    nodes = list(name = attr(x, "vnames"))
  )
}

# The graph of the `parts`, which another package's code gives.
from_package <- function(package, parts) {
  parts <- tryCatch(parts, error = function(condition) {
    abort(
      "`x` cannot be read as an object of ", package, ": ",
      conditionMessage(condition), " If a newer one saved it, update yours.",
      class = "damaged"
    )
  })
  do.call(graph_source, parts)
}
