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
  if (!is.null(labels) || !model$engine$by_class) {
    note_if_pooled(x)
  } else if (!is.null(classes <- pooled_classes(x))) {
    return(fit_pooled(x, classes, K, model))
  }
  fit_network(x, K, labels, model, renumber, announce)
}

fit_pooled <- function(x, classes, K, model) {
  if (!is.null(K)) K <- check_k(K, nrow(x$adjacency))
  pooled <- fit_classes(x, classes, K, model, fit_class)
  fields <- pooled$fields
  fields$settings <- list(options = model$options, renumber = FALSE, K = K)
  fit <- new_fit(
    fields, x, pooled$communities, model$method, model$degree_corrected
  )
  structure(fit, class = c("nsbm_pooled", class(fit)))
}

fit_class <- function(x, K, model) {
  model$engine <- engine_named(model$method, model$dependence)
  fit_network(x, K, NULL, model, renumber = FALSE, announce = invisible)
}

fit_network <- function(x, K, labels, model, renumber, announce) {
  selection <- NULL
  # For update().
  settings <- list(options = model$options, renumber = renumber)
  settings$homophily <- model$homophily
  survey <- with_terms(x, new_terms(model$homophily))
  if (is.null(labels)) {
    if (is.null(K)) {
      choice <- choose_k(
        survey, NULL, model$engine$k_method, model$degree_corrected,
        model$dependence
      )
      selection <- choice$selection
      model$options$chosen <- choice$chosen
      K <- selection$K
      announce(K)
    }
    communities <- as.character(seq_len(check_k(K, nrow(x$adjacency))))
  } else {
    given <- given_labels(labels, x, K, model$engine$infers_labels)
    settings$known <- !is.na(given$codes)
    settings$attribute <- given$attribute
    if (renumber) given <- renumber_given(given, x$adjacency)
    labels <- given$codes
    communities <- given$names
  }
  fields <- model$engine$fit(
    survey, length(communities), labels, communities, model$degree_corrected,
    model$options
  )
  fields$selection <- selection
  fields$settings <- settings
  new_fit(fields, x, communities, model$method, model$degree_corrected)
}

# The user's labels as from encode_labels(), and any `attribute` that they came
# from. They may hold NA if `partial`.
given_labels <- function(labels, x, K, partial) {
  A <- x$adjacency
  attribute <- if (is_string(labels) && nrow(A) > 1L) labels
  if (!is.null(attribute)) labels <- node_attribute(x$nodes, labels, "labels")
  labels <- label_vector(labels, "labels")
  labels <- align_to_nodes(labels, rownames(A), nrow(A), "labels")
  known <- !is_missing_label(labels)
  if (!all(known)) check_partial_labels(known, partial)
  coded <- encode_partial_labels(labels, "labels")
  found <- check_k(length(coded$names), nrow(A), "length(unique(labels))")
  if (!is.null(K) && check_k(K, nrow(A)) != found) {
    abort(
      "`K` is ", K, " but `labels` has ",
      count_of(found, "community", "communities"), ". Leave `K` out.",
      class = "k"
    )
  }
  c(coded, attribute = unname(attribute))
}

check_partial_labels <- function(known, allowed) {
  if (!allowed || !any(known)) {
    abort(
      "`labels` is missing for ", count_of(sum(!known), "node"),
      ", at position ", list_of(which(!known)), ". ",
      if (any(known)) {
        "Give every node a community, or use nsbm(), which infers the rest."
      } else {
        "That is all of them: leave `labels` out to find the communities."
      },
      class = "labels"
    )
  }
}

# In the order of community_order(), by the members that are known.
renumber_given <- function(given, A) {
  K <- length(given$names)
  labels <- replace(given$codes, is.na(given$codes), K + 1L)
  order <- setdiff(community_order(labels, A), K + 1L)
  list(codes = match(given$codes, order), names = given$names[order])
}

new_fit <- function(fields, x, communities, method, degree_corrected) {
  nodes <- rownames(x$adjacency)
  for (field in c("labels", "theta", "lambda", "popularity", "no_evidence")) {
    if (!is.null(fields[[field]])) names(fields[[field]]) <- nodes
  }
  for (field in intersect(c("rates", "membership"), names(fields))) {
    dimnames(fields[[field]]) <- list(nodes, communities)
  }
  dimnames(fields$B) <- list(communities, communities)
  about <- list(
    K = length(communities), communities = communities, method = method,
    degree_corrected = degree_corrected, family = weight_family(x$adjacency),
    network = x
  )
  new_result(c(fields, about), "nsbm_fit")
}
