# The likelihood method: labels by belief propagation, then the parameters.

# What users may set.
likelihood_options <- function(..., max_sweeps = 200, tolerance = 1e-3,
                               starts = NULL) {
  check_no_dots(...)
  list(
    max_sweeps = check_count(max_sweeps),
    tolerance = check_number(tolerance, min = 0, max = 1),
    starts = if (!is.null(starts)) check_count(starts, max = 1000)
  )
}

# The fit of the survey `x`, in one shape for every survey:
#   labels, membership, no_evidence   For each cell, wave after wave.
#   converged, sweeps, evidence       Of the best run.
#   search          Its starts, or NULL if there was nothing to search for.
#   specification   What was fitted. `dependence` is there only if it is TRUE.
#   flows           The expected moves, K x K for each step, side by side.
#   moved, move_prior   People by steps: the probability of a move, and its
#                   prior. One wave has no step, so these three have no columns.
#   waves           For each wave, by its name if it has one: NULL if it has no
#                   tie, and else
#     fits          the relation_fields() of each relation that has a tie, by
#                   its name. That of a single network has none.
#     own           For each of those, whether it has communities of its own.
#     groupless     NULL, or what the communities have done: groupless_note().
fit_likelihood <- function(x, K, labels, communities, degree_corrected, options,
                           dependence = FALSE) {
  check_likelihood_cells(x, K)
  specification <- new_specification(degree_corrected, dependence)
  specification$homophily <- field_of(x$terms, "name")
  on.exit(empty_stores(x$waves))
  x <- with_known_cells(x, labels)
  if (needs_search(labels, K)) {
    found <- find_labels(guessed(x), K, labels, specification, options)
    warn_search(found)
  } else {
    held <- if (K == 1L) rep(1L, nrow(x$adjacency)) else labels
    found <- hold_labels(guessed(x), held, K, specification)
  }
  # The estimates take the same graph, at other weights.
  empty_stores(x$waves, c("pairs", "links"))
  fields <- c(found[c("labels", "membership", "converged", "sweeps")], list(
    evidence = if (K > 1L) found$evidence else 0,
    no_evidence = lacks_evidence(x, labels), search = found[["search"]],
    specification = specification
  ))
  if (dependence) fields$dependence <- TRUE
  for (rows in wave_rows(x)[found[["groupless"]]]) {
    fields$membership[rows, ] <-
      fields$membership[rows, , drop = FALSE] %*% even_mixing(K)
  }
  times <- stats::setNames(seq_along(x$waves), colnames(x$present))
  c(fields, found[c("flows", "moved")], list(
    move_prior = move_priors(found),
    waves = map_parts(
      times, "wave", wave_fields, x, found, degree_corrected, labels
    )
  ))
}

# For each cell. Any tie or `known` label of a person is evidence for all their
# labels.
lacks_evidence <- function(x, known) {
  person <- field_of(x$waves, "person")
  told <- !is_isolated(x)
  if (!is.null(known)) told <- told | !is.na(known)
  tabulate(person[told], nrow(x$present))[person] == 0L
}

# For the wave at this `time` of the survey `x`.
wave_fields <- function(time, x, found, degree_corrected, known) {
  times <- field_of(found$network$waves, "time")
  if (!time %in% times) {
    return(NULL)
  }
  wave <- x$waves[[time]]
  rows <- wave_rows(x)[[time]]
  layers <- layer_relations(wave)
  part <- run_among(found, rows, length(layers))
  part$wave <- found$network$waves[[match(time, times)]]
  # A wave with a name is compared with others, even if its class has no more.
  part$compared <- !is.null(colnames(x$present))
  fits <- Map(function(relation, r) {
    relation_fields(
      relation, part, r, layers == r, degree_corrected, known[rows]
    )
  }, wave$relations, unique(layers))
  own <- logical(length(fits))
  if (!is.null(found[["search"]]) && length(fits) > 1L) {
    own <- have_own_communities(wave, part)
    if (any(own)) warn(own_note(names(fits)[own]), class = "relation")
  }
  groupless <- found[["groupless"]]
  later <- any(setdiff(times, groupless) < time)
  list(fits = fits, own = own, groupless = if (time %in% groupless) {
    if (later) "dissolved" else "not yet formed"
  })
}

# The estimates of relation number `r`, which is `x`, and has those `layers` of
# what was `found` in its weighted `wave`.
relation_fields <- function(x, found, r, layers, degree_corrected, known) {
  K <- ncol(found$membership)
  drawn <- found$drawn_counts
  whole <- found
  whole$counts <- sum_layers(found$counts, K, layers)
  whole$drawn_counts <- sum_layers(drawn, K, layers)
  whole$alone <- length(layers) == 1L && !found$compared
  fields <- estimate_fit(x, whole, degree_corrected, known)
  empty_stores(list(x))
  fields$posterior$same <- found[["same"]]
  fields$posterior$noisy <- found[["noisy"]]
  fields$weight_power <- found$wave$power[[r]]
  if (found$wave$dependence) {
    x$terms <- fields$posterior$terms
    among <- among_nodes(x, found$searched)
    labels <- found$labels[found$searched]
    fields$mechanisms <- c(
      mechanisms_given(
        among$adjacency, labels,
        homophily_in(among, fields$popularity[found$searched]), kept_ties(among)
      ),
      kept = if (found$compared) kept_share(among, labels)
    )
    fields$posterior$design_effect <- design_effect(fields$mechanisms)
  }
  if (!whole$alone || !is.null(x[["negative"]])) {
    found$drawn_counts <- drawn[, rep(layers, each = K), drop = FALSE]
    distinct <- found$wave$relations[[r]]$distinct
    fields$posterior$blocks <- layer_blocks(x, found, fields, distinct)
    fields$ranks <- rank_table(x, fields$posterior$blocks)
  }
  fields
}

warn_search <- function(found) {
  K <- ncol(found$membership)
  if (found$search$fallback) warn(fallback_note, class = "misfit")
  if (!found$converged) {
    warn(
      "The likelihood fit did not converge in ",
      count_of(found$sweeps, "sweep"), ". Raise `max_sweeps`, or try a ",
      "smaller `K`: the network may not hold ", K, " communities.",
      class = "convergence"
    )
  }
  unfilled <- fewer_note(found$labels, K, found$search$shown)
  if (!is.null(unfilled)) warn(unfilled, class = "empty")
}

# The estimates of all nodes, isolates included --------------------------------

# `found` is as in found-labels.R. Isolates change nothing that the others'
# ties tell: they are left out, unless no other member of their community
# responded.
estimate_fit <- function(x, found, degree_corrected, known) {
  tied <- !is_isolated(x) | found$searched
  tied <- tied | !found$labels %in% found$labels[tied & x$nodes$responded]
  inner <- found[
    c("labels", "membership", "counts", "drawn_labels", "drawn_counts")
  ]
  if (!all(tied)) inner <- keep_senders(inner, tied)
  among <- among_nodes(x, tied)
  inferred <- !is.null(found[["search"]])
  homophily <- NULL
  if (!is.null(x$terms)) {
    given <- if (is.null(known)) logical(sum(tied)) else !is.na(known[tied])
    homophily <- estimate_homophily(among, inner, given, degree_corrected)
    among$terms <- homophily$terms
    codes <- lapply(x$terms, `[`, "code")
    x$terms <- Map(replace, homophily$terms, "code", codes)
    x$terms <- lapply(x$terms, function(term) term[names(term) != "guess"])
  }
  face <- face_value_run(
    among, inner, degree_corrected, known[tied], inferred, found$alone
  )
  fields <- estimate_parameters(among, inner, face, degree_corrected)
  if (!all(tied)) fields <- add_isolates(fields, x, found, tied)
  fields$log_likelihood <- face$labels_term +
    ties_log_likelihood(x, found, face$held, degree_corrected, tied)
  fields$homophily <- homophily$report
  fields$posterior$terms <- x$terms
  fields
}

# The `fields` of all nodes, from those of the `tied` ones. An isolate has an
# average lambda and popularity, and the theta that naming nobody suggests. Each
# community keeps the total that it sent.
add_isolates <- function(fields, x, found, tied) {
  labels <- found$labels
  K <- ncol(found$membership)
  posterior <- fields$posterior
  responded <- x$nodes$responded
  popularity <- fields$popularity
  if (!is.null(popularity)) {
    popularity <- replace(rep(1, length(tied)), tied, popularity)
  }
  homophily <- homophily_in(x, popularity)
  exposure <- expected_exposure(x, found$membership, popularity, homophily)
  senders <- sender_rows(x, labels, found$counts, exposure, posterior$unit)
  nodes <- estimate_nodes(list(senders), posterior$model, !tied[responded])
  nodes <- nodes[[1L]]
  inner <- responded[tied]
  nodes[tied[responded], "total"] <- rowSums(
    fields$rates[inner, , drop = FALSE] * posterior$senders$exposure
  ) / posterior$unit
  total <- posterior$unit * benchmark_totals(nodes, senders, K)[, "total"]
  lambda <- rep(1, sum(responded))
  lambda[tied[responded]] <- fields$lambda[inner]
  posterior$senders <- senders
  c(
    node_parameters_of(x, labels, log(fields$B), lambda, total, senders),
    list(popularity = popularity, posterior = posterior)
  )
}

# Communities of a relation's own ----------------------------------------------

# For each relation of the `wave`, whether it has clear communities that those
# `found` jointly miss.
have_own_communities <- function(wave, found) {
  labels <- found$labels[found$searched]
  unlist(Map(function(relation, part) {
    x <- new_wave(list(among_nodes(part, found$searched)), store = wave$store)
    relation$distinct <- 1
    alone <- with_relations(wave_layout(x), list(relation))
    alone$dependence <- found$wave$dependence
    has_own_communities(wave_start_weights(alone), x, labels)
  }, found$wave$relations, wave$relations))
}

# Clear communities of any number give a clear division in two. A faint relation
# also finds another than the joint fit, but is unsure of it. So the joint
# labels must foretell it far worse than the relation claims to know it, and it
# must keep its evidence once closure is allowed for.
has_own_communities <- function(wave, x, labels) {
  network <- by_itself(wave)
  tied <- !is_isolated(x)
  is_missed <- function(own, claimed) {
    table <- code_table(labels[tied], own[tied], max(labels), 2L) / sum(tied)
    guessed <- max(colSums(table))
    sum(pmax(table[, 1L], table[, 2L])) - guessed < (claimed - guessed) / 2
  }
  start <- vector_start(network, "symmetric", 2L)
  if (is.null(start) || !is_missed(start$labels, 1)) {
    return(FALSE)
  }
  sweeps <- search_options$own_sweeps
  run <- propagate(network, list(start), 2L, max_sweeps = sweeps)[[1L]]
  claimed <- mean(run$probability[tied])
  claimed > search_options$clear && is_missed(run$labels, claimed) &&
    cautious_evidence(cautious_wave(x, wave), run, 2L) > chance_gap(run)
}

own_note <- function(relations) {
  if (length(relations) > 0L) {
    paste0(
      "The joint communities miss clear ones in ", quoted(relations), ". Fit ",
      if (length(relations) > 1L) "each" else "it", " alone, or try a larger K."
    )
  }
}
