# A fit's homophily, for the means of its pairs. Pooled classes each have their
# own.

# For the fit, or for each of its classes: its `network`, the positions of its
# `nodes`, and its `homophily`. Empty if there is none.
homophily_parts <- function(fit) {
  if (is.null(fit[["homophily"]])) {
    return(list())
  }
  parts <- if (is.null(fit[["fits"]])) list(fit) else fit$fits
  lapply(parts, function(part) {
    list(
      network = part$network, homophily = homophily_of(part),
      nodes = match(names(part$labels), names(fit$labels))
    )
  })
}

homophily_of <- function(fit) {
  new_homophily(fit[["posterior"]][["terms"]], unname(fit[["popularity"]]))
}

# A function of the positions of pairs, which returns their ratios.
fit_ratios <- function(fit, parts = homophily_parts(fit)) {
  if (length(parts) == 0L) {
    return(function(from, to) 1)
  }
  nodes <- lapply(parts, `[[`, "nodes")
  at <- match(seq_along(fit$labels), unlist(nodes))
  part <- rep(seq_along(parts), lengths(nodes))[at]
  place <- sequence(lengths(nodes))[at]
  function(from, to) {
    ratios <- rep(1, length(from + to))
    from <- rep_len(from, length(ratios))
    to <- rep_len(to, length(ratios))
    inside <- which(part[from] == part[to])
    for (pairs in split(inside, part[from[inside]])) {
      homophily <- parts[[part[[from[[pairs[[1L]]]]]]]]$homophily
      ratios[pairs] <- pair_ratios(
        homophily, place[from[pairs]], place[to[pairs]]
      )
    }
    ratios
  }
}

# n x K: block_exposure() under the fit. A node counts among those whom it could
# have named only if some node names itself.
fit_exposure <- function(fit, parts = homophily_parts(fit)) {
  labels <- unname(fit$labels)
  if (length(parts) == 0L) {
    parts <- list(list(network = fit$network, nodes = seq_along(labels)))
  }
  exposure <- matrix(0, length(labels), fit$K)
  self_ties <- has_self_ties(fit$network)
  for (part in parts) {
    exposure[part$nodes, ] <- block_exposure(
      part$network, labels[part$nodes], fit$K,
      popularity_of(fit, part$nodes), part$homophily
    )
    if (!self_ties) {
      own <- cbind(part$nodes, labels[part$nodes])
      self <- popularity_of(fit, part$nodes) * self_ratios(part$homophily)
      exposure[own] <- remainder(exposure[own], self)
    }
  }
  exposure
}

# For each sender, a bound on its ratios.
largest_ratios <- function(fit, parts) {
  largest <- rep(1, length(fit$labels))
  for (part in parts) {
    tops <- vapply(part$homophily$terms, function(term) {
      max(kind_table(term)$log_ratio)
    }, 1)
    largest[part$nodes] <- part$homophily$scale * exp(sum(tops))
  }
  largest
}

# The means of pairs, which are given by position, up to the `ceiling`.
block_means <- function(fit, from, to, ratios = fit_ratios(fit),
                        ceiling = mean_ceiling(fit)) {
  cells <- from + length(fit$labels) * (as.double(fit$labels[to]) - 1)
  pmin(fit$rates[cells] * popularity_of(fit, to) * ratios(from, to), ceiling)
}

# The core trusts the strata that it is given, which come from these.
valid_terms <- function(terms, n) {
  is_whole <- function(term) {
    levels <- length(term[["share"]])
    numbers <- unlist(term[c("share", "log_ratio", "own", "values")])
    all(
      is_index(term[["code"]], n, 1L, levels + 1L), levels > 0L,
      is_number(term[["log_ratio"]]), is.finite(numbers),
      length(c(term[["own"]], term[["values"]])) == levels
    )
  }
  length(terms) > 0L && all(vapply(terms, is.list, NA)) &&
    all(vapply(terms, is_whole, NA))
}
