# The model's mean, which an n x K matrix of rates holds in full.

# theta[i] * B[labels[i], l]^lambda[i], and 0 wherever B is, whatever lambda is.
model_rates <- function(B, labels, theta, lambda) {
  rates <- matrix(0, length(labels), ncol(B))
  for (l in seq_len(ncol(B))) {
    base <- B[, l][labels]
    column <- theta * base^lambda
    column[base == 0] <- 0
    rates[, l] <- column
  }
  rates
}

# The sum of `values` in each community. NULL counts the members.
community_totals <- function(values, labels, K) {
  sizes <- tabulate(labels, K)
  if (is.null(values)) {
    return(as.double(sizes))
  }
  # The core indexes by the labels without looking.
  stopifnot(sum(sizes) == length(labels), length(values) == length(labels))
  cpp_community_totals(values, labels, K)
}

community_means <- function(values, labels, K) {
  community_totals(values, labels, K) / tabulate(labels, K)
}

# Each pair's popularity factor: 1 for a model that has none.
popularity_of <- function(object, nodes = seq_along(object$labels)) {
  popularity <- object[["popularity"]]
  if (is.null(popularity)) rep(1, length(nodes)) else unname(popularity)[nodes]
}

mean_ceiling <- function(fit) {
  if (identical(fit$family, "bernoulli")) 1 else Inf
}

# The fitted rates, with 0 for non-respondents.
answered_rates <- function(fit) {
  rates <- unname(fit$rates)
  rates[!fit$network$nodes$responded, ] <- 0
  rates
}

# K x K: the mean rate of each community's respondents.
block_strength <- function(fit) {
  respondents <- tabulate(fit$labels[fit$network$nodes$responded], fit$K)
  present <- tabulate(fit$labels, fit$K) > 0
  strength <- array(NA_real_, dim(fit$B), dimnames(fit$B))
  strength[present, ] <- rowsum(fit$rates, fit$labels, na.rm = TRUE)
  strength[respondents == 0, ] <- NA
  strength / respondents
}

# One of a fit's parameters by name, the strengths among them.
estimate_of <- function(fit, parm) {
  if (parm == "strength") block_strength(fit) else fit[[parm]]
}
