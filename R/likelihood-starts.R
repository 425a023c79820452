# Spectral labels to start the search from.

embed_starts <- function(network, K) {
  list(
    right = embed_right(network$working, K),
    symmetric = embed_symmetric(network$working, K)
  )
}

# Right singular vectors, with busy senders scaled down.
embed_right <- function(A, K) {
  sent <- Matrix::rowSums(A)
  A@x <- A@x / sqrt(sent + mean(sent))[A@i + 1L]
  truncated_svd(A, K, tolerance = 0.02, solver = "fast")$vectors
}

embed_symmetric <- function(A, K) {
  A <- A + Matrix::t(A)
  degree <- Matrix::colSums(A)
  scale <- 1 / sqrt(degree + mean(degree))
  A@x <- A@x * scale[A@i + 1L] * rep.int(scale, diff(A@p))
  truncated_svd(A, K, tolerance = 0.02, solver = "fast")$vectors
}

start_labels <- function(points, K) {
  labels <- split_directions(points[, seq_len(K), drop = FALSE], K)
  if (is.null(labels)) sample(rep_len(seq_len(K), nrow(points))) else labels
}
