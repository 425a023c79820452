#' Relative error of a fitted mean
#'
#' The paper's measure of estimation error: the sum over all pairs of the
#' squared differences between the fitted and the true mean, divided by the sum
#' of the squared true means. No n x n matrix is formed, so it works on networks
#' of any size.
#'
#' Nodes are matched by name, and `truth` may cover further nodes. The rows of
#' non-respondents, for which a fit has no mean, are left out of both sums, as
#' is any row of a matrix that holds an `NA`.
#'
#' @param fit A result of [nsbm()], [nsbm_fit()] or [baseline_fit()], or a
#'   square matrix of means.
#' @param truth A simulated network, such as one from [nsbm_simulate()], or
#'   anything that `fit` may be.
#' @return A number: 0 for a perfect fit, 1 for a fitted mean of zero. Relations
#'   and waves each have their own, in a list by name.
#' @seealso [cluster_accuracy()]
#' @examples
#' set.seed(1)
#' x <- nsbm_simulate(n = 300, avg_degree = 30)
#' relative_error(matrix(30 / 300, 300, 300), x)
#' @export
relative_error <- function(fit, truth) {
  if (is_fit(fit) && !inherits(fit, "nsbm_fit")) {
    truths <- if (is_fit(truth)) truth[["fits"]] else if (is.list(truth)) truth
    return(Map(relative_error, fit$fits, matched_parts(truths, fit$fits)))
  }
  fit <- factors_of(fit, "fit")
  truth <- factors_of(truth, "truth")
  position <- seq_len(nrow(truth[[1L]]))
  names(position) <- rownames(truth[[1L]])
  position <- align_to_nodes(
    position, rownames(fit[[1L]]), nrow(fit[[1L]]), "truth"
  )
  known <- stats::complete.cases(fit[[1L]]) &
    stats::complete.cases(truth[[1L]])[position]
  if (!any(known)) {
    abort(
      "No node has a row of means without NA in both `fit` and `truth`. If ",
      "the diagonal is NA, set it to 0.",
      class = "argument"
    )
  }
  fit <- subset_factors(fit, known, TRUE)
  truth <- subset_factors(truth, position[known], position)
  # A common unit keeps the squares of extreme weights in range.
  unit <- max(abs(truth[[1L]]), .Machine$double.xmin)
  fit[[1L]] <- fit[[1L]] / unit
  truth[[1L]] <- truth[[1L]] / unit
  size <- mean_product(truth, truth)
  if (size == 0) {
    abort("`truth` has no mean above 0 to compare with.", class = "argument")
  }
  max(0, mean_product(fit, fit) - 2 * mean_product(fit, truth) + size) / size
}

# A model's mean: list(left, right) with mean = left %*% t(right), or
# list(dense). Row names of `left` or `dense` are the node names.
mean_factors <- function(object) {
  UseMethod("mean_factors")
}

#' @export
mean_factors.default <- function(object) {
  if (methods::is(object, "Matrix")) {
    check_dense(nrow(object), ncol(object), "A matrix of means")
    object <- as.matrix(object)
  }
  square <- is.matrix(object) && nrow(object) == ncol(object)
  if (square && is.numeric(object) && !any(is.infinite(object))) {
    list(dense = columns_as_rows(object))
  }
}

# Puts the columns in the order of the rows, if they name the same nodes.
columns_as_rows <- function(means) {
  position <- match(rownames(means), colnames(means))
  if (anyNA(position) || anyDuplicated(position) || !is.unsorted(position)) {
    return(means)
  }
  means[, position, drop = FALSE]
}

#' @export
mean_factors.nominations <- function(object) {
  object <- open_result(object, "nominations")
  if (!is.null(object[["rates"]])) rate_factors(object, cell_classes(object))
}

#' @export
mean_factors.nsbm_fit <- function(object) {
  fit <- open_network_fit(object, ties = FALSE)
  rate_factors(fit$everyone, fit$class)
}

# With a column for each community in each `class`.
rate_factors <- function(object, class) {
  if (!is.null(object[["homophily"]])) {
    abort(
      "With homophily the rates do not hold the whole mean. Compare the ",
      "matrix from fitted() instead.",
      class = "argument"
    )
  }
  labels <- object$labels
  seen <- which(!is.na(labels))
  column <- group_codes(list(labels[seen], class[seen]))
  first <- seen[match(seq_len(max(column)), column)]
  check_dense(length(labels), length(first), "The mean of these classes")
  popularity <- popularity_of(object)
  # The unit of the mean goes to `left`, where relative_error() looks for it.
  top <- max(popularity, .Machine$double.xmin, na.rm = TRUE)
  right <- matrix(0, length(labels), length(first))
  right[cbind(seen, column)] <- popularity[seen] / top
  rates <- as.matrix(object$rates[, labels[first], drop = FALSE])
  list(left = rates * top * outer(class, class[first], "=="), right = right)
}

factors_of <- function(object, name) {
  factors <- mean_factors(object)
  if (is.null(factors)) {
    wanted <- "a fit, a simulated network or a square matrix of finite means"
    abort_argument(name, wanted, object)
  }
  factors[intersect(c("dense", "left", "right"), names(factors))]
}

subset_factors <- function(factors, rows, cols) {
  if (!is.null(factors$dense)) {
    return(list(dense = unname(factors$dense)[rows, cols, drop = FALSE]))
  }
  list(
    left = unname(factors$left)[rows, , drop = FALSE],
    right = unname(factors$right)[cols, , drop = FALSE]
  )
}

# The sum over all pairs of the product of two means.
mean_product <- function(a, b) {
  if (is.null(a$dense) && is.null(b$dense)) {
    sum(crossprod(a$left, b$left) * crossprod(a$right, b$right))
  } else if (is.null(a$dense)) {
    sum(a$left * (b$dense %*% a$right))
  } else if (is.null(b$dense)) {
    mean_product(b, a)
  } else {
    sum(a$dense * b$dense)
  }
}
