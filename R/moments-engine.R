# The paper's method as an engine. engine.R says what each element is for.

moments_engine <- function() {
  own <- list(
    options = moment_options, fit = fit_moments, infers_labels = FALSE,
    by_class = FALSE, k_method = "model",
    valid_fields = function(fit) logical(),
    has_intervals = FALSE,
    intervals = function(fit, parm, level) {
      abort_needs_likelihood(
        "An interval",
        "are too biased for intervals to cover the truth, above all with few ",
        "ties"
      )
    },
    log_likelihood = function(fit) {
      abort_needs_likelihood("logLik()", "maximise no likelihood")
    },
    node_columns = function(fit) list(),
    fit_columns = function(fit) {
      list(
        logLik = NA_real_, df = NA_real_, AIC = NA_real_, BIC = NA_real_,
        nobs = NA_integer_, converged = NA
      )
    },
    describe = function(fit) character(),
    cautions = moments_cautions, remarks = moments_remarks,
    silent_basis = "the smoothing",
    poor_totals = "Try nsbm()."
  )
  c(own, independent_ties())
}

abort_needs_likelihood <- function(what, ...) {
  abort(
    what, " needs a likelihood fit: the estimates of method = \"moments\" ",
    ..., ". Refit with nsbm().",
    class = "method"
  )
}

moments_cautions <- function(fit) {
  unknown <- fit$communities[!fit$lambda_identified]
  c(
    character(),
    if (length(unknown) > 0L) {
      paste0("Lambda is not identified in ", name_communities(unknown), ".")
    },
    if (too_sparse(fit$floored)) {
      "The network is too sparse for moments. Use nsbm()."
    },
    lumped_note(fit[["lumped"]])
  )
}

moments_remarks <- function(fit) {
  if (fit$floored >= 0.01) {
    paste0(
      round(100 * fit$floored), "% of the counts from a node to a community ",
      "fell below the floor, which biases B."
    )
  }
}
