# What a weight may be.

# Sums of squares of weights in this range neither overflow nor vanish.
weight_range <- c(1e-100, 1e100)

# NA passes, as a missing answer. `place(k)` says where weight k stands.
check_weights <- function(weights, place) {
  refuse <- function(bad, problem, advice, class = NULL) {
    bad <- which(bad)
    if (length(bad)) {
      abort(
        "Weights must not be ", problem, ", but ", place(bad[[1L]]), " has ",
        describe(weights[[bad[[1L]]]]),
        if (length(bad) > 1L) paste0(" (", big_number(length(bad)), " in all)"),
        ". ", advice,
        class = c(class, "weights")
      )
    }
  }
  refuse(is.nan(weights), "NaN", "Use NA for a missing answer.")
  refuse(is.infinite(weights), "infinite", "Use NA for a missing answer.")
  refuse(
    weights < 0, "negative",
    paste(
      "Read dislikes with as_relations(), give them the weight 0 in `values`,",
      "or list a code in `ignore`."
    ),
    "negative"
  )
  refuse(
    weights > weight_range[[2L]] | (weights > 0 & weights < weight_range[[1L]]),
    paste("above", weight_range[[2L]], "or below", weight_range[[1L]]),
    "Change their unit."
  )
}

# For as_relations(): the sizes of the weights that have the `sign` wanted.
signed_part <- function(weights, wanted) {
  if (is.null(wanted[["sign"]])) weights else pmax(wanted$sign * weights, 0)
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

# A first choice of rank 1 would weigh least. `A` is the network of `source`.
warn_of_ranks <- function(A, source) {
  said <- length(c(source$wanted$weight, source$wanted$values)) > 0L ||
    source$wanted$ranked
  open <- !said && !isS4(source[["x"]]) && max(A@x, 0) >= 2
  if (open) A <- Matrix::head(unname_sparse(A), guessing$glance)
  least <- if (isTRUE(source$plan$lone)) 2L else guessing$ranked
  if (open && are_ranks(A@x, A@i, least)) {
    warn(
      "The weights look like ranks, so a first choice of 1 weighs least. Set ",
      "`rank = TRUE`, or give each rank its weight in `values`.",
      class = "weights"
    )
  }
}

# At `least` so many senders have several `ranks`, nearly all from 1 up.
are_ranks <- function(ranks, senders, least = 2L) {
  sorted <- order(sender <- match(senders, senders), ranks)
  counts <- rle(sender[sorted])$lengths
  fits <- (ranks[sorted] == sequence(counts)) %in% TRUE
  misfits <- unique(rep(seq_along(counts), counts)[!fits])
  several <- sum(counts > 1L)
  several >= least && length(misfits) <= (1 - guessing$full) * several
}

warn_if_complete <- function(x) {
  n <- nrow(x$nodes)
  named <- ties_sent(x$adjacency)
  if (!is.null(x$unobserved)) named <- named + ties_sent(x$unobserved)
  if (n > 3L && all(named[x$nodes$responded] >= n - 1L)) {
    warn(
      "Everyone names everyone. If an answer means no tie, say so in ",
      "`values`. For a ranking of everybody, set `rank = TRUE`.",
      class = "weights"
    )
  }
}
