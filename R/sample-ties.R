# A dgCMatrix in which pair (i, j) has the mean
# rates[i, labels[j]] * popularity[j]. It takes its names from `labels`.
sample_ties <- function(rates, labels, popularity, family, self_ties) {
  check_tie_count(rates, labels, popularity)
  slots <- run_core(
    "Drawing ties", cpp_sample_ties, rates, labels, as.double(popularity),
    poisson = family != "bernoulli", self_ties = self_ties, seed = draw_seed()
  )
  if (length(slots) == 0L) abort_too_many_ties()
  # Filled slot by slot, because new() would pass over the ties to check them.
  A <- methods::new("dgCMatrix")
  A@Dim <- rep(length(labels), 2L)
  A@Dimnames <- list(names(labels), names(labels))
  A@p <- slots$p
  A@i <- slots$i
  A@x <- slots$x
  A
}

check_tie_count <- function(rates, labels, popularity) {
  K <- ncol(rates)
  top <- max(rates) * max(1, popularity)
  if (!is.finite(top) || top > 1e100) {
    abort(
      "The parameters give a pair the mean ", format(top), ", and the limit ",
      "is 1e+100. Use less extreme values of `B`, `theta` or `lambda`.",
      class = "limit"
    )
  }
  if (length(labels)^2 <= limits$ties) {
    return(invisible())
  }
  sizes <- tabulate(labels, K)
  totals <- community_totals(popularity, labels, K)
  ties <- vapply(which(sizes > 0), function(l) {
    -sizes[l] * sum(expm1(-rates[, l] * (totals[l] / sizes[l])))
  }, numeric(1))
  if (sum(ties) > limits$ties) abort_too_many_ties()
}

# Refuses before the design is drawn. Invalid values are left to their own
# checks, and Poisson ties are not known from their total weight.
check_planned_ties <- function(n, avg_degree, family) {
  if (family == "bernoulli" && is_number(n) && is_number(avg_degree)) {
    possible <- n <= limits$nodes && avg_degree >= 0 && avg_degree < n
    if (possible && as.double(n) * avg_degree > limits$ties) {
      abort_too_many_ties()
    }
  }
}

abort_too_many_ties <- function() {
  abort(
    "The network would have more than ", big_number(limits$ties), " ties, ",
    "the most that a sparse matrix holds. Ask for fewer nodes or ties.",
    class = "limit"
  )
}
