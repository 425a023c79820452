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
