fit_by_likelihood <- function(x, ...) {
  nsbm_fit(x, ..., method = "likelihood")
}

# The same network with other weights on its ties.
reweigh <- function(x, change) {
  x$adjacency@x <- change(x$adjacency@x)
  x
}

# One sender's likelihood for each lambda, as the multinomial that it is.
split_likelihood <- function(lambda, counts, exposure, log_b) {
  vapply(lambda, function(one) {
    shares <- exposure * exp(one * log_b)
    prod((shares / sum(shares))^counts)
  }, numeric(1))
}

# Unconnected villages in which everyone names three, mostly a few leaders.
villages <- function(K, size, spread = 1.5) {
  labels <- rep(seq_len(K), each = size)
  popularity <- stats::rlnorm(length(labels), 0, spread)
  named <- vapply(seq_along(labels), function(i) {
    others <- setdiff(which(labels == labels[i]), i)
    sample(others, 3, prob = popularity[others])
  }, integer(3))
  A <- Matrix::sparseMatrix(
    c(col(named)), c(named),
    x = 1, dims = rep(length(labels), 2)
  )
  list(A = A, labels = labels)
}

# Independent binary ties, with one chance inside groups and one between.
planted <- function(labels, inside, between, directed = TRUE) {
  chance <- ifelse(outer(labels, labels, "=="), inside, between)
  A <- matrix(stats::rbinom(length(chance), 1, chance), length(labels))
  if (!directed) A[lower.tri(A)] <- t(A)[lower.tri(A)]
  A * (1 - diag(length(labels)))
}

# The network that the search sees, ready for K communities.
network_of <- function(x, popularity = TRUE, dependence = FALSE) {
  specification <- new_specification(popularity, dependence)
  with_parts(weighted_network(as_survey(as_nominations(x)), specification))
}

as_starts <- function(labels, kind) {
  lapply(labels, function(labels) list(labels = labels, kind = kind))
}

mean_certainty <- function(fit) mean(apply(fit$membership, 1, max))

# Everyone gives so many `names`, and prefers their own group by 1 to `across`.
named_groups <- function(groups, across, names = 5) {
  n <- length(groups)
  chance <- ifelse(outer(groups, groups, "=="), 1, across) * (1 - diag(n))
  A <- t(apply(chance, 1, function(row) {
    tabulate(sample.int(n, names, prob = row), n)
  }))
  `dimnames<-`(A, rep(list(paste0("p", seq_len(n))), 2))
}

covers <- function(fit, B) {
  ends <- confint(fit, "B")
  matrix(ends[, 1] <= B & B <= ends[, 2], fit$K)
}
