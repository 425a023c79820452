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

fit_likelihood <- function(x, K, labels, communities, degree_corrected, options,
                           dependence = FALSE) {
  check_likelihood_cells(x, K)
  specification <- new_specification(degree_corrected, dependence)
  specification$homophily <- field_of(x$terms, "name")
  if (needs_search(labels, K)) {
    found <- find_labels(x, K, labels, specification, options)
    warn_search(found)
  } else {
    held <- if (K == 1L) rep(1L, nrow(x$adjacency)) else labels
    found <- hold_labels(x, held, K, specification)
  }
  unknown <- if (is.null(labels)) TRUE else is.na(labels)
  fields <- c(
    found[c("labels", "membership", "converged", "sweeps")],
    estimate_fit(x, found, degree_corrected, labels),
    list(
      evidence = if (K > 1L) found$evidence else 0,
      no_evidence = unknown & is_isolated(x), weight_power = found$power,
      search = found[["search"]], specification = specification
    )
  )
  if (dependence) {
    x$terms <- fields$posterior$terms
    x <- among_nodes(x, found$searched)
    fields$dependence <- TRUE
    fields$mechanisms <- mechanisms_given(
      x$adjacency, found$labels[found$searched],
      homophily_in(x, fields$popularity[found$searched])
    )
    fields$posterior$design_effect <- design_effect(fields$mechanisms)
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
  unfilled <- unfilled_note(found$labels, K, found$search$forced)
  if (!is.null(unfilled)) warn(unfilled, class = "empty")
}
