# Holding out pairs of nodes without listing them. Hiding a pair with no tie
# leaves the training matrix as it was, so only the ties need be split: the
# losses count each empty pair by its chance of being held out.

# `A` is in units of the mean weight of a tie, so that no unit changes a choice.
# `gaps` is NULL, or a matrix of ones at the unobserved pairs.
prepare_splits <- function(x) {
  A <- unname_sparse(x$adjacency)
  A@x <- A@x / max(A@x)
  A@x <- A@x / mean(A@x)
  gaps <- if (!is.null(x$unobserved)) unname_sparse(x$unobserved)
  list(x = x, A = A, gaps = gaps, self_ties = has_self_ties(x))
}

# Both directions of a pair share their fate. Otherwise a reciprocated tie in
# the training set would give away its partner, and reward too large a K.
split_ties <- function(data, holdout) {
  A <- data$A
  # The fraction of a product of two large random numbers serves as a hash.
  key <- stats::runif(nrow(A), 2^10, 2^11)
  hash <- key[A@i + 1L] * rep.int(key, diff(A@p))
  held <- hash - floor(hash) < holdout
  train <- keep_entries(A, !held)
  list(
    held = held, holdout = holdout, train = train, test = keep_entries(A, held),
    filled = fill_gaps(train, data$gaps)
  )
}

keep_entries <- function(A, keep) {
  A@p <- c(0L, cumsum(keep))[A@p + 1L]
  A@i <- A@i[keep]
  A@x <- A@x[keep]
  A
}

# Left at zero, a patch of unobserved pairs would look like a community.
fill_gaps <- function(train, gaps) {
  if (is.null(gaps)) {
    return(train)
  }
  Matrix::drop0(impute_unobserved(list(adjacency = train, unobserved = gaps)))
}

# Up to `max_k` right singular vectors, stopping at the rank. The last of them
# are usually noise, which converges slowly and need not converge well.
leading_vectors <- function(A, max_k) {
  ranked_vectors(truncated_svd(A, max_k, tolerance = 0.02))
}
