# What nsbm() and nsbm_fit() share: from their arguments to a fit.

# The model of nsbm(), but for the arguments that were `asked`.
survey_model <- function(asked, homophily = NULL) {
  asked_model(asked, homophily, list(
    method = "likelihood", degree_corrected = TRUE, dependence = TRUE
  ))
}

# The same for the paper's, which a `method` of nsbm_fit() starts from.
plain_model <- function(asked, homophily = NULL) {
  asked_model(asked, homophily, list(
    method = "moments", degree_corrected = FALSE, dependence = FALSE
  ))
}

asked_model <- function(asked, homophily, defaults) {
  left <- defaults[setdiff(names(defaults), names(asked))]
  arguments <- c(asked, left, list(homophily = homophily))
  do.call(check_model, arguments, quote = TRUE)
}

# Those of the calling function's `arguments` that its caller gave.
given_arguments <- function(arguments, frame = parent.frame()) {
  is_given <- function(name) !eval(call("missing", as.name(name)), frame)
  mget(Filter(is_given, arguments), frame)
}

# The dots come first, so that no option is taken for a part of another name.
check_model <- function(..., method, degree_corrected, dependence, homophily) {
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

# `x` is from networks_to_fit().
fit_model <- function(x, K, labels, model) {
  seen <- seen_part(x, model$homophily)
  model$homophily <- seen$homophily
  if (identical(seen$x, x)) {
    return(fit_seen(x, K, labels, model))
  }
  labels <- named_by_people(labels, everyone_in(x))
  fit_over(fit_seen(seen$x, K, labels, model), x)
}

fit_seen <- function(x, K, labels, model) {
  whole <- whole_network(x)
  by_class <- is.null(labels) && model$engine$by_class
  if (!by_class) note_if_pooled(whole)
  classes <- if (by_class) pooled_classes(whole)
  fit <- if (is.null(classes)) {
    fit_network(x, K, labels, model)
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
