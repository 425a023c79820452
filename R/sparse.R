# Sparse matrices. The operations take checked, square dgCMatrix objects, and
# are faster than through Matrix.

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
  from_slots(slots, nrow(A))
}

# Filled slot by slot, because new() would pass over the ties to check them.
from_slots <- function(slots, n, name = NULL) {
  A <- methods::new("dgCMatrix")
  slots <- c(slots, list(Dim = c(n, n), Dimnames = list(name, name)))
  for (slot in names(slots)) methods::slot(A, slot) <- slots[[slot]]
  A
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

# Whether each pair of positions has a tie. NULL has none.
is_tied <- function(A, from, to) {
  if (is.null(A)) {
    return(logical(length(from)))
  }
  cpp_is_tied(A, from, to)
}

is_undirected <- function(A) {
  transposed <- Matrix::t(unname_sparse(A))
  identical(A@p, transposed@p) && identical(A@i, transposed@i) &&
    identical(A@x, transposed@x)
}

# Ones at the given pairs of `A`, or NULL if there are none.
pair_matrix <- function(from, to, A) {
  if (length(from)) {
    pairs <- Matrix::sparseMatrix(from, to, x = 1, dims = dim(A))
    pairs@Dimnames <- A@Dimnames
    pairs
  }
}

# Checks of the slots ----
# Matrix's C code trusts the slots of its objects, and so does our core. These
# checks read them as plain attributes, before either does.

slot_of <- function(x, name) attr(x, name, exact = TRUE)

abort_damaged <- function(slots, what) {
  abort(
    what, " is a damaged Matrix object: check its ",
    if (length(slots) > 1L) "slots " else "slot ", quoted(slots),
    ", or build it again with Matrix::sparseMatrix().",
    class = "damaged"
  )
}

check_shape_slots <- function(x, what) {
  size <- slot_of(x, "Dim")
  if (!is_index(size, 2L)) abort_damaged("Dim", what)
  n <- check_square(size, what)
  names <- slot_of(x, "Dimnames")
  fits <- function(name) is.null(name) || (is.atomic(name) && length(name) == n)
  if (!is.list(names) || length(names) != 2L || !all(vapply(names, fits, NA))) {
    abort_damaged("Dimnames", what)
  }
  n
}

# The one pass over a dgCMatrix: whether its weights are finite, and the range.
inspect_sparse <- function(A, what = "`x`") {
  n <- check_shape_slots(A, what)
  typed <- c(
    p = is.integer(slot_of(A, "p")) && length(A@p) == n + 1,
    i = is.integer(slot_of(A, "i")),
    x = is.double(slot_of(A, "x")) && length(A@x) == length(slot_of(A, "i"))
  )
  if (!all(typed)) abort_damaged(names(typed)[!typed], what)
  found <- run_core("Checking the network", cpp_inspect, A)
  if (!found$sound) abort_damaged(c("i", "p"), what)
  found
}

# Any Matrix as a dgCMatrix. Coercing in another order can symmetrise it.
as_dgc <- function(x) {
  if (is_dgc(x)) {
    return(x)
  }
  n <- check_shape_slots(x, "`x`")
  sound <- c(structure_slots(x), index_slots(x, n), x = values_fit(x, n))
  if (!all(sound)) abort_damaged(names(sound)[!sound], "`x`")
  tryCatch(
    {
      methods::validObject(x, complete = TRUE)
      x <- methods::as(methods::as(x, "generalMatrix"), "CsparseMatrix")
      methods::as(methods::as(x, "dMatrix"), "dgCMatrix")
    },
    error = function(condition) {
      abort(
        "`x` cannot be made a sparse matrix: ", conditionMessage(condition),
        class = "damaged"
      )
    }
  )
}

# Each of the next three says, slot by slot, whether the slot is sound.
structure_slots <- function(x) {
  c(
    uplo = if (inherits(x, c("symmetricMatrix", "triangularMatrix"))) {
      is_one_of(slot_of(x, "uplo"), c("U", "L"))
    },
    diag = if (inherits(x, c("triangularMatrix", "diagonalMatrix"))) {
      is_one_of(slot_of(x, "diag"), c("N", "U"))
    }
  )
}

index_slots <- function(x, n) {
  entries <- stored_entries(x, n)
  within <- function(name) is_index(slot_of(x, name), entries, max = n - 1L)
  p <- slot_of(x, "p")
  c(
    i = if (inherits(x, c("CsparseMatrix", "TsparseMatrix"))) within("i"),
    j = if (inherits(x, c("RsparseMatrix", "TsparseMatrix"))) within("j"),
    p = if (inherits(x, c("CsparseMatrix", "RsparseMatrix"))) {
      is_index(p, n + 1) && !is.unsorted(p) &&
        all(p[c(1L, n + 1L)] == c(0L, entries))
    },
    perm = if (inherits(x, "indMatrix")) is_index(slot_of(x, "perm"), n, 1L, n)
  )
}

values_fit <- function(x, n) {
  pattern <- inherits(x, "nsparseMatrix") && !inherits(x, "diagonalMatrix")
  if (pattern || inherits(x, "indMatrix")) {
    return(TRUE)
  }
  values <- slot_of(x, "x")
  type <- if (inherits(x, "dMatrix")) "double" else c("logical", "integer")
  typeof(values) %in% type && length(values) == stored_entries(x, n)
}

stored_entries <- function(x, n) {
  if (inherits(x, "diagonalMatrix")) {
    if (identical(slot_of(x, "diag"), "U")) 0 else n
  } else if (inherits(x, "packedMatrix")) {
    n * (n + 1) / 2
  } else if (inherits(x, "denseMatrix")) {
    n^2
  } else {
    length(slot_of(x, if (inherits(x, "RsparseMatrix")) "j" else "i"))
  }
}
