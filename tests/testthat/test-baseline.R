test_that("the block models' means are those of a Poisson regression", {
  use_seed(1)
  x <- nsbm_simulate(
    n = 30, K = 2, beta = 0.3, theta = 2, lambda = 1, family = "poisson"
  )
  complete <- as.matrix(x$adjacency)
  gappy <- replace(complete, sample(which(diag(30) == 0), 90), NA)
  gappy[4, ] <- NA
  for (A in list(complete, gappy)) {
    for (model in c("sbm", "dcsbm", "scbm")) {
      fit <- baseline_fit(A, 2, model)
      senders <- if (model == "scbm") fit$sender_labels else fit$labels
      pairs <- data.frame(
        y = c(A), from = factor(row(A)), to = factor(col(A)),
        block = paste(senders[row(A)], fit$labels[col(A)])
      )
      formula <- if (model == "sbm") y ~ block else y ~ block + from + to
      expected <- fitted(glm(formula, poisson, pairs))
      expect_equal(fitted(fit)[!is.na(A)], unname(expected), tolerance = 1e-5)
      expect_identical(anyNA(fitted(fit)), anyNA(A) && model != "sbm")
    }
  }
})

test_that("each model recovers its own networks, and is scored as its mean", {
  use_seed(2)
  labels <- setNames(rep(1:2, 60), paste0("p", 1:120))
  x <- nsbm_simulate(labels = labels, beta = 0.1, theta = 0.5, lambda = 1)
  truth <- x$rates[, x$labels]
  for (model in c("sbm", "dcsbm", "scbm")) {
    fit <- baseline_fit(x, 2, model)
    expect_identical(cluster_accuracy(fit, x), 1)
    expect_named(fit$labels, names(labels))
    expect_identical(dimnames(fitted(fit)), dimnames(x$adjacency))
    error <- sum((fitted(fit) - truth)^2) / sum(truth^2)
    expect_equal(relative_error(fit, x), error)
    expect_lt(error, 0.08)
    expect_output(print(fit), "120 nodes, 2 communities.*60 and 60")
  }
})

test_that("the co-blockmodel tells senders' communities from receivers'", {
  use_seed(3)
  senders <- rep(1:2, each = 50)
  receivers <- rep(1:2, 50)
  chance <- ifelse(outer(senders, receivers, "=="), 0.6, 0.05)
  fit <- baseline_fit(matrix(rbinom(1e4, 1, chance), 100), 2, "scbm")
  expect_identical(cluster_accuracy(fit$sender_labels, senders), 1)
  expect_identical(cluster_accuracy(fit$labels, receivers), 1)
})

test_that("isolated nodes and extreme weights give finite means", {
  use_seed(4)
  A <- matrix(rbinom(400, 1, 0.3), 20)
  A[1:2, ] <- A[, 2:3] <- 0
  for (model in c("sbm", "dcsbm", "scbm")) {
    for (unit in c(1e-30, 1e30)) {
      for (K in c(1, 3)) {
        fit <- baseline_fit(A * unit, K, model)
        expect_equal(sum(fitted(fit)) / unit, sum(A))
      }
    }
  }
})

test_that("bad arguments are named", {
  A <- 1 - diag(4)
  expect_error(baseline_fit(A), "`K`", class = "nsbm_error_k")
  expect_error(baseline_fit(A, 2, "ergm"), "model", class = "nsbm_error")
  expect_error(baseline_fit(A, 2, draws = 9), "draws", class = "nsbm_error")
})

test_that("the co-blockmodel uses no vector past the rank", {
  truth <- rep(1:3, each = 4)
  A <- rbind(c(1, 0, 1), c(0, 1, 1), c(1, 1, 2))[truth, truth]
  expect_warning(fit <- baseline_fit(A, 3, "scbm"), class = "nsbm_warning_rank")
  expect_equal(partition(fit$labels), truth)
  expect_equal(partition(fit$sender_labels), truth)
  rank_one <- outer(rep(1:2, 6), truth)
  expect_error(baseline_fit(rank_one, 2, "scbm"), class = "nsbm_error_k")
})
