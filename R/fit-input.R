# What a fit, or the choice of K, takes as `x`.

# One network, relations or waves, checked, for this `method`.
networks_to_fit <- function(x, method) {
  x <- if (!missing(x) && is_waves(x)) validate_waves(x) else as_networks(x)
  if (is_waves(x)) {
    check_part_ties(waves_have_ties(x), "wave", method)
  } else if (is_relations(x)) {
    check_part_ties(have_ties(x), "relation", method)
  } else {
    check_has_ties(x)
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

# The one network over whose nodes formulas and classes are read.
whole_network <- function(x) {
  if (is_waves(x)) cell_network(x) else as_one_network(x)
}
