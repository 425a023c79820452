# Networks from the objects of igraph, tidygraph, network and sna.

igraph_nominations <- function(x, weight, ignore) {
  need_package("igraph", "Reading an igraph object")
  if (!has_igraph_parts(x)) {
    abort("`x` is a damaged igraph object. Build it again.", class = "damaged")
  }
  graph_nominations(weight, ignore, from_package("igraph", list(
    n = igraph::vcount(x), directed = igraph::is_directed(x),
    ends = igraph::as_edgelist(x, names = FALSE), ties = igraph::edge_attr(x),
    nodes = igraph::vertex_attr(x)
  )))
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

network_nominations <- function(x, weight, ignore) {
  need_package("network", "Reading a network object")
  graph_nominations(weight, ignore, from_package("network", network_parts(x)))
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

is_sna_edge_list <- function(x) {
  is.matrix(x) && ncol(x) %in% 2:3 && !is.null(attr(x, "n", exact = TRUE))
}

# sna lists both directions of an undirected tie; network's edge lists say when
# they do not.
sna_nominations <- function(x, weight, ignore) {
  n <- check_count(attr(x, "n"), max = limits$nodes, name = "attr(x, \"n\")")
  cells <- matrix(unclass(x), ncol = ncol(x))
  graph_nominations(weight, ignore, list(
    n = n, directed = !isFALSE(attr(x, "directed")),
    ends = cells[, 1:2, drop = FALSE],
    ties = if (ncol(x) == 3L) list(weight = cells[, 3L]),
    nodes = list(name = attr(x, "vnames"))
  ))
}

from_package <- function(package, parts) {
  tryCatch(parts, error = function(condition) {
    abort(
      "`x` cannot be read as an object of ", package, ": ",
      conditionMessage(condition),
      class = "damaged"
    )
  })
}

# `graph` has the number of nodes `n`, the two columns of `ends`, whether it is
# `directed`, the attributes of `ties` and `nodes`, and the `missing` ties.
graph_nominations <- function(weight, ignore, graph) {
  check_graph(graph)
  name <- graph$nodes[["name"]]
  if (is.null(name)) name <- as.character(seq_len(graph$n))
  name <- as_node_names(name, "the node names of `x`")
  from <- graph$ends[, 1L]
  to <- graph$ends[, 2L]
  column <- graph_weight_column(graph$ties, weight)
  weights <- rep(1, length(from))
  if (length(column)) {
    weights <- as_weights(graph$ties[[column]], ignore, function(k) {
      pair_name(name[from[k]], name[to[k]])
    })
    weights[weights %in% setdiff(text_numbers(ignore), c(0, NA))] <- NA
  }
  weights[graph$missing %in% TRUE] <- NA
  back <- if (graph$directed) integer() else which(from != to)
  x <- tie_nominations(
    c(from, to[back]), c(to, from[back]), c(weights, weights[back]), name
  )
  x <- add_attributes(x, graph$nodes[names(graph$nodes) != "name"])
  unused <- names(graph$ties)[setdiff(seq_along(graph$ties), column)]
  drop_codes(note_unused(x, unused, "edge attribute"), ignore)
}

drop_codes <- function(x, ignore) {
  coded <- if (length(ignore)) x$nodes$name %in% ignore
  if (any(coded)) note_ignored(keep_nodes(x, which(!coded)), sum(coded)) else x
}

check_graph <- function(graph) {
  check_size(graph$n, "nodes")
  if (graph$n == 0) abort("`x` has no nodes.", class = "empty")
  ends <- graph$ends
  valid <- is.numeric(ends) && !anyNA(ends) &&
    all(ends >= 1 & ends <= graph$n & ends == round(ends))
  if (!valid) {
    abort(
      "The ties of `x` must join nodes numbered 1 to ", big_number(graph$n),
      ".",
      class = "damaged"
    )
  }
  if (!all(vapply(graph$nodes, NROW, 0) %in% c(0, graph$n))) {
    abort(
      "`x` must have one name, and one value of each attribute, for each of ",
      "its ", count_of(graph$n, "node"), ".",
      class = "damaged"
    )
  }
}

graph_weight_column <- function(ties, weight) {
  if (is.null(weight)) {
    guess_weight(ties, NULL)
  } else if (!isFALSE(weight)) {
    if (length(weight) != 1L) abort_argument("weight", "one attribute", weight)
    find_columns(weight, as.character(names(ties)), "weight")
  }
}
