#' Plot a fit
#'
#' Views of a fitted model, in base graphics. Each fills one figure region,
#' so it can be a panel under `par(mfrow = )`. Plotting changes neither the
#' graphical parameters nor the state of the random number generator.
#'
#' * `"network"`: nodes are coloured by community and sized by the number of
#'   others who name them. Ties draw nodes together, so communities with many
#'   ties between them lie close. The members of a community are drawn together
#'   too, so a gap between two is no evidence that they are real: for that, see
#'   [plot.nominations()]. Ties inside a community take its colour, and up to
#'   600 ties have arrowheads. Self-ties and weights are not drawn.
#' * `"adjacency"`: the matrix of ties, ordered by community and then by ties
#'   received, with non-respondents last.
#' * `"strength"`: [connection_strength()] as a heat map, in which blocks
#'   without a tie are white. Values and intervals are written as far as they
#'   can be read. Above eight communities, close ones are put next to each
#'   other, unless you named them.
#' * `"nodes"`: each respondent's fitted number of names, or total weight,
#'   against their `lambda`, with the extremes named. Unlike theta, neither
#'   depends on the size of the community. For a likelihood fit the named nodes
#'   get intervals. To compare groups of nodes, use [nomination_effects()].
#' * `"homophily"`: the ratio of each term with its interval, and as open points
#'   those of the largest categories.
#' * `"relations"`: how far each of several relations keeps within the
#'   communities, with intervals.
#' * `"flow"`, the default for waves: a bar for each community in each wave, and
#'   ribbons for the people expected to have gone from one to another. The part
#'   of a bar that no ribbon meets is those who joined or left.
#'
#' @section Relations and waves:
#' Each gets a panel, and a community has one colour in all. The panels take the
#' whole page, unless you have divided it with `par(mfrow = )`. In `"network"`
#' each person has one place, set by the positive relations, and negative ties
#' are dashed and dark red. A wave shows its positive relations together. Those
#' who have moved since the wave before, with a probability over a half, are
#' ringed. For waves, `by` colours the networks.
#'
#' @section Against an attribute:
#' With `by` and no `type`, the figure is the table of [compare_labels()],
#' shaded by each community's shares. With `by` and `type = "network"`, nodes
#' are coloured by the attribute. Where no node is named, up to 60 communities
#' are then marked by their numbers in `$labels`.
#'
#' @section Large networks:
#' The network is sampled above 3,000 nodes or 20,000 ties, the adjacency matrix
#' is binned above 250 nodes, and scatter plots are sampled above 5,000 nodes.
#' A message and a note under the figure then say so. The same data always give
#' the same sample. Pooled classes are drawn together up to 1,000 communities.
#'
#' @section Colours:
#' The twelve default colours stay distinct under the common kinds of colour
#' blindness. Above eight communities the symbols differ too, so that 60 can be
#' told apart; the key lists up to 20. To draw your own figures, start from
#' [tidy()][tidy.nsbm_fit] and [augment()][tidy.nsbm_fit].
#'
#' @param x A result of [nsbm()] or [nsbm_fit()].
#' @param type Which view to draw: one of those listed above.
#' @param main A title. The default is none.
#' @param names Which nodes to name: `TRUE` for all that fit, `FALSE` for none,
#'   or a vector of node names. An element with a name, as in
#'   `c("Yale University" = "Yale")`, shows that node under other text. By
#'   default all are named in a small network, and the extremes in `"nodes"`.
#' @param col A colour for each community, in their order. In a network that is
#'   coloured `by` an attribute, one for each value and one more for any `NA`.
#' @param cex A factor for the size of text and symbols.
#' @param layout For `"network"`, your own coordinates: a matrix with two
#'   columns and a row for each node, matched by row name if it has the nodes'
#'   names. The layouts of igraph and sna have this form.
#' @param level The level of the intervals, or `NULL` for none.
#' @param ... Not used.
#' @param by The name of a node attribute, a value for each node, or another
#'   fit, with at most 60 groups. Numbers with more than 20 values are cut into
#'   up to five bands.
#' @return `x`, invisibly.
#' @aliases plot.nsbm_joint plot.nsbm_panel
#' @seealso [plot.nsbm_clusters()]
#' @examples
#' set.seed(1)
#' x <- nsbm_simulate(90, K = 3, beta = 0.15, avg_degree = 8)
#' fit <- nsbm(x, K = 3)
#' plot(fit, names = FALSE)
#' plot(fit, type = "adjacency", names = FALSE)
#' plot(fit, type = "strength", main = "Who names whom")
#' plot(fit, type = "nodes")
#' plot(fit, by = c("first", "second", "third")[x$labels])
#' @export
plot.nsbm_fit <- function(x,
                          type = c("network", "adjacency", "strength", "nodes"),
                          main = NULL, names = NULL, col = NULL, cex = 1,
                          layout = NULL, level = 0.95, ..., by = NULL) {
  fit <- open_fit(x)
  check_no_dots(...)
  people <- people_of(fit$network)
  by <- named_by_people(by, people)
  layout <- named_by_people(layout, people)
  type <- if (!missing(type)) check_view(type, by)
  if (is.null(type)) type <- usual_view(fit, by, layout)
  if (!is.null(level)) level <- check_level(level)
  if (!type %in% c("homophily", "relations")) check_drawn_k(fit$K)
  fit <- labels_over(fit, seen_survey(fit))
  view <- fit
  if (!is.null(by) && type != "table") view <- cells_view(fit$network, by)
  style <- cells_style(view, main, names, col, cex)
  fits <- network_fits(fit)
  each <- function(draw, keyed = FALSE) {
    in_panels(fits, style, keyed, function(one, style) {
      draw(one, network_style(style, one, view), level)
    })
  }
  switch(type,
    table = with_canvas(style, plot_table(fit, by, style)),
    network = plot_networks(view, style, layout, fit$labels),
    adjacency = each(function(one, style, level) plot_adjacency(one, style)),
    strength = each(plot_strength),
    nodes = each(plot_nodes),
    homophily = each(plot_homophily),
    relations = with_canvas(style, plot_directions(fit, style, level)),
    flow = with_canvas(style, plot_flows(fit, style))
  )
  invisible(x)
}

usual_view <- function(fit, by, layout) {
  if (length(fit$flows) > 0L) {
    if (is.null(c(by, layout))) "flow" else "network"
  } else {
    if (is.null(by)) "network" else "table"
  }
}

check_view <- function(type, by) {
  views <- c("network", "adjacency", "strength", "nodes")
  others <- if (!identical(type, views)) c("homophily", "relations", "flow")
  type <- check_choice(type, c(views, others))
  if (!is.null(by) && type != "network") {
    abort_both("by", paste0("type = \"", type, "\""))
  }
  type
}

check_drawn_k <- function(K) {
  if (K > limits$K) {
    abort(
      "A figure can show up to ", big_number(limits$K), " communities, and ",
      "`x` has ", big_number(K), ". Plot the classes in its `$fits`.",
      class = "limit"
    )
  }
}

#' Plot a network, relations or waves before any fit
#'
#' Draws them as [plot.nsbm_fit()] does, but places the nodes by their ties
#' alone. Groups that lie apart here are therefore apart in the data.
#'
#' @inheritSection plot.nsbm_fit Large networks
#' @inheritParams plot.nsbm_fit
#' @param x A result of [read_nominations()], [as_nominations()],
#'   [as_relations()] or [as_waves()].
#' @param by What to colour the nodes by: the name of an attribute, or a value
#'   for each node, with at most 60 groups. Numbers with more than 20 values are
#'   cut into up to five bands. It also orders the adjacency matrix.
#' @param col A colour for each value of `by`, with one more if some are `NA`.
#' @return `x`, invisibly.
#' @examples
#' x <- read_nominations(system.file("extdata/survey.csv", package = "nsbm"))
#' plot(x)
#' plot(x, by = "year", names = FALSE)
#' @export
plot.nominations <- function(x, type = c("network", "adjacency"), main = NULL,
                             names = NULL, col = NULL, cex = 1, layout = NULL,
                             by = NULL, ...) {
  survey <- open_survey(x)
  check_no_dots(...)
  type <- check_choice(type, c("network", "adjacency"))
  view <- cells_view(survey, by)
  style <- cells_style(view, main, names, col, cex)
  if (type == "network") {
    plot_networks(view, style, layout, rep(1L, length(view$labels)))
  } else {
    with_canvas(style, plot_adjacency(view, style))
  }
  invisible(x)
}

#' @rdname plot.nominations
#' @aliases plot.nsbm_waves
#' @export
plot.nsbm_relations <- function(x, main = NULL, names = NULL, col = NULL,
                                cex = 1, layout = NULL, by = NULL, ...) {
  plot.nominations(x, "network", main, names, col, cex, layout, by, ...)
}

#' Plot a spectral clustering
#'
#' `"embedding"` draws the nodes on two singular vectors, coloured by community.
#' Well-separated groups of points are communities to trust. `"values"` draws
#' the singular values.
#'
#' @inheritSection plot.nsbm_fit Large networks
#' @inheritParams plot.nsbm_fit
#' @param col A colour for each community, in their order.
#' @param x Clusters from [right_sc()] or one of its relatives.
#' @param vectors For `"embedding"`, the numbers of the one or two singular
#'   vectors to draw. The default is the two that best separate the
#'   communities.
#' @return `x`, invisibly.
#' @seealso [plot.nsbm_fit()]
#' @examples
#' set.seed(1)
#' x <- nsbm_simulate(300, K = 3, beta = 0.2, avg_degree = 25)
#' clusters <- right_sc(x, K = 3)
#' plot(clusters)
#' plot(clusters, vectors = c(1, 2))
#' plot(clusters, type = "values")
#' @export
plot.nsbm_clusters <- function(x, type = c("embedding", "values"), main = NULL,
                               names = NULL, col = NULL, cex = 1,
                               vectors = NULL, ...) {
  clusters <- open_result(x, "nsbm_clusters")
  check_no_dots(...)
  type <- check_choice(type, c("embedding", "values"))
  style <- plot_style(clusters, main, names, col, cex)
  vectors <- check_vectors(vectors, clusters)
  with_canvas(style, switch(type,
    embedding = plot_embedding(clusters, style, vectors),
    values = plot_values(clusters, style)
  ))
  invisible(x)
}

check_vectors <- function(vectors, clusters) {
  if (is.null(vectors)) {
    return(telling_vectors(clusters$embedding, clusters$labels))
  }
  K <- ncol(clusters$embedding)
  if (!is.numeric(vectors) || !length(vectors) %in% 1:2 ||
    !all(vectors %in% seq_len(K))) {
    wanted <- paste("one or two whole numbers from 1 to", K)
    abort_argument("vectors", wanted, vectors)
  }
  as.integer(vectors)
}

# The two columns of whose variance the communities explain the most.
telling_vectors <- function(embedding, labels) {
  centred <- scale(embedding, scale = FALSE)
  sizes <- drop(rowsum(rep(1, length(labels)), labels))
  between <- colSums(rowsum(centred, labels)^2 / sizes)
  sort(utils::head(order(-between / (colSums(centred^2) + 1e-12)), 2L))
}
