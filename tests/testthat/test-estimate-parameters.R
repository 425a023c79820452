test_that("the estimates beat the moments on the paper's design", {
  use_seed(1)
  x <- nsbm_simulate()
  fit <- fit_by_likelihood(x, 3)
  moments <- quietly(moments_fit(x, 3))
  error <- function(one, field) mean((one[[field]] - x[[field]])^2)
  expect_lt(relative_error(fit, x), 0.006)
  expect_lt(mean(abs(fit$B - x$B)), 0.02)
  expect_lt(error(fit, "theta"), error(moments, "theta") / 2)
  expect_lt(error(fit, "lambda"), error(moments, "lambda"))
})

test_that("the model's own mean gives its parameters back", {
  use_seed(2)
  B <- rbind(c(1, 0.3, 0.1), c(1.5, 1, 0.4), c(0.6, 0.2, 1))
  x <- nsbm_simulate(B = B, theta = runif(90, 1, 5), family = "poisson")
  fit <- fit_by_likelihood(dense_mean(x), labels = unname(x$labels))
  own <- as.integer(fit$communities)
  expect_equal(unname(fit$B), B[own, own], tolerance = 0.01)
  expect_equal(unname(fit$lambda), unname(x$lambda), tolerance = 0.01)
  expect_equal(unname(fit$theta), unname(x$theta), tolerance = 0.01)
})

test_that("shrinkage keeps the totals within and between communities", {
  use_seed(3)
  x <- nsbm_simulate(n = 900, K = 2, avg_degree = 8)
  fit <- fit_by_likelihood(x, labels = x$labels)
  means <- dense_mean(fit)
  diag(means) <- 0
  fitted <- total_by_block(means, fit$labels)
  observed <- total_by_block(dense_ties(x), fit$labels)
  expect_equal(rowSums(fitted), rowSums(observed))
  expect_lt(max(abs(fitted / observed - 1)), 0.06)
})

test_that("a cap on names does not bias B", {
  use_seed(4)
  x <- nsbm_simulate(theta = 0.2, beta = 0.3)
  ties <- Matrix::summary(x$adjacency)
  ties <- ties[sample(nrow(ties)), ]
  ties <- ties[ave(ties$i, ties$i, FUN = seq_along) <= 5, ]
  capped <- Matrix::sparseMatrix(ties$i, ties$j, x = 1, dims = c(1200, 1200))
  fit <- fit_by_likelihood(capped, labels = unname(x$labels))
  expect_equal(mean(fit$B[row(fit$B) != col(fit$B)]), 0.3, tolerance = 0.15)
})

test_that("an isolate gets the estimate that it has among all senders", {
  A <- with_seed(1, dependent_survey(120))$adjacency
  A[1:3, ] <- A[, 1:3] <- 0
  fit <- with_seed(2, quiet_nsbm(Matrix::drop0(A), 3))
  senders <- fit$posterior$senders
  all <- estimate_nodes(list(senders), fit$posterior$model)[[1]]
  some <- estimate_nodes(list(senders), fit$posterior$model, 1:120 <= 3)[[1]]
  expect_identical(some, all * (1:120 <= 3))
  expected <- rowSums(fit$rates * senders$exposure) / fit$posterior$unit
  expect_equal(unname(expected[1:3]), all[1:3, "total"], tolerance = 0.05)
})
