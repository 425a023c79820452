#' Plot a network before any fit
#'
#' Draws a network as [plot.nsbm_fit()] does, but places the nodes by their ties
#' alone. Groups that lie apart here are therefore apart in the data.
#'
#' @inheritSection plot.nsbm_fit Large networks
#' @inheritParams plot.nsbm_fit
#' @param x A `nominations`, from [read_nominations()] or [as_nominations()].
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
  network <- validate_nominations(x)
  check_no_dots(...)
  type <- check_choice(type, c("network", "adjacency"))
  view <- grouped_view(network, by)
  style <- plot_style(view, main, names, col, cex)
  if (!is.null(layout)) layout <- check_layout(layout, network$nodes$name)
  with_canvas(style, switch(type,
    network = plot_network(view, style, layout, rep(1L, length(view$labels))),
    adjacency = plot_adjacency(view, style)
  ))
  invisible(x)
}
