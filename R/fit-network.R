# The fit of a network, relations or waves, whose K or labels may be given.

# `model` is from check_model(), with its homophily_frame(), and any `max_k` of
# select_k().
fit_network <- function(x, K, labels, model) {
  selection <- NULL
  # For update().
  settings <- list(options = model$options)
  sorted <- sorted_part(x, model$homophily, model$dependence)
  settings$homophily <- sorted$homophily
  survey <- sorted$survey
  if (is.null(labels)) {
    if (is.null(K)) {
      max_k <- model[["max_k"]]
      if (!is.null(max_k)) max_k <- min(max_k, most_communities(survey))
      choice <- choose_k(
        survey, max_k, model$engine$k_method, model$degree_corrected,
        model$dependence
      )
      selection <- choice$selection
      model$options$chosen <- choice$chosen
      K <- selection$K
    }
    communities <- as.character(seq_len(check_k(K, most_communities(survey))))
  } else {
    given <- given_labels(labels, x, survey, K, model$engine$infers_labels)
    labels <- given$codes[sorted$rows]
    settings$known <- !is.na(labels)
    settings$attribute <- given$attribute
    communities <- given$names
  }
  fields <- model$engine$fit(
    survey, length(communities), labels, communities, model$degree_corrected,
    model$options
  )
  fields$selection <- selection
  fields$settings <- settings
  fields <- with_wave_fields(fields, sorted$x)
  make <- if (is_waves(x)) new_panel else new_survey_fit
  fit_over(make(fields, sorted$x, communities, model), x)
}

# The likelihood's `fields` as new_panel() and new_survey_fit() take them.
with_wave_fields <- function(fields, x) {
  if (is.null(fields[["waves"]])) {
    return(fields)
  }
  chained <- c("flows", "moved", "move_prior", "waves")
  shared <- fields[setdiff(names(fields), chained)]
  waves <- Map(function(own, wave, cells) {
    if (!is.null(own)) {
      part <- run_among(shared, cells)
      part$groupless <- own$groupless
      c(part, if (is_relations(wave)) own[c("fits", "own")] else own$fits[[1L]])
    }
  }, fields$waves, waves_in(x), cells_by_wave(x))
  if (is_waves(x)) replace(fields, "waves", list(waves)) else waves[[1L]]
}
