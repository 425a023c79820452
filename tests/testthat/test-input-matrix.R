test_that("every class of Matrix gives the cells that it shows", {
  use_seed(1)
  A <- unname(named_network(1:6, 1:3))
  sparse <- methods::as(A, "CsparseMatrix")
  unit <- Matrix::triu(sparse, 1)
  unit@diag <- "U"
  forms <- list(
    methods::as(sparse, "RsparseMatrix"), methods::as(sparse, "nMatrix"),
    sparse > 1, Matrix::Matrix(A, sparse = FALSE), unit,
    Matrix::forceSymmetric(sparse), Matrix::Diagonal(4),
    Matrix::pack(Matrix::Matrix(A + t(A), sparse = FALSE)),
    methods::as(c(2L, 3L, 1L), "pMatrix"), A > 0
  )
  for (form in forms) {
    expect_identical(unname(ties_of(as_nominations(form))), as.matrix(form) + 0)
  }
})

test_that("a nearly symmetric matrix is not made symmetric", {
  A <- rbind(c(0, 1), c(1 + 1e-15, 0))
  expect_identical(unname(ties_of(as_nominations(A))), A)
})

test_that("stored zeros are no ties", {
  A <- Matrix::sparseMatrix(1:2, 2:1, x = c(0, 3))
  expect_identical(as_nominations(A)$adjacency@x, 3)
})

test_that("a clean dgCMatrix is not copied and its names are not written", {
  n <- 1e6
  A <- Matrix::sparseMatrix(seq_len(n), c(2:n, 1L), x = 1)
  # From R 4.6 the names 1 to n are written out to be checked: see names.cpp.
  if (getRversion() >= "4.6") dimnames(A) <- rep(list(paste(seq_len(n))), 2)
  before <- gc()[, "used"]
  x <- as_nominations(as_nominations(A))
  grown <- gc()[, "used"] - before
  # Each written name would take a cons cell, and each weight a vector cell.
  expect_lt(grown[["Ncells"]], n / 4)
  expect_lt(grown[["Vcells"]], n)
  expect_identical(x$nodes$name[1e5], "100000")
})

test_that("columns are matched to rows by name", {
  A <- rbind(`101` = c(0, 1), `102` = c(2, 0))
  colnames(A) <- rownames(A)
  expect_network(as_nominations(A[, 2:1]), A)
  expect_network(as_nominations(data.frame(A[, 2:1])), A)
  colnames(A) <- c("101", "x")
  expect_refusal(as_nominations(A), "names", "\"102\".*\"x\"")
  dimnames(A) <- list(c("a", "a"), NULL)
  expect_refusal(as_nominations(A), "names", "more than once")
  dimnames(A) <- list(c("a", " "), NULL)
  expect_refusal(as_nominations(A), "names", "blank")
})

test_that("a table need not be square", {
  x <- as_nominations(table(c("a", "a", "b"), c("c", "c", "a")))
  expect_identical(x$nodes$name, c("a", "b", "c"))
  expect_identical(ties_of(x)["a", ], c(a = 0, b = 0, c = 2))
})

test_that("bad weights and shapes are named", {
  with_cell <- function(value) rbind(a = c(0, value), b = c(1, 0))
  expect_refusal(as_nominations(with_cell(-1)), "weights", "negative.*\"a\" to")
  expect_refusal(as_nominations(with_cell(Inf)), "weights", "infinite")
  expect_refusal(as_nominations(with_cell(NaN)), "weights", "NaN")
  expect_refusal(as_nominations(with_cell(1e200)), "weights", "unit")
  expect_refusal(as_nominations(with_cell("x")), "weights", "row 1, column 2")
  expect_refusal(as_nominations(with_cell(1i)), "weights")
  expect_refusal(as_nominations(matrix(1, 4, 5)), "square", "4 rows and 5")
})

test_that("columns without headings beside shuffled rows get a warning", {
  rows <- c("1 0 1 0 1", "2 0 0 1 0", "3 1 0 0 0", "4 1 0 1 0")
  expect_doubt(read_lines(rows[c(3, 1, 4, 2)], layout = "matrix"), "layout")
  expect_equal(sum(unwarned(read_lines(rows, layout = "matrix"))$adjacency), 6)
})
