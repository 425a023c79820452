#' Strength of the connections between communities
#'
#' The fitted mean weight of a tie from a member of one community to a member of
#' another: the paper's M. Unlike `B`, whose rows are each relative to their
#' own diagonal, strengths can be compared across the whole matrix. With
#' `homophily` they are net of it.
#'
#' @param fit A result of [nsbm()] or [nsbm_fit()].
#' @return A K x K matrix whose rows nominate its columns. A row is the average
#'   over the community's respondents, and `NA` if it has none. For a joint fit,
#'   a list of one for each relation.
#' @examples
#' set.seed(1)
#' x <- nsbm_simulate(n = 600, theta = 0.2, lambda_spread = 0.5)
#' fit <- nsbm_fit(x, K = 3)
#' connection_strength(fit)
#' @export
connection_strength <- function(fit) {
  if (!missing(fit) && is_panel(fit)) {
    return(lapply(open_panel(fit)$fits, connection_strength))
  }
  fit <- open_any_fit(fit, ties = FALSE)
  if (is_relations(fit$network)) {
    return(lapply(fit$fits, block_strength))
  }
  block_strength(fit)
}
