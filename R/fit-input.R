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

# `x` without the unseen, and the frame of `homophily` for those who are left.
seen_part <- function(x, homophily) {
  frame <- homophily_frame(homophily, whole_network(x)$nodes)
  unseen <- unseen_people(x)
  if (length(unseen) == 0L) {
    return(list(x = x, homophily = frame))
  }
  seen <- without_people(x, unseen)
  list(x = seen, homophily = frame_among(frame, rows_among(seen, x)))
}

# `x` and the frame of its `homophily` in the order of the names, with the
# `rows` that its nodes had and its `survey`.
sorted_part <- function(x, homophily, dependence) {
  sorted <- in_name_order(x)
  rows <- rows_among(sorted, x)
  frame <- frame_among(homophily, rows)
  list(
    x = sorted, homophily = frame, rows = rows,
    survey = with_guesses(as_survey(sorted, new_terms(frame), dependence))
  )
}
