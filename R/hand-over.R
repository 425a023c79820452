#' Hand a network or a fit to igraph, statnet or tidygraph
#'
#' `igraph::as.igraph()`, `network::as.network()` and
#' `tidygraph::as_tbl_graph()` take a `nominations` or a fit. `as_communities()`
#' gives the communities as igraph's own methods do, for its `modularity()`,
#' `compare()` and `plot()`. There each of a fit's `$unseen` is a community of
#' one, numbered after the real ones.
#'
#' The graph is directed, and has every node in order, isolates included, with
#' `responded` and its attributes. Every tie has a `weight`, and any `rank`. A
#' fit adds:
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
#' Of several relations, igraph and tidygraph get every tie of each, with its
#' `relation`. A `network` gets one tie wherever any has one, and for each
#' relation an edge attribute of its name with the weight there, `NA` if that
#' was not asked. A joint fit adds the community and its probability. For one
#' relation and its parameters, hand over `fit$fits$friend`. Waves are handed
#' over one at a time.
#'
#' @section Dislikes:
#' Modularity, centrality and ergm take every tie for a friendship, so negative
#' relations are left out, and a message says so. With `dislikes = TRUE` they
#' come along, and every tie has a `sign`: -1 for a dislike, and 1 otherwise.
#' Weights stay positive. If someone both likes and dislikes another, those are
#' two edges, and a `network` is then multiplex.
#'
#' To hand over nothing but dislikes, as in `x$dislike`, is to ask for them, so
#' they come with their `sign`. [as_relations()] and [as_nominations()] read the
#' sign back. Most functions of the other packages ignore it.
#'
#' @param x A `nominations`, relations, or a result of [nsbm()] or [nsbm_fit()].
#' @param fit A result of [nsbm()], [nsbm_fit()] or [find_circles()].
#' @param ... Not used, but `directed = TRUE` is accepted.
#' @param dislikes Whether to hand over negative ties. By default they are
#'   handed over only if `x` has no positive relation.
#' @return An `igraph`, a `network` or a `tbl_graph`. For `as_communities()`,
#'   igraph's `communities`, with the modularity of the directed, weighted
#'   graph, or of a joint fit's positive relations. It is `NA` for a fit of
#'   nothing but dislikes.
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
  fit <- if (is_circles) open_circles(fit) else open_any_fit(fit)
  fit <- with_unseen(fit)
  need_package("igraph", "as_communities()")
  x <- main_network(fit$network)
  graph <- igraph_of(tie_list(x), x$nodes["name"])
  labels <- as.double(fit$labels)
  # igraph needs a community for everyone, so the unseen each have their own.
  labels[is.na(labels)] <- fit$K + seq_len(sum(is.na(labels)))
  modularity <- if (is.null(signed_networks(fit$network)$likes)) {
    NA_real_
  } else {
    igraph::modularity(graph, labels, weights = x$adjacency@x)
  }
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
as.igraph.nominations <- function(x, ..., dislikes = NULL) {
  check_graph_arguments(...)
  x <- network_to_hand_over(x, dislikes)
  igraph_of(tie_list(x), factors_as_text(x$nodes))
}

#' @rdname as_communities
#' @exportS3Method igraph::as.igraph
as.igraph.nsbm_fit <- as.igraph.nominations

#' @rdname as_communities
#' @exportS3Method igraph::as.igraph
as.igraph.nsbm_relations <- as.igraph.nominations

#' @rdname as_communities
#' @exportS3Method igraph::as.igraph
as.igraph.nsbm_joint <- as.igraph.nominations

#' @rdname as_communities
#' @exportS3Method network::as.network
as.network.nominations <- function(x, ..., dislikes = NULL) {
  check_graph_arguments(...)
  statnet_of(network_to_hand_over(x, dislikes, taken = c("na", "vertex.names")))
}

#' @rdname as_communities
#' @exportS3Method network::as.network
as.network.nsbm_fit <- as.network.nominations

#' @rdname as_communities
#' @exportS3Method network::as.network
as.network.nsbm_relations <- as.network.nominations

#' @rdname as_communities
#' @exportS3Method network::as.network
as.network.nsbm_joint <- as.network.nominations

#' @rdname as_communities
#' @exportS3Method tidygraph::as_tbl_graph
as_tbl_graph.nominations <- function(x, ..., dislikes = NULL) {
  check_graph_arguments(...)
  x <- network_to_hand_over(x, dislikes)
  tidygraph::as_tbl_graph(igraph_of(tie_list(x), x$nodes))
}

#' @rdname as_communities
#' @exportS3Method tidygraph::as_tbl_graph
as_tbl_graph.nsbm_fit <- as_tbl_graph.nominations

#' @rdname as_communities
#' @exportS3Method tidygraph::as_tbl_graph
as_tbl_graph.nsbm_relations <- as_tbl_graph.nominations

#' @rdname as_communities
#' @exportS3Method tidygraph::as_tbl_graph
as_tbl_graph.nsbm_joint <- as_tbl_graph.nominations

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

# The `nominations`, with a fit's results among its attributes. That of several
# relations holds them in `relations`. It says whether its ties are `signed`.
# The other package has its own use for the names that are `taken`.
network_to_hand_over <- function(x, dislikes, taken = character()) {
  results <- list()
  if (is_fit(x)) {
    fit <- with_unseen(open_any_fit(x, ties = FALSE))
    results <- node_results(fit)
    x <- fit$network
  }
  x <- if (is_relations(x)) validate_relations(x) else validate_nominations(x)
  parts <- if (is_relations(x)) unclass(x) else list(x)
  negative <- vapply(parts, is_negative, NA)
  signed <- wants_dislikes(dislikes, negative)
  if (is_relations(x)) {
    parts <- parts[signed | !negative]
    x <- replace(joined_network(parts), "relations", list(parts))
  }
  x$signed <- signed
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

# `negative` says which of the relations are.
wants_dislikes <- function(dislikes, negative) {
  if (is.null(dislikes)) {
    if (any(negative) && !all(negative)) {
      inform(
        "Left out the dislikes in ", quoted(names(which(negative))), ", which ",
        "would count as friendships. `dislikes = TRUE` hands them over with ",
        "a `sign` of -1.",
        class = "negative"
      )
    }
    return(all(negative))
  }
  if (!check_flag(dislikes) && all(negative)) {
    abort(
      "`dislikes` is FALSE, but `x` has nothing else. Leave it out to hand ",
      "them over with a `sign` of -1.",
      class = "no_ties"
    )
  }
  dislikes
}

node_results <- function(fit) {
  joint <- inherits(fit, "nsbm_joint")
  if (joint) fit <- fit$fits[[1L]]
  of_engine <- engine_of(fit)$node_columns(fit)
  results <- c(
    list(
      community = fit$labels,
      community_name = if (has_own_names(fit)) fit$communities[fit$labels]
    ),
    stats::setNames(of_engine, sub("^[.]", "", names(of_engine))),
    unclass(fit)[c(if (!joint) node_parameters(fit), "no_evidence")]
  )
  lapply(Filter(Negate(is.null), results), unname)
}
