test_that("simulated ties have the fitted means and the data's kind", {
  use_seed(1)
  counts <- dense_ties(clear_network())
  kinds <- list(
    bernoulli = (counts > 3) + 0, poisson = counts, weighted = counts * 0.7
  )
  for (family in names(kinds)) {
    for_each_fit(kinds[[family]], labels = rep(1:2, c(20, 30)), function(fit) {
      draws <- lapply(simulate(fit, nsim = 10), dense_ties)
      means <- unname(fitted(fit)) * (1 - diag(50))
      if (family == "bernoulli") means <- pmin(means, 1)
      expected <- 10 * total_by_block(means, fit$labels)
      expect_near_counts(
        total_by_block(Reduce(`+`, draws), fit$labels), expected,
        expected * if (family == "weighted") 3 else 1
      )
      expect_identical(weight_family(as_sparse(draws[[1]])), family)
    })
  }
})

test_that("simulations keep what was not observed, and hold their truth", {
  A <- as.matrix(clear_network()$adjacency)
  A[1, ] <- NA
  A[2, 3:10] <- NA
  for_each_fit(A, K = 2, function(fit) {
    x <- simulate(fit, seed = 1)$sim_1
    expect_identical(as_nominations(x), x)
    expect_identical(x$nodes, fit$network$nodes)
    expect_identical(x$unobserved, fit$network$unobserved)
    expect_identical(sum(dense_ties(x)[is.na(A) | row(A) == col(A)]), 0)
    expect_equal(relative_error(fit, x), 0)
  })
  selfish <- moments_fit(clear_network(self_ties = TRUE), K = 2)
  expect_gt(sum(diag(dense_ties(simulate(selfish, seed = 1)[[1]]))), 0)
})

test_that("a seed repeats the draw and leaves R's generator alone", {
  fit <- moments_fit(clear_network(), K = 2)
  use_seed(1)
  before <- .Random.seed
  first <- simulate(fit, nsim = 2, seed = 7)
  expect_identical(.Random.seed, before)
  expect_identical(simulate(fit, nsim = 2, seed = 7), first)
  expect_false(identical(first$sim_1, first$sim_2))
  expect_identical(attr(simulate(fit), "seed"), before)
  expect_error(simulate(fit, nsim = 0), "`nsim`", class = "nsbm_error")
  expect_error(simulate(fit, seed = "a"), "`seed`", class = "nsbm_error")
})
