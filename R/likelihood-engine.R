# The likelihood method as an engine. engine.R says what each element is for.

likelihood_engine <- function() {
  own <- list(
    options = likelihood_options, fit = fit_likelihood, infers_labels = TRUE,
    by_class = TRUE, k_method = "likelihood",
    valid_fields = valid_likelihood_fields,
    has_intervals = TRUE, intervals = likelihood_intervals,
    log_likelihood = likelihood_for_users,
    node_columns = function(fit) list(.probability = label_probability(fit)),
    fit_columns = likelihood_columns,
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
      valid_terms(fit$posterior[["terms"]], length(fit$labels))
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
    is.null(posterior$b_variance) || has_shape(posterior$b_variance, K, K),
    length(model$edges) == length(model$log_prior) + 1L
  )
}

likelihood_value <- function(fit) {
  K <- fit$K
  x <- fit$network
  # Labels that were given have no shares to estimate.
  shares <- if (is.null(fit$search) && !is_tempered(fit)) 0 else K - 1
  df <- sum(x$nodes$responded) + K * (K - 1) + shares + (K > 1L) +
    fit$degree_corrected * (nrow(x$nodes) - K) +
    count_ratios(fit[["homophily"]])
  structure(
    fit$log_likelihood,
    df = df, nobs = length(x$adjacency@x), class = "logLik"
  )
}

# A factor whose categories have ratios of their own counts those.
count_ratios <- function(report) {
  estimated <- report$terms$term[!is.na(report$terms$estimate)]
  NROW(report$categories) + sum(!estimated %in% report$categories$term)
}

# Version 1.0.0 stored the tempered value as the log-likelihood.
is_tempered <- function(fit) {
  is.null(fit$evidence)
}

likelihood_for_users <- function(fit) {
  if (is_tempered(fit) && fit$K > 1L) {
    inform(
      "This fit is from nsbm 1.0.0, whose log-likelihood is tempered. Fit it ",
      "again to compare it with newer ones.",
      class = "format"
    )
  }
  likelihood_value(fit)
}

likelihood_columns <- function(fit, value = likelihood_value(fit)) {
  list(
    logLik = as.vector(value), df = as.double(attr(value, "df")),
    AIC = stats::AIC(value), BIC = stats::BIC(value),
    nobs = attr(value, "nobs"), converged = fit$converged
  )
}

label_probability <- function(fit) {
  fit$membership[cbind(seq_along(fit$labels), fit$labels)]
}

describe_likelihood <- function(fit) {
  c(
    describe_certainty(fit$converged, label_probability(fit)),
    describe_starts(best_agreements(fit), NROW(fit$search$starts)),
    describe_power(fit$weight_power, is.null(fit$search))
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
    sum(agreements > least_agreement(fit$K)) < 2L
  c(
    homophily_cautions(fit[["homophily"]]),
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
