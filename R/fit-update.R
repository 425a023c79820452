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
    list(x = network_given_to(fit)),
    if (!any(c("K", "labels") %in% named)) asked_communities(fit, settings)
  )
  call[named] <- changes
  of_model <- changes[setdiff(named, c("x", "K", "labels", "homophily"))]
  asked <- asked_before(fit, settings, changes)
  asked[names(of_model)] <- of_model
  fit_asked(
    call[["x"]], call[["K"]], call[["labels"]], asked,
    asked_homophily(with_unseen(fit)$settings[["homophily"]], changes)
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
