# The losses of 1 to `max_k` communities on one split of the pairs.

# Squared error of the training matrix's truncated SVD on the held-out pairs.
rank_losses <- function(data, split, max_k) {
  right <- leading_vectors(split$filled, max_k)
  left <- as.matrix(split$filled %*% right) / (1 - split$holdout)
  products <- cumsum(colSums(left * as.matrix(split$test %*% right)))
  # Orthonormal vectors give the sum of squares over all pairs at once. Each
  # enters with the chance `holdout`, which is then put right for the pairs
  # whose fate is known: ties, unobserved pairs and an unused diagonal.
  squares <- split$holdout * cumsum(colSums(left^2)) +
    squares_at(data$A, split$held - split$holdout, left, right)
  never <- list(data$gaps, unused_diagonal(data))
  for (pairs in Filter(Negate(is.null), never)) {
    squares <- squares + squares_at(pairs, -split$holdout, left, right)
  }
  # Past the rank, more vectors predict nothing more.
  change <- c(0, squares - 2 * products)
  sum(split$test@x^2) + change[pmin(seq_len(max_k), ncol(right)) + 1L]
}

unused_diagonal <- function(data) {
  if (!data$self_ties) {
    node <- seq_len(nrow(data$A))
    Matrix::sparseMatrix(node, node, x = 1)
  }
}

# For each rank, the weighted sum of squared predictions at the stored `pairs`.
squares_at <- function(pairs, weight, left, right) {
  sender <- pairs@i + 1L
  received <- diff(pairs@p)
  predicted <- 0
  sums <- numeric(ncol(right))
  for (k in seq_along(sums)) {
    predicted <- predicted + left[, k][sender] * rep.int(right[, k], received)
    sums[k] <- sum(weight * predicted^2)
  }
  sums
}

# How far senders differ within a community is not known, so each number of
# communities is tried with all of these, and judged by its best.
prior_ties <- c(3, 10, 30, 100, 300)

# A row for each number of communities, a column for each of `prior_ties`:
# the negative log-likelihood of whom each sender's held-out ties go to, given
# how many they are. Conditioning removes theta, and with it any cap on names.
model_losses <- function(data, split, max_k, degree_corrected) {
  vectors <- leading_vectors(even_senders(split$filled), max_k)
  popularity <- if (degree_corrected) smooth_popularity(split$filled)
  labels <- rep(1L, nrow(vectors))
  losses <- matrix(0, max_k, length(prior_ties))
  for (k in seq_len(max_k)) {
    if (k > 1L && k <= ncol(vectors)) {
      # With too few distinct points, k communities are the same as k - 1.
      labels <- tryCatch(
        cluster_rows(vectors[, seq_len(k)], k, spherical = degree_corrected),
        nsbm_error_k = function(condition) labels
      )
    }
    losses[k, ] <- nomination_loss(data$x, split, labels, popularity)
  }
  losses
}

# Nobody's popularity is zero, since a held-out tie may go to anyone.
smooth_popularity <- function(A) {
  received <- weight_received(A) + 1
  received / mean(received)
}

# Each sender has shares of their own, as in the general nomination model,
# drawn toward those of their community by `priors` imaginary ties.
nomination_loss <- function(x, split, labels, popularity, priors = prior_ties) {
  K <- max(labels)
  sent <- block_sums(split$train, labels, K)
  exposure <- block_exposure(x, labels, K, popularity)
  usual <- (rowsum(sent, labels) + 0.5) / (rowsum(exposure, labels) + 0.5)
  expected <- exposure * usual[labels, , drop = FALSE]
  held <- block_sums(split$test, labels, K)
  cells <- which(held > 0, arr.ind = TRUE)
  sender <- cells[, 1L]
  usual_share <- expected[cells] / rowSums(expected)[sender]
  total <- rowSums(sent)[sender]
  loss <- vapply(priors, function(prior) {
    share <- (sent[cells] + prior * usual_share) / (total + prior)
    -sum(held[cells] * log(share / exposure[cells]))
  }, numeric(1L))
  if (is.null(popularity)) {
    return(loss)
  }
  loss - sum(weight_received(split$test) * log(popularity))
}
