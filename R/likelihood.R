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
  x <- with_known_cells(x, labels)
  if (needs_search(labels, K)) {
    found <- find_labels(guessed(x), K, labels, specification, options)
    warn_search(found)
  } else {
    held <- if (K == 1L) rep(1L, nrow(x$adjacency)) else labels
    found <- hold_labels(guessed(x), held, K, specification)
  }
  unknown <- if (is.null(labels)) TRUE else is.na(labels)
  shared <- c(found[c("labels", "membership", "converged", "sweeps")], list(
    evidence = if (K > 1L) found$evidence else 0,
    no_evidence = unknown & is_isolated(x), search = found[["search"]],
    specification = specification
  ))
  if (dependence) shared$dependence <- TRUE
  if (has_waves(x)) {
    return(panel_fields(x, shared, found, degree_corrected, labels))
  }
  still <- matrix(0, nrow(x$adjacency), 0L)
  c(shared, list(
    flows = matrix(0, K, 0L), moved = still, move_prior = still,
    waves = list(wave_fields(x, found, degree_corrected, labels))
  ))
}

wave_fields <- function(x, found, degree_corrected, known) {
  layers <- layer_relations(x)
  fits <- Map(function(part, r) {
    relation_fields(part, found, r, layers == r, degree_corrected, known)
  }, relations_of(x), unique(layers))
  own <- logical(length(fits))
  if (!is.null(found[["search"]]) && length(fits) > 1L) {
    among <- among_nodes(x, found$searched)
    labels <- found$labels[found$searched]
    own <- have_own_communities(found$network, among, labels)
    if (any(own)) warn(own_note(names(fits)[own]), class = "relation")
  }
  list(fits = fits, own = own, groupless = NULL)
}

# The same with the wave_fields() of each wave in `waves`, or NULL if it has
# no ties. Any tie of a person is evidence for all their labels.
panel_fields <- function(x, shared, found, degree_corrected, known) {
  person <- field_of(x$waves, "person")
  shared$no_evidence <- !person %in% person[!shared$no_evidence]
  found$chained <- TRUE
  times <- field_of(found$network$waves, "time")
  groupless <- found[["groupless"]]
  blank <- unlist(wave_rows(x)[field_of(x$waves, "time") %in% groupless])
  shared$membership[blank, ] <-
    shared$membership[blank, , drop = FALSE] %*% even_mixing(nrow(found$flows))
  parts <- Map(list, wave = waves_of(x), rows = wave_rows(x))
  names(parts) <- colnames(x$present)
  waves <- map_parts(parts, "wave", function(part) {
    if (part$wave$time %in% times) {
      own <- run_among(found, part$rows, length(layer_relations(part$wave)))
      own$network <- found$network$waves[[match(part$wave$time, times)]]
      fields <- wave_fields(part$wave, own, degree_corrected, known[part$rows])
      if (part$wave$time %in% groupless) {
        later <- any(setdiff(times, groupless) < part$wave$time)
        fields$groupless <- if (later) "dissolved" else "not yet formed"
      }
      fields
    }
  })
  c(shared, found[c("flows", "moved")], list(
    waves = waves, move_prior = move_priors(found)
  ))
}

# The estimates of relation number `r`, which is `x`, and has those `layers` of
# what was `found`.
relation_fields <- function(x, found, r, layers, degree_corrected, known) {
  K <- ncol(found$membership)
  drawn <- found$drawn_counts
  whole <- found
  whole$counts <- sum_layers(found$counts, K, layers)
  whole$drawn_counts <- sum_layers(drawn, K, layers)
  whole$alone <- length(layers) == 1L && is.null(found[["chained"]])
  fields <- estimate_fit(x, whole, degree_corrected, known)
  fields$posterior$same <- found[["same"]]
  fields$posterior$noisy <- found[["noisy"]]
  fields$weight_power <- found$network$power[[r]]
  if (found$network$dependence) {
    x$terms <- fields$posterior$terms
    among <- among_nodes(x, found$searched)
    labels <- found$labels[found$searched]
    fields$mechanisms <- c(
      mechanisms_given(
        among$adjacency, labels,
        homophily_in(among, fields$popularity[found$searched]), kept_ties(among)
      ),
      kept = if (!is.null(found[["chained"]])) kept_share(among, labels)
    )
    fields$posterior$design_effect <- design_effect(fields$mechanisms)
  }
  if (!whole$alone || !is.null(x[["negative"]])) {
    found$drawn_counts <- drawn[, rep(layers, each = K), drop = FALSE]
    distinct <- found$network$relations[[r]]$distinct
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
