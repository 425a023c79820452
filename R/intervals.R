#' Intervals, covariance and log-likelihood of a fit
#'
#' `confint()` gives intervals for `B`, the connection strengths, theta and
#' lambda, and `vcov()` the covariance of `B`. `logLik()` gives the
#' log-likelihood, for [stats::AIC()] and [stats::BIC()]. They need a likelihood
#' fit, as from [nsbm()]: the moment estimates are too biased for intervals, and
#' maximise no likelihood. `nobs()` counts the ties of any fit.
#'
#' @section Intervals:
#' Those of `B` and the strengths are normal on the log scale, and widen with
#' the doubt about the labels; those of `B` also where ties are returned. Those
#' of theta and lambda take the node's label as given. Lambda's is a posterior
#' interval under the distribution learnt from all nodes, so its coverage is an
#' average over nodes. Theta's allows for the doubt about lambda, and borrows
#' nothing from other nodes' totals. An interval is stretched, if need be, to
#' hold its estimate. For a fit of [nsbm()] they widen with the share of names
#' that go to friends of friends. That of `B` holds 1 if the two communities may
#' well be one: see "The number of communities" in [nsbm()].
#' `vignette("accuracy")` has the coverage.
#'
#' @section Covariance:
#' It is of the entries of `B` off the diagonal, which is fixed at 1, and of any
#' log ratios of homophily. The variances are those behind the 95% intervals,
#' and so allow for doubt about the labels. The correlations take the labels as
#' known: the entries of a row are relative to one block, and returned ties join
#' `B[k, l]` to `B[l, k]`. It takes up to 50 communities in a class.
#'
#' @section Log-likelihood:
#' It is that of the ties as independent Poisson counts, with lambda summed out.
#' Each tie of an undirected network counts in both directions, and weights that
#' are not whole numbers are taken in units of their noise. Labels that were
#' given are taken as known. Estimated ones are summed out, in the approximation
#' of belief propagation, so a fit pays for them: up to `log(K)` for each node.
#' It has no term for the dependence that [nsbm()] allows for. Classes,
#' relations and waves add theirs up. Relations share their labels, which are
#' paid for once, and in each wave they are paid for given the one before.
#'
#' The degrees of freedom count theta for each respondent, `B`, the spread of
#' lambda, any popularities and ratios of homophily, and the communities' shares
#' if the labels were estimated. The number of observations is that of the ties.
#' Returned ties make differences look surer than they are, so to choose `K`
#' prefer [select_k()], whose score rests on the `$evidence`, in which each tie
#' has its weight.
#'
#' @param object A result of [nsbm()] or `nsbm_fit(method = "likelihood")`.
#' @param parm Any of `"B"`, `"strength"`, `"theta"`, `"lambda"` and
#'   `"homophily"`, whose limits are log ratios. The default is all that the fit
#'   has, or for relations and waves `"B"`. Or some of all the rows,
#'   by names such as `"B[1,2]"` or by number.
#' @param level The confidence level, between 0 and 1.
#' @param ... Not used.
#' @return For `confint()`, a matrix of lower and upper limits, with rows such
#'   as `B[1,2]`, `strength[1,2]` and `theta[Ana]`. They are `NA` for
#'   non-respondents, and pairs of communities in two classes have no row. For
#'   `vcov()`, a matrix with such names, which is sparse for pooled classes.
#'   Relations and waves each have their own of both, in a list by name.
#'
#'   `logLik()` gives one object of class `logLik`, and `nobs()` one number.
#' @seealso [nomination_effects()] to compare the lambda of groups of nodes.
#' @examples
#' set.seed(1)
#' x <- nsbm_simulate(n = 300, K = 2, avg_degree = 15)
#' fit <- nsbm(x, K = 2)
#' confint(fit, "B")
#' head(confint(fit, "lambda", level = 0.8))
#' vcov(fit)
#' logLik(fit)
#' @importFrom stats confint
#' @export
confint.nsbm_fit <- function(object,
                             parm = c("B", "strength", "theta", "lambda"),
                             level = 0.95, ...) {
  fit <- open_fit(object)
  check_no_dots(...)
  level <- check_level(level)
  if (missing(parm)) {
    parm <- if (!inherits(fit, "nsbm_fit")) "B"
  } else {
    check_rows(parm)
  }
  ends <- 50 * (1 + c(-1, 1) * level)
  ends <- paste(format(ends, trim = TRUE, scientific = FALSE, digits = 3L), "%")
  by_network(fit$estimates, function(one) {
    table <- chosen_rows(one, parm, level)
    array(
      c(table$conf.low, table$conf.high), c(nrow(table), 2L),
      list(table$term, ends)
    )
  })
}

check_rows <- function(parm) {
  is_plain <- is.character(parm) || is.numeric(parm)
  if (!is_plain || length(parm) == 0L || anyNA(parm)) {
    abort_argument("parm", "names of parameters, or numbers of rows", parm)
  }
}

# The intervals that `parm` asks for, which is NULL for all.
chosen_rows <- function(fit, parm, level) {
  known <- c(interval_parameters, "homophily")
  kinds <- c(interval_parameters, if (!is.null(fit[["homophily"]])) "homophily")
  if (is.character(parm)) {
    kinds <- unique(sub("\\[.*\\]$", "", parm))
    kinds <- vapply(kinds, check_choice, "", known, "parm")
  }
  table <- data.table::rbindlist(lapply(unname(kinds), function(kind) {
    if (kind == "homophily") {
      table <- homophily_table(fit, level)
      table$term <- paste0("homophily[", table$term, "]")
    } else {
      table <- parameter_table(fit, kind, level)
    }
    cbind(table[c("term", "conf.low", "conf.high")], kind = kind)
  }))
  table <- as.data.frame(table)
  every <- seq_len(nrow(table))
  rows <- if (is.character(parm)) {
    named <- as.list(match(unique(parm), table$term))
    whole <- unique(parm) %in% kinds
    named[whole] <- split(every, table$kind)[unique(parm)[whole]]
    unlist(named)
  } else if (is.null(parm)) {
    every
  } else if (all(parm %in% every) || all(-parm %in% every)) {
    every[parm]
  }
  if (is.null(rows) || anyNA(rows)) {
    abort(
      "`parm` asks for rows that the fit does not have. It has ",
      count_of(nrow(table), "row"), " of these: ", quoted(table$term, 3L), ".",
      class = "argument"
    )
  }
  table[rows, ]
}

block_parameters <- c("B", "strength")
interval_parameters <- c(block_parameters, "theta", "lambda")

# A row for each pair of communities that share a class, or for each node, in
# the fit of one network. It has intervals at `level`, unless that is NULL.
parameter_table <- function(fit, parm, level = NULL) {
  estimate <- estimate_of(fit, parm)
  of_blocks <- parm %in% block_parameters
  from <- to <- NA_integer_
  index <- node <- if (of_blocks) NA_character_ else names(estimate)
  if (of_blocks) {
    pairs <- block_pairs(fit)
    estimate <- estimate[pairs]
    from <- pairs[, 1L]
    to <- pairs[, 2L]
    index <- paste(fit$communities[from], fit$communities[to], sep = ",")
  }
  table <- data.frame(
    term = paste0(parm, "[", index, "]"), parameter = parm,
    from = as_cluster(from, fit), to = as_cluster(to, fit), node = node,
    estimate = as.vector(estimate)
  )
  if (is.null(level)) {
    return(table)
  }
  ends <- matrix(NA_real_, nrow(table), 2L)
  first <- match(seq_len(fit$K), to)
  for (part in fit$parts) {
    rows <- part$at$nodes
    if (of_blocks) {
      rows <- first[[part$at$communities[[1L]]]] - 1L + seq_len(part$K^2)
    }
    ends[rows, ] <- unlist(engine_for(fit)$intervals(part, parm, level))
  }
  table$conf.low <- pmin(table$estimate, ends[, 1L])
  table$conf.high <- pmax(table$estimate, ends[, 2L])
  table
}

# The same, but the intervals are NA if there are none to be had.
optional_intervals <- function(fit, parm, level) {
  if (is.null(level) || engine_for(fit)$has_intervals && parm != "popularity") {
    return(parameter_table(fit, parm, level))
  }
  cbind(parameter_table(fit, parm), conf.low = NA_real_, conf.high = NA_real_)
}

# One of a fit's parameters by name, the strengths among them.
estimate_of <- function(fit, parm) {
  if (parm == "strength") block_strength(fit) else fit[[parm]]
}

#' Strength of the connections between communities
#'
#' The fitted mean weight of a tie from a member of one community to a member of
#' another: the paper's M. Unlike `B`, whose rows are each relative to their
#' own diagonal, strengths can be compared across the whole matrix. With
#' `homophily` they are net of it.
#'
#' @param fit A result of [nsbm()] or [nsbm_fit()].
#' @return A K x K matrix whose rows nominate its columns. A row is the average
#'   over the community's respondents, and `NA` if it has none. For pooled
#'   classes it is sparse. Relations and waves each have their own, in a list by
#'   name.
#' @examples
#' set.seed(1)
#' x <- nsbm_simulate(n = 600, theta = 0.2, lambda_spread = 0.5)
#' fit <- nsbm_fit(x, K = 3)
#' connection_strength(fit)
#' @export
connection_strength <- function(fit) {
  by_network(open_fit(fit, ties = FALSE)$estimates, block_strength)
}

# K x K: the mean rate of each community's respondents.
block_strength <- function(fit) {
  bound_parts(fit, fit$parts, "communities", function(part) {
    labels <- unname(part$labels)
    respondents <- tabulate(labels[part$network$nodes$responded], part$K)
    by_community(answered_rates(part), labels, part$K) /
      replace(respondents, respondents == 0L, NA)
  })
}
