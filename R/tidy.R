#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment

#' A fit as data frames
#'
#' `tidy()` gives a row for each estimate, `augment()` a row for each node and
#' `glance()` one row for the fit. They follow the conventions of broom, which
#' they do not need, and return plain data frames.
#'
#' @param x A result of [nsbm()] or [nsbm_fit()].
#' @param parm One or more of `"B"`, `"strength"` (see [connection_strength()]),
#'   `"theta"`, `"lambda"` and, if the fit has them, `"popularity"`,
#'   `"homophily"` and `"rank"`.
#' @param conf.int Whether to add the intervals of
#'   [confint()][confint.nsbm_fit]. They are `NA` for popularity, and, with a
#'   message, for a moments fit.
#' @param conf.level Their level.
#' @param data A data frame about the nodes, or a `nominations`, to add the
#'   columns to. All its rows are kept, in order; a row that is no node gets
#'   `NA`. The default is the nodes and attributes that `x` holds.
#' @param by The column of `data` that holds the nodes' names. The default is
#'   `name`. Without such a column, rows are matched by their row names if those
#'   are the nodes', and must otherwise be in the order of the nodes; a column
#'   of ids that shows another order is an error.
#' @param ... Ignored, as by broom's own methods, since its callers pass the
#'   same arguments for every model. Those that would change a number
#'   (`exponentiate`, `level` and `newdata`) are refused.
#' @return
#' `tidy()` has the columns:
#' * `term`, such as `B[1,2]` or `theta[Ana]`, and its `parameter`;
#' * `from` and `to`, the nominating and nominated community as factors, if
#'   `parm` has `"B"` or `"strength"`;
#' * `node`, if `parm` has theta, lambda or popularity;
#' * `estimate`, and with intervals `conf.low` and `conf.high`.
#'
#' `"homophily"` has a row for each `term` of the formula, in order. Its
#' `estimate` is a log ratio, which also has a `std.error`. `"rank"` has the
#' fit's `$ranks`, which [nsbm()] describes.
#'
#' For pooled classes the columns of `within` come first, and blocks across
#' classes are left out.
#'
#' `augment()` adds to `data`, or replaces in it:
#' * `.cluster`: the community, a factor;
#' * `.probability`: for a likelihood fit, the probability of that community;
#' * `.theta`, `.lambda` and, for a degree-corrected fit, `.popularity`;
#' * `.sent`, `.received`: the total weight, with `.sent` `NA` for a
#'   non-respondent;
#' * `.no_evidence`: whether the data say nothing on the node's community.
#'
#' `glance()` has `method`, `degree_corrected`, `family`, `K`, and the numbers
#' of `nodes`, `respondents` and `ties`. Then come `logLik`, `df`, `AIC`, `BIC`,
#' `nobs` and `converged`, which are `NA` for a moments fit. The last are
#' `returned` and `closure`, the `$mechanisms` of [nsbm()], and else `NA`.
#' @seealso [nomination_effects()] to relate lambda to attributes, which a
#'   regression on `.lambda` or `.theta` gets wrong. [tidy.nsbm_clusters()] for
#'   the package's other results.
#' @examples
#' set.seed(1)
#' x <- nsbm_simulate(n = 200, K = 2, avg_degree = 12)
#' fit <- nsbm(x, K = 2)
#' tidy(fit)
#' head(tidy(fit, "lambda", conf.level = 0.8))
#' head(augment(fit))
#' glance(fit)
#'
#' pupils <- data.frame(id = c(12, 7, 150), age = c(14, 15, 14))
#' augment(fit, pupils, by = "id")
#' @method tidy nsbm_fit
#' @export
# nolint start: object_name_linter. The names of these arguments are broom's.
tidy.nsbm_fit <- function(x, parm = "B", conf.int = x$method == "likelihood",
                          conf.level = 0.95, ...) {
  # nolint end
  fit <- open_fit(x)
  ignore_dots(...)
  known <- c(block_parameters, node_parameters(fit), "homophily", "rank")
  if (!is.character(parm) || length(parm) == 0L) check_choice(parm, known)
  parm <- vapply(unique(parm), check_choice, "", known, "parm")
  level <- check_level(conf.level)
  if (!check_flag(conf.int)) {
    level <- NULL
  } else if (!engine_of(fit)$has_intervals) {
    inform(
      "This fit has no intervals, so `conf.low` and `conf.high` are NA. ",
      "nsbm() and nsbm_fit(method = \"likelihood\") give them.",
      class = "method"
    )
  }
  tables <- lapply(unname(parm), function(one) {
    switch(one,
      homophily = tidy_homophily(fit, level),
      rank = tidy_ranks(fit, level),
      tidy_parameter(one, fit, level)
    )
  })
  terms <- data.table::setDF(data.table::rbindlist(tables, fill = TRUE))
  if (!any(parm %in% block_parameters)) terms[c("from", "to")] <- NULL
  if (!any(parm %in% node_parameters(fit))) terms$node <- NULL
  terms
}

tidy_homophily <- function(fit, level) {
  table <- homophily_table(fit, level)
  cbind(table["term"], parameter = "homophily", table[-1L])
}

block_parameters <- c("B", "strength")

node_parameters <- function(fit) {
  c("theta", "lambda", if (fit$degree_corrected) "popularity")
}

# `level` is NULL for no intervals.
tidy_parameter <- function(parm, fit, level) {
  estimate <- estimate_of(fit, parm)
  from <- to <- NA_integer_
  node <- NA_character_
  if (is.matrix(estimate)) {
    from <- c(row(estimate))
    to <- c(col(estimate))
    index <- paste(fit$communities[from], fit$communities[to], sep = ",")
  } else {
    index <- node <- names(estimate)
  }
  terms <- data.frame(
    term = paste0(parm, "[", index, "]"), parameter = parm,
    from = as_cluster(from, fit), to = as_cluster(to, fit), node = node,
    estimate = as.vector(estimate)
  )
  if (!is.null(level)) {
    ends <- if (parm != "popularity") optional_intervals(fit, parm, level)
    if (is.null(ends)) ends <- list(lower = NA_real_, upper = NA_real_)
    terms[c("conf.low", "conf.high")] <- lapply(
      ends[c("lower", "upper")], as.vector
    )
  }
  terms
}

#' @rdname tidy.nsbm_fit
#' @method augment nsbm_fit
#' @export
augment.nsbm_fit <- function(x, data = NULL, by = NULL, ...) {
  fit <- with_unseen(open_fit(x))
  ignore_dots(...)
  label <- c(
    list(.cluster = as_cluster(fit$labels, fit)),
    engine_of(fit)$node_columns(fit)
  )
  columns <- c(
    list(
      .theta = fit$theta, .lambda = fit$lambda,
      .popularity = fit[["popularity"]]
    ),
    weight_columns(fit$network), list(.no_evidence = fit$no_evidence)
  )
  add_node_columns(c(label, columns), fit$network$nodes, data, by)
}

#' @rdname tidy.nsbm_fit
#' @method glance nsbm_fit
#' @export
glance.nsbm_fit <- function(x, ...) {
  fit <- open_fit(x)
  ignore_dots(...)
  data.frame(
    method = fit$method, degree_corrected = fit$degree_corrected,
    family = fit$family, K = fit$K, network_counts(fit$network),
    engine_of(fit)$fit_columns(fit), mechanism_columns(fit[["mechanisms"]])
  )
}

mechanism_columns <- function(shares) {
  if (is.null(shares)) shares <- c(returned = NA_real_, closure = NA_real_)
  as.list(shares)
}

weight_columns <- function(x) {
  A <- unname_sparse(x$adjacency)
  list(
    .sent = replace(Matrix::rowSums(A), !x$nodes$responded, NA),
    .received = weight_received(A)
  )
}
