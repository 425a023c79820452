# The joint fit of several relations: shared labels, and a fit of each.

# `fields` are from fit_likelihood(), with those of each relation in `fits`.
new_joint <- function(fields, x, communities, model) {
  shared <- fields[setdiff(names(fields), c("fits", "own"))]
  fits <- Map(function(own, network) {
    own <- c(own, shared[setdiff(names(shared), names(own))])
    own$joint <- names(fields$fits)
    new_fit(own, network, communities, model$method, model$degree_corrected)
  }, fields$fits, unclass(x)[names(fields$fits)])
  joint_of(fits, x, fields$own)
}

# Of one network or relations.
new_survey_fit <- function(fields, x, communities, model) {
  if (is_relations(x)) {
    return(new_joint(fields, x, communities, model))
  }
  new_fit(fields, x, communities, model$method, model$degree_corrected)
}

# `own` says which relations have communities of their own.
joint_of <- function(fits, x, own) {
  shared <- c(
    "K", "communities", "labels", "membership", "no_evidence", "classes",
    "selection", "search", "evidence", "converged", "specification", "method",
    "degree_corrected", "dependence", "settings", "wave"
  )
  first <- unclass(fits[[1L]])
  fields <- c(
    first[intersect(shared, names(first))],
    list(fits = fits, relations = relation_table(fits, own), network = x)
  )
  new_result(fields, "nsbm_joint")
}

# Users can edit the result.
open_joint <- function(fit, name = deparse(substitute(fit))) {
  force(name)
  fit <- open_result(fit, "nsbm_joint", name)
  fit <- without_unseen(fit, validate_relations, name)
  whole <- is_relations(fit[["network"]]) && has_agreeing_fits(fit)
  if (whole) fit$network <- validate_relations(fit$network)
  if (!whole || !identical(fit$network[[1L]]$nodes$name, names(fit$labels))) {
    abort_edited_fit(name)
  }
  fit
}

has_agreeing_fits <- function(fit) {
  fits <- fit[["fits"]]
  shared <- c("K", "labels", "membership")
  agrees <- function(part) {
    inherits(part, "nsbm_fit") && all(valid_fields(part)) &&
      identical(part[shared], fit[shared])
  }
  listed <- if (is.data.frame(fit[["relations"]])) fit$relations$relation
  length(listed) > 0L && identical(names(fits), listed) &&
    all(vapply(fits, agrees, NA))
}

is_fit <- function(x) inherits(x, c("nsbm_fit", "nsbm_joint", "nsbm_panel"))

# For whatever needs only the labels and the networks.
open_any_fit <- function(fit, ties = TRUE, name = deparse(substitute(fit))) {
  if (!missing(fit) && inherits(fit, "nsbm_joint")) {
    open_joint(fit, name)
  } else {
    open_fit(fit, ties, name)
  }
}
