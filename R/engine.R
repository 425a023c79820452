# A way of fitting is an engine: a list that answers for its own estimates,
# intervals, printed lines and tidy columns. Code outside the engines asks the
# engine, and never which method a fit has. A fit stores only the engine's name,
# as `$method` and `$dependence`, so stored fits hold no code.
#
# To fit:
#   options(...)    Checks the method's own arguments, and returns them.
#   fit(...)        What fit_likelihood() returns, from `x`, `K`, `labels`,
#                   `communities`, `degree_corrected` and `options`. The labels
#                   are NULL, or integers from 1 to K in their final order.
#   infers_labels   Whether some of those may be NA.
#   k_method        The method of select_k() to use when K is not given.
#
# To read the fit of one network, or of one class of it:
#   valid_fields(fit)            For each field of its own, whether it is whole.
#   has_intervals                Whether intervals() returns; if not, it aborts.
#   intervals(fit, parm, level)  list(lower, upper), shaped as the estimate.
#   log_likelihood(fit)          Its value and degrees of freedom, or it aborts.
#   node_columns(fit)            Its own columns of augment().
#
# To draw from a fit:
#   sampler(fit)                      A function that draws one matrix of ties.
#   statistics(fit, nsim)             For nsbm_gof(), as rewired_statistics().
#   conditional_means(fit, from, to)  The means of pairs, given all other ties.
#
# To word a fit, each as a character vector that may be empty:
#   describe(fit)   Lines under the title.
#   cautions(fit)   What the fit warned of, for those who meet it later.
#   remarks(fit)    What summary() adds.
#   silent_basis    What the estimates of a node that named nobody rest on.
#   poor_totals     What to try when nsbm_gof() finds weight misplaced.
#   misfit_advice   The same, by name, for other statistics that are too high.

# In the order of `method` in nsbm_fit().
engines <- function() {
  list(moments = moments_engine, likelihood = likelihood_engine)
}

# Of a model or a fit. Only the likelihood method has one for dependence.
engine_for <- function(fit) {
  dependent <- isTRUE(fit[["dependence"]])
  if (dependent) dependent_engine() else engines()[[fit$method]]()
}

# Moments ----

moments_engine <- function() {
  own <- list(
    options = moment_options, infers_labels = FALSE, k_method = "model",
    fit = function(...) {
      fields <- fit_moments(...)
      shared <- names(fields) %in% c("labels", "no_evidence")
      wave <- list(fits = list(fields[!shared]), own = FALSE)
      c(fields[shared], list(waves = list(wave)))
    },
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

# Independent ties ----

independent_ties <- function() {
  list(
    sampler = independent_sampler, statistics = independent_statistics,
    conditional_means = block_means,
    misfit_advice = c(
      spread = " Try degree_corrected = TRUE.",
      reciprocity = paste(
        " The model takes the two directions as independent, so the fit may",
        "overstate its certainty. nsbm() allows for returned ties."
      ),
      transitivity = paste(
        " There may be smaller groups inside: try a larger K, or nsbm(), which",
        "allows for shared friends."
      )
    )
  )
}

# Likelihood ----

likelihood_engine <- function() {
  own <- list(
    options = likelihood_options, fit = fit_likelihood, infers_labels = TRUE,
    k_method = "likelihood", valid_fields = valid_likelihood_fields,
    has_intervals = TRUE, intervals = likelihood_intervals,
    log_likelihood = network_likelihood,
    node_columns = function(fit) list(.probability = label_probability(fit)),
    describe = describe_likelihood, cautions = likelihood_cautions,
    remarks = function(fit) character(),
    silent_basis = "the other nodes", poor_totals = character()
  )
  c(own, independent_ties())
}

valid_likelihood_fields <- function(fit) {
  c(
    membership = has_shape(fit$membership, nrow(fit$network$adjacency), fit$K),
    posterior = is.list(fit$posterior) && valid_posterior(fit$posterior, fit$K),
    homophily = is.null(fit[["homophily"]]) || is.list(fit$posterior) &&
      valid_terms(fit$posterior[["terms"]], fit$labels)
  )
}

valid_posterior <- function(posterior, K) {
  senders <- posterior$senders
  model <- posterior$model
  n <- length(senders$labels)
  all(
    is_index(senders$labels, n, 1L, K), has_shape(senders$counts, n, K),
    has_shape(senders$exposure, n, K), has_shape(model$log_b, K, K),
    length(model$log_prior) > 0L,
    has_shape(posterior$variance, K, K),
    all(dim(posterior[["b_variance"]]) == K),
    length(model$edges) == length(model$log_prior) + 1L
  )
}

# The `value` and `df` for ?logLik.nsbm_fit, but for the chain of the labels.
network_likelihood <- function(fit) {
  K <- fit$K
  tempered <- isTRUE(fit[["tempered"]])
  if (tempered && K > 1L) {
    inform(
      "This fit is from nsbm 1.0.0, whose log-likelihood is tempered. Fit it ",
      "again to compare it with newer ones.",
      class = "format"
    )
  }
  nodes <- fit$network$nodes
  # Labels that were given have no shares to estimate.
  shares <- if (is.null(fit$search) && !tempered) 0 else K - 1
  df <- sum(nodes$responded) + K * (K - 1) + shares + (K > 1L) +
    fit$degree_corrected * (nrow(nodes) - K) + count_ratios(fit[["homophily"]])
  c(value = fit$log_likelihood, df = df)
}

# A factor whose categories have ratios of their own counts those.
count_ratios <- function(report) {
  estimated <- report$terms$term[!is.na(report$terms$estimate)]
  NROW(report$categories) + sum(!estimated %in% report$categories$term)
}

describe_likelihood <- function(fit) {
  c(
    describe_certainty(fit$converged, label_probability(fit)),
    describe_starts(best_agreements(fit), NROW(fit$search$starts)),
    describe_power(fit[["weight_power"]], is.null(fit$search))
  )
}

describe_certainty <- function(converged, probability) {
  paste0(
    if (isTRUE(converged)) "Converged" else "Did not converge",
    "; a node's label has probability ",
    format(round(mean(probability, na.rm = TRUE), 2)), " on average"
  )
}

# Of as many starts as a fit prints.
best_agreements <- function(fit) {
  utils::head(fit$search$starts$agreement, 3L)
}

describe_starts <- function(agreements, starts) {
  if (starts == 1L) {
    "A single start, so there is no other run to agree with"
  } else if (starts > 1L) {
    paste0(
      "The best ", length(agreements), " of ", starts, " starts agree with it ",
      "on ", list_of(percent(agreements)), " of the labels"
    )
  }
}

describe_power <- function(power, given) {
  if (is.null(power) || power == 1 || given) {
    return(character())
  }
  paste(
    "The labels rest on",
    if (power == 0) {
      "who names whom, since the weights blur the communities"
    } else {
      paste0("the weights to the power ", power, ", which shows them best")
    }
  )
}

likelihood_cautions <- function(fit) {
  agreements <- best_agreements(fit)
  fallback <- isTRUE(fit$search$fallback)
  unsteady <- length(agreements) > 1L &&
    sum(agreements > least_agreement(fit$K)) < 2L &&
    -diff(fit$search$starts$evidence[1:2]) < chance_gap(fit)
  c(
    # A community may form later, or have dissolved.
    if (is.null(fit[["wave"]])) {
      fewer_note(fit$labels, fit$K, fit$search$shown)
    },
    groupless_note(fit[["groupless"]]), if (fallback) fallback_note,
    if (unsteady && !fallback) {
      paste(
        "The best starts end at different communities, so these are one of",
        "several answers. Try more `starts`, or another K."
      )
    }
  )
}

# Likelihood with dependence ----

dependent_engine <- function() {
  own <- list(
    fit = function(...) fit_likelihood(..., dependence = TRUE),
    valid_fields = valid_dependent_fields,
    describe = describe_dependent, cautions = dependent_cautions,
    sampler = survey_sampler,
    statistics = function(fit, nsim) {
      drawn_statistics(fit, nsim, survey_sampler(fit))
    },
    conditional_means = conditional_means,
    misfit_advice = c(spread = "", reciprocity = "", transitivity = "")
  )
  utils::modifyList(likelihood_engine(), own)
}

valid_dependent_fields <- function(fit) {
  shares <- fit[["mechanisms"]]
  c(
    valid_likelihood_fields(fit),
    mechanisms = is.double(shares) && !anyNA(shares) &&
      identical(setdiff(names(shares), "kept"), c("returned", "closure"))
  )
}

describe_dependent <- function(fit) {
  c(
    if (!is.null(fit$selection)) "K was chosen by the evidence",
    if (fit$K > 1L) describe_likelihood(fit)
  )
}

dependent_cautions <- function(fit) {
  c(
    if (fit$K == 1L && !is.null(fit$selection)) {
      paste(
        "No communities could be shown beyond",
        if (!is.null(fit[["homophily"]])) "homophily,",
        "friends of friends and popularity, which does not prove that there",
        "are none. find_circles() finds the circles of friends."
      )
    },
    if (is_closure_possible(fit)) closure_note,
    likelihood_cautions(fit)
  )
}

closure_note <-
  "With so few ties, friends of friends alone could have made these groups."

# Whether communities were sought among ties that kept much of their face value,
# or have no evidence once closure is allowed for.
is_closure_possible <- function(fit) {
  small <- 2 * dependence_options$small_size[["search"]]
  has_searched_labels(fit) &&
    (sum(!fit$no_evidence) < small || fit$evidence <= 0)
}
