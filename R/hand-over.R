#' Hand a network or a fit to igraph, statnet or tidygraph
#'
#' `igraph::as.igraph()`, `network::as.network()` and
#' `tidygraph::as_tbl_graph()` take a network, relations, waves, a fit or
#' circles. Waves come as a list of a graph for each. `as_communities()`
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
#' Circles add `circle` and `role`, and `community` if they are those of a fit.
#'
#' An attribute of yours with one of those names is kept with a number added, as
#' `community.1`, and a message says so. Factors become text, except for
#' tidygraph.
#'
#' In a `network`, all ties from non-respondents are missing, as are unobserved
#' pairs, so that ergm does not take them for absent. It stores each missing
#' tie, so more than five million are refused. Pairs in two classes of `within`
#' are missing too. For ergm they are impossible, so give it the networks of
#' `split()`, or the constraint `blockdiag`. igraph and tidygraph have no
#' missing ties: there those pairs are untied.
#'
#' Of several relations, igraph and tidygraph get every tie of each, with its
#' `relation`. A `network` gets one tie wherever any has one, and for each
#' relation an edge attribute of its name with the weight there, `NA` if that
#' was not asked. A joint fit adds the community and its probability. For one
#' relation and its parameters, hand over `fit$fits$friend`.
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
#' @param x A `nominations`, relations or waves, or anything that `fit` may be.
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
  need_package("igraph", "as_communities()")
  if (missing(fit) || !inherits(fit, c("nsbm_circles", "nsbm_results"))) {
    open_fit(fit)
  }
  hand_over(fit, function(wave, results) {
    is_circles <- !is.null(results[["circle"]])
    x <- main_network(wave)
    graph <- igraph_of(tie_list(x), x$nodes["name"])
    labels <- as.double(results[[if (is_circles) "circle" else "community"]])
    # igraph needs a community for everyone, so the unseen each have their own.
    unseen <- which(is.na(labels))
    labels[unseen] <- fit[["K"]] + seq_along(unseen)
    model <- "nomination stochastic block model"
    communities <- igraph::make_clusters(
      graph, labels,
      algorithm = if (is_circles) "circles" else model, modularity = FALSE
    )
    communities$modularity <- if (is.null(signed_networks(wave)$likes)) {
      NA_real_
    } else {
      igraph::modularity(graph, labels, weights = x$adjacency@x)
    }
    communities$names <- x$nodes$name
    communities
  })
}

# lintr does not know the generics of packages that are only suggested.
# nolint start: object_name_linter.

#' @rdname as_communities
#' @exportS3Method igraph::as.igraph
as.igraph.nominations <- function(x, ..., dislikes = NULL) {
  check_graph_arguments(...)
  hand_over(x, function(wave, results) {
    x <- network_to_hand_over(wave, results, dislikes)
    igraph_of(stacked_ties(x), factors_as_text(x$nodes))
  })
}

#' @rdname as_communities
#' @exportS3Method network::as.network
as.network.nominations <- function(x, ..., dislikes = NULL) {
  check_graph_arguments(...)
  hand_over(x, function(wave, results) {
    taken <- c("na", "vertex.names")
    statnet_of(network_to_hand_over(wave, results, dislikes, taken))
  })
}

#' @rdname as_communities
#' @exportS3Method tidygraph::as_tbl_graph
as_tbl_graph.nominations <- function(x, ..., dislikes = NULL) {
  check_graph_arguments(...)
  hand_over(x, function(wave, results) {
    x <- network_to_hand_over(wave, results, dislikes)
    tidygraph::as_tbl_graph(igraph_of(stacked_ties(x), x$nodes))
  })
}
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

# convert(wave, results) of each wave of `x`, which is a survey, a fit or
# circles. `results` has what those found for each node.
hand_over <- function(x, convert) {
  if (inherits(x, "nsbm_results")) {
    return(lapply(x, hand_over, convert))
  }
  results <- list(list())
  if (inherits(x, "nsbm_circles")) {
    circles <- open_circles(x, "x")
    results <- list(list(
      circle = circles$labels, role = circles$roles,
      community = circles[["community"]]
    ))
    x <- circles$network
    if (!is.null(circles[["dislikes"]])) {
      circles$dislikes$negative <- TRUE
      x <- new_relations(list(likes = x, dislikes = circles$dislikes))
    }
  } else if (is_fit(x)) {
    fit <- open_fit(x, FALSE, "x")
    cells <- cells_by_wave(fit$network)
    results <- Map(node_results, list(fit), fit$estimates, cells)
    x <- fit$network
  }
  waves <- Map(list, wave = waves_in(open_survey(x)), results = results)
  answer_parts(waves, "wave", function(own) {
    convert(own$wave, lapply(Filter(Negate(is.null), own$results), unname))
  })
}

# A `wave` as one `nominations`, with the `results` among its attributes. It
# holds the `relations` that are handed over, and says whether their ties are
# `signed`. The other package has its own use for the names that are `taken`.
network_to_hand_over <- function(wave, results, dislikes, taken = character()) {
  parts <- relations_in(wave)
  negative <- vapply(parts, is_negative, NA)
  signed <- wants_dislikes(dislikes, negative)
  parts <- parts[signed | !negative]
  x <- joined_parts(parts, joined_network)
  x[c("relations", "signed", "class")] <- list(parts, signed, cell_classes(x))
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

# For the `cells` of one wave, which has these `estimates`. Several relations
# would each have their own parameters.
node_results <- function(fit, estimates, cells) {
  of_engine <- engine_for(fit)$node_columns(fit)
  of_cells <- c(
    list(
      community = fit$labels,
      community_name = if (has_own_names(fit)) fit$communities[fit$labels]
    ),
    stats::setNames(of_engine, sub("^[.]", "", names(of_engine)))
  )
  own <- joined_parts(estimates, function(relations) NULL)
  c(
    lapply(of_cells, `[`, cells), fields_of(own$everyone, node_parameters(fit)),
    list(no_evidence = fit$no_evidence[cells])
  )
}

# The graphs ----

factors_as_text <- function(nodes) {
  factors <- vapply(nodes, is.factor, TRUE)
  nodes[factors] <- lapply(nodes[factors], as.character)
  nodes
}

# The positions `from` and `to` of every tie, and its attributes.
tie_list <- function(x, signed = FALSE) {
  A <- x$adjacency
  ties <- data.frame(from = A@i + 1L, to = tie_targets(A), weight = A@x)
  if (!is.null(x[["ranks"]])) ties$rank <- x$ranks@x
  if (signed) ties$sign <- rep(tie_sign(x), nrow(ties))
  ties
}

# Those of each relation of a network_to_hand_over().
stacked_ties <- function(x) {
  tables <- lapply(x$relations, tie_list, x$signed)
  joined_parts(tables, stack_tables, "relation")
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
  relations <- x$relations
  if (is.null(names(relations))) {
    return(stacked_ties(x))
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

# The positions `from` and `to` of every pair that nobody reported on, as nobody
# could on those in two classes.
missing_ties <- function(x) {
  n <- as.double(nrow(x$nodes))
  responded <- x$nodes$responded
  hidden <- x$unobserved
  others <- n - responded * tabulate(x$class)[x$class]
  count <- sum(others, sum(hidden))
  if (count > limits$missing_ties) {
    abort(
      "A `network` would store ", count_of(count, "missing tie"), ", and the ",
      "limit is ", big_number(limits$missing_ties),
      ". Hand over the parts from ",
      "split(), or only the respondents: subset(x, responded).",
      class = "limit"
    )
  }
  senders <- which(others > 0)
  from <- rep(senders, each = n)
  to <- rep(seq_len(n), length(senders))
  missing <- !responded[from] | x$class[from] != x$class[to]
  missing <- missing & (from != to | has_self_ties(x))
  from <- from[missing]
  to <- to[missing]
  if (!is.null(hidden)) {
    unasked <- x$class[hidden@i + 1L] == x$class[tie_targets(hidden)] &
      (hidden@i + 1L != tie_targets(hidden) | has_self_ties(x))
    from <- c(from, hidden@i[unasked] + 1L)
    to <- c(to, tie_targets(hidden)[unasked])
  }
  list(from = from, to = to)
}
