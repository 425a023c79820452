# What a weight may be, and what a missing one means.

# Sums of squares of weights in this range neither overflow nor vanish.
weight_range <- c(1e-100, 1e100)

# NA passes, as a missing answer. `place(k)` says where weight k stands.
check_weights <- function(weights, place) {
  refuse <- function(bad, problem, advice) {
    bad <- which(bad)
    if (length(bad)) {
      abort(
        "Weights must not be ", problem, ", but ", place(bad[[1L]]), " has ",
        describe(weights[[bad[[1L]]]]),
        if (length(bad) > 1L) paste0(" (", big_number(length(bad)), " in all)"),
        ". ", advice,
        class = "weights"
      )
    }
  }
  refuse(is.nan(weights), "NaN", "Use NA for a missing answer.")
  refuse(is.infinite(weights), "infinite", "Use NA for a missing answer.")
  refuse(
    weights < 0, "negative",
    "If that is a code for a missing answer, list it in `ignore`."
  )
  refuse(
    weights > weight_range[[2L]] | (weights > 0 & weights < weight_range[[1L]]),
    paste("above", weight_range[[2L]], "or below", weight_range[[1L]]),
    "Change their unit."
  )
}

# Whether inspect_sparse() found nothing that needs a closer look.
weights_are_plain <- function(found) {
  found$finite && found$smallest >= weight_range[[1L]] &&
    found$largest <= weight_range[[2L]]
}

pair_name <- function(from, to) {
  paste("the tie from", quoted(from), "to", quoted(to))
}

check_sparse_weights <- function(A) {
  check_weights(A@x, function(k) {
    name <- rownames(A)
    pair_name(name[[A@i[[k]] + 1L]], name[[findInterval(k - 1, A@p)]])
  })
}

# The network of a named dgCMatrix in which NA marks a missing answer.
# `responded` is FALSE for nodes already known not to have answered.
split_missing <- function(A, responded = TRUE) {
  n <- nrow(A)
  entries <- which(is.na(A@x))
  from <- A@i[entries] + 1L
  to <- findInterval(entries - 1, A@p)
  if (length(entries)) A@x[entries] <- 0
  if (min(A@x, 1) == 0) A <- Matrix::drop0(A)
  # Surveys rarely ask about oneself, so the diagonal tells nothing here.
  asked <- from != to
  blank <- tabulate(from[asked], n) == n - 1L & n > 1L & ties_sent(A) == 0L
  x <- new_nominations(A)
  x$nodes$responded <- responded & !blank
  scattered <- asked & x$nodes$responded[from]
  x["unobserved"] <- list(pair_matrix(from[scattered], to[scattered], A))
  x
}

# Ones at the given pairs of `A`, or NULL if there are none.
pair_matrix <- function(from, to, A) {
  if (length(from)) {
    pairs <- Matrix::sparseMatrix(from, to, x = 1, dims = dim(A))
    pairs@Dimnames <- A@Dimnames
    pairs
  }
}

# Entries in each row. tabulate() skips row 0 but spares a copy of the indices.
ties_sent <- function(A) {
  later <- tabulate(A@i, nrow(A))[-nrow(A)]
  c(length(A@i) - sum(later), later)
}
