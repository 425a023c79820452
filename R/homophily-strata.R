# Whom a node could name, as the model's sums take it: the `terms` of homophily,
# each node's `class`, and for each sender the `scale` that brings its ratios to
# a mean of 1 over its class. Theta and the rates so keep their size. A pair in
# two classes has the ratio 0, so classes need this object even without terms.
# NULL gives all pairs the ratio 1.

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
    sums <- rep.int(colSums(values), rep.int(nrow(values), ncol(values)))
    dim(sums) <- dim(values)
    return(sums)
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

# Strata -----------------------------------------------------------------------

# Sums over all pairs, each times its ratios, without an n x n matrix. Nodes
# of one class with the same levels of all terms form a stratum, and the
# strata's matrix of ratios is t(reads) %*% writes for two sparse matrices,
# whose rows are `cells`.
#
# Between a range of one term's levels and a range above it, the ratios h have
# rank one: h(a, b) = h(a, q) / h(p, q) * h(p, b), with p and q the levels at
# which the ranges meet. Halving the levels again and again so covers all pairs
# with few such blocks. A cell is one block of each term in one class, so the
# ratio of a pair in two classes is 0.

# What does not depend on the ratios: each node's `class` and `stratum`, the
# `first` node of each stratum, and the entries of `reads` and `writes`.
# NULL if neither terms nor classes tell nodes apart.
stratify <- function(terms, class = NULL) {
  if (is.null(terms) && is.null(class)) {
    return(NULL)
  }
  outer <- if (is.null(class)) rep(1L, length(terms[[1L]]$code)) else class
  codes <- c(list(outer), lapply(terms, `[[`, "code"))
  stratum <- group_codes(codes)
  first <- match(seq_len(max(stratum)), stratum)
  reads <- list(stratum = seq_along(first), cell = outer[first])
  writes <- reads
  for (term in terms) {
    level <- term$code[first]
    blocks <- term_blocks(term)
    reads <- cross_entries(reads, blocks$reads, level)
    writes <- cross_entries(writes, blocks$writes, level)
    # What nobody reads is not written, so cells grow only as the strata do.
    cells <- sort(unique(reads$cell))
    reads$cell <- match(reads$cell, cells)
    writes$cell <- match(writes$cell, cells)
    writes <- lapply(writes, `[`, !is.na(writes$cell))
  }
  list(
    class = class, stratum = stratum, first = first, cells = max(reads$cell),
    reads = as_entries(reads), writes = as_entries(writes)
  )
}

# Each of the `entries` once for each of a term's `own` at its stratum's level.
# The kinds that it takes from that one are added as further elements.
cross_entries <- function(entries, own, level) {
  counts <- tabulate(own$level, max(level))
  level <- level[entries$stratum]
  if (sum(as.double(counts[level])) > limits$strata_entries) {
    abort(
      "The attributes in `homophily` combine in too many ways for a network ",
      "of this size. Use fewer, or fewer categories.",
      class = "limit"
    )
  }
  taken <- sequence(counts[level], (cumsum(counts) - counts + 1L)[level])
  entries <- lapply(entries, rep.int, counts[level])
  entries$cell <- (entries$cell - 1) * max(own$block) + own$block[taken]
  c(entries, lapply(own[names(own) %in% c("above", "below")], `[`, taken))
}

# `CellEntries` and `RatioProducts` of the core.
as_entries <- function(entries) {
  list(
    start = c(0L, cumsum(tabulate(entries$stratum))), cell = entries$cell - 1L,
    above = unname(entries[names(entries) == "above"]),
    below = unname(entries[names(entries) == "below"])
  )
}

# For the term's `reads` and `writes`, in the order of their `level`: the
# `block`, and the kinds of pair whose ratios are `above` and `below` the line.
term_blocks <- function(term) {
  known <- seq_along(term$share)
  unknown <- length(known) + 1L
  blocks <- halved_levels(known)
  if (any(term$code == unknown)) {
    blocks <- c(blocks, list(
      list(from = known, to = unknown, p = 1L, q = unknown),
      list(from = unknown, to = c(known, unknown), p = unknown, q = unknown)
    ))
  }
  side <- function(name) {
    block <- rep(seq_along(blocks), lengths(lapply(blocks, `[[`, name)))
    level <- field_of(blocks, name)
    block <- block[order(level)]
    list(
      level = sort(level), block = block, p = field_of(blocks, "p")[block],
      q = field_of(blocks, "q")[block]
    )
  }
  reads <- side("from")
  reads$above <- pair_kinds(term, reads$level, reads$q)
  reads$below <- pair_kinds(term, reads$p, reads$q)
  writes <- side("to")
  writes$above <- pair_kinds(term, writes$p, writes$level)
  list(reads = reads, writes = writes)
}

# Among a few levels, each has a block to itself.
halved_levels <- function(levels) {
  if (length(levels) <= homophily_options$leaf_levels) {
    own <- function(a) list(from = a, to = levels, p = a, q = a)
    return(lapply(levels, own))
  }
  low <- utils::head(levels, length(levels) %/% 2L)
  high <- setdiff(levels, low)
  c(
    list(
      list(from = low, to = high, p = max(low), q = min(high)),
      list(from = high, to = low, p = min(high), q = max(low))
    ),
    halved_levels(low), halved_levels(high)
  )
}

# Classes ----------------------------------------------------------------------

# Sums over a node's own class, where `within` pools several. `class` numbers
# that of each node from 1, and is NULL if there is only one.

# For each node, the sum of `values` over its class. One class gives one number.
class_totals <- function(values, class) {
  if (is.null(class)) {
    return(sum(values))
  }
  community_totals(as.double(values), class, max(class))[class]
}

# The same for the number of nodes, of which there are `n` in all.
class_sizes <- function(class, n) {
  if (is.null(class)) as.double(n) else as.double(tabulate(class))[class]
}

# A number for each community of each class, class after class.
communities_by_class <- function(labels, class) {
  if (is.null(class)) {
    return(labels)
  }
  place <- labels + max(labels) * (class - 1)
  match(place, sort(unique(place)))
}

# The communities numbered from 1 in each class. Their members can then be
# summed in a few columns, however many communities all classes have.
local_labels <- function(labels, class) {
  if (is.null(class)) {
    return(labels)
  }
  own <- communities_by_class(labels, class)
  counts <- tabulate(class[!duplicated(own)])
  own - (cumsum(counts) - counts)[class]
}

# Whether each pair of nodes could be tied.
in_one_class <- function(class, from, to) {
  if (is.null(class)) TRUE else class[from] == class[to]
}
