# Networks from lists of ties.

# `ties` has `from` and `to`, which are positions in `name`, and `weights`,
# which is NULL if all are 1, and NA for a pair left unanswered. It may have
# `ranks`.
tie_nominations <- function(ties, name, wanted, responded = TRUE) {
  from <- ties$from
  to <- ties$to
  check_size(length(from), "ties")
  weights <- if (is.null(ties$weights)) rep(1, length(from)) else ties$weights
  weights <- signed_part(weights, wanted)
  largest <- max(weights, 0)
  found <- list(finite = !is.na(largest), smallest = min(weights, 1))
  if (!weights_are_plain(c(found, largest = largest))) {
    check_weights(weights, function(k) pair_name(name[from[k]], name[to[k]]))
  }
  warn_of_weight_codes(weights, max(weights, 0, na.rm = TRUE), wanted)
  if (wanted$ranked) {
    if (!is.null(ties$weights)) ties$weights <- weights
    ties <- ranked_ties(ties)
    if (!is.null(ties$weights)) weights <- ties$weights
  }
  n <- length(name)
  if (is.na(largest)) {
    # A pair listed both with and without a weight counts as answered.
    pair <- (from - 1) * n + to
    weights[is.na(weights) & pair %in% pair[!is.na(weights)]] <- 0
  }
  A <- Matrix::sparseMatrix(from, to, x = weights, dims = c(n, n))
  repeats <- length(from) - length(A@x)
  if (repeats > 0) {
    inform(
      count_of(repeats, "nomination repeats", "nominations repeat"),
      " an earlier one. Repeated nominations were added up.",
      class = "repeats"
    )
  }
  A@Dimnames <- list(name, name)
  x <- split_missing(A, responded)
  if (wanted$ranked) with_ranks(x, ties) else x
}

note_unused <- function(x, columns, kind = "column") {
  if (length(columns) > 1L) kind <- paste0(kind, "s")
  if (length(columns)) set_aside(x, kind, " ", quoted(columns)) else x
}
