# The fit without `method`: the paper's where that holds, and else nsbm().

# `asked` has the arguments of the model that the call named, but for
# `homophily`. A K that had to be chosen is told if `tell_k`.
fit_asked <- function(x, K, labels, asked, homophily, tell_k = FALSE) {
  obstacle <- likelihood_need(x, asked, homophily)
  if (is.null(obstacle)) asked$method <- method_asked(asked)
  if (is.null(asked[["method"]])) {
    found <- default_fit(x, K, labels, asked, homophily, obstacle)
  } else {
    model <- plain_model(asked, homophily)
    x <- networks_to_fit(x, model$method)
    found <- list(fit = fit_model(x, K, labels, model))
  }
  tell_choices(found$obstacle, if (tell_k) found$fit[["selection"]]$K)
  found$fit
}

# The `fit`, and the `obstacle` to the paper's method if there is one.
default_fit <- function(x, K, labels, asked, homophily, obstacle) {
  model <- survey_model(asked, homophily)
  x <- networks_to_fit(x, model$method)
  if (is.null(obstacle)) {
    trial <- try_moments(x, K, labels, plain_model(asked))
    obstacle <- trial$obstacle
  }
  if (is.null(obstacle)) {
    give_remarks(trial$remarks)
    fit <- trial$fit
  } else {
    fit <- fit_model(x, K, labels, model)
  }
  # So that update() decides again.
  fit$settings$asked <- asked[sort(as.character(names(asked)))]
  list(fit = fit, obstacle = obstacle)
}

# The `method` that was named, or "moments" if one of its arguments was.
method_asked <- function(asked) {
  if (!is.null(asked[["method"]])) {
    asked[["method"]]
  } else if (length(own_arguments(asked, "moments")) > 0L) {
    "moments"
  }
}

own_arguments <- function(asked, method) {
  intersect(names(asked), names(formals(engine_named(method)$options)))
}

# What in the call only the likelihood can do, or NULL. Like every obstacle it
# ends a sentence that begins "The paper's method".
likelihood_need <- function(x, asked, homophily) {
  options <- own_arguments(asked, "likelihood")
  if (!missing(x) && (is_relations(x) || is_waves(x))) {
    "fits one network at a time"
  } else if (isTRUE(asked[["dependence"]])) {
    "takes ties as independent"
  } else if (!is.null(homophily)) {
    "has no homophily"
  } else if (length(options) > 0L) {
    paste0("has no `", options[[1L]], "`")
  }
}

# The moments `fit` of the network `x`, with the `remarks` that it held back. Or
# else the `obstacle` to it, and R's generator is as it was.
try_moments <- function(x, K, labels, model) {
  # Arguments that draw random numbers must do so before the state is saved.
  list(x, K, labels)
  state <- generator_state()
  trial <- holding_remarks(
    tryCatch(
      judged_moments(x, K, labels, model),
      # If the argument is at fault, the likelihood refuses it too.
      nsbm_error_labels = function(e) list(obstacle = "needs every label"),
      nsbm_error_k = function(e) list(obstacle = "cannot tell the nodes apart")
    ),
    c("nsbm_warning", "nsbm_message")
  )
  if (!is.null(trial$value$obstacle)) set_generator(state)
  c(trial$value, trial["remarks"])
}

judged_moments <- function(x, K, labels, model) {
  plain <- if (is.null(labels)) plain_obstacle(x, K)
  if (!is.null(plain)) {
    return(list(obstacle = plain))
  }
  fit <- fit_model(x, K, labels, model)
  obstacle <- c(if (fit$K == 1L) few_names(x), many_zeros(open_fit(fit)))[1L]
  if (is.null(obstacle)) list(fit = fit) else list(obstacle = obstacle)
}

# What shows before any labels are sought.
plain_obstacle <- function(x, K) {
  if (!is.null(pooled_classes(x))) {
    "cannot keep the groups of `within` apart"
  } else if (is.null(K)) {
    few_names(x)
  }
}

many_zeros <- function(fit) {
  share <- share_below_floor(fit)
  if (too_sparse(share)) {
    paste0(
      "is biased here, where ", format(round(100 * share, 1)), "% of the ",
      "counts from a respondent to a community are ",
      if (min(fit$network$adjacency@x) < 1) "below 1" else "zero"
    )
  }
}

# Cross-validation finds too few communities in a sparse network, and one or two
# hide its zeros. So where K is chosen or is 1, the names must be enough for
# `judging_k` communities, if each name went to any of them with equal chance.
few_names <- function(x) {
  A <- x$adjacency
  given <- tabulate(A@i + 1L, nrow(A))[x$nodes$responded]
  if (too_sparse(mean((1 - 1 / judging_k)^given))) {
    paste0(
      "needs more names than these respondents gave (",
      format(round(mean(given), 1)), " on average)"
    )
  }
}

# The least number at which ten names each, the usual cap of a survey, are few.
judging_k <- 4L

# Unlike `$floored`, this counts the blocks without any tie. Those hold most of
# the zeros when the labels lump nearly everyone together.
share_below_floor <- function(fit) {
  x <- fit$network
  sums <- block_sums(x$adjacency, fit$labels, fit$K)
  exposure <- block_exposure(x, fit$labels, fit$K, fit$popularity)
  sizes <- rep(tabulate(fit$labels, fit$K), each = nrow(sums))
  below <- sums * sizes < exposure * (1 - sqrt(.Machine$double.eps))
  mean(below[exposure > 0])
}

# One message for all that the call left open.
tell_choices <- function(obstacle, K) {
  notes <- c(
    method = if (!is.null(obstacle)) {
      paste0("Using nsbm(), since the paper's method ", obstacle, ".")
    },
    k = if (!is.null(K)) {
      paste0(
        "Using K = ", K, ", chosen by select_k(). Give `K` to choose the ",
        "number of communities yourself."
      )
    }
  )
  if (length(notes) > 0L) {
    inform(paste(notes, collapse = " "), class = names(notes))
  }
}
