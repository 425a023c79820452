# Builds the graphs of igraph and statnet.

factors_as_text <- function(nodes) {
  factors <- vapply(nodes, is.factor, TRUE)
  nodes[factors] <- lapply(nodes[factors], as.character)
  nodes
}

# The positions `from` and `to` of every tie, and its attributes.
tie_list <- function(x, signed = isTRUE(x[["signed"]])) {
  if (!is.null(x[["relations"]])) {
    return(stack_tables(lapply(x$relations, tie_list, signed), "relation"))
  }
  A <- x$adjacency
  ties <- data.frame(from = A@i + 1L, to = tie_targets(A), weight = A@x)
  if (!is.null(x[["ranks"]])) ties$rank <- x$ranks@x
  if (signed) ties$sign <- rep(tie_sign(x), nrow(ties))
  ties
}

tie_sign <- function(x) if (is_negative(x)) -1 else 1

igraph_of <- function(ties, nodes) {
  ends <- as.double(rbind(ties$from, ties$to))
  graph <- igraph::make_graph(ends, n = nrow(nodes), directed = TRUE)
  igraph::vertex_attr(graph) <- as.list(nodes)
  igraph::edge_attr(graph) <- as.list(ties)[!names(ties) %in% c("from", "to")]
  graph
}

# As tie_list(), with one tie for all the relations of a sign that have it, and
# each relation's weight there.
joined_ties <- function(x) {
  relations <- x[["relations"]]
  if (is.null(relations)) {
    return(tie_list(x))
  }
  taken <- c("na", "weight", "sign")
  titles <- make.unique(c(taken, names(relations)))[-seq_along(taken)]
  signs <- vapply(relations, tie_sign, 1)
  tables <- lapply(unique(signs), function(sign) {
    joined <- joined_network(relations[signs == sign])
    joined$negative <- sign < 0
    ties <- tie_list(joined, x$signed)
    weights <- lapply(relations, relation_weights, ties, sign)
    list2DF(c(ties, stats::setNames(weights, titles)))
  })
  data.table::rbindlist(tables, use.names = FALSE)
}

# The weight of the relation `x` on each of the `ties`, which are of one `sign`.
relation_weights <- function(x, ties, sign) {
  weights <- numeric(nrow(ties))
  if (tie_sign(x) == sign) {
    weights[is_tied(x$adjacency, ties$from, ties$to)] <- x$adjacency@x
  }
  replace(weights, is_unseen(x, ties$from, ties$to), NA)
}

statnet_of <- function(x) {
  ties <- joined_ties(x)
  missing <- missing_ties(x)
  graph <- network::network.initialize(
    nrow(x$nodes),
    loops = has_self_ties(x), multiple = nrow(ties) > length(x$adjacency@x)
  )
  graph <- with_edges(
    graph, c(ties$from, missing$from), c(ties$to, missing$to), ties$weight
  )
  # The ends and the weight come first, and a relation may be called "to".
  values <- as.list(ties)[-(1:3)]
  for (at in which(lengths(values) > 0L)) {
    graph <- network::set.edge.attribute(
      graph, names(values)[[at]], values[[at]], seq_len(nrow(ties))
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
