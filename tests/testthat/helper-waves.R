# Waves under `labels`, which are people by waves and NA where absent. Each
# gives so many `names`, and keeps an old one with the first chance of `keeping`
# within a community, and the second across. `between` may be one for each wave.
planted_waves <- function(labels, between = 0.03, names = 6,
                          keeping = c(0, 0)) {
  n <- nrow(labels)
  between <- rep_len(between, ncol(labels))
  A <- matrix(0, n, n, dimnames = rep(list(paste0("p", seq_len(n))), 2))
  waves <- list()
  for (t in seq_len(ncol(labels))) {
    there <- !is.na(labels[, t])
    same <- outer(labels[, t], labels[, t], "==")
    A[] <- (A > 0 & runif(n^2) < keeping[2 - same]) %in% TRUE
    for (i in which(there)) {
      chance <- ifelse(same[i, ], 1, between[[t]]) * (1 - A[i, ])
      chance[c(i, which(!there))] <- 0
      A[i, sample(n, names - sum(A[i, ]), prob = chance)] <- 1
    }
    waves[[t]] <- A[there, there]
  }
  as_waves(waves)
}

# Three waves of equal communities. The `movers` change after the first.
moving_labels <- function(n = 90, K = 3, movers = c(1, 40, 80)) {
  labels <- matrix(rep(seq_len(K), each = n / K), n, 3)
  labels[movers, 2:3] <- labels[movers, 1] %% as.integer(K) + 1L
  labels
}

# The labels of a panel, in the order of planted_waves().
planted_order <- function(table) {
  unname(table[paste0("p", seq_len(nrow(table))), , drop = FALSE])
}

# Under one numbering for all waves.
panel_accuracy <- function(fit, labels) {
  there <- !is.na(labels)
  cluster_accuracy(planted_order(fit$labels)[there], labels[there])
}
