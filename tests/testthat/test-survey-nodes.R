test_that("unconnected villages are found, with or without correction", {
  use_seed(1)
  for (draw in 1:3) {
    x <- villages(9, 60)
    for (corrected in c(FALSE, TRUE)) {
      fit <- expect_silent(
        fit_by_likelihood(x$A, 9, degree_corrected = corrected)
      )
      expect_gt(cluster_accuracy(unname(fit$labels), x$labels), 0.97)
    }
  }
})

test_that("real classes and villages without ties between them are found", {
  use_seed(2)
  for (name in c("classes", "villages")) {
    x <- closed_groups(name)
    tied <- !is_isolated(x)
    for (corrected in c(FALSE, TRUE)) {
      fit <- fit_by_likelihood(
        x, length(unique(x$nodes$group)),
        degree_corrected = corrected
      )
      found <- unname(fit$labels)
      expect_gt(cluster_accuracy(found[tied], x$nodes$group[tied]), 0.98)
    }
  }
})

test_that("a small detached clique does not cost a community", {
  use_seed(3)
  labels <- rep(1:3, each = 60)
  A <- Matrix::bdiag(planted(labels, 0.2, 0.01), 1 - diag(4))
  fit <- fit_by_likelihood(A, 3)
  expect_gt(cluster_accuracy(unname(fit$labels)[1:180], labels), 0.97)
})

test_that("isolates change no other label, and have the communities' shares", {
  labels <- rep(1:3, c(60, 50, 40))
  A <- with_seed(4, planted(labels, 0.12, 0.01))
  A[cbind(1:150, c(2:150, 1))] <- 1
  wider <- as.matrix(Matrix::bdiag(A, matrix(0, 80, 80)))
  for (corrected in c(FALSE, TRUE)) {
    fit <- function(A) {
      with_seed(5, fit_by_likelihood(A, 3, degree_corrected = corrected))
    }
    alone <- fit(A)
    joined <- fit(wider)
    others <- unname(joined$labels[1:150])
    expect_identical(cluster_accuracy(others, unname(alone$labels)), 1)
    expect_gt(cluster_accuracy(others, labels), 0.9)
    shares <- colMeans(joined$membership[1:150, ])
    expect_equal(
      unname(joined$membership[151:230, ]), matrix(shares, 80, 3, byrow = TRUE)
    )
    expect_identical(unname(joined$no_evidence), 1:230 > 150)
  }
  expect_identical(select_k(wider, 5, method = "likelihood")$K, 3L)
})

test_that("the parts are those that repeated products reach", {
  use_seed(6)
  for (draw in 1:20) {
    A <- random_ties(25, 0.03)
    reach <- diag(25) + A + t(A)
    for (step in 1:5) reach <- sign(reach %*% reach)
    roots <- run_core("", cpp_component_roots, as_sparse(A))
    expect_identical(roots + 1L, max.col(reach, "first"))
  }
})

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
  expect_true(all(searched_cells(as_survey(as_nominations(star)), 2L, TRUE)))
})

test_that("isolates leave B as it is without them", {
  x <- with_seed(7, dependent_survey())
  x <- among_nodes(x, !is_isolated(x))
  n <- nrow(x$adjacency)
  wider <- Matrix::bdiag(x$adjacency, matrix(0, 80, 80))
  alone <- with_seed(8, quiet_nsbm(x, 3))
  fit <- with_seed(8, quiet_nsbm(wider, 3))
  same <- alone$labels[match(1:3, fit$labels)]
  expect_equal(unname(fit$B), unname(alone$B[same, same]), tolerance = 0.01)
  expect_equal(unname(fit$popularity[-(1:n)]), rep(1, 80))
  expect_equal(sum(fitted(fit)), sum(wider), tolerance = 0.1)
  labels <- unname(alone$labels)
  given <- nsbm(wider, labels = c(labels, rep(1L, 80)))
  expect_equal(given$B, nsbm(x, labels = labels)$B)
})

test_that("an isolate has estimates though no other member responded", {
  A <- matrix(0, 5, 5)
  A[1, 2] <- A[3, 1] <- 1
  A[2, ] <- NA
  fit <- quietly(fit_by_likelihood(A, labels = c(1, 2, 1, 2, 1)))
  expect_true(all(is.finite(c(fit$theta[-2], fit$B))))
})
