# What nsbm() and nsbm_fit() share: from their arguments to a fit.
#
# Every survey has one kind of fit, of which users get a view (fit-views.R):
#   network      the survey, as networks.R describes it
#   K, communities, and the `classes` that they lie in, if those were pooled
#   labels, membership, no_evidence   for each cell
#   estimates    a list by wave of lists by relation, with NULL for a network
#                that has no tie
#   flows        the expected moves between communities, a matrix for each step
#   moved, move_prior   people by steps
# and what describes the whole: its method, specification, search and evidence.

# The view of the fit of `x`, which is from networks_to_fit().
fit_model <- function(x, K, labels, model) {
  seen <- seen_part(x, model$homophily)
  model$homophily <- seen$homophily
  classes <- survey_classes(seen$x)
  given <- if (!is.null(labels)) {
    labels <- named_by_people(labels, people_of(x))
    given_labels(labels, seen$x, K, engine_for(model)$infers_labels)
  }
  # Given labels say how many each class has.
  K <- if (is.null(given) && !is.null(K)) check_k(K, nrow(cell_table(seen$x)))
  model$spans_classes <- spans_classes(given$codes, classes$cells)
  if (model$spans_classes) classes$cells <- list(seq_along(given$codes))
  task <- function(part, cells) {
    list(
      x = part, homophily = frame_among(model$homophily, cells),
      given = labels_among(given, cells)
    )
  }
  fits <- map_classes(
    "Fitting each network", seen$x, classes, task, fit_class, K,
    model[names(model) != "homophily"]
  )
  named <- !is.null(given)
  fit <- joined_parts(fits, bind_classes, seen$x, classes$cells, named)
  fit$settings <- new_settings(model$options, K, given, model$homophily)
  fit <- fit_over(with_common_homophily(fit), x)
  for (note in ratio_cautions(fit)) warn(note, class = "identification")
  as_view(fit)
}

# The fit of one class, or of a whole survey whose labels span its classes. The
# search takes the nodes in the order of their names.
fit_class <- function(task, K, model) {
  x <- task$x
  about <- list(
    method = model$method, degree_corrected = model$degree_corrected
  )
  if (sum(count_ties(waves_in(x))) == 0L) {
    return(c(tieless_fit(x, task$given), about))
  }
  settings <- new_settings(model$options, K, task$given, task$homophily)
  sorted <- sorted_part(x, task$homophily, model$dependence)
  engine <- engine_for(model)
  options <- model$options
  communities <- task$given$names
  if (is.null(communities)) {
    if (is.null(K)) {
      max_k <- model[["max_k"]]
      if (!is.null(max_k)) max_k <- min(max_k, most_communities(sorted$survey))
      choice <- choose_k(
        sorted$survey, max_k, engine$k_method, model$degree_corrected,
        model$dependence
      )
      about$selection <- choice$selection
      options$chosen <- choice$chosen
      K <- choice$selection$K
    }
    K <- check_k(K, most_communities(sorted$survey))
    communities <- as.character(seq_len(K))
  }
  found <- engine$fit(
    sorted$survey, length(communities), task$given$codes[sorted$rows],
    communities, model$degree_corrected, options
  )
  fit <- fit_over(c(new_fit(found, sorted$x, communities), about), x)
  fit$settings <- settings
  if (isTRUE(model[["spans_classes"]])) fit$spans_classes <- TRUE
  fit
}

# What update() repeats.
new_settings <- function(options, K, given, homophily) {
  Filter(Negate(is.null), list(
    options = options, K = K, attribute = given$attribute,
    known = if (!is.null(given)) !is.na(given$codes), homophily = homophily
  ))
}

# From what an engine `found` in the survey `x`.
new_fit <- function(found, x, communities) {
  K <- length(communities)
  fit <- found[setdiff(names(found), c("waves", "flows"))]
  fit$estimates <- Map(function(networks, wave) {
    estimates <- Map(function(own, apart) {
      own$groupless <- wave[["groupless"]]
      own$own_communities <- if (apart) TRUE
      own
    }, wave$fits, wave$own)
    Map(function(own, network) {
      if (!is.null(own)) replace(own, "network", list(network))
    }, matched_parts(estimates, networks), networks)
  }, networks_in(x), found$waves)
  # Beside a wave without ties or communities, no tie can show a move.
  is_mute <- vapply(found$waves, function(wave) {
    is.null(wave) || !is.null(wave[["groupless"]])
  }, NA)
  is_shown <- !is_mute[-1L] & !is_mute[-length(is_mute)]
  fit$flows <- Map(function(columns, shown) {
    found$flows[, columns, drop = FALSE] * shown
  }, consecutive(rep(K, length(is_shown))), is_shown)
  if (!all(is_shown)) fit$moved[, !is_shown] <- NA
  c(fit, list(K = K, communities = communities, network = x))
}

# A class without a tie is one community, unless its labels were `given`.
tieless_fit <- function(x, given) {
  cells <- sum(lengths(cells_by_wave(x)))
  communities <- if (is.null(given)) "1" else given$names
  K <- length(communities)
  labels <- if (is.null(given)) rep(1L, cells) else given$codes
  membership <- hold_known(matrix(1 / K, cells, K), labels)
  list(
    K = K, communities = communities, labels = likeliest(membership),
    membership = membership, no_evidence = is.null(given) | is.na(labels),
    estimates = lapply(networks_in(x), lapply, function(network) NULL),
    network = x
  )
}

# The ratios that suit all pooled classes at once, given the likeliest labels.
with_common_homophily <- function(fit) {
  frame <- fit$settings[["homophily"]]
  if (is.null(frame) || is.null(fit[["classes"]])) {
    return(fit)
  }
  fit$estimates <- Map(function(estimates, cells) {
    terms <- new_terms(frame_among(frame, cells))
    found <- list(labels = fit$labels[cells])
    lapply(estimates, function(own) {
      if (!is.null(own)) {
        own$homophily <- estimate_homophily(
          with_terms(own$network, terms), found, is_label_given(fit)[cells],
          fit$degree_corrected
        )$report
      }
      own
    })
  }, fit$estimates, cells_by_wave(fit$network))
  fit
}

# do.call() puts values in a call. They would be stored twice, and a formula
# would bring its environment along, so each stands by its argument's name.
with_call <- function(fit, call, verb = quote(nsbm)) {
  if (!is.language(call[[1L]])) call[[1L]] <- verb
  for (at in seq_along(call)[-1L]) {
    if (is.call(call[[at]])) {
      attributes(call[[at]]) <- NULL
    } else if (!is.symbol(call[[at]]) && length(call[[at]]) > 1L) {
      call[[at]] <- as.symbol(names(call)[[at]])
    }
  }
  replace(fit, "call", list(call))
}

# The model ----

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
  model <- list(
    method = method, degree_corrected = check_flag(degree_corrected),
    dependence = check_dependence(dependence, method), homophily = homophily
  )
  check_homophily(homophily, method)
  c(model, list(options = engine_for(model)$options(...)))
}

# The survey ----

# One network, relations or waves, checked, for this `method`.
networks_to_fit <- function(x, method) {
  x <- if (!missing(x) && is_waves(x)) validate_waves(x) else as_networks(x)
  what <- part_word(x)
  if (is.na(what)) {
    check_has_ties(x)
  } else {
    tied <- vapply(x, function(part) any(have_ties(all_networks(part))), NA)
    check_part_ties(tied, what, method)
  }
  each_network(x, leading_ranks)
}

# `tied` says of each relation or wave, as `what` says, whether it has a tie.
check_part_ties <- function(tied, what, method) {
  if (method != "likelihood") {
    abort(
      "Several ", what, "s are fitted together only by likelihood. Use ",
      "nsbm(), or pick one ", what, ", as in `x[[1]]`.",
      class = "method"
    )
  }
  if (!any(tied)) {
    abort(
      "`x` has no ties: nobody names another in any ", what, ", so there is ",
      "nothing to fit.",
      class = "no_ties"
    )
  }
  if (!all(tied)) {
    warn(
      "Nobody names another in ", quoted(names(tied)[!tied]), ", so ",
      c(
        relation = "the fit leaves that out.",
        wave = "the labels of that wave rest on the others."
      )[[what]],
      class = "empty"
    )
  }
}

# `x` without the unseen, and the frame of `homophily` for those who are left.
seen_part <- function(x, homophily) {
  frame <- homophily_frame(homophily, cell_table(x))
  unseen <- unseen_people(x)
  if (length(unseen) == 0L) {
    return(list(x = x, homophily = frame))
  }
  seen <- without_people(x, unseen)
  list(x = seen, homophily = frame_among(frame, rows_among(seen, x)))
}

# `x` in the order of the names, with the `rows` that its cells had, and its
# `survey` with the terms of the frame `homophily`.
sorted_part <- function(x, homophily, dependence) {
  sorted <- in_name_order(x)
  rows <- rows_among(sorted, x)
  frame <- frame_among(homophily, rows)
  survey <- with_guesses(as_survey(sorted, new_terms(frame), dependence))
  list(x = sorted, rows = rows, survey = survey)
}
