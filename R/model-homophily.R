# Homophily as the model's sums take it: the `terms`, and for each sender the
# `scale` that brings its ratios to a mean of 1 over all whom it might name.
# Theta and the rates so keep their size. NULL is no homophily.

# `strata` is from stratify().
new_homophily <- function(terms, popularity, strata = stratify(terms)) {
  if (is.null(terms)) {
    return(NULL)
  }
  homophily <- c(
    list(terms = terms, stratum = strata$stratum, scale = 1),
    strata_matrices(terms, strata)
  )
  if (is.null(popularity)) popularity <- rep(1, length(strata$stratum))
  reach <- drop(ratio_sums(homophily, matrix(popularity)))
  replace(homophily, "scale", list(sum(popularity) / pmax(reach, 1e-100)))
}

# For pairs of nodes.
pair_ratios <- function(homophily, from, to) {
  if (is.null(homophily)) {
    return(1)
  }
  homophily$scale[from] * exp(pair_log_ratios(homophily$terms, from, to))
}

tie_ratios <- function(homophily, A) {
  pair_ratios(homophily, A@i + 1L, tie_targets(A))
}

self_ratios <- function(homophily) {
  nodes <- seq_along(homophily$scale)
  pair_ratios(homophily, nodes, nodes)
}

# The sparse matrix of `pairs`, each times its ratio.
with_ratios <- function(pairs, homophily) {
  if (!is.null(homophily) && !is.null(pairs)) {
    pairs@x <- pairs@x * tie_ratios(homophily, pairs)
  }
  pairs
}

# For each sender, the sum over all nodes of their row of `values`, each times
# the ratio of the pair. The ratios are symmetric but for their scale, so the
# same can be had for each of the `targets`, over all senders.
ratio_sums <- function(homophily, values, targets = FALSE) {
  if (is.null(homophily)) {
    return(rep.int(colSums(values), rep.int(nrow(values), ncol(values))))
  }
  if (targets) values <- values * homophily$scale
  sums <- cpp_ratio_sums(homophily, values)
  if (targets) sums else sums * homophily$scale
}

# How many times likelier each tie is than by its target's ties received alone.
# Those owe something to the ratios already.
tie_multipliers <- function(homophily, A) {
  if (is.null(homophily)) {
    return(1)
  }
  sent <- matrix(as.double(ties_sent(A)))
  admired <- ratio_sums(homophily, sent, targets = TRUE) / sum(sent)
  tie_ratios(homophily, A) / admired[tie_targets(A)]
}

# The network `x` as the search and the estimates take it, with the `terms` of
# homophily, if there are any, and their `strata`.
with_terms <- function(x, terms) {
  x$terms <- terms
  x$strata <- if (!is.null(terms)) stratify(terms)
  x
}

# Under the ratios that those terms hold.
homophily_in <- function(x, popularity) {
  new_homophily(x$terms, popularity, x$strata)
}
