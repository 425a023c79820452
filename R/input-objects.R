# The objects of igraph, tidygraph, network and sna, as sources.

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
