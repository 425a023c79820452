#' Hand a network or a fit to igraph, statnet or tidygraph
#'
#' `igraph::as.igraph()`, `network::as.network()` and
#' `tidygraph::as_tbl_graph()` take a `nominations` or a fit. `as_communities()`
#' gives the communities as igraph's own methods do, for its `modularity()`,
#' `compare()` and `plot()`.
#'
#' The graph is directed, and has every node in order, isolates included, with
#' `responded` and its attributes. Every tie has a `weight`. A fit adds:
#' * `community`: the number, as in `$labels`, and `community_name` if the
#'   communities have names of your own;
#' * `theta`, `lambda`, `no_evidence` and, if the fit has them, `popularity` and
#'   the label's `probability`.
#'
#' An attribute of yours with one of those names is kept with a number added, as
#' `community.1`, and a message says so. Factors become text, except for
#' tidygraph.
#'
#' In a `network`, all ties from non-respondents are missing, as are unobserved
#' pairs, so that ergm does not take them for absent. It stores each missing
#' tie, so more than five million are refused. igraph and tidygraph have no
#' missing ties: there those pairs are untied.
#'
#' @param x A `nominations`, or a result of [nsbm()] or [nsbm_fit()].
#' @param fit A result of [nsbm()], [nsbm_fit()] or [find_circles()].
#' @param ... Not used, but `directed = TRUE` is accepted.
#' @return An `igraph`, a `network` or a `tbl_graph`. For `as_communities()`,
#'   igraph's `communities`, with the modularity of the directed, weighted
#'   graph.
#' @examplesIf requireNamespace("igraph", quietly = TRUE)
#' set.seed(1)
#' fit <- nsbm(nomination_simulate(n = 60, beta = 0.05, avg_degree = 6), K = 3)
#' graph <- igraph::as.igraph(fit)
#' communities <- as_communities(fit)
#' igraph::modularity(communities)
#' plot(communities, graph, vertex.label = NA, edge.arrow.size = 0.2)
#' @export
as_communities <- function(fit) {
  is_circles <- !missing(fit) && inherits(fit, "nsbm_circles")
  fit <- if (is_circles) open_circles(fit) else open_fit(fit)
  need_package("igraph", "as_communities()")
  graph <- igraph_of(fit$network$adjacency, fit$network$nodes["name"])
  labels <- as.double(fit$labels)
  modularity <- igraph::modularity(
    graph, labels, weights = fit$network$adjacency@x
  )
  model <- "nomination stochastic block model"
  communities <- igraph::make_clusters(
    graph, labels,
    algorithm = if (is_circles) "circles" else model, modularity = FALSE
  )
  communities$modularity <- modularity
  communities$names <- names(fit$labels)
  communities
}

# lintr does not know the generics of packages that are only suggested.
# nolint start: object_name_linter.

#' @rdname as_communities
#' @exportS3Method igraph::as.igraph
as.igraph.nominations <- function(x, ...) {
  check_graph_arguments(...)
  x <- network_to_hand_over(x)
  igraph_of(x$adjacency, factors_as_text(x$nodes))
}

#' @rdname as_communities
#' @exportS3Method igraph::as.igraph
as.igraph.nsbm_fit <- as.igraph.nominations

#' @rdname as_communities
#' @exportS3Method network::as.network
as.network.nominations <- function(x, ...) {
  check_graph_arguments(...)
  statnet_of(network_to_hand_over(x, taken = c("na", "vertex.names")))
}

#' @rdname as_communities
#' @exportS3Method network::as.network
as.network.nsbm_fit <- as.network.nominations

#' @rdname as_communities
#' @exportS3Method tidygraph::as_tbl_graph
as_tbl_graph.nominations <- function(x, ...) {
  check_graph_arguments(...)
  x <- network_to_hand_over(x)
  tidygraph::as_tbl_graph(igraph_of(x$adjacency, x$nodes))
}

#' @rdname as_communities
#' @exportS3Method tidygraph::as_tbl_graph
as_tbl_graph.nsbm_fit <- as_tbl_graph.nominations

# nolint end

check_graph_arguments <- function(..., directed = TRUE) {
  check_no_dots(...)
  if (!check_flag(directed)) {
    abort(
      "`directed` must be TRUE, since nominations have a direction. The other ",
      "package can then drop it.",
      class = "argument"
    )
  }
}

# The `nominations`, with a fit's results among its attributes. The other
# package has its own use for the names that are `taken`.
network_to_hand_over <- function(x, taken = character()) {
  results <- list()
  if (inherits(x, "nsbm_fit")) {
    fit <- open_fit(x, ties = FALSE)
    results <- node_results(fit)
    x <- fit$network
  }
  x <- validate_nominations(x)
  taken <- c(taken, names(results))
  own <- utils::tail(make.unique(c(taken, names(x$nodes))), ncol(x$nodes))
  moved <- own != names(x$nodes)
  if (any(moved)) {
    inform(
      "Your ", quoted(names(x$nodes)[moved]), " is kept as ",
      quoted(own[moved]),
      ", since the graph has its own.",
      class = "attribute"
    )
  }
  names(x$nodes) <- own
  x$nodes[names(results)] <- results
  # A graph holds one value for each node, which may be a row of a table.
  wide <- vapply(x$nodes, NCOL, 1L) > 1L
  x$nodes[wide] <- lapply(x$nodes[wide], function(table) {
    unname(asplit(as.matrix(table), 1L))
  })
  x
}

node_results <- function(fit) {
  of_engine <- engine_of(fit)$node_columns(fit)
  results <- c(
    list(
      community = fit$labels,
      community_name = if (has_own_names(fit)) fit$communities[fit$labels]
    ),
    stats::setNames(of_engine, sub("^[.]", "", names(of_engine))),
    unclass(fit)[c(node_parameters(fit), "no_evidence")]
  )
  lapply(Filter(Negate(is.null), results), unname)
}

factors_as_text <- function(nodes) {
  factors <- vapply(nodes, is.factor, TRUE)
  nodes[factors] <- lapply(nodes[factors], as.character)
  nodes
}

igraph_of <- function(A, nodes) {
  ends <- rbind(A@i + 1L, tie_targets(A))
  graph <- igraph::make_graph(as.double(ends), n = nrow(A), directed = TRUE)
  igraph::vertex_attr(graph) <- as.list(nodes)
  igraph::edge_attr(graph) <- list(weight = A@x)
  graph
}

statnet_of <- function(x) {
  A <- x$adjacency
  missing <- missing_ties(x)
  graph <- network::network.initialize(nrow(A), loops = has_self_ties(x))
  graph <- with_edges(
    graph, c(A@i + 1L, missing$from), c(tie_targets(A), missing$to), A@x
  )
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
