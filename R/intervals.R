#' Intervals and log-likelihood of a likelihood fit
#'
#' `confint()` gives intervals for `B`, the connection strengths, theta and
#' lambda. `logLik()` gives the log-likelihood, for [stats::AIC()] and
#' [stats::BIC()]. Both need a fit made with `method = "likelihood"`: the moment
#' estimates are too biased for intervals, and maximise no likelihood.
#'
#' @section Intervals:
#' Those of `B` and the strengths are normal on the log scale, and widen with
#' the doubt about the labels. Those of theta and lambda take the node's label
#' as given. Lambda's is a posterior interval under the distribution learnt from
#' all nodes, so its coverage is an average over nodes. Theta's allows for the
#' doubt about lambda, and borrows nothing from other nodes' totals. An interval
#' is stretched, if need be, to hold its estimate. `vignette("methods")`
#' measures the coverage.
#'
#' @section Log-likelihood:
#' Labels and lambda are summed out, in the approximation of belief propagation;
#' labels that were given count as data. Ties are taken as Poisson counts. The
#' degrees of freedom count theta for each respondent, `B`, the communities'
#' shares, the spread of lambda and any popularities. The number of observations
#' is that of the ties. To choose `K`, prefer [select_k()].
#'
#' @param object A fit from `nsbm_fit(method = "likelihood")`.
#' @param parm Any of `"B"`, `"strength"`, `"theta"` and `"lambda"`. The default
#'   is all four.
#' @param level The confidence level, between 0 and 1.
#' @param ... Not used.
#' @return For `confint()`, a matrix of lower and upper limits, with rows such
#'   as `B[1,2]`, `strength[1,2]` and `theta[Ana]`. They are `NA` for
#'   non-respondents. For `logLik()`, an object of class `logLik`.
#' @examples
#' set.seed(1)
#' x <- nsbm_simulate(n = 300, K = 2, avg_degree = 15)
#' fit <- nsbm_fit(x, K = 2, method = "likelihood")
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
  limits <- do.call(rbind, lapply(unique(parm), function(one) {
    found <- fit_intervals(object, one, level)
    terms <- names(found$estimate)
    if (is.matrix(found$estimate)) {
      terms <- outer(object$communities, object$communities, paste, sep = ",")
    }
    rows <- cbind(c(found$lower), c(found$upper))
    rownames(rows) <- paste0(one, "[", terms, "]")
    rows
  }))
  percent <- 50 * (1 + c(-1, 1) * level)
  colnames(limits) <- paste(
    format(percent, trim = TRUE, scientific = FALSE, digits = 3L), "%"
  )
  limits
}

#' @rdname confint.nsbm_fit
#' @importFrom stats logLik
#' @export
logLik.nsbm_fit <- function(object, ...) {
  object <- open_fit(object)
  check_no_dots(...)
  need_likelihood(object, "logLik()", "maximise no likelihood")
  K <- object$K
  x <- object$network
  df <- sum(x$nodes$responded) + K^2 - 1 + (K > 1L) +
    object$degree_corrected * (nrow(x$nodes) - K)
  structure(
    object$log_likelihood,
    df = df, nobs = length(x$adjacency@x), class = "logLik"
  )
}

interval_parameters <- c("B", "strength", "theta", "lambda")

need_likelihood <- function(fit, what, reason) {
  if (fit$method != "likelihood") {
    abort(
      what, " needs a likelihood fit: the estimates of method = ",
      quoted(fit$method), " ", reason, ". Refit with ",
      "nsbm_fit(method = \"likelihood\").",
      class = "method"
    )
  }
}

# Users can edit a fit, and the core trusts what it is given.
check_posterior <- function(fit) {
  senders <- fit$posterior$senders
  model <- fit$posterior$model
  labels <- unname(fit$labels)[fit$network$nodes$responded]
  holds <- function(values, rows) {
    has_shape(values, rows, fit$K) && is.double(values) && !anyNA(values)
  }
  valid <- c(
    identical(senders$labels, labels), holds(senders$counts, length(labels)),
    holds(senders$exposure, length(labels)), holds(model$log_b, fit$K),
    holds(fit$membership, length(fit$labels)), length(model$log_prior) > 0L,
    length(model$edges) == length(model$log_prior) + 1L
  )
  if (!all(valid)) {
    abort(
      "The fit's `$labels`, `$membership` or `$posterior` is not as ",
      "nsbm_fit() made it. To use other communities, pass them to nsbm_fit() ",
      "as `labels`.",
      class = "damaged"
    )
  }
}

# list(estimate, lower, upper) for one parameter, each shaped as the estimate.
fit_intervals <- function(fit, parm, level = 0.95) {
  need_likelihood(
    fit, "An interval",
    "are too biased for intervals to cover the truth, above all with few ties"
  )
  check_posterior(fit)
  parm <- check_choice(parm, interval_parameters)
  tail <- (1 - check_level(level)) / 2
  estimate <- if (parm == "strength") connection_strength(fit) else fit[[parm]]
  ends <- switch(parm,
    B = b_ends(fit, tail),
    strength = strength_ends(fit, tail),
    node_ends(fit, parm, tail)
  )
  known <- function(end) replace(end, is.na(estimate), NA)
  list(
    estimate = estimate, lower = known(pmin(estimate, ends[[1L]])),
    upper = known(pmax(estimate, ends[[2L]]))
  )
}

b_ends <- function(fit, tail) {
  variance <- fit$posterior$variance / known_share(fit)
  factor <- exp(-stats::qnorm(tail) * sqrt(variance))
  list(fit$B / factor, fit$B * factor)
}

# K x K: the share of each block's information that survives the doubt about
# which ties belong to it. One more tie is certain, for empty blocks' sake.
known_share <- function(fit) {
  A <- unname_sparse(fit$network$adjacency)
  A@x <- A@x / mean(A@x)
  total <- function(chances) crossprod(chances, as.matrix(A %*% chances)) + 1
  total(fit$membership^2) / total(fit$membership)
}

# A strength is a block's mean tie. It is as uncertain as the block's total, and
# as the list of senders who belong to it.
strength_ends <- function(fit, tail) {
  responded <- fit$network$nodes$responded
  chances <- fit$membership[responded, , drop = FALSE]
  rates <- fit$rates[responded, , drop = FALSE] / fit$posterior$unit
  total <- crossprod(chances, fit$posterior$senders$counts)
  pairs <- crossprod(chances, fit$posterior$senders$exposure)
  noise <- 1
  if (fit$family == "bernoulli") {
    density <- crossprod(chances, rates^2) / (crossprod(chances, rates) + 1e-12)
    noise <- pmax(1 / fit$posterior$unit - density, 0.1)
  }
  doubt <- chances * (1 - chances)
  mean <- total / pairs
  scatter <- crossprod(doubt, rates^2) - 2 * mean * crossprod(doubt, rates) +
    mean^2 * colSums(doubt)
  noise <- noise + pmax(scatter, 0) * (pairs / colSums(chances))^2 / (total + 1)
  worth <- known_share(fit) / noise
  lapply(c(tail, 1 - tail), function(p) {
    end <- stats::qgamma(p, worth * total + 0.5) / (worth * pairs)
    pmin(fit$posterior$unit * end, if (fit$family == "bernoulli") 1 else Inf)
  })
}

node_ends <- function(fit, parm, tail) {
  posterior <- fit$posterior
  senders <- posterior$senders
  spread <- run_core(
    "Finding intervals", cpp_spread_of_nodes, senders, posterior$model, tail
  )
  ends <- if (parm == "lambda") {
    spread[, 1:2, drop = FALSE] / posterior$scale[senders$labels]
  } else {
    # Jeffreys's interval for the total, widened by the doubt about its reach.
    shape <- rowSums(senders$counts) + 0.5
    total <- cbind(stats::qgamma(tail, shape), stats::qgamma(1 - tail, shape))
    widen <- sqrt(1 + spread[, "reach_variance"] / trigamma(shape))
    posterior$unit * shape * (total / shape)^widen / exp(spread[, "reach"])
  }
  responded <- fit$network$nodes$responded
  lapply(1:2, function(side) replace(fit[[parm]], responded, ends[, side]))
}
