# A tie that is kept from the last wave is a copy, and no fresh name. Whether an
# `earlier` tie was kept tells of the communities in its own way, which
# src/core/bp/survival.h has.

# For each stored tie of the relation `x`, or none if it has no earlier ties.
kept_ties <- function(x) {
  if (is.null(x[["earlier"]])) {
    return(logical())
  }
  is_tied(x$earlier, x$adjacency@i + 1L, tie_targets(x$adjacency))
}

# The earlier ties of `x`, `from` and `to`, and whether each was `kept`.
earlier_fates <- function(x) {
  from <- x$earlier@i + 1L
  to <- tie_targets(x$earlier)
  list(from = from, to = to, kept = is_tied(x$adjacency, from, to))
}

# What a kept tie counts for as a name: the chance that its pair would have got
# a new one anyway. That is about a fifth in a class, and little in a school.
kept_weight <- function(x) {
  new <- sum(!kept_ties(x)) / max(sum(x$nodes$responded), 1) / nrow(x$nodes)
  anyway <- 1 - exp(-dependence_options$multiplier * new)
  max(anyway, dependence_options$least_weight)
}

# The pairs that could not have got a new name, or NULL. An earlier pair stays
# open as far as a kept tie still counts, or the likelihood would have no bound.
barred_pairs <- function(x) {
  earlier <- x[["earlier"]]
  if (is.null(earlier)) {
    return(x$unobserved)
  }
  earlier@x[] <- 1 - kept_weight(x)
  if (is.null(x$unobserved)) earlier else merge_sparse(x$unobserved, earlier)
}

# `OldTies` in src/core/bp/survival.h, for relations that are each so
# `distinct`. NULL if there are none.
old_ties <- function(relations, distinct) {
  tables <- Map(function(x, r) {
    if (!is.null(x[["earlier"]])) {
      old <- earlier_fates(x)
      list(
        one = pmin(old$from, old$to), other = pmax(old$from, old$to),
        relation = rep(r, length(old$kept)), kept = old$kept,
        weight = distinct[[r]] * fate_weights(x, old$from, old$to, old$kept)
      )
    }
  }, unname(relations), seq_along(relations))
  ties <- data.table::rbindlist(tables)
  if (nrow(ties) > 0L) lapply(ties, `[`, order(ties$one, ties$other))
}

# The two ties of a mutual pair tend to be kept or dropped together, and count
# as correlated observations do.
fate_weights <- function(x, from, to, kept) {
  mutual <- is_tied(x$earlier, to, from)
  back <- is_tied(x$adjacency, to[mutual], from[mutual])
  share <- mean(back)
  together <- (mean(kept[mutual] & back) - share^2) / (share * (1 - share))
  1 / (1 + mutual * if (is.finite(together)) max(together, 0) else 1)
}

# The share of the names of `x` that are kept, beyond the earlier ties that the
# `labels` and popularity would have made again.
kept_share <- function(x, labels) {
  A <- x$adjacency
  if (is.null(x[["earlier"]])) {
    return(0)
  }
  old <- earlier_fates(x)
  blocks <- block_ties(A, labels, max(labels))
  of_block <- blocks / pmax(outer(rowSums(blocks), colSums(blocks)), 1)
  anyway <- ties_sent(A)[old$from] * diff(A@p)[old$to] *
    of_block[cbind(labels[old$from], labels[old$to])]
  missed <- max(sum(exp(-anyway)), 1e-9)
  max(1 - sum(!old$kept) / missed, 0) * length(old$kept) / length(A@x)
}
