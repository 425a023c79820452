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

# The number of nodes of a square matrix.
check_square <- function(size, what = "`x`") {
  if (size[[1L]] != size[[2L]]) {
    abort(
      what, " must be square, with a row and a column for each node, but has ",
      count_of(size[[1L]], "row"), " and ", count_of(size[[2L]], "column"), ".",
      if (size[[2L]] %in% 2:3) {
        " If it is an edge list, pass it through as.data.frame()."
      },
      class = "square"
    )
  }
  if (size[[1L]] == 0L) abort(what, " has no nodes.", class = "empty")
  check_size(size[[1L]], "nodes")
  size[[1L]]
}

check_size <- function(count, unit) {
  if (count > limits[[unit]]) {
    abort(
      "The network has ", big_number(count), " ", unit, ", and the limit is ",
      big_number(limits[[unit]]), ".",
      if (unit == "bytes") " Read it with data.table::fread() instead.",
      class = "limit"
    )
  }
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
