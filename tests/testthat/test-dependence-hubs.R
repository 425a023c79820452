# Node n + 1 is named by all, n + 2 names all, and n + 3 has no other tie.
with_hubs <- function(x) {
  n <- nrow(x$adjacency)
  A <- Matrix::bdiag(x$adjacency, matrix(0, 3, 3))
  A[-(n + 1), n + 1] <- 1
  A[n + 2, -(n + 2)] <- 1
  as_nominations(A)
}

test_that("hubs change nothing for the other nodes", {
  x <- with_seed(1, dependent_survey(450, beta = 0.07))
  for (K in list(3, NULL)) {
    plain <- with_seed(2, quiet_nsbm(x, K))
    fit <- with_seed(2, quiet_nsbm(with_hubs(x), K))
    expect_identical(fit$K, plain$K)
    expect_equal(
      cluster_accuracy(unname(fit$labels[1:450]), unname(plain$labels)), 1
    )
    expect_equal(fit$mechanisms, plain$mechanisms)
    expect_lt(max(fit$membership[451:453, ]), 0.5)
    expect_equal(unname(rowSums(fit$membership)), rep(1, 453))
  }
})

test_that("a hub keeps a label that is given", {
  use_seed(1)
  x <- dependent_survey(300)
  known <- c(replace(unname(x$labels), 1:100, NA), 2L, 3L, NA)
  fit <- quiet_nsbm(with_hubs(x), labels = known)
  expect_equal(unname(fit$labels[301:302]), 2:3)
})

test_that("the popular are no hubs, and a star keeps its centre", {
  use_seed(1)
  class <- dependent_survey(25, K = 1)$adjacency
  class[-1, 1] <- 1
  expect_false(any(is_hub(class, 25)))
  star <- Matrix::sparseMatrix(2:50, rep(1, 49), x = 1, dims = c(50, 50))
  expect_equal(which(is_hub(star, 50)), 1)
  expect_true(all(searched_friends(as_nominations(star), 2L)))
})
