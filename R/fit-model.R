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

# `announce()` is told a K that had to be chosen.
fit_model <- function(x, K, labels, model, announce = invisible) {
  x <- networks_to_fit(x, model$method)
  whole <- whole_network(x)
  model$homophily <- homophily_frame(model$homophily, whole$nodes)
  by_class <- is.null(labels) && model$engine$by_class
  if (!by_class) note_if_pooled(whole)
  classes <- if (by_class) pooled_classes(whole)
  fit <- if (is.null(classes)) {
    fit_network(x, K, labels, model, announce)
  } else {
    if (!is.null(K)) K <- check_k(K, nrow(whole$nodes))
    pool <- switch(class(x)[[1L]],
      nsbm_waves = pool_panel,
      nsbm_relations = pool_joint,
      pool_fits
    )
    pool(fit_classes(x, classes, K, model), x, classes, K, model)
  }
  for (note in ratio_cautions(fit)) warn(note, class = "identification")
  fit
}
