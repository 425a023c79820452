#' Show a choice of the number of communities
#'
#' `print()` lists each candidate that has a loss, or the number in each pooled
#' class. `plot()` draws the losses and fills the chosen point. Where several
#' repeats voted, both show the votes.
#'
#' @param x The result of [select_k()].
#' @param ... For `plot()`, arguments of [graphics::plot.default()], such as
#'   `main` or `ylim`.
#' @return `x`, invisibly.
#' @examples
#' set.seed(1)
#' x <- nsbm_simulate(n = 300, K = 3, beta = 0.2, avg_degree = 30)
#' plot(select_k(x, max_k = 5, repeats = 3))
#' @export
plot.nsbm_selection <- function(x, ...) {
  x <- open_result(x, "nsbm_selection")
  candidates <- seq_along(x$loss)
  frame <- list(
    x = candidates, y = x$loss, type = "b", xaxt = "n",
    xlab = "Number of communities", ylab = k_criteria()[[x$method]]$loss
  )
  do.call(graphics::plot, utils::modifyList(frame, list(...)), quote = TRUE)
  ticks <- if (length(candidates) <= 30L) candidates else pretty(candidates)
  graphics::axis(1L, at = ticks)
  colour <- community_colours(1L)
  graphics::abline(v = x$K, lty = 3L, col = colour)
  graphics::points(x$K, x$loss[[x$K]], pch = 19L, cex = 1.5, col = colour)
  if (sum(x$votes) > 1L) {
    voted <- candidates[x$votes > 0L]
    votes <- vapply(x$votes[voted], count_of, "", "vote")
    graphics::mtext(votes, side = 3L, line = 0.2, at = voted, cex = 0.7)
  }
  invisible(x)
}

#' @rdname plot.nsbm_selection
#' @export
print.nsbm_selection <- function(x, ...) {
  x <- open_result(x, "nsbm_selection")
  cat(
    "K = ", x$K, ", chosen by ", k_criteria()[[x$method]]$title,
    if (x$degree_corrected) ", with degree correction",
    if (isTRUE(x$dependence)) ", allowing for dependent ties", "\n\n",
    sep = ""
  )
  if (!is.null(x[["classes"]])) {
    cat("That is the total of these numbers, each chosen by itself:\n")
    print(x$classes)
    return(invisible(x))
  }
  table <- data.frame(K = seq_along(x$loss), loss = x$loss, votes = x$votes)
  if (sum(x$votes) == 1L) table$votes <- NULL
  print(table[!is.na(x$loss), ], row.names = FALSE, digits = 5L)
  print_notes(plausible_note(x$plausible))
  invisible(x)
}
