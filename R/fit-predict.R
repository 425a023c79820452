#' Estimates and fitted means of a fit
#'
#' `coef()` gives the parameters, `fitted()` the mean of every pair, and
#' `predict()` the means of the pairs that you choose, on a network of any size.
#'
#' The mean of a binary tie is its probability. The model's product can pass 1,
#' as for a busy sender and a popular target, and is then cut to 1; `$rates` and
#' `$popularity` keep its factors, but for the ratios of any `homophily`. Ties
#' from non-respondents have the mean `NA`, and those to the fit's `$unseen` 0.
#'
#' @section Dependent ties:
#' For a fit of [nsbm()], `predict()` also uses the other ties: whether `to`
#' names `from`, and the friends that the two share. It weighs these and the
#' fitted mean by a logistic regression on the data's own pairs. That is the way
#' to find ties that a survey missed. For a weighted network the chance is
#' multiplied by the mean weight of a tie. `fitted()` never uses the other ties.
#'
#' @param object A result of [nsbm()] or [nsbm_fit()].
#' @param from,to The nominating and the nominated node of each pair; a single
#'   node is used for all pairs. Without pairs, `predict()` is `fitted()`.
#' @param by Whether nodes are given by `"name"` or by `"position"`. By default
#'   text and factors are names and numbers are positions, with a warning if the
#'   numbers could as well be the names of other nodes.
#' @param newdata The pairs as a data frame or matrix, with columns `from` and
#'   `to` or just two columns. It may also be given in place of `from`.
#' @param ... Not used.
#' @param type Whether the mean of a chosen pair is `"conditional"` on all other
#'   ties, or `"marginal"` as in `fitted()`. The two differ only for a fit with
#'   dependence.
#' @return
#' * `coef()`: a list of `B`, `theta`, `lambda` and, for a degree-corrected fit,
#'   `popularity`. With `homophily`, the last element holds its log ratios.
#' * `fitted()`: a dense n x n matrix with the node names, whose rows nominate
#'   its columns. It is refused above 20,000 nodes.
#' * `predict()`: a numeric vector with a value for each pair.
#' @seealso [nomination_effects()] to compare the lambda of groups of nodes;
#'   [residuals.nsbm_fit()].
#' @examples
#' set.seed(1)
#' x <- nsbm_simulate(n = 600, theta = 0.2, lambda_spread = 0.5)
#' fit <- nsbm_fit(x, K = 3)
#' coef(fit)$B
#' fitted(fit)[1:3, 1:3]
#' predict(fit, from = "1", to = c("2", "3"))
#' @export
predict.nsbm_fit <- function(object, from = NULL, to = NULL, by = NULL,
                             newdata = NULL, ...,
                             type = c("conditional", "marginal")) {
  object <- open_fit(object, ties = FALSE)
  check_no_dots(...)
  type <- check_choice(type, c("conditional", "marginal"))
  if (!is.null(by)) by <- check_choice(by, c("name", "position"))
  pairs <- chosen_pairs(from, to, newdata)
  if (is.null(pairs)) {
    return(stats::fitted(object))
  }
  nodes <- node_names(network_given_to(object))
  from <- node_positions(pairs[[1L]], nodes, by, "from")
  to <- node_positions(pairs[[2L]], nodes, by, "to")
  if (length(from) != length(to) && !1L %in% lengths(list(from, to))) {
    abort(
      "`from` has ", count_of(length(from), "node"), " and `to` has ",
      big_number(length(to)), ". Give as many of each, or a single one.",
      class = "argument"
    )
  }
  pairs <- if (length(from) && length(to)) max(length(from), length(to)) else 0L
  seen <- match(nodes, names(object$labels))
  pair_means(object, rep_len(seen[from], pairs), rep_len(seen[to], pairs), type)
}

# The position of someone unseen is NA. No tie is expected to go to them.
pair_means <- function(fit, from, to, type) {
  means <- ifelse(fit$network$nodes$responded[from], 0, NA_real_)
  both <- which(!is.na(from + to))
  conditional <- type == "conditional" && length(both) > 0L
  of_pairs <- if (conditional) engine_of(fit)$conditional_means else block_means
  replace(as.double(means), both, of_pairs(fit, from[both], to[both]))
}

#' @rdname predict.nsbm_fit
#' @export
fitted.nsbm_fit <- function(object, ...) {
  object <- open_fit(object, ties = FALSE)
  check_no_dots(...)
  nodes <- node_names(network_given_to(object))
  check_dense(
    length(nodes), length(nodes), "fitted()",
    "Use predict() for chosen pairs, or `$rates` for whole communities."
  )
  seen <- match(names(object$labels), nodes)
  answered <- network_given_to(object)$nodes$responded
  means <- matrix(ifelse(answered, 0, NA), length(nodes), length(nodes))
  popularity <- popularity_of(object)
  ratios <- fit_ratios(object)
  largest <- mean_ceiling(object)
  for (j in seq_along(seen)) {
    factors <- popularity[j] * ratios(seq_along(seen), j)
    rates <- object$rates[, object$labels[[j]]]
    means[seen, seen[[j]]] <- pmin(rates * factors, largest)
  }
  dimnames(means) <- list(nodes, nodes)
  means
}

#' @rdname predict.nsbm_fit
#' @export
coef.nsbm_fit <- function(object, ...) {
  object <- with_unseen(open_fit(object, ties = FALSE))
  check_no_dots(...)
  parts <- c("B", "theta", "lambda", if (object$degree_corrected) "popularity")
  estimates <- unclass(object)[parts]
  terms <- object[["homophily"]]$terms
  if (!is.null(terms)) {
    estimates$homophily <- stats::setNames(terms$estimate, terms$term)
  }
  estimates
}

# list(from, to), or NULL if no pairs were given.
chosen_pairs <- function(from, to, newdata) {
  given <- !vapply(list(from, to, newdata), is.null, logical(1))
  if (identical(given, c(TRUE, TRUE, FALSE))) {
    return(list(from, to))
  }
  if (!any(given)) {
    return(NULL)
  }
  pairs <- if (sum(given) == 1L) pair_columns(if (given[1L]) from else newdata)
  if (is.null(pairs)) {
    abort(
      "Give the pairs either as `from` and `to`, or as one table with ",
      "columns `from` and `to`.",
      class = "argument"
    )
  }
  pairs
}

pair_columns <- function(table) {
  if (!is.data.frame(table) && !is.matrix(table)) {
    return(NULL)
  }
  table <- as.data.frame(table)
  if (all(c("from", "to") %in% names(table))) table <- table[c("from", "to")]
  if (ncol(table) == 2L) as.list(table)
}

node_positions <- function(given, nodes, by, name) {
  text <- is.character(given) || is.factor(given)
  if (!text && !is.numeric(given)) {
    abort_argument(name, "node names or positions", given)
  }
  if (identical(by, "name") || (text && is.null(by))) {
    return(positions_by_name(given, nodes, name))
  }
  if (text) abort_argument(name, "numbers when by = \"position\"", given)
  check_positions(given, length(nodes), name)
  if (is.null(by)) warn_if_names(given, nodes, name)
  as.integer(given)
}

positions_by_name <- function(given, nodes, name) {
  if (is.numeric(given)) given <- number_ids(given, paste0("`", name, "`"))
  position <- match(given, nodes)
  if (anyNA(position)) {
    abort(
      "`", name, "` holds names that no node has: ",
      quoted(unique(given[is.na(position)])), ".",
      class = "node"
    )
  }
  position
}

check_positions <- function(given, n, name) {
  outside <- is.na(given) | given < 1 | given > n | given != round(given)
  if (any(outside)) {
    abort(
      "`", name, "` holds ", list_of(unique(given[outside])), ", but ",
      "positions are whole numbers from 1 to ", big_number(n), ". If these ",
      "are node names, use by = \"name\".",
      class = "node"
    )
  }
}

warn_if_names <- function(given, nodes, name) {
  given <- unique(as.integer(given))
  as_names <- as.character(given)
  if (any(nodes[given] != as_names) && all(as_names %in% nodes)) {
    warn(
      "The numbers in `", name, "` were taken as positions, but are also the ",
      "names of other nodes. Say by = \"position\" or by = \"name\".",
      class = "node"
    )
  }
}
