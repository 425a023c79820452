#' Set communities against an attribute or another division
#'
#' Says what the communities are: how they cross with a known grouping, such as
#' the year at school, or with the communities of another fit.
#'
#' Nodes are matched by name. Those that only one side has, or whose value is
#' `NA`, are left out and counted. A vector without names must have a value for
#' each node, in order. Every distinct value is a group, so [cut()] a
#' measurement first.
#'
#' The adjusted Rand index (Hubert and Arabie 1985) is 1 for the same division
#' and 0, on average, for unrelated ones. It is well below 1 if one division
#' only refines the other, which the table shows.
#'
#' @param fit A result that holds `$labels`, as from [nsbm()],
#'   [find_circles()] or [right_sc()], or a vector of labels.
#' @param other The name of a node attribute of `fit`, a vector, another such
#'   result, or igraph's `communities`.
#' @param x A result of `compare_labels()`.
#' @param ... Not used.
#' @return An object of class `nsbm_comparison`, a list with:
#'   * `adjusted_rand`: the index.
#'   * `table`: the cross table, with a row for each community of `fit` that
#'     has a node in it. `print()` shows up to 200 rows and columns.
#'   * `nobs`, `omitted`: how many nodes were compared, and left out.
#'
#'   `tidy()` gives a row for each cell, with `community`, `group` and `n`.
#'   `glance()` gives one row with the three numbers.
#' @references Hubert, L. and Arabie, P. (1985). Comparing partitions. *Journal
#'   of Classification* 2, 193-218.
#' @seealso [plot.nsbm_fit()] draws the table, and [summary.nsbm_fit()] tries
#'   every attribute.
#' @examples
#' set.seed(1)
#' x <- nomination_simulate(n = 200, beta = 0.1, avg_degree = 7)
#' x$nodes$year <- c("first", "second", "third")[x$labels]
#' fit <- nsbm(x, K = 3)
#' compare_labels(fit, "year")
#' compare_labels(fit, update(fit, K = 2))$adjusted_rand
#' @export
compare_labels <- function(fit, other) {
  if (missing(fit) || missing(other)) {
    abort(
      "compare_labels() needs `fit`, and in `other` an attribute's name, a ",
      "vector or another fit.",
      class = "argument"
    )
  }
  label_comparison(fit, other, "other")
}

# `name` is the user's argument for `other`, and `title` heads its columns.
label_comparison <- function(fit, other, name, title = "group") {
  labels <- named_communities(fit, "fit")
  if (is_string(other) && length(labels) > 1L) {
    title <- other
    other <- fit_attribute(fit, other, name)
  }
  pairs <- paired_labels(labels, named_communities(other, name), name)
  rows <- encode_labels(pairs$one, "fit")
  columns <- encode_labels(pairs$other, name)
  shape <- c(length(rows$names), length(columns$names))
  check_dense(shape[[1L]], shape[[2L]], "The cross table")
  cells <- rows$codes + shape[[1L]] * (columns$codes - 1L)
  titles <- list(rows$names, columns$names)
  names(titles) <- make.unique(c("community", title))
  fields <- list(
    adjusted_rand = adjusted_rand(rows$codes, columns$codes),
    table = as.table(array(tabulate(cells, prod(shape)), shape, titles)),
    nobs = length(cells), omitted = pairs$omitted
  )
  new_result(fields, "nsbm_comparison")
}

# A vector of labels; those of a fit are a factor of its communities' names.
named_communities <- function(labels, name) {
  if (is_fit(labels)) {
    fit <- with_unseen(open_any_fit(labels, ties = FALSE, name))
    return(stats::setNames(as_cluster(fit$labels, fit), names(fit$labels)))
  }
  if (inherits(labels, "nsbm_circles")) {
    circles <- open_circles(labels, name)
    return(replace(circles$labels, circles$roles == "unseen", NA))
  }
  if (inherits(labels, "communities") && is.list(labels)) {
    labels <- unclass(labels)
    labels <- stats::setNames(labels$membership, labels[["names"]])
  }
  label_vector(labels, name)
}

fit_attribute <- function(fit, attribute, name) {
  if (is_panel(fit)) open_fit(fit, name = "x")
  if (!is_fit(fit) && !inherits(fit, c("nsbm_circles", "nominations"))) {
    abort(
      "`", name, "` is ", quoted(attribute), ", but only a fit or circles ",
      "keep the nodes' attributes. Give the values, as in x$nodes$year.",
      class = "labels"
    )
  }
  network <- if (inherits(fit, "nominations")) fit else network_given_to(fit)
  node_attribute(as_one_network(network)$nodes, attribute, name)
}

# The two values of the nodes that have both, and how many others there are.
paired_labels <- function(one, other, name) {
  aligned <- partial_values(other, names(one), length(one), name)
  nodes <- length(one) + aligned$others
  other <- aligned$values
  both <- !is_missing_label(one) & !is_missing_label(other)
  if (!any(both)) {
    abort("`", name, "` is missing for every node.", class = "labels")
  }
  list(
    one = unname(one)[both], other = unname(other)[both],
    omitted = nodes - sum(both)
  )
}

describe_index <- function(comparison) {
  # Adding zero drops the sign of -0.
  sprintf("Adjusted Rand index %.2f", round(comparison$adjusted_rand, 2) + 0)
}

#' @rdname compare_labels
#' @export
print.nsbm_comparison <- function(x, ...) {
  comparison <- open_result(x, "nsbm_comparison")
  writeLines(c(
    paste0(
      describe_index(comparison), " on ", count_of(comparison$nobs, "node"),
      if (comparison$omitted > 0L) {
        paste0(" (", big_number(comparison$omitted), " more lack a value)")
      }
    ),
    ""
  ))
  if (max(dim(comparison$table)) > limits$levels) {
    writeLines("The table is too large to show here: it is `$table`.")
  } else {
    print(comparison$table, zero.print = ".")
  }
  invisible(x)
}

#' @rdname compare_labels
#' @method tidy nsbm_comparison
#' @export
tidy.nsbm_comparison <- function(x, ...) {
  table <- open_result(x, "nsbm_comparison")$table
  ignore_dots(...)
  stats::setNames(as.data.frame(table), c("community", "group", "n"))
}

#' @rdname compare_labels
#' @method glance nsbm_comparison
#' @export
glance.nsbm_comparison <- function(x, ...) {
  comparison <- open_result(x, "nsbm_comparison")
  ignore_dots(...)
  as.data.frame(unclass(comparison)[c("adjusted_rand", "nobs", "omitted")])
}
