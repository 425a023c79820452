#' Estimates and fitted means of a fit
#'
#' `coef()` gives the parameters, `fitted()` the mean of every pair, and
#' `predict()` the means of the pairs that you choose, on a network of any size.
#'
#' The mean of a binary tie is its probability. The model's product can pass 1,
#' as for a busy sender and a popular target, and is then cut to 1; `$rates` and
#' `$popularity` keep its factors, but for the ratios of any `homophily`. Ties
#' from non-respondents have the mean `NA`, and those to the fit's `$unseen` 0.
#' A pair in two classes is impossible, and has the mean 0.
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
#' * `predict()`: a numeric vector with a value for each pair. It is `NA` in a
#'   wave from which either was absent.
#'
#' Relations and waves each have their own, in a list by name.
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
  fit <- open_fit(object, ties = FALSE)
  check_no_dots(...)
  type <- check_choice(type, c("conditional", "marginal"))
  if (!is.null(by)) by <- check_choice(by, c("name", "position"))
  pairs <- chosen_pairs(from, to, newdata)
  if (is.null(pairs)) {
    return(by_network(fit$estimates, fitted_means))
  }
  people <- people_of(fit$network)
  from <- people[node_positions(pairs[[1L]], people, by, "from")]
  to <- people[node_positions(pairs[[2L]], people, by, "to")]
  if (length(from) != length(to) && !1L %in% lengths(list(from, to))) {
    abort(
      "`from` has ", count_of(length(from), "node"), " and `to` has ",
      big_number(length(to)), ". Give as many of each, or a single one.",
      class = "argument"
    )
  }
  pairs <- if (length(from) && length(to)) max(length(from), length(to)) else 0L
  by_network(fit$estimates, function(one) {
    pair_means(one, rep_len(from, pairs), rep_len(to, pairs), type)
  })
}

# For the pairs with these names, in the fit of one network.
pair_means <- function(fit, from, to, type) {
  ends <- lapply(list(from, to), match, names(fit$everyone$labels))
  means <- untied_means(fit, ends[[1L]], ends[[2L]])
  parts <- class_parts(fit)
  nodes <- lapply(parts, function(part) part$at$nodes)
  ends <- lapply(list(from, to), match, names(fit$labels)[unlist(nodes)])
  owner <- lapply(ends, function(at) rep(seq_along(parts), lengths(nodes))[at])
  ends <- lapply(ends, function(at) sequence(lengths(nodes))[at])
  inside <- which(owner[[1L]] == owner[[2L]])
  of_pairs <- block_means
  if (type == "conditional") of_pairs <- engine_for(fit)$conditional_means
  for (pairs in split(inside, owner[[1L]][inside])) {
    part <- parts[[owner[[1L]][[pairs[[1L]]]]]]
    means[pairs] <- of_pairs(part, ends[[1L]][pairs], ends[[2L]][pairs])
  }
  means
}

# The means of pairs of the user's nodes where the fit expects no tie: to the
# unseen, in a class without ties, or across classes. Nothing is known of a
# possible tie from a non-respondent.
untied_means <- function(fit, from, to) {
  class <- fit$class
  responded <- fit$everyone$network$nodes$responded
  known <- (responded[from] | class[from] != class[to]) & !is.na(to)
  as.double(ifelse(known, 0, NA))
}

#' @rdname predict.nsbm_fit
#' @export
fitted.nsbm_fit <- function(object, ...) {
  fit <- open_fit(object, ties = FALSE)
  check_no_dots(...)
  by_network(fit$estimates, fitted_means)
}

fitted_means <- function(fit) {
  nodes <- names(fit$everyone$labels)
  n <- length(nodes)
  check_dense(
    n, n, "fitted()",
    "Use predict() for chosen pairs, or `$rates` for whole communities."
  )
  means <- matrix(0, n, n, dimnames = list(nodes, nodes))
  for (i in which(!fit$everyone$network$nodes$responded)) {
    means[i, ] <- untied_means(fit, i, seq_len(n))
  }
  seen <- match(names(fit$labels), nodes)
  for (part in class_parts(fit)) {
    at <- seen[part$at$nodes]
    homophily <- homophily_of(part)
    for (j in seq_along(at)) {
      to <- rep(j, length(at))
      means[at, at[[j]]] <- block_means(part, seq_along(at), to, homophily)
    }
  }
  means
}

#' @rdname predict.nsbm_fit
#' @export
coef.nsbm_fit <- function(object, ...) {
  fit <- open_fit(object, ties = FALSE)
  check_no_dots(...)
  by_network(fit$estimates, function(one) {
    estimates <- unclass(one$everyone)[c("B", node_parameters(one))]
    terms <- one[["homophily"]]$terms
    if (!is.null(terms)) {
      estimates$homophily <- stats::setNames(terms$estimate, terms$term)
    }
    estimates
  })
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

#' Residuals of a fit
#'
#' `residuals()` sets the weight that each node sent to each community against
#' the sum of the [fitted()][fitted.nsbm_fit] means of those pairs. Unobserved
#' pairs are left out, and so is a node's pair with itself unless some node
#' names itself. A large residual marks someone who names another community more
#' than their own lambda explains.
#'
#' @param object A result of [nsbm()] or [nsbm_fit()].
#' @param type `"response"` for observed less expected. `"pearson"` divides that
#'   by the root of the expected, as for Poisson counts.
#' @param ... Not used.
#' @return An n x K matrix with the names of the nodes and the communities, and
#'   `NA` for non-respondents. For pooled classes it is sparse. Relations and
#'   waves each have their own, in a list by name.
#' @seealso [nsbm_gof()] checks the fit as a whole.
#' @examples
#' set.seed(1)
#' fit <- nsbm(nomination_simulate(n = 200, beta = 0.1, avg_degree = 7), K = 3)
#' head(residuals(fit))
#' @importFrom stats residuals
#' @export
residuals.nsbm_fit <- function(object, type = c("response", "pearson"), ...) {
  fit <- open_fit(object)
  check_no_dots(...)
  type <- check_choice(type, c("response", "pearson"))
  of_class <- function(part) {
    expected <- expected_counts(part)
    excess <- block_sums(part$network$adjacency, part$labels, part$K) - expected
    if (type == "pearson") {
      excess <- ifelse(excess == 0, 0, excess / sqrt(expected))
    }
    excess[!part$network$nodes$responded, ] <- NA
    excess
  }
  by_network(fit$estimates, function(one) {
    nodes <- names(one$everyone$labels)
    residuals <- bound_parts(one, class_parts(one), "nodes", of_class)
    take_rows(residuals, match(nodes, names(one$labels)), nodes)
  })
}
