#' Fit again with other arguments
#'
#' Repeats the call that made a fit, but for what you name. It uses the network
#' that the fit holds, so it also works on a stored fit and inside `lapply()`.
#'
#' `K` and `labels` are two ways to set the communities, so either replaces
#' both; `K = NULL` has the number chosen. A number that was chosen is chosen
#' again, and labels that were an attribute's name are read from `x` again. A
#' new `method` starts from its own defaults, and one that [nsbm_fit()] chose is
#' chosen again. In `homophily` a dot stands for the fit's own terms, as in
#' `~ . + race`, and `NULL` removes them.
#'
#' A fit stored by nsbm 1.0.0 does not say whether its labels were given. They
#' are kept if its communities have names of your own, and else found again.
#'
#' @param object A result of [nsbm()] or [nsbm_fit()].
#' @param ... Named arguments of [nsbm_fit()], `x` among them.
#' @return A fit, whose `$call` has the changes.
#' @examples
#' set.seed(1)
#' fit <- nsbm(nomination_simulate(n = 200, beta = 0.1, avg_degree = 7), K = 3)
#' update(fit, K = 2)
#' @importFrom stats update
#' @export
update.nsbm_fit <- function(object, ...) {
  fit <- open_fit(object, ties = FALSE)
  changes <- list(...)
  named <- names(changes)
  if (length(changes) != length(setdiff(named, ""))) {
    abort(
      "Name each argument of update() once, as in update(fit, K = 2).",
      class = "argument"
    )
  }
  settings <- fit$settings
  regrouped <- any(c("K", "labels") %in% named)
  arguments <- c(list(x = fit$network), if (!regrouped) asked_communities(fit))
  arguments[named] <- changes
  of_model <- changes[setdiff(named, c("x", "K", "labels", "homophily"))]
  asked <- asked_before(fit, settings, changes)
  asked[names(of_model)] <- of_model
  again <- fit_asked(
    arguments[["x"]], arguments[["K"]], arguments[["labels"]], asked,
    asked_homophily(settings[["homophily"]], changes)
  )
  if (is.null(fit[["call"]])) {
    return(again)
  }
  call <- as.list(fit$call)
  if (regrouped) call[c("K", "labels")] <- NULL
  call[named] <- match.call(expand.dots = FALSE)$...
  # Only nsbm_fit() starts another method from its own defaults.
  if ("method" %in% named) call[[1L]] <- quote(nsbm_fit)
  with_call(again, as.call(call))
}

asked_communities <- function(fit) {
  given <- is_label_given(fit)
  if (!is.null(fit$settings[["attribute"]])) {
    list(labels = fit$settings$attribute)
  } else if (any(given)) {
    list(labels = label_table(fit, replace(fit$labels, !given, NA)))
  } else {
    list(K = fit$settings[["K"]])
  }
}

# The stored values serve for the same network, even if they were no attributes.
asked_homophily <- function(frame, changes) {
  asked <- changes[["homophily"]]
  if (is.null(frame)) {
    return(asked)
  }
  formula <- stats::as.formula(attr(frame, "formula"), globalenv())
  if (!"homophily" %in% names(changes)) {
    return(if ("x" %in% names(changes)) formula else frame)
  }
  if (!inherits(asked, "formula") || !"." %in% all.vars(asked)) {
    return(asked)
  }
  environment(formula) <- environment(asked)
  reading_formula(stats::update(formula, asked), "homophily")
}

# The arguments of the model that made the fit. If the `changes` name or imply
# another method, those that belong to the old one are dropped.
asked_before <- function(fit, settings, changes) {
  asked <- settings[["asked"]]
  if (is.null(asked)) {
    asked <- c(settings$options, list(
      method = fit$method, degree_corrected = fit$degree_corrected,
      dependence = isTRUE(fit[["dependence"]])
    ))
  }
  method <- method_asked(changes)
  need <- likelihood_need(changes[["x"]], changes, changes[["homophily"]])
  if (is.null(method) && !is.null(need)) method <- "likelihood"
  if (is.null(method) || identical(method, fit$method)) {
    return(asked)
  }
  if (!is.null(asked[["method"]])) {
    return(if (fit$degree_corrected) list(degree_corrected = TRUE) else list())
  }
  stays <- c("degree_corrected", if (fit$method == "moments") "dependence")
  asked[names(asked) %in% stays]
}
