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

# `own` says which relations have communities of their own.
joint_of <- function(fits, x, own) {
  shared <- c(
    "K", "communities", "labels", "membership", "no_evidence", "classes",
    "selection", "search", "evidence", "converged", "specification", "method",
    "degree_corrected", "dependence", "settings"
  )
  first <- unclass(fits[[1L]])
  fields <- c(
    first[intersect(shared, names(first))],
    list(fits = fits, relations = relation_table(fits, own), network = x)
  )
  new_result(fields, "nsbm_joint")
}

# From the joint fits of the `classes` that have a tie. Each relation gets a
# pooled fit.
pool_joint <- function(joints, x, classes, K, model) {
  titles <- stats::setNames(nm = names(x)[have_ties(x)])
  parts <- lapply(titles, function(title) {
    Filter(Negate(is.null), lapply(joints, function(one) one$fits[[title]]))
  })
  fits <- lapply(titles, function(title) {
    fit <- pool_fits(parts[[title]], x[[title]], classes, K, model, joints)
    replace(fit, "joint", list(unname(titles)))
  })
  own <- unlist(lapply(joints, function(one) {
    one$relations$relation[one$relations$own_communities]
  }))
  joint <- joint_of(fits, x, titles %in% own)
  joint$evidence <- sum(field_of(joints, "evidence"))
  counts <- lapply(classes$nodes, keep_nodes, x = joined_network(x))
  joint$classes$respondents <- class_counts(counts)$respondents
  joint$classes$ties <- Reduce(`+`, lapply(fits, function(fit) fit$classes$ties))
  joint
}

# For each relation, whether some node names another.
have_ties <- function(x) {
  !vapply(x, function(one) all(is_isolated(one)), NA)
}

check_relation_ties <- function(x) {
  tied <- have_ties(x)
  if (!any(tied)) {
    abort(
      "`x` has no ties: nobody names another in any relation, so there is ",
      "nothing to fit.",
      class = "no_ties"
    )
  }
  if (!all(tied)) {
    warn(
      "Nobody names another in ", quoted(names(x)[!tied]), ", so the fit ",
      "leaves that out.",
      class = "empty"
    )
  }
}

# Users can edit the result.
open_joint <- function(fit, name = deparse(substitute(fit))) {
  force(name)
  fit <- open_result(fit, "nsbm_joint", name)
  fits <- fit[["fits"]]
  agrees <- function(part) {
    inherits(part, "nsbm_fit") && all(valid_fields(part)) &&
      identical(part[c("K", "labels", "membership")], fit[c("K", "labels", "membership")])
  }
  whole <- is.list(fits) && length(fits) > 0L && all(vapply(fits, agrees, NA)) &&
    is.data.frame(fit[["relations"]]) &&
    identical(names(fits), fit$relations$relation) && is_relations(fit[["network"]])
  if (whole) fit$network <- validate_relations(fit$network)
  if (!whole || !identical(fit$network[[1L]]$nodes$name, names(fit$labels))) {
    abort(
      "`", name, "` is not as it was fitted. To use other communities, pass ",
      "them to nsbm() as `labels`.",
      class = "damaged"
    )
  }
  fit
}

is_fit <- function(x) inherits(x, c("nsbm_fit", "nsbm_joint"))

# For whatever needs only the labels and the networks.
open_any_fit <- function(fit, ties = TRUE, name = deparse(substitute(fit))) {
  if (!missing(fit) && inherits(fit, "nsbm_joint")) {
    open_joint(fit, name)
  } else {
    open_fit(fit, ties, name)
  }
}
