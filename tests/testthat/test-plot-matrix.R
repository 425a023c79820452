test_that("a small matrix is shown whole, by community and ties received", {
  x <- as_nominations(small_class())
  labels <- rep_len(2:1, 30)
  cells <- adjacency_cells(x, labels)
  A <- unname(as.matrix(x$adjacency))
  turn <- order(labels, diag(A) - colSums(A))
  expect_equal(cells$mean, A[turn, turn], ignore_attr = TRUE)
})

test_that("a bin is the mean of its observed pairs, within one community", {
  use_seed(1)
  A <- random_ties(400) * rpois(400^2, 3)
  A[sample(400^2, 2000)] <- NA
  A[1:20, ] <- NA
  labels <- sample(3, 400, replace = TRUE, prob = c(0.02, 0.3, 0.68))
  cells <- adjacency_cells(suppressMessages(as_nominations(A)), labels)
  bin <- rep(seq_len(nrow(cells$mean)), diff(cells$edges))
  diag(A)[is.na(diag(A)) & seq_len(400) > 20] <- 0
  A <- A[cells$order, cells$order]
  means <- tapply(A, list(bin[row(A)], bin[col(A)]), mean, na.rm = TRUE)
  expect_equal(cells$mean, means, ignore_attr = TRUE)
  expect_identical(nrow(unique(cbind(bin, labels[cells$order]))), max(bin))
})

test_that("hundreds of communities share bins that are large enough to see", {
  labels <- rep(1:300, 2)
  x <- as_nominations(1 * outer(labels, labels, "=="))
  cells <- adjacency_cells(x, labels)
  expect_identical(diff(cells$edges), rep(5, 120))
  expect_equal(25 * sum(cells$mean), sum(x$adjacency))
})
