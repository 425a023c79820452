# Operations on checked, square dgCMatrix objects, faster than through Matrix.

# Matrix copies the names into what it computes, which costs more than the sums.
unname_sparse <- function(A) {
  A@Dimnames <- list(NULL, NULL)
  A
}

weight_received <- function(A) {
  run_core("Summing ties", cpp_column_sums, A)
}

# A + B, or pmax(A, B) if `larger`, without names.
merge_sparse <- function(A, B, larger = FALSE) {
  stopifnot(is_dgc(A), is_dgc(B), identical(A@Dim, B@Dim))
  slots <- run_core("Merging ties", cpp_merge_sparse, A, B, larger)
  if (is.null(slots)) {
    abort(
      "This method needs a matrix of more than ", big_number(limits$ties),
      " ties, which is the limit.",
      class = "limit"
    )
  }
  merged <- methods::new("dgCMatrix")
  merged@Dim <- A@Dim
  for (name in names(slots)) methods::slot(merged, name) <- slots[[name]]
  merged
}

# A + t(A), or pmax(A, t(A)) if `larger`, without names.
symmetrise <- function(A, larger = FALSE) {
  merge_sparse(A, Matrix::t(unname_sparse(A)), larger)
}

# Scaling rows keeps the communities in the right singular vectors, and stops
# the most active senders' noise from drowning the others' signal.
even_senders <- function(A) {
  sent <- Matrix::rowSums(A)
  A@x <- A@x / sqrt(sent + mean(sent))[A@i + 1L]
  A
}

has_self_ties <- function(x) {
  any(Matrix::diag(unname_sparse(x$adjacency)) > 0)
}

# They stay as entries, of weight 0.
without_self_ties <- function(A) {
  A@x[A@i + 1L == tie_targets(A)] <- 0
  A
}

is_dgc <- function(x) isS4(x) && identical(class(x)[1L], "dgCMatrix")

# Entries in each row. tabulate() skips row 0 but spares a copy of the indices.
ties_sent <- function(A) {
  later <- tabulate(A@i, nrow(A))[-nrow(A)]
  c(length(A@i) - sum(later), later)
}

# From how many others, whatever the weights.
ties_received <- function(A) {
  diff(A@p) - (Matrix::diag(unname_sparse(A)) != 0)
}

# The position of each stored entry in the whole matrix. They rise.
tie_cells <- function(A) {
  A@i + 1 + nrow(A) * (tie_targets(A) - 1)
}

# `A` with only the stored entries at the rising positions `kept`.
some_ties <- function(A, kept) {
  A@p <- findInterval(A@p, kept)
  A@i <- A@i[kept]
  A@x <- A@x[kept]
  A
}

# The column of each stored entry.
tie_targets <- function(A) {
  rep.int(seq_len(ncol(A)), diff(A@p))
}

weight_family <- function(A) {
  c("bernoulli", "poisson", "weighted")[cpp_weight_family(A) + 1L]
}

# Whether each pair of positions has a tie. The stored ties are in rising order
# of their cells. NULL has none.
is_tied <- function(A, from, to) {
  if (is.null(A)) {
    return(logical(length(from)))
  }
  cell <- function(from, to) from + nrow(A) * (to - 1)
  cells <- c(0, tie_cells(A))
  cells[findInterval(cell(from, to), cells)] == cell(from, to)
}

is_undirected <- function(A) {
  transposed <- Matrix::t(unname_sparse(A))
  identical(A@p, transposed@p) && identical(A@i, transposed@i) &&
    identical(A@x, transposed@x)
}
