# Algorithm 3 on a dense matrix, where NA is a pair that was not observed.
plain_moments <- function(A, labels, smooth = pmax, support = any,
                          popularity = rep(1, nrow(A))) {
  K <- max(labels)
  member <- outer(labels, seq_len(K), "==")
  seen <- !is.na(A)
  raw <- (ifelse(seen, A, 0) %*% member) / (seen %*% (member * popularity))
  logs <- log(smooth(raw, rep(1 / colSums(member), each = nrow(A))))
  B <- diag(K)
  theta <- lambda <- rep(NA_real_, nrow(A))
  for (k in seq_len(K)) {
    rows <- which(labels == k & rowSums(seen) > 0)
    kept <- setdiff(which(apply(raw[rows, ] > 0, 2, support)), k)
    gaps <- logs[rows, k] - logs[rows, kept, drop = FALSE]
    B[k, kept] <- exp(-colMeans(gaps))
    theta[rows] <- exp(logs[rows, k])
    lambda[rows] <- rowSums(gaps) / mean(rowSums(gaps))
  }
  list(B = B, theta = theta, lambda = lambda)
}

expect_moments <- function(fit, A, ...) {
  plain <- plain_moments(A, unname(fit$labels), ...)
  expect_equal(lapply(coef(fit)[1:3], unname), plain)
  base <- plain$B[fit$labels, ]
  rates <- plain$theta * ifelse(base > 0, base^plain$lambda, 0)
  expect_equal(unname(fit$rates), rates)
}

uneven_network <- function(...) {
  nsbm_simulate(
    B = rbind(c(1, 0.3, 0.1), c(0.4, 1, 0.2), c(0.1, 0, 1)),
    labels = rep(1:3, c(40, 60, 80)), theta = runif(180, 0.1, 0.5),
    lambda_spread = 0.5, ...
  )
}

# A dense matrix in which node i gives rates[i, l] to every member of l.
exact_network <- function(B, labels, theta = 5, lambda = 1) {
  base <- B[labels, labels]
  theta * ifelse(base > 0, base^lambda, 0)
}

test_that("every option gives Algorithm 3 as transcribed", {
  use_seed(1)
  for (family in c("bernoulli", "poisson")) {
    x <- uneven_network(family = family)
    A <- dense_ties(x)
    fit <- function(...) quietly(moments_fit(x, labels = x$labels, ...))
    expect_moments(fit(), A)
    expect_moments(fit(smoothing = "add_one"), A, smooth = `+`)
    expect_moments(fit(floor = 1e-3), A, function(t, one) pmax(t, 1e-3))
  }
})

test_that("the printed rule drops a block that one member skips", {
  labels <- rep(1:3, each = 4)
  A <- exact_network(0.3 + diag(0.7, 3), labels, lambda = c(0.5, 1, 1, 1.5))
  A[1, labels == 2] <- 0
  strict <- moments_fit(A, labels = labels, support = "all")
  expect_identical(strict$B["1", "2"], 0)
  expect_moments(strict, A, support = all)
  expect_gt(moments_fit(A, labels = labels)$B["1", "2"], 0)
})

test_that("the model's own mean gives back its parameters", {
  labels <- rep(1:3, each = 4)
  B <- rbind(c(1, 0.5, 0.2), c(2, 1, 3), c(0.4, 0, 1))
  theta <- seq(10, 21)
  lambda <- rep(c(0.25, 0.75, 1, 2), 3)
  A <- exact_network(B, labels, theta, lambda)
  fit <- expect_silent(moments_fit(A, labels = labels))
  expect_equal(unname(fit$B[c("1", "2", "3"), c("1", "2", "3")]), B)
  expect_equal(unname(fit$theta), theta)
  expect_equal(unname(fit$lambda), lambda)
  expect_equal(unname(fitted(fit)), A)
})

test_that("lambda_min bounds lambda and keeps its mean and order", {
  labels <- rep(1:2, each = 40)
  lambda <- rep(c(-0.5, 0.5, 1.5, 2.5), 20)
  A <- exact_network(0.5 + diag(0.5, 2), labels, lambda = lambda)
  bounded <- function(bound) {
    unname(moments_fit(A, labels = labels, lambda_min = bound)$lambda[1:4])
  }
  expect_equal(bounded(-1), lambda[1:4])
  expect_equal(bounded(0), c(0, 0.5, 1.5, 2.5) / 1.125)
  expect_equal(bounded(1), rep(1, 4))
})

test_that("non-respondents and unobserved pairs are left out, not zero", {
  use_seed(2)
  x <- uneven_network()
  A <- dense_ties(x)
  A[runif(length(A)) < 0.1 & row(A) != col(A)] <- NA
  absent <- seq(1, 180, by = 6)
  A[absent, ] <- NA
  fit <- quietly(moments_fit(A, labels = x$labels))
  expect_moments(fit, A)
  expect_equal(unname(which(is.na(fit$theta))), absent)
  placed <- quietly(moments_fit(A, K = 3))$labels[absent]
  expect_gt(cluster_accuracy(placed, x$labels[absent]), 0.85)
})

test_that("a block that a node did not report on says nothing of B", {
  labels <- rep(1:3, each = 4)
  A <- exact_network(0.3 + diag(0.7, 3), labels)
  A[1, labels == 2] <- NA
  fit <- moments_fit(A, labels = labels, support = "all")
  expect_equal(unname(fit$B["1", fit$communities != "1"]), c(0.3, 0.3))
})

test_that("someone who names nobody stays a respondent", {
  use_seed(3)
  x <- uneven_network()
  A <- dense_ties(x)
  A[1, ] <- 0
  fit <- quietly(moments_fit(A, labels = x$labels))
  expect_equal(fit$theta[[1]], 1 / 40)
  expect_moments(fit, A)
})

test_that("degree correction estimates each node's popularity", {
  use_seed(4)
  x <- uneven_network(family = "poisson", popularity = 3 * rexp(180))
  A <- dense_ties(x)
  fit <- quietly(moments_fit(x, labels = x$labels, degree_corrected = TRUE))
  expect_equal(unname(fit$popularity), colSums(A) / ave(colSums(A), x$labels))
  expect_moments(fit, A)
  plain <- quietly(moments_fit(x, labels = x$labels))
  expect_lt(relative_error(fit, x), relative_error(plain, x) / 5)

  A[1:90, 100] <- NA
  gappy <- quietly(moments_fit(A, labels = x$labels, degree_corrected = TRUE))
  expect_moments(gappy, A, popularity = unname(gappy$popularity))
})

test_that("a node is not less popular for pairs that were not observed", {
  labels <- rep(1:2, each = 6)
  popularity <- rep(c(0.5, 1, 1.5), 4)
  means <- t(t(exact_network(0.3 + diag(0.7, 2), labels)) * popularity)
  A <- means
  A[2:5, 1] <- NA
  A[7:9, 3] <- NA
  fit <- moments_fit(A, labels = labels, degree_corrected = TRUE)
  expect_equal(unname(fit$popularity), popularity, tolerance = 1e-4)
  expect_equal(unname(fitted(fit)), means, tolerance = 1e-4)
})

test_that("degree correction finds communities that popularity hides", {
  use_seed(5)
  x <- nsbm_simulate(
    n = 600, avg_degree = 100, family = "poisson", popularity = exp(rnorm(600))
  )
  accuracy <- function(...) cluster_accuracy(quietly(moments_fit(x, 3, ...)), x)
  expect_gt(accuracy(degree_corrected = TRUE), 0.95)
  expect_lt(accuracy(), 0.8)
})

test_that("a lambda that is not identified is 1, with the reason", {
  expect_unidentified <- function(A, labels, reason) {
    expect_warning(
      fit <- moments_fit(A, labels = labels), reason,
      class = "nsbm_warning_identification"
    )
    expect_false(fit$lambda_identified[["a"]])
    expect_true(all(fit$lambda[labels == "a"] == 1))
  }
  two <- rep(1:2, each = 6)
  expect_unidentified(matrix(1, 3, 3), rep("a", 3), "no ties to other")
  closed <- exact_network(rbind(c(1, 0), c(0.5, 1)), two)
  expect_unidentified(closed, letters[two], "\"a\" has no ties to other")
  flat <- exact_network(rbind(c(1, 1), c(0.5, 1)), two)
  expect_unidentified(flat, letters[two], "\"a\" has no clear preference")

  three <- rep(1:3, each = 6)
  B <- rbind(c(1, 2, 0.49), c(0.5, 1, 0.5), c(0.5, 0.5, 1))
  cancelling <- exact_network(B, three)
  cancelling[1, three == 3] <- 0.8 * cancelling[1, three == 3]
  expect_unidentified(cancelling, letters[three], "nearly cancel")
})

test_that("a community without respondents or inside ties is named", {
  labels <- rep(1:2, each = 6)
  A <- exact_network(0.3 + diag(0.7, 2), labels)
  A[labels == 2, ] <- NA
  expect_warning(
    fit <- moments_fit(A, labels = labels), "community 2 has no respondents"
  )
  expect_true(all(is.na(fit$B["2", ])))
  expect_true(all(is.na(connection_strength(fit)["2", ])))

  across <- exact_network(rbind(c(0, 1), c(0.5, 1)), labels)
  moments_fit(across, labels = labels) |>
    suppressWarnings(classes = "nsbm_warning_sparse") |>
    expect_warning("1 has no ties inside")
})

test_that("a sparse network gets a warning that points to nsbm()", {
  use_seed(6)
  x <- nsbm_simulate(avg_degree = 8)
  expect_warning(
    fit <- moments_fit(x, labels = x$labels), "Use nsbm\\(\\)",
    class = "nsbm_warning_sparse"
  )
  counts <- dense_ties(x) %*% outer(x$labels, 1:3, "==")
  expect_equal(fit$floored, mean(counts == 0))
  expect_warning(moments_fit(x$adjacency / 100, labels = x$labels), "rescale")
  expect_warning(
    moments_fit(x$adjacency / 100, labels = x$labels, floor = 1e-6),
    "and lambda. Use nsbm"
  )
  dense <- nsbm_simulate(n = 600, theta = 0.2, lambda_spread = 0.5)
  expect_silent(moments_fit(dense, K = 3))
})

test_that("smoothing draws B towards 1, the more so the sparser", {
  use_seed(7)
  off_diagonal <- function(avg_degree) {
    x <- nsbm_simulate(avg_degree = avg_degree)
    B <- quietly(moments_fit(x, labels = x$labels))$B
    mean(B[row(B) != col(B)])
  }
  found <- vapply(c(10, 50, 150), off_diagonal, numeric(1))
  expect_false(is.unsorted(-c(found, 0.2)))
  expect_lt(abs(found[2] - 0.33), 0.04)
})

test_that("weights in any unit give the same B, given the floor in that unit", {
  use_seed(8)
  x <- uneven_network()
  fit <- function(unit) {
    quietly(moments_fit(x$adjacency * unit, labels = x, floor = unit / 100))
  }
  for (unit in c(1e-30, 1e30)) {
    expect_equal(fit(unit)$B, fit(1)$B)
    expect_equal(fit(unit)$rates / unit, fit(1)$rates)
  }
})

test_that("on a real school the fit names its symptom, and the call to use", {
  x <- add_health_school(23)
  use_seed(9)
  warned <- moments_fit(x, 6) |>
    tryCatch(nsbm_warning_lumped = conditionMessage) |>
    suppressWarnings(classes = "nsbm_warning_identification")
  fit <- quietly(moments_fit(x, 6))
  expect_equal(fit$lumped, max(table(fit$labels)) / nrow(x$nodes))
  for (text in list(warned, summary(fit)$notes)) {
    expect_match(
      text, "One community holds [6-9].%.*Use nsbm",
      all = FALSE
    )
  }
  expect_output(print(fit), "One community holds")
})

test_that("a large community is no symptom if it is given or well founded", {
  use_seed(10)
  labels <- rep(1:2, c(240, 60))
  dense <- nsbm_simulate(labels = labels, theta = 0.5, lambda = 1)
  expect_null(expect_silent(moments_fit(dense, 2))$lumped)
  sparse <- nsbm_simulate(labels = labels, avg_degree = 3)
  expect_null(quietly(moments_fit(sparse, labels = labels))$lumped)
})
