# The block models that baseline_fit() offers. Each has the mean
# sending[i] * B[senders[i], receivers[j]] * popularity[j].

fit_sbm <- function(x, K) {
  labels <- spectral_clusters(x, K, "symmetric")$labels
  sent <- block_sums(x$adjacency, labels, K)
  rates <- block_rates(sent, block_exposure(x, labels, K), labels)
  name_block_model(labels, rates, rep(1, length(labels)))
}

fit_dcsbm <- function(x, K) {
  labels <- spectral_clusters(x, K, "symmetric", spherical = TRUE)$labels
  fit_degrees(x, K, labels, labels)
}

fit_scbm <- function(x, K) {
  A <- x$adjacency
  laplacian <- regularised_laplacian(unname_sparse(A))
  svd <- truncated_svd(laplacian, K)
  right <- ranked_vectors(svd)
  left <- as.matrix(laplacian %*% right)
  left <- left / rep(sqrt(colSums(left^2)), each = nrow(left))
  senders <- public_labels(cluster_rows(left, K, spherical = TRUE), A)
  receivers <- public_labels(cluster_rows(right, K, spherical = TRUE), A)
  if (svd$rank < K) warn_low_rank(svd$rank, K)
  c(fit_degrees(x, K, senders, receivers), list(sender_labels = senders))
}

regularised_laplacian <- function(A) {
  received <- weight_received(A)
  A <- even_senders(A)
  A@x <- A@x / rep.int(sqrt(received + mean(received)), diff(A@p))
  A
}

# Iterative proportional fitting of the block, row and column totals. The first
# round is exact unless pairs are unobserved.
fit_degrees <- function(x, K, senders, receivers, rounds = 500L) {
  sent <- block_sums(x$adjacency, receivers, K)
  received <- weight_received(x$adjacency)
  sending <- rowSums(sent)
  popularity <- received / mean(received)
  for (round in seq_len(rounds)) {
    exposure <- block_exposure(x, receivers, K, popularity)
    rates <- block_rates(sent, sending * exposure, senders)
    sending <- share_of(rowSums(sent), rowSums(rates * exposure))
    rates <- sending * rates
    previous <- popularity
    popularity <- share_of(received, observers_total(x, rates, receivers))
    change <- max(abs(popularity - previous)) / max(popularity)
    if (change < 1e-8) break
  }
  if (change > 1e-3) {
    warn(
      "The degree factors had not settled after ", rounds, " rounds, as too ",
      "few pairs are observed to fix them. Treat the fitted mean with care.",
      class = "convergence"
    )
  }
  rates[!x$nodes$responded, ] <- NA
  name_block_model(receivers, rates, popularity)
}

# n x K: what each sender's community sends for each unit of exposure.
block_rates <- function(sent, exposure, senders) {
  B <- share_of(rowsum(sent, senders), rowsum(exposure, senders))
  B[as.character(senders), , drop = FALSE]
}

# With no exposure there are no ties either, and the rate is taken as 0.
share_of <- function(total, exposure) {
  share <- total / exposure
  share[exposure <= 0] <- 0
  share
}

name_block_model <- function(labels, rates, popularity) {
  dimnames(rates) <- list(names(labels), NULL)
  names(popularity) <- names(labels)
  list(labels = labels, rates = rates, popularity = popularity)
}
