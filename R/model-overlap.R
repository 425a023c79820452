# A pair that is tied in several relations is not so many pieces of evidence.
# With d_rs the chance that a pair which is tied in both r and s is so because
# one copies the other, its names in r count by
#
#   1 / (1 + the sum of d_rs over the other relations s that tie it),
#
# as correlated observations do. A relation given three times then counts once.
# Direction plays no part, so the two sides of a double question do too.

# That factor for each stored tie of each of the `relations`.
overlap_discounts <- function(relations) {
  if (length(relations) == 1L) {
    return(list(1))
  }
  ties <- lapply(unname(relations), `[[`, "adjacency")
  cells <- unlist(lapply(ties, pair_numbers))
  sorted <- order(cells)
  pair <- integer(length(cells))
  pair[sorted] <- cumsum(c(TRUE, diff(cells[sorted]) > 0))
  relation <- rep(seq_along(ties), lengths(lapply(ties, slot_of, "x")))
  # Pairs by relations.
  tied <- Matrix::sparseMatrix(pair, relation) * 1
  degrees <- lapply(ties, function(A) diff(symmetrise(unname_sparse(A))@p))
  both <- as.matrix(Matrix::crossprod(tied))
  copied <- copy_chances(both, do.call(cbind, degrees))
  lapply(seq_along(ties), function(r) {
    1 / as.vector(tied %*% copied[, r])[pair[relation == r]]
  })
}

# The same number for the two ties of a pair.
pair_numbers <- function(A) {
  from <- A@i + 1
  to <- tie_targets(A)
  pmin(from, to) + nrow(A) * pmax(from, to)
}

# d, from the number of pairs that are tied in `both`, and each node's pairs in
# each relation. The smaller relation copies the other with some chance, and
# else meets it as often as popularity and unknown communities would have it.
copy_chances <- function(both, degrees) {
  pairs <- diag(both)
  fewer <- outer(pairs, pairs, pmin)
  meetings <- dependence_options$cautious_multiplier *
    crossprod(degrees)^2 / (8 * outer(pairs, pairs))
  missed <- pmax(exp(-meetings / fewer), 1e-9)
  copying <- pmax(1 - (1 - both / fewer) / missed, 0)
  copying * fewer / pmax(both, 1)
}
