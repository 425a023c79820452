#' Intervals and log-likelihood of a likelihood fit
#'
#' `confint()` gives intervals for `B`, the connection strengths, theta and
#' lambda. `logLik()` gives the log-likelihood, for [stats::AIC()] and
#' [stats::BIC()]. Both need a likelihood fit, as from [nsbm()]: the moment
#' estimates are too biased for intervals, and maximise no likelihood.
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
#' @section Log-likelihood:
#' It is that of the ties as independent Poisson counts, with lambda summed out.
#' Each tie of an undirected network counts in both directions, and weights that
#' are not whole numbers are taken in units of their noise. Labels that were
#' given are taken as known. Estimated ones are summed out, in the approximation
#' of belief propagation, so a fit pays for them: up to `log(K)` for each node.
#' It has no term for the dependence that [nsbm()] allows for.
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
#'   has.
#' @param level The confidence level, between 0 and 1.
#' @param ... Not used.
#' @return For `confint()`, a matrix of lower and upper limits, with rows such
#'   as `B[1,2]`, `strength[1,2]` and `theta[Ana]`. They are `NA` for
#'   non-respondents. For `logLik()`, an object of class `logLik`.
#' @seealso [nomination_effects()] to compare the lambda of groups of nodes.
#' @examples
#' set.seed(1)
#' x <- nsbm_simulate(n = 300, K = 2, avg_degree = 15)
#' fit <- nsbm(x, K = 2)
#' confint(fit, "B")
#' head(confint(fit, "lambda", level = 0.8))
#' logLik(fit)
#' @importFrom stats confint
#' @export
confint.nsbm_fit <- function(object,
                             parm = c("B", "strength", "theta", "lambda"),
                             level = 0.95, ...) {
  object <- open_fit(object)
  check_no_dots(...)
  if (length(parm) == 0L) check_choice(parm, interval_parameters)
  if (missing(parm) && !is.null(object[["homophily"]])) {
    parm <- c(parm, "homophily")
  }
  limits <- do.call(rbind, lapply(unique(parm), interval_rows, object, level))
  ends <- 50 * (1 + c(-1, 1) * level)
  colnames(limits) <- paste(
    format(ends, trim = TRUE, scientific = FALSE, digits = 3L), "%"
  )
  limits
}

interval_rows <- function(parm, fit, level) {
  parm <- check_choice(parm, c(interval_parameters, "homophily"))
  if (parm == "homophily") {
    table <- homophily_table(fit, check_level(level))
    terms <- table$term
    rows <- cbind(table$conf.low, table$conf.high)
  } else {
    found <- fit_intervals(fit, parm, level)
    terms <- names(found$estimate)
    if (is.matrix(found$estimate)) {
      terms <- outer(fit$communities, fit$communities, paste, sep = ",")
    }
    rows <- cbind(c(found$lower), c(found$upper))
  }
  rownames(rows) <- paste0(parm, "[", terms, "]")
  rows
}

#' @rdname confint.nsbm_fit
#' @importFrom stats logLik
#' @export
logLik.nsbm_fit <- function(object, ...) {
  object <- open_fit(object)
  check_no_dots(...)
  engine_of(object)$log_likelihood(object)
}

interval_parameters <- c("B", "strength", "theta", "lambda")

# list(estimate, lower, upper) for one parameter, each shaped as the estimate.
fit_intervals <- function(fit, parm, level = 0.95) {
  parm <- check_choice(parm, interval_parameters)
  level <- check_level(level)
  ends <- engine_of(fit)$intervals(fit, parm, level)
  estimate <- estimate_of(fit, parm)
  known <- function(end) replace(end, is.na(estimate), NA)
  list(
    estimate = estimate, lower = known(pmin(estimate, ends[[1L]])),
    upper = known(pmax(estimate, ends[[2L]]))
  )
}

# As fit_intervals(), but NULL if `level` is NULL or the fit has no intervals.
optional_intervals <- function(fit, parm, level) {
  if (!is.null(level) && engine_of(fit)$has_intervals) {
    fit_intervals(fit, parm, level)
  }
}
