#' Fit again with other arguments
#'
#' Repeats the call that made a fit, but for what you name. It uses the network
#' that the fit holds, so it also works on a stored fit and inside `lapply()`.
#'
#' `K` and `labels` are two ways to set the communities, so either replaces
#' both; `K = NULL` has the number chosen. A number that was chosen is chosen
#' again, and labels that were an attribute's name are read from `x` again. A
#' new `method` starts from its own defaults. In `homophily` a dot stands for
#' the fit's own terms, as in `~ . + race`, and `NULL` removes them.
#'
#' A fit stored by nsbm 1.0.0 does not say whether its labels were given. They
#' are kept if its communities have names of your own, and else found again.
#'
#' @param object A result of [nsbm()] or [nsbm_fit()].
#' @param ... Named arguments of [nsbm_fit()], `x` among them.
#' @return An `nsbm_fit`.
#' @examples
#' set.seed(1)
#' fit <- nsbm(nomination_simulate(n = 200, beta = 0.1, avg_degree = 7), K = 3)
#' update(fit, K = 2)
#' @importFrom stats update
#' @export
update.nsbm_fit <- function(object, ...) {
  fit_again(open_fit(object, ties = FALSE), list(...))
}

fit_again <- function(fit, changes) {
  named <- names(changes)
  if (length(changes) != length(setdiff(named, ""))) {
    abort(
      "Name each argument of update() once, as in update(fit, K = 2).",
      class = "argument"
    )
  }
  settings <- fit[["settings"]]
  # Version 1.0.0 stored none.
  if (is.null(settings)) settings <- list(options = fit[["options"]])
  call <- c(
    list(x = fit$network, degree_corrected = fit$degree_corrected),
    if (!any(c("K", "labels") %in% named)) asked_communities(fit, settings),
    asked_method(fit, settings, changes)
  )
  call[named] <- changes
  call$homophily <- asked_homophily(settings[["homophily"]], changes)
  of_model <- call[setdiff(names(call), c("x", "K", "labels"))]
  fit_model(
    call[["x"]], call[["K"]], call[["labels"]], do.call(check_model, of_model)
  )
}

asked_communities <- function(fit, settings) {
  if (!is.null(settings$attribute)) {
    return(list(labels = settings$attribute))
  }
  given <- is_label_given(fit)
  if (!is.null(fit[["classes"]])) {
    return(list(K = settings[["K"]]))
  }
  if (!any(given)) {
    return(list(K = if (is.null(fit$selection)) fit$K))
  }
  if (is_panel(fit)) {
    inferred <- places_of(fit$network)[!given]
    return(list(labels = label_frame(fit, replace(fit$labels, inferred, NA))))
  }
  labels <- replace(as_cluster(fit$labels, fit), !given, NA)
  list(labels = stats::setNames(labels, names(fit$labels)))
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

# As in nsbm_fit(), dependence and homophily imply the likelihood method.
asked_method <- function(fit, settings, changes) {
  method <- changes[["method"]]
  if (is.null(method)) {
    implied <- needs_likelihood(
      changes[["x"]], changes[["dependence"]], changes[["homophily"]]
    )
    method <- if (implied) "likelihood" else fit$method
  }
  if (!identical(method, fit$method)) {
    return(list(method = method, dependence = FALSE))
  }
  asked <- list(method = method, dependence = isTRUE(fit[["dependence"]]))
  c(asked, settings$options)
}
