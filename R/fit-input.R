# What a fit, or the choice of K, takes as `x`.

needs_likelihood <- function(x, dependence, homophily) {
  isTRUE(dependence) || !is.null(homophily) || !missing(x) && is_relations(x)
}

# One network or relations, checked, for this `method`.
networks_to_fit <- function(x, method) {
  x <- as_networks(x)
  if (!is_relations(x)) {
    check_has_ties(x)
  } else if (method == "likelihood") {
    check_relation_ties(x)
  } else {
    abort(
      "Several relations are fitted together only by likelihood. Use nsbm(), ",
      "or pick one relation, as in `x[[1]]`.",
      class = "method"
    )
  }
  each_network(x, leading_ranks)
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
