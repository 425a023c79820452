#' Results for each wave or relation
#'
#' [nsbm_gof()] and [nomination_effects()] have a result for each relation and
#' wave of a fit, and [compare_labels()] and [find_circles()] one for each wave.
#' These come as a list by name, of class `nsbm_results`. A list by wave may
#' hold lists by relation.
#'
#' @param x Such a list.
#' @param ... Passed to the method of each result.
#' @return `tidy()`, `glance()` and `augment()` stack the results' tables, under
#'   a column `wave` or `relation`. `print()` and `plot()` show each in turn,
#'   and return `x` invisibly.
#' @examples
#' set.seed(1)
#' file <- system.file("extdata/year-group.csv", package = "nsbm")
#' fit <- nsbm(as_waves(file, to = 6:11))
#' glance(compare_labels(fit, "club"))
#' @name nsbm_results
#' @export
print.nsbm_results <- function(x, ...) {
  for (title in names(x)) {
    writeLines(paste0("== ", attr(x, "by"), " ", quoted(title)))
    print(x[[title]], ...)
    writeLines("")
  }
  invisible(x)
}

#' @rdname nsbm_results
#' @export
plot.nsbm_results <- function(x, ...) {
  for (title in names(x)) {
    arguments <- utils::modifyList(list(main = title), list(...))
    do.call(plot, c(list(x[[title]]), arguments), quote = TRUE)
  }
  invisible(x)
}

#' @rdname nsbm_results
#' @method tidy nsbm_results
#' @export
tidy.nsbm_results <- function(x, ...) {
  stack_tables(lapply(x, tidy, ...), attr(x, "by"))
}

#' @rdname nsbm_results
#' @method glance nsbm_results
#' @export
glance.nsbm_results <- function(x, ...) {
  stack_tables(lapply(x, glance, ...), attr(x, "by"))
}

#' @rdname nsbm_results
#' @method augment nsbm_results
#' @export
augment.nsbm_results <- function(x, ...) {
  stack_tables(lapply(x, augment, ...), attr(x, "by"))
}

new_results <- function(results, by) {
  structure(results, by = by, class = "nsbm_results")
}
