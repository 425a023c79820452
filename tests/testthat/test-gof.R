plain_statistics <- function(A) {
  tied <- (A > 0) * (1 - diag(nrow(A)))
  paths <- (tied %*% tied) * (1 - diag(nrow(A)))
  c(
    sd(colSums(tied)), sum(tied * t(tied)) / sum(tied),
    sum(paths * tied) / sum(paths)
  )
}

gof_of <- function(A, labels, ..., method = "moments", nsim = 30) {
  nsbm_gof(quietly(nsbm_fit(A, labels = labels, method = method, ...)), nsim)
}

failures <- function(gof) {
  gof$statistics$statistic[!gof$statistics$fits]
}

dense_design <- function(...) {
  nsbm_simulate(n = 240, lambda_spread = 0.5, theta = 0.25, ...)
}

test_that("the observed statistics are those of the dense matrix", {
  use_seed(1)
  x <- dense_design(family = "poisson", self_ties = TRUE)
  A <- dense_ties(x)
  for_each_fit(x, K = 3, function(fit) {
    gof <- nsbm_gof(fit, nsim = 10)
    totals <- lapply(list(A, fitted(fit)), total_by_block, fit$labels)
    expect_equal(unname(lapply(gof$block_totals, unname)), totals)
    misplaced <- sum(abs(totals[[1]] - totals[[2]])) / sum(unlist(totals))
    expect_equal(gof$statistics$observed, c(plain_statistics(A), misplaced))
  })
})

test_that("a sample of the paths gives nearly the same transitivity", {
  use_seed(2)
  x <- dense_design()
  sampled <- rewired_statistics(moments_fit(x, K = 3), 1L, most_paths = 1)[1, 3]
  expect_equal(sampled, plain_statistics(dense_ties(x))[3], tolerance = 0.05)
})

test_that("simulations are those of shuffling each row within communities", {
  use_seed(3)
  labels <- rep(1:2, c(12, 18))
  A <- random_ties(30, ifelse(outer(labels, labels, "=="), 0.5, 0.1))
  A[row(A) == col(A) | (row(A) <= 10 & col(A) %% 3 == 0)] <- NA
  seen <- !is.na(A)
  runs <- paste(row(A), labels[col(A)])[seen]
  plain <- t(replicate(300, {
    shuffled <- ave(A[seen], runs, FUN = sample)
    plain_statistics(replace(matrix(0, 30, 30), seen, shuffled))
  }))
  ours <- gof_of(A, labels, nsim = 300)$simulated[, 1:3]
  expect_near_counts(colMeans(ours), colMeans(plain), diag(var(plain)) / 150)
  expect_equal(unname(diag(var(ours))), diag(var(plain)), tolerance = 0.3)
})

test_that("networks from the model pass, capped surveys too", {
  use_seed(4)
  rejected <- replicate(15, {
    x <- dense_design()
    y <- nomination_simulate(n = 240, max_names = 12, respondents = 0.8)
    c(length(failures(gof_of(x, x))), length(failures(gof_of(y, y)))) > 0
  })
  expect_lte(sum(rejected), 4)
})

test_that("each kind of misfit is found and put in words", {
  use_seed(5)
  x <- dense_design(popularity = runif(240, 0.3, 1.7))
  popular <- gof_of(x, x)
  expect_true("spread" %in% failures(popular))
  expect_match(popular$verdict[2], "vary more.*degree_corrected = TRUE")
  corrected <- gof_of(x, x, degree_corrected = TRUE)
  expect_equal(
    range(corrected$simulated[, "spread"]),
    rep(corrected$statistics$observed[1], 2)
  )
  expect_false("spread" %in% failures(corrected))

  x <- dense_design()
  A <- dense_ties(x)
  expect_true("reciprocity" %in% failures(gof_of(pmax(A, t(A)), x)))
  one_way <- gof_of(A * (1 - t(A)), x)
  expect_match(one_way$verdict, "returned less", all = FALSE)
  expect_match(gof_of(x, rep(1, 240))$verdict, "larger K", all = FALSE)

  sparse <- nsbm_simulate(avg_degree = 3)
  expect_match(gof_of(sparse, sparse)$verdict, "misplace.*nsbm", all = FALSE)
})

test_that("the check follows the seed, on any number of threads", {
  for_each_fit(clear_network(), K = 2, function(fit) {
    expect_identical(
      with_threads(1, nsbm_gof(fit, 20)), with_threads(3, nsbm_gof(fit, 20))
    )
  })
})

test_that("the check prints and plots, and restores the device", {
  withr::local_pdf(NULL)
  graphics::par(cex = 0.7, mex = 1.2)
  before <- graphics::par("mfrow", "mar", "cex", "mex")
  for (A in list(dense_ties(clear_network()), diag(2), matrix(1, 4, 4))) {
    gof <- gof_of(A, rep(1, nrow(A)))
    expect_output(print(gof), "Reciprocity.*The model (fits|does not fit)")
    expect_identical(plot(gof), gof)
  }
  expect_identical(graphics::par(names(before)), before)
})

test_that("bad arguments are refused", {
  fit <- moments_fit(clear_network(), K = 2)
  expect_error(nsbm_gof(fit, nsim = 2), "`nsim`", class = "nsbm_error")
  expect_error(nsbm_gof(fit, level = 95), "`level`", class = "nsbm_error")
  expect_error(nsbm_gof(clear_network()), "`fit`", class = "nsbm_error")
})

test_that("block totals that fit outside the simulations say why", {
  check <- with_seed(1, nsbm_gof(moments_fit(clear_network(), 2), nsim = 20))
  printed <- function(observed) {
    check$statistics[4, c("observed", "fits")] <- list(observed, TRUE)
    paste(capture.output(print(check)), collapse = " ")
  }
  totals <- check$statistics[4, ]
  expect_match(printed(totals$upper + 0.01), "outside the simulations.*0.05")
  expect_no_match(printed(totals$expected), "outside the simulations")
})
