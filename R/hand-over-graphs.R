# Builds the graphs of igraph and statnet.

factors_as_text <- function(nodes) {
  factors <- vapply(nodes, is.factor, TRUE)
  nodes[factors] <- lapply(nodes[factors], as.character)
  nodes
}

# The positions `from` and `to` of every tie, and its attributes.
tie_list <- function(x) {
  if (!is.null(x[["relations"]])) {
    return(stack_tables(lapply(x$relations, tie_list), "relation"))
  }
  A <- x$adjacency
  ties <- data.frame(from = A@i + 1L, to = tie_targets(A), weight = A@x)
  if (!is.null(x[["ranks"]])) ties$rank <- x$ranks@x
  ties
}

igraph_of <- function(ties, nodes) {
  ends <- as.double(rbind(ties$from, ties$to))
  graph <- igraph::make_graph(ends, n = nrow(nodes), directed = TRUE)
  igraph::vertex_attr(graph) <- as.list(nodes)
  igraph::edge_attr(graph) <- as.list(ties)[!names(ties) %in% c("from", "to")]
  graph
}

# Each relation's weight on each tie of the network `x` that joins them.
relation_weights <- function(x) {
  from <- x$adjacency@i + 1L
  to <- tie_targets(x$adjacency)
  weights <- lapply(x[["relations"]], function(one) {
    own <- numeric(length(from))
    own[is_tied(one$adjacency, from, to)] <- one$adjacency@x
    replace(own, is_unseen(one, from, to), NA)
  })
  taken <- c("na", "weight")
  stats::setNames(weights, make.unique(c(taken, names(weights)))[-(1:2)])
}

statnet_of <- function(x) {
  A <- x$adjacency
  missing <- missing_ties(x)
  graph <- network::network.initialize(nrow(A), loops = has_self_ties(x))
  graph <- with_edges(
    graph, c(A@i + 1L, missing$from), c(tie_targets(A), missing$to), A@x
  )
  values <- c(list(rank = slot_of(x[["ranks"]], "x")), relation_weights(x))
  for (at in which(lengths(values) > 0L)) {
    graph <- network::set.edge.attribute(
      graph, names(values)[[at]], values[[at]], seq_along(A@x)
    )
  }
  nodes <- factors_as_text(x$nodes)
  names(nodes)[names(nodes) == "name"] <- "vertex.names"
  for (name in names(nodes)) {
    graph <- network::set.vertex.attribute(graph, name, as.list(nodes[[name]]))
  }
  graph
}

# An empty `graph` with these edges, which are missing where `weights` run out.
# network::add.edges() is several times slower on a large school's missing ties,
# so this fills the object's lists itself. A test holds the two to one result.
with_edges <- function(graph, from, to, weights) {
  edges <- seq_along(from)
  values <- c(
    lapply(weights, function(weight) list(na = FALSE, weight = weight)),
    rep(
      list(list(na = TRUE, weight = NA_real_)), length(from) - length(weights)
    )
  )
  nodes <- seq_len(network::network.size(graph))
  at <- function(ends) unname(split(edges, factor(ends, nodes)))
  parts <- unclass(graph)
  parts$mel <- .mapply(list, list(inl = to, outl = from, atl = values), NULL)
  parts[c("oel", "iel")] <- list(at(from), at(to))
  parts$gal$mnext <- length(edges) + 1L
  structure(parts, class = class(graph))
}

# The positions `from` and `to` of every pair that nobody reported on.
missing_ties <- function(x) {
  n <- nrow(x$nodes)
  absent <- which(!x$nodes$responded)
  hidden <- x$unobserved
  count <- as.double(n) * length(absent) + sum(hidden)
  if (count > limits$missing_ties) {
    abort(
      "A `network` would store ", count_of(count, "missing tie"), ", and the ",
      "limit is ", big_number(limits$missing_ties),
      ". Hand over the parts from ",
      "split(), or only the respondents: subset(x, responded).",
      class = "limit"
    )
  }
  from <- rep(absent, each = n)
  to <- rep(seq_len(n), length(absent))
  if (!is.null(hidden)) {
    from <- c(from, hidden@i + 1L)
    to <- c(to, tie_targets(hidden))
  }
  possible <- from != to | has_self_ties(x)
  list(from = from[possible], to = to[possible])
}
