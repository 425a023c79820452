#' Plot waves and their fit
#'
#' A community has one colour in all waves.
#' * `"flow"`: a bar for each community in each wave, and ribbons for the people
#'   expected to have gone from one to another. The part of a bar that no ribbon
#'   meets is those who joined or left.
#' * `"network"`: the waves side by side in one layout. Those who have moved
#'   since the wave before, with a probability over a half, are ringed. Of
#'   several relations it shows the positive ones together.
#'
#' For any other figure, plot one of `$fits`.
#'
#' @inheritParams plot.nsbm_fit
#' @param x A panel from [nsbm()], or waves from [as_waves()].
#' @param type `"flow"` or `"network"`.
#' @param by A node attribute, or a value for each person, to colour the
#'   networks by.
#' @return `x`, invisibly.
#' @examples
#' set.seed(1)
#' file <- system.file("extdata/year-group.csv", package = "nsbm")
#' fit <- nsbm(as_waves(file, to = 6:11))
#' plot(fit)
#' plot(fit, "network")
#' @export
plot.nsbm_panel <- function(x, type = c("flow", "network"), main = NULL,
                            names = NULL, col = NULL, cex = 1, layout = NULL,
                            by = NULL, ...) {
  fit <- open_panel(x)
  check_no_dots(...)
  by <- for_seen(by, fit)
  layout <- for_seen(layout, fit)
  if (missing(type) && !is.null(c(by, layout))) type <- "network"
  type <- check_choice(type, c("flow", "network"))
  if (!is.null(by) && type == "flow") abort_both("by", "type = \"flow\"")
  view <- if (is.null(by)) fit else waves_view(fit$network, by)
  style <- waves_style(view, main, names, col, cex)
  if (type == "flow") {
    with_canvas(style, plot_flows(fit, style))
  } else {
    view$movers <- cbind(NA, fit$moved) > 1 / 2
    plot_waves(fit$network, view, style, layout, fit$labels)
  }
  invisible(x)
}

#' @rdname plot.nsbm_panel
#' @export
plot.nsbm_waves <- function(x, main = NULL, names = NULL, col = NULL, cex = 1,
                            layout = NULL, by = NULL, ...) {
  waves <- open_waves(x)
  check_no_dots(...)
  view <- waves_view(waves, by)
  style <- waves_style(view, main, names, col, cex)
  plot_waves(waves, view, style, layout, 0L * view$labels + 1L)
  invisible(x)
}

# As grouped_view(), with labels that are people by waves.
waves_view <- function(x, by) {
  cells <- cell_network(x)
  people <- people_of(x)
  if (!is.null(by) && !is_string(by)) {
    by <- named_communities(by, "by")
    by <- partial_values(by, people, length(people), "by")
    by <- by$values[match(cells$nodes$name, people)]
  }
  view <- grouped_view(cells, by)
  view$labels <- by_wave(unname(view$labels), presence_of(x), places_of(x))
  replace(view, "no_evidence", list(logical(length(people))))
}

waves_style <- function(view, main, names, col, cex) {
  labels <- view$labels
  view$labels <- usual_labels(labels)
  style <- plot_style(view, main, names, col, cex)
  style$sizes <- tabulate(labels, view$K) / ncol(labels)
  replace(style, "over_waves", TRUE)
}

# Each person's commonest.
usual_labels <- function(labels) {
  apply(labels, 1L, function(own) which.max(tabulate(own)))
}

# `communities` are people by waves, and are drawn together.
plot_waves <- function(x, view, style, layout, communities) {
  people <- people_of(x)
  networks <- lapply(each_network(x, leading_ranks), main_network)
  automatic <- is.null(layout)
  layout <- if (automatic) {
    ties <- lapply(networks, function(one) among_names(one$adjacency, people))
    together <- unname(usual_labels(communities))
    network_layout(Reduce(merge_sparse, ties), together)
  } else {
    check_layout(layout, people)
  }
  times <- stats::setNames(seq_along(x), wave_titles(names(x)))
  in_panels(as.list(times), style, TRUE, function(time, style) {
    rows <- match(networks[[time]]$nodes$name, people)
    own <- list(
      network = networks[[time]], K = view$K, labels = view$labels[rows, time],
      no_evidence = view$no_evidence[rows], extent = layout,
      movers = view[["movers"]][rows, time] %in% TRUE
    )
    style$sizes <- tabulate(own$labels, view$K)
    style$over_waves <- NULL
    style["names"] <- list(style$names[rows])
    plot_network(
      own, style, layout[rows, , drop = FALSE], communities[rows, time],
      automatic
    )
  })
}
