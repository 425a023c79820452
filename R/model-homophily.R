# Whom a node could name, as the model's sums take it: the `terms` of homophily,
# each node's `class`, and for each sender the `scale` that brings its ratios to
# a mean of 1 over its class. Theta and the rates so keep their size. A pair in
# two classes has the ratio 0, so classes need this object even without terms.
# NULL gives all pairs the ratio 1.

# `strata` is from stratify(). Ratios that are `spread` have their mean of 1
# over all classes, zeros included. A sender's choice is the same, but
# propagation takes it as a departure from the totals of the whole network, in
# single precision, of which one class in thousands would leave nothing.
new_homophily <- function(terms, popularity, strata = stratify(terms),
                          spread = FALSE) {
  if (is.null(strata)) {
    return(NULL)
  }
  if (is.null(popularity)) popularity <- rep(1, length(strata$stratum))
  ratios <- cpp_strata_ratios(as.list(terms), strata, matrix(popularity))
  mass <- class_totals(popularity, if (!spread) strata$class)
  side <- function(name) {
    c(strata[[name]][c("start", "cell")], list(value = ratios[[name]]))
  }
  c(strata[c("class", "stratum", "cells")], list(
    terms = terms, log_ratios = ratios$log_ratios, reads = side("reads"),
    writes = side("writes"), scale = mass / pmax(c(ratios$reach), 1e-100)
  ))
}

# For pairs of nodes.
pair_ratios <- function(homophily, from, to) {
  if (is.null(homophily)) {
    return(1)
  }
  logs <- Map(function(term, log_ratio) {
    log_ratio[node_kinds(term, from, to)]
  }, homophily$terms, homophily$log_ratios)
  homophily$scale[from] * exp(Reduce(`+`, logs, 0)) *
    in_one_class(homophily$class, from, to)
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
  if (is.null(homophily$terms)) {
    return(1)
  }
  sent <- matrix(as.double(ties_sent(A)))
  admired <- ratio_sums(homophily, sent, targets = TRUE) /
    class_totals(sent, homophily$class)
  tie_ratios(homophily, A) / admired[tie_targets(A)]
}

# The network `x` as the search and the estimates take it, with the `terms` of
# homophily, if there are any, and the `strata` of those and of its classes.
with_terms <- function(x, terms) {
  class <- class_codes(x)
  if (!any(class > 1L)) class <- NULL
  x$terms <- terms
  x$strata <- stratify(terms, class)
  x$strata$apart <- new_homophily(NULL, NULL, stratify(NULL, class))
  x
}

# The nodes' levels of each of those terms, and their classes if there are
# several.
node_codes <- function(x) {
  codes <- lapply(x$terms, `[[`, "code")
  codes$class <- x$strata$class
  codes
}

# Under the ratios that those terms hold.
homophily_in <- function(x, popularity, spread = FALSE) {
  new_homophily(x$terms, popularity, x$strata, spread)
}
