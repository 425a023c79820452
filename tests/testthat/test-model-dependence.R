test_that("shared friends are those of the matrix products", {
  use_seed(1)
  for (n in c(2, 7, 40)) {
    M <- matrix(rbinom(n^2, 1, 0.3), n)
    M[1, 2] <- 1
    A <- as_nominations(M)$adjacency
    diag(M) <- 0
    both <- M * t(M)
    one <- pmax(M, t(M)) - both
    shared <- run_core("", cpp_shared_friends, A, c(row(M)), c(col(M)))
    expect_equal(
      shared,
      cbind(c(one %*% one), c(one %*% both + both %*% one), c(both %*% both))
    )
  }
})

test_that("long lists of friends are sampled and scaled up", {
  use_seed(1)
  M <- matrix(0, 2000, 2000)
  M[1:2, ] <- rbinom(4000, 1, 0.6)
  shared <- run_core("", cpp_shared_friends, as_nominations(M)$adjacency, 1, 2)
  expect_equal(sum(shared), sum(M[1, ] * M[2, ]), tolerance = 0.25)
})

# The origins by their definition: the ties in random orders, and EM.
origins_by_orders <- function(A, multiplier, orders) {
  n <- nrow(A)
  from <- A@i + 1L
  to <- tie_targets(A)
  steps <- do.call(rbind, lapply(seq_len(orders), function(order) {
    named <- matrix(FALSE, n, n)
    t(vapply(sample(length(from)), function(e) {
      i <- from[e]
      open <- replace(!named[i, ], i, FALSE)
      friends <- which(named[i, ] | named[, i])
      paths <- open * colSums(
        named[friends, , drop = FALSE] | t(named[, friends, drop = FALSE])
      )
      returns <- open * named[, i]
      named[i, to[e]] <<- TRUE
      share <- function(weights) weights[to[e]] / max(sum(weights), 1)
      c(e, share(returns), share(paths), any(returns > 0), any(paths > 0))
    }, numeric(5)))
  }))
  fresh <- multiplier * by_popularity(A)[steps[, 1]]
  chances <- c(0.2, 0.2)
  for (step in 1:60) {
    copied <- t(chances * t(steps[, 2:3]))
    total <- rowSums(copied) + drop(1 - steps[, 4:5] %*% chances) * fresh
    in_vain <- t(chances * t(1 - steps[, 4:5])) * fresh
    chances <- colMeans((copied + in_vain) / total)
  }
  rowsum(copied / total, steps[, 1]) / orders
}

test_that("the origins are those that random orders of the ties give", {
  use_seed(1)
  A <- dependent_survey(120, K = 1)$adjacency
  exact <- origins_by_orders(A, 1, orders = 30)
  found <- do.call(cbind, tie_origins(A, 1)[[1]])
  expect_lt(max(abs(colMeans(found) - colMeans(exact))), 0.04)
  expect_gt(min(diag(cor(found, exact))), 0.9)
})

test_that("only a mutual tie is a return, and only one in a triangle closes", {
  use_seed(1)
  A <- dependent_survey()$adjacency
  Matrix::diag(A)[1:9] <- 1
  origins <- tie_origins(A, 2)[[1]]
  M <- as.matrix(A)
  diag(M) <- 0
  pairs <- cbind(A@i + 1L, tie_targets(A))
  friends <- pmax(M, t(M))
  expect_identical(origins$returned > 0, (M * t(M))[pairs] > 0)
  expect_identical(origins$closure > 0, (M * (friends %*% friends))[pairs] > 0)
  expect_true(all(origins$returned + origins$closure < 1))
})

test_that("each multiplier explains the ties as it would alone", {
  use_seed(1)
  A <- dependent_survey()$adjacency
  times <- stats::runif(length(A@x), 0.5, 2)
  both <- tie_origins(A, c(1, 8), times = times)
  expect_identical(both[1], tie_origins(A, 1, times = times))
  expect_identical(both[2], tie_origins(A, 1, times = 8 * times))
  expect_lt(mean(both[[2]]$closure), mean(both[[1]]$closure))
})

test_that("each mechanism is found where it is at work, and only there", {
  use_seed(1)
  shares <- function(x) mechanisms_given(x$adjacency, unname(x$labels))
  returns <- dependent_survey(600, closure = 0)
  # Of the two ties of a mutual pair, one is the return.
  expect_equal(
    shares(returns)[["returned"]], dense_dependence(returns)[1] / 2,
    tolerance = 0.15
  )
  expect_lt(shares(returns)[["closure"]], 0.04)
  closes <- shares(dependent_survey(600, returned = 0, closure = 0.5))
  expect_gt(closes[["closure"]], 0.25)
  expect_lt(closes[["returned"]], 0.03)
  expect_lt(sum(shares(dependent_survey(600, returned = 0, closure = 0))), 0.04)
  expect_lt(sum(shares(nsbm_simulate(300, avg_degree = 30))), 0.06)
})

test_that("a complete network has no friends of friends to speak of", {
  A <- as_nominations(1 - diag(12))$adjacency
  expect_identical(mechanisms_given(A, rep(1L, 12))[["closure"]], 0)
})

test_that("a mutual pair is one fresh name, whichever came first", {
  use_seed(1)
  x <- dependent_survey(600, returned = 0.4, closure = 0)
  network <- network_of(x, dependence = TRUE)$waves[[1]]
  A <- x$adjacency
  mutual <- is_tied(A, tie_targets(A), A@i + 1L)
  expect_equal(mean(network$weights@x[mutual]), 0.5, tolerance = 0.1)
  expect_gt(mean(network$first[mutual]), 0.85)
  expect_lt(mean(network$second[mutual]), 0.15)
  expect_identical(network$first[!mutual], network$second[!mutual])
})
