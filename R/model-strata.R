# Sums over all pairs, each times its ratios, without an n x n matrix. Nodes
# of one class with the same levels of all terms form a stratum, and the strata's
# matrix of ratios is t(reads) %*% writes for two sparse matrices, whose rows are
# `cells`.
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
  stratum <- data.table::frankv(codes, ties.method = "dense")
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
