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
#' Two people in different classes of `within` are never compared: the index is
#' the mean of those in each class. A class in which all have the same value of
#' an attribute is left out of that mean.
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
#'     has a node in it. `print()` shows up to 200 rows and columns. For pooled
#'     classes, one with more of both is a sparse matrix.
#'   * `nobs`, `omitted`: how many nodes were compared, and left out.
#'   * `classes`: if there are any, how many the index is the mean of.
#'
#'   Waves each have their own, as [nsbm_results].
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
  compare <- function(sides) label_comparison(sides[[1L]], sides[[2L]], "other")
  sides <- paired_waves(fit, other, "fit", "other")
  answer_parts(sides, "wave", compare, new_results)
}

#' Share of nodes in the right community
#'
#' Communities have no natural numbers, so each community of `labels` is paired
#' with at most one of `truth`, in the way that gets the most nodes right.
#'
#' Pooled classes are matched one by one. A fit of waves has one numbering for
#' all of them, and `truth` may then be a table of people by waves.
#'
#' @param labels,truth Vectors of any type with a community for each node, or
#'   results that hold `$labels`, such as fits and simulated networks. They may
#'   have different numbers of communities. If both have node names, they are
#'   matched by name, and `truth` may cover further nodes. Nodes that are
#'   `NA` in `labels` are left out.
#' @return A number above 0, and 1 if the two partitions are the same.
#' @seealso [relative_error()]
#' @examples
#' cluster_accuracy(c(2, 2, 1, 1, 1), c("a", "a", "a", "b", "b"))
#' @export
cluster_accuracy <- function(labels, truth) {
  if (is_fit(labels) && NCOL(labels$labels) > 1L) {
    truth <- cell_labels(truth, labels$network)
  }
  sides <- division_waves(labels, "labels")
  labels <- do.call(c, lapply(unname(sides), `[[`, "labels"))
  class <- unlist(lapply(sides, `[[`, "class"))
  truth <- label_vector(truth, "truth")
  truth <- align_to_nodes(truth, names(labels), length(labels), "truth")
  placed <- which(!is_missing_label(labels))
  if (length(placed) == 0L) abort("`labels` has only NA.", class = "labels")
  codes <- list(
    encode_labels(unname(labels)[placed], "labels")$codes,
    encode_labels(truth[placed], "truth")$codes
  )
  right <- by_class(codes, class[placed], function(one, other) {
    agreement(one, other) * length(one)
  })
  sum(right) / length(placed)
}

# fun() of the two `codes` in each `class`, where they count from 1 again.
by_class <- function(codes, class, fun) {
  vapply(split(seq_along(class), class), function(at) {
    own <- lapply(codes, function(code) match(code[at], unique(code[at])))
    fun(own[[1L]], own[[2L]])
  }, 1)
}

# A list by wave of whatever divides the nodes. Each has their `labels`, and if
# it knows them their `class` and the table of the `nodes`.
division_waves <- function(division, name) {
  if (inherits(division, "nsbm_results")) {
    return(lapply(division, function(one) division_waves(one, name)[[1L]]))
  }
  x <- NULL
  if (is_fit(division)) {
    fit <- open_fit(division, FALSE, name)
    x <- fit$network
    labels <- wave_labels(fit)
  } else {
    labels <- list(named_communities(division, name))
    if (inherits(division, "nsbm_circles")) x <- division$network
    if (inherits(division, "nominations")) x <- division
  }
  if (is.null(x)) {
    class <- rep(1L, length(labels[[1L]]))
    if (inherits(division, c("nsbm_clusters", "nsbm_baseline"))) {
      class <- community_classes(division)[division$labels]
    }
    return(list(list(labels = labels[[1L]], class = class)))
  }
  class <- cell_classes(x)
  Map(function(labels, wave, cells) {
    list(labels = labels, class = class[cells], nodes = wave_nodes(wave))
  }, labels, waves_in(x), cells_by_wave(x))
}

# For each wave, the two sides that are compared. One that has no waves holds in
# all. `other` may be the name of an attribute.
paired_waves <- function(fit, other, name, other_name) {
  if (is_fit(other)) fit <- named_by_people(fit, people_of(other$network))
  sides <- division_waves(fit, name)
  if (is_string(other) && length(sides[[1L]]$labels) > 1L) {
    return(lapply(sides, function(side) {
      if (is.null(side$nodes)) {
        abort(
          "`", other_name, "` is ", quoted(other), ", but only a fit or ",
          "circles keep the nodes' attributes. Give the values, as in ",
          "x$nodes$year.",
          class = "labels"
        )
      }
      values <- node_attribute(side$nodes, other, other_name)
      list(side, list(labels = label_vector(values, other_name), title = other))
    }))
  }
  if (is_fit(fit)) other <- named_by_people(other, people_of(fit$network))
  others <- division_waves(other, other_name)
  named <- Filter(length, list(names(sides), names(others)))
  waves <- Reduce(intersect, named)
  if (length(named) > 0L && length(waves) == 0L) {
    abort(
      "`", name, "` and `", other_name, "` have no wave in common.",
      class = "labels"
    )
  }
  both <- lapply(list(sides, others), function(all) {
    if (is.null(names(all))) all else all[waves]
  })
  stats::setNames(Map(list, both[[1L]], both[[2L]]), waves)
}

# Of `one` side and the `other`, for which `name` is the user's argument.
label_comparison <- function(one, other, name) {
  pairs <- paired_labels(one$labels, other$labels, name)
  rows <- encode_labels(pairs$one, "fit")
  columns <- encode_labels(pairs$other, name)
  titles <- list(rows$names, columns$names)
  names(titles) <- make.unique(c("community", c(other$title, "group")[[1L]]))
  class <- one$class[pairs$kept]
  codes <- list(rows$codes, columns$codes)
  index <- by_class(codes, class, adjusted_rand)
  # An attribute that a whole class shares leaves nothing there to find.
  divides <- by_class(codes, class, function(one, other) max(other)) > 1
  if (is.null(other$nodes) && any(divides)) index <- index[divides]
  table <- Matrix::sparseMatrix(rows$codes, columns$codes, x = 1)
  dimnames(table) <- titles
  if (min(dim(table)) <= limits$levels || max(class) == 1L) {
    check_dense(nrow(table), ncol(table), "The cross table")
    table <- as.table(array(as.integer(as.matrix(table)), dim(table), titles))
  }
  fields <- list(
    adjusted_rand = mean(index), table = table, nobs = length(class),
    omitted = pairs$omitted
  )
  if (any(class != class[[1L]])) fields$classes <- length(index)
  new_result(fields, "nsbm_comparison")
}

# The two values of the nodes that have both, which are `kept`, and how many
# others there are.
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
    kept = both, omitted = nodes - sum(both)
  )
}

# A vector of labels; those of a fit are a factor of its communities' names.
named_communities <- function(labels, name) {
  if (is_fit(labels)) {
    return(label_vector(label_table(open_fit(labels, FALSE, name)), name))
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

describe_index <- function(comparison) {
  # Adding zero drops the sign of -0.
  paste0(
    sprintf("Adjusted Rand index %.2f", round(comparison$adjusted_rand, 2) + 0),
    if (!is.null(comparison[["classes"]])) {
      classes <- count_of(comparison$classes, "class", "classes")
      paste0(" (the mean of ", classes, ")")
    }
  )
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
  if (!is.table(table)) {
    titles <- lapply(dimnames(table), function(all) factor(all, all))
    table <- list(
      titles[[1L]][table@i + 1L], titles[[2L]][tie_targets(table)],
      as.integer(table@x)
    )
  }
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
