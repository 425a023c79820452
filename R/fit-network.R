# The fit of one network or its relations, whose K or labels may be given.

# `model` is from check_model(), with its homophily_frame().
fit_network <- function(x, K, labels, model, renumber, announce) {
  selection <- NULL
  # For update().
  settings <- list(options = model$options, renumber = renumber)
  settings$homophily <- model$homophily
  survey <- as_survey(x, new_terms(model$homophily))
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
    communities <- as.character(seq_len(check_k(K, nrow(survey$nodes))))
  } else {
    given <- given_labels(labels, survey, K, model$engine$infers_labels)
    settings$known <- !is.na(given$codes)
    settings$attribute <- given$attribute
    if (renumber) given <- renumber_given(given, survey$adjacency)
    labels <- given$codes
    communities <- given$names
  }
  fields <- model$engine$fit(
    survey, length(communities), labels, communities, model$degree_corrected,
    model$options
  )
  fields$selection <- selection
  fields$settings <- settings
  if (is_relations(x)) {
    return(new_joint(fields, x, communities, model))
  }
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
