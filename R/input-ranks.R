# Ranks: the order in which each node gave its names. `x$ranks` has the entries
# of `x$adjacency`, with 1 for a first choice.

rank_column <- function(columns, taken) {
  headed <- heading_key(as.character(names(columns))) %in% c("rank", "choice")
  found <- setdiff(which(headed), taken)
  if (length(found) == 1L && holds_numbers(columns[[found]])) found
}

# The ranks in `columns`, one after another. `place` is as in column_weights().
column_ranks <- function(columns, wanted, place) {
  wanted$values <- NULL
  ranks <- tryCatch(
    column_weights(columns, wanted, place)$weights,
    nsbm_error_weights = function(condition) NaN
  )
  if (any(is.nan(ranks) | ranks <= 0 | ranks > limits$nodes, na.rm = TRUE)) {
    abort(
      "The ranks in ", quoted(names(columns), 3L), " must be numbers, from 1 ",
      "for a first choice. Leave a name without a rank blank, or list its ",
      "code in `ignore`.",
      class = "rank"
    )
  }
  ranks
}

# One for each cell of the frame's nominees, or NULL if the weights are the
# ranks or there are none.
slot_ranks <- function(source) {
  frame <- source$frame
  slots <- length(source$plan$to)
  if (is.null(source$ranks)) {
    ordered <- source$wanted$ranked && slots > 1L
    return(if (ordered) rep(as.double(seq_len(slots)), each = nrow(frame)))
  }
  if (length(source$ranks) != slots) {
    abort(
      "`rank` must give one column for each of the ",
      count_of(slots, "column"), " in `to`.",
      class = "column"
    )
  }
  column_ranks(source$ranks, source$wanted, cell_namer(frame))
}

# `ties` as in tie_nominations(), whose weights become its `ranks` unless it has
# those already.
ranked_ties <- function(ties) {
  if (is.null(ties$ranks)) {
    if (is.null(ties$weights)) {
      abort(
        "`rank` is TRUE, but a plain list of ties has no order. Name the ",
        "column of ranks in `rank`.",
        class = "rank"
      )
    }
    ties$ranks <- ties$weights
    ties$weights <- sign(ties$weights)
  }
  ties
}

# `x` with the ranks of those `ties`. A repeated name keeps its best, and one
# without a rank comes after the sender's last.
with_ranks <- function(x, ties) {
  A <- x$adjacency
  real <- is_tied(A, ties$from, ties$to)
  if (!is.null(ties$weights)) real <- real & (ties$weights > 0) %in% TRUE
  ranks <- ties$ranks[real]
  from <- ties$from[real]
  last <- numeric(nrow(A))
  rising <- order(ranks, na.last = NA)
  last[from[rising]] <- ranks[rising]
  ranks[is.na(ranks)] <- floor(last[from[is.na(ranks)]]) + 1
  cells <- from + nrow(A) * (ties$to[real] - 1)
  sorted <- order(cells, ranks)
  A@x <- ranks[sorted][!duplicated(cells[sorted])]
  replace(x, "ranks", list(A))
}

weights_as_ranks <- function(x) {
  if (is.null(x[["ranks"]])) {
    x$ranks <- x$adjacency
    x$adjacency@x[] <- 1
  }
  x
}

# Where over half of all pairs are ranked, a late place says whom one does not
# choose. So the last ranks are no ties, until at most half the pairs of each
# class are left. Those who neither answered nor were named are in no pair.
leading_ranks <- function(x) {
  if (is.null(x[["ranks"]])) {
    return(x)
  }
  class <- class_codes(x)
  if (is.null(class)) class <- rep(1L, nrow(x$nodes))
  size <- tabulate(class[x$nodes$responded | !is_isolated(x)], max(class))
  pairs <- tabulate(class[x$nodes$responded], length(size)) * (size - 1)
  class <- class[x$adjacency@i + 1L]
  most <- dependence_options$most_density * pairs[class]
  if (all(tabulate(class)[class] <= most)) {
    return(x)
  }
  place <- function(method) {
    among <- function(ranks) rank(ranks, ties.method = method)
    stats::ave(x$ranks@x, class, FUN = among)
  }
  kept <- place("max") <= most | place("min") == 1
  if (all(kept)) {
    return(x)
  }
  x[c("adjacency", "ranks")] <-
    lapply(x[c("adjacency", "ranks")], some_ties, which(kept))
  set_aside(x, count_of(sum(!kept), "name"), " in the later half of the ranks")
}
