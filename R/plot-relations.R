#' Plot relations, or their joint fit
#'
#' * `"network"`: a panel for each relation, in which each node has the same
#'   place, set by the positive relations. Negative ties are dashed and dark
#'   red. Nodes are sized by who names them in that relation.
#' * `"strength"`: the heat map of [plot.nsbm_fit()] for each relation, side by
#'   side.
#' * `"relations"`: how far each keeps within the communities, with intervals.
#'
#' The panels take the whole page, unless you have divided it with
#' `par(mfrow = )`. For other views of one relation, plot it alone, as in
#' `plot(fit$fits$friend, type = "nodes")`.
#'
#' @inheritParams plot.nsbm_fit
#' @param x Relations from [as_relations()], or the result of [nsbm()] for them.
#' @param by An attribute to colour the nodes by, as in [plot.nominations()].
#'   For a fit and no `type`, the figure is the table of [compare_labels()].
#' @return `x`, invisibly.
#' @examples
#' set.seed(1)
#' friend <- nomination_simulate(n = 60, beta = 0.05, avg_degree = 5)
#' dislike <- outer(friend$labels, friend$labels, "!=") & runif(60^2) < 0.04
#' x <- as_relations(list(friend = friend, dislike = dislike))
#' plot(x)
#' fit <- nsbm(x, K = 3)
#' plot(fit)
#' plot(fit, type = "strength")
#' plot(fit, type = "relations")
#' @export
plot.nsbm_joint <- function(x, type = c("network", "strength", "relations"),
                            main = NULL, names = NULL, col = NULL, cex = 1,
                            layout = NULL, level = 0.95, ..., by = NULL) {
  fit <- open_joint(x)
  check_no_dots(...)
  by <- for_seen(by, fit)
  layout <- for_seen(layout, fit)
  if (missing(type) && !is.null(by)) {
    plot(fit$fits[[1L]], main = main, col = col, cex = cex, by = by)
    return(invisible(x))
  }
  type <- check_choice(type, c("network", "strength", "relations"))
  if (!is.null(by) && type != "network") {
    abort_both("by", paste0("type = \"", type, "\""))
  }
  view <- if (is.null(by)) fit else grouped_view(fit$network[[1L]], by)
  style <- plot_style(view, main, names, col, cex)
  if (!is.null(level)) level <- check_level(level)
  switch(type,
    network = plot_relations(fit$network, view, style, layout, fit$labels),
    strength = in_panels(fit$fits, style, FALSE, function(part, style) {
      plot_strength(part, style, level)
    }),
    relations = with_canvas(style, plot_directions(fit, style, level))
  )
  invisible(x)
}

#' @rdname plot.nsbm_joint
#' @export
plot.nsbm_relations <- function(x, main = NULL, names = NULL, col = NULL,
                                cex = 1, layout = NULL, by = NULL, ...) {
  relations <- validate_relations(x)
  check_no_dots(...)
  view <- grouped_view(relations[[1L]], by)
  style <- plot_style(view, main, names, col, cex)
  plot_relations(relations, view, style, layout, rep(1L, length(view$labels)))
  invisible(x)
}

plot_relations <- function(relations, view, style, layout, communities) {
  automatic <- is.null(layout)
  if (automatic) {
    guide <- signed_networks(each_network(relations, leading_ranks))$likes
    if (is.null(guide)) guide <- joined_network(relations)
    layout <- network_layout(guide$adjacency, communities)
  } else {
    layout <- check_layout(layout, names(view$labels))
  }
  in_panels(unclass(relations), style, TRUE, function(network, style) {
    view$network <- network
    plot_network(view, style, layout, communities, automatic)
  })
}

direction_titles <- c(
  within = "Within the communities", between = "Between them", none = "Unclear"
)

plot_directions <- function(fit, style, level) {
  rows <- relations_at(fit, level)
  if (is.null(level)) rows[c("conf.low", "conf.high")] <- NA_real_
  rows <- rows[order(match(rows$direction, names(direction_titles))), ]
  rows$term <- rows$relation
  rows$heading <- direction_titles[rows$direction]
  note <- "How many times as often a name goes to a member as to an outsider"
  plot_ratios(rows, style, note, level)
}
