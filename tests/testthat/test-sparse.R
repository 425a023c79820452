test_that("sparse sums and merges equal the dense ones", {
  use_seed(1)
  for (n in c(1, 2, 7, 60)) {
    for (density in c(0, 0.1, 1)) {
      draw <- function() {
        Matrix::rsparsematrix(n, n, density, rand.x = stats::rexp)
      }
      A <- draw()
      B <- draw()
      a <- as.matrix(A)
      b <- as.matrix(B)
      expect_equal(weight_received(A), colSums(a))
      expect_equal(as.matrix(merge_sparse(A, B)), a + b)
      expect_equal(as.matrix(symmetrise(A, larger = TRUE)), pmax(a, t(a)))
      expect_true(methods::validObject(symmetrise(A)))
    }
  }
})

test_that("a merge that spans several tasks equals Matrix's sum", {
  use_seed(1)
  A <- Matrix::rsparsematrix(1e4, 1e4, nnz = 3e4, rand.x = stats::rexp)
  expect_equal(symmetrise(A), A + Matrix::t(A))
})

test_that("broken slots give a network or an nsbm_error, never a crash", {
  use_seed(1)
  A <- methods::as(named_network(letters[1:6], 1:3), "CsparseMatrix")
  forms <- list(
    A, A, A, methods::as(A, "TsparseMatrix"), methods::as(A, "RsparseMatrix"),
    Matrix::forceSymmetric(A), Matrix::triu(A), methods::as(A, "nMatrix"),
    methods::as(A, "denseMatrix"), Matrix::Diagonal(6, 2),
    methods::as(6:1, "pMatrix")
  )
  poke <- function(value) {
    function(slot) replace(slot, sample(length(slot), 1), value)
  }
  breaks <- list(
    rev, as.character, as.list, function(slot) NULL, function(slot) slot[-1],
    function(slot) c(slot, slot), function(slot) slot[0],
    poke(NA), poke(-1L), poke(7L), poke(.Machine$integer.max), poke(0.5)
  )
  for (case in 1:600) {
    x <- sample(forms, 1)[[1]]
    slot <- sample(setdiff(methods::slotNames(x), "factors"), 1)
    attr(x, slot) <- sample(breaks, 1)[[1]](attr(x, slot))
    expect_identical(
      is_clean_outcome(as_nominations(x)), TRUE,
      label = paste("case", case, class(x), slot)
    )
  }
})

test_that("unsorted, repeated and outlying indices are all found", {
  A <- Matrix::sparseMatrix(c(1, 2, 3), c(1, 1, 3), x = 1)
  for (rows in list(c(1L, 0L, 2L), c(0L, 0L, 2L), c(0L, 1L, 3L), -1:1)) {
    A@i <- rows
    expect_refusal(as_nominations(A), "damaged")
  }
})

test_that("too many nodes are refused before anything is allocated", {
  huge <- methods::new("dgTMatrix", Dim = rep(2000000000L, 2))
  expect_refusal(as_nominations(huge), "limit", "2,000,000,000 nodes")
  edges <- structure(cbind(1, 2, 1), n = 2e9)
  expect_error(as_nominations(edges), "100,000,000", class = "nsbm_error")
})
