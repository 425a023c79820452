# The face value of a tie: its reported weight, in units that give it the
# variance of a count.

# Rounding makes the result the same, bit for bit, in any unit. The least weight
# stays within single precision.
powered_weights <- function(x, power) {
  A <- unname_sparse(x$adjacency)
  if (min(A@x) == max(A@x)) power <- 0
  weights <- if (power > 0) signif(A@x / max(A@x), 7L)^power else 1
  A@x[] <- pmax(weights * sum(weights) / sum(weights^2), 1e-6)
  A
}

# The weight returned beyond chance, for each unit sent.
reciprocity <- function(A, class = NULL) {
  sent <- Matrix::rowSums(A)
  both <- sent * weight_received(A)
  by_chance <- both * class_totals(both, class) / class_totals(sent, class)^2
  (cpp_mutual_weight(A) - sum(by_chance[both > 0])) / sum(A@x)
}

# The same for ties of any weight, as a share.
returned_beyond_chance <- function(A, class = NULL) {
  A <- unname_sparse(A)
  A@x[] <- 1
  min(max(reciprocity(A, class), 0), 1)
}

noise_of <- function(A, x) {
  least <- weight_options$least_dispersion
  if (min(A@x) == max(A@x)) least <- weight_options$least_binary_dispersion
  max(dispersion(A, x, rep(1L, nrow(A))), least)
}

# The variance of a weight over its mean, about each sender's mean tie to each
# community: 1 for Poisson counts, and 1 - p for binary ties. It leans towards
# the value for rare ties where there are few pairs to learn from.
dispersion <- function(A, x, labels) {
  labels <- local_labels(labels, x$strata$class)
  K <- max(labels)
  sums <- block_sums(A, labels, K)
  pairs <- block_exposure(x, labels, K)
  squares <- drop(crossprod(A@x))
  own <- sums
  if (min(A@x) != 1 || max(A@x) != 1) {
    A@x <- A@x^2
    own <- block_sums(A, labels, K)
  }
  products <- (sums^2 - own) / pmax(pairs - 1, 1)
  max(squares - sum(products), 1e-9 * squares) / sum(sums)
}

# Binary ties are measured without the labels: B is as uncertain as the sparser
# blocks make it, not the dense ones on the diagonal.
count_unit <- function(x, labels) {
  A <- unname_sparse(x$adjacency)
  largest <- max(A@x)
  if (largest != 1) A@x <- A@x / largest
  if (min(A@x) < 1) {
    return(largest * dispersion(A, x, labels))
  }
  noise <- dispersion(A, x, rep(1L, nrow(A)))
  largest * max(noise, weight_options$least_binary_unit)
}

# The powers of the weights that are worth a search. Counts with Poisson noise
# are used as they are. Other weights may say more about the labels once their
# largest values are reined in, or nothing at all; and a power under which a few
# ties outweigh the rest would make communities of those few.
weight_powers <- function(x) {
  A <- unname_sparse(x$adjacency)
  if (min(A@x) == max(A@x)) {
    return(1)
  }
  A@x <- signif(A@x / max(A@x), 9L)
  noise <- dispersion(A, x, rep(1L, nrow(A)))
  if (noise < weight_options$count_dispersion * min(A@x)) {
    return(1)
  }
  is_skewed <- function(power) {
    weight <- A@x^power
    sum(weight^3) * sum(weight) / sum(weight^2)^2 >= weight_options$most_skew
  }
  power <- 1
  while (is_skewed(power)) power <- power / 2
  c(power, power / 2, 0)
}
