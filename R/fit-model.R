# What nsbm() and nsbm_fit() share: from their arguments to a fit.

# The dots come first, so that no option is taken for a part of another name.
check_model <- function(..., method, degree_corrected, dependence,
                        homophily = NULL) {
  method <- check_choice(method, names(engines()))
  dependence <- check_dependence(dependence, method)
  check_homophily(homophily, method)
  engine <- engine_named(method, dependence)
  list(
    method = method, degree_corrected = check_flag(degree_corrected),
    dependence = dependence, homophily = homophily, engine = engine,
    options = engine$options(...)
  )
}

# Given communities keep their order unless `renumber`. `announce()` is told a K
# that had to be chosen.
fit_model <- function(x, K, labels, model, renumber, announce = invisible) {
  x <- as_nominations(x)
  check_has_ties(x)
  model$homophily <- homophily_frame(model$homophily, x$nodes)
  by_class <- is.null(labels) && model$engine$by_class
  if (!by_class) note_if_pooled(x)
  classes <- if (by_class) pooled_classes(x)
  fit <- if (is.null(classes)) {
    fit_network(x, K, labels, model, renumber, announce)
  } else {
    fit_pooled(x, classes, K, model)
  }
  for (note in homophily_cautions(fit[["homophily"]])) {
    warn(note, class = "identification")
  }
  fit
}

fit_pooled <- function(x, classes, K, model) {
  if (!is.null(K)) K <- check_k(K, nrow(x$adjacency))
  pooled <- fit_classes(x, classes, K, model)
  fields <- pooled$fields
  fields$settings <- list(options = model$options, renumber = FALSE, K = K)
  fields$settings$homophily <- model$homophily
  fit <- new_fit(
    fields, x, pooled$communities, model$method, model$degree_corrected
  )
  structure(fit, class = c("nsbm_pooled", class(fit)))
}
