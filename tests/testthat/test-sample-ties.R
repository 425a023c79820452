test_that("every pair is tied at its own rate", {
  use_seed(1)
  labels <- c(1L, 3L, 1L, 1L, 3L, 3L, 1L, 1L)
  rates <- matrix(c(0, 0.25, runif(22, 0, 0.25)), 8)
  for (popularity in list(NULL, c(4, 0, 0.1, 1, 2, 0.5, 0.2, 0.3))) {
    means <- dense_mean(
      list(labels = labels, rates = rates, popularity = popularity)
    )
    for (family in c("bernoulli", "poisson")) {
      total <- Reduce(`+`, replicate(500, simplify = FALSE, {
        as.matrix(sample_ties(rates, labels, popularity, family, TRUE))
      }))
      variance <- if (family == "poisson") means else means * (1 - means)
      expect_near_counts(total, 500 * means, 500 * variance)
    }
  }
})

test_that("counts are Poisson at small and large means", {
  use_seed(2)
  for (mean in c(0.3, 4, 11, 300, 1e9)) {
    A <- sample_ties(matrix(mean, 300), rep(1L, 300), NULL, "poisson", TRUE)
    cuts <- unique(qpois(c(0.01, 1:9 / 10, 0.99), mean))
    found <- table(cut(as.matrix(A), c(-1, cuts, Inf)))
    expect_near_counts(c(found), 300^2 * diff(c(0, ppois(cuts, mean), 1)))
  }
})

test_that("pairs are independent", {
  use_seed(3)
  A <- sample_ties(matrix(0.3, 1000), rep(1L, 1000), NULL, "bernoulli", TRUE)
  for (totals in list(Matrix::rowSums(A), Matrix::colSums(A))) {
    expect_equal(var(totals), 1000 * 0.3 * 0.7, tolerance = 0.2)
  }
  expect_true(methods::validObject(A))
})

test_that("certain ties are all drawn, and impossible ones never", {
  labels <- rep(1:2, 20)
  A <- sample_ties(cbind(rep(1, 40), 0), labels, NULL, "bernoulli", FALSE)
  expect_equal(unname(as.matrix(A)), t((labels == 1) * (1 - diag(40))))
})

test_that("a draw follows the seed, on any number of threads", {
  draw <- function() nsbm_simulate(family = "poisson", popularity = rexp(2000))
  expect_identical(with_threads(1, draw()), with_threads(3, draw()))
  expect_false(identical(draw()$adjacency, draw()$adjacency))
})

test_that("copying keeps each node's names and weights, in a valid matrix", {
  use_seed(1)
  for (case in 1:30) {
    n <- sample(2:25, 1)
    M <- matrix(rpois(n^2, runif(1, 0.05, 3)), n)
    M[1, 2] <- 1
    A <- as_nominations(M)$adjacency
    groups <- sample(2L, n, replace = TRUE)
    chances <- c(returned = 0.5, closure = 0.5)
    copied <- copy_names(A, chances, groups, imitating = case %% 2 == 0)
    expect_true(methods::validObject(copied))
    after <- unname(as.matrix(copied))
    expect_equal(diag(after), diag(M))
    for (group in 1:2) {
      sorted <- function(M) apply(M[, groups == group, drop = FALSE], 1, sort)
      expect_equal(sorted(after), sorted(M))
    }
  }
})

test_that("a copy never goes to an unobserved pair", {
  use_seed(1)
  M <- matrix(sample(c(0, 1, NA), 900, TRUE, c(4, 2, 4)), 30)
  x <- as_nominations(M)
  chances <- c(returned = 0.5, closure = 0.5)
  copied <- copy_names(x$adjacency, chances, unobserved = x$unobserved)
  expect_gt(sum(copied != x$adjacency), 0)
  expect_equal(sum(copied * x$unobserved), 0)
})

test_that("the simulators copy as a plain transcription of the process does", {
  use_seed(1)
  plain <- new.env()
  source(system.file("benchmarks", "dependence.R", package = "nsbm"), plain)
  n <- 400
  for (chances in list(c(0.4, 0), c(0, 0.6), c(0.3, 0.5))) {
    found <- vapply(1:3, function(network) {
      x <- nsbm_simulate(
        n, 1,
        avg_degree = 6, theta = 1, lambda = 1,
        returned = chances[1], closure = chances[2]
      )
      people <- list(
        labels = rep(1, n), B = matrix(1), lambda = rep(1, n),
        popularity = rep(1, n), names = ties_sent(x$adjacency)
      )
      ties <- plain$survey_of(people, chances[1], chances[2])
      dense_dependence(x) - dense_dependence(list(adjacency = ties))
    }, numeric(2))
    expect_lt(max(abs(rowMeans(found))), 0.03)
  }
})

test_that("a survey with copies keeps its cap and its non-respondents", {
  use_seed(1)
  x <- dependent_survey(respondents = 0.8)
  expect_lte(max(ties_sent(x$adjacency)), 10)
  expect_equal(sum(x$adjacency[!x$nodes$responded, ]), 0)
  expect_true(all(x$true_network >= x$adjacency))
  expect_identical(dimnames(x$true_network), dimnames(x$adjacency))
  expect_gt(dense_dependence(x)[1], 0.25)
})

test_that("chances that are not chances are refused", {
  for (simulator in c(nsbm_simulate, nomination_simulate)) {
    expect_error(simulator(returned = -1), "returned", class = "nsbm_error")
    expect_error(simulator(closure = NA), "closure", class = "nsbm_error")
    expect_error(
      simulator(returned = 0.6, closure = 0.6), "add up to 1.2",
      class = "nsbm_error_argument"
    )
  }
})

# Each node's number of nominees inside and outside its community.
names_by_side <- function(A, labels) {
  tied <- unname(as.matrix(A)) > 0
  inside <- outer(unname(labels), unname(labels), "==")
  list(own = rowSums(tied & inside), others = rowSums(tied & !inside))
}

test_that("a cap keeps as many names as it allows, the preferred first", {
  use_seed(1)
  for (prefer in c("random", "own", "others")) {
    x <- nomination_simulate(
      n = 200, beta = 0.5, avg_degree = 8, family = "poisson", max_names = 5,
      prefer = prefer
    )
    true <- names_by_side(x$true_network, x$labels)
    listed <- names_by_side(x$adjacency, x$labels)
    expect_equal(listed$own + listed$others, pmin(true$own + true$others, 5))
    if (prefer != "random") {
      expect_equal(listed[[prefer]], pmin(true[[prefer]], 5))
    }
    kept <- dense_ties(x) > 0
    expect_equal(dense_ties(x)[kept], as.matrix(x$true_network)[kept])
  }
})

test_that("a cap favours no position", {
  use_seed(2)
  x <- nomination_simulate(n = 500, B = matrix(1), max_names = 50)
  expect_near_counts(Matrix::colSums(x$adjacency), 50)
})

test_that("the rates under a cap are the means of the capped ties", {
  use_seed(3)
  labels <- rep(1:3, c(10, 15, 25))
  B <- rbind(c(0.5, 0.1, 0.05), c(0.2, 0.3, 0), c(0.3, 0.1, 0.2))
  pairs <- 1 - diag(50)
  for (family in c("bernoulli", "poisson")) {
    for (prefer in c("random", "own", "others")) {
      draws <- replicate(60, simplify = FALSE, nomination_simulate(
        B = B, labels = labels, family = family, nominate = 0.8,
        max_names = 4, prefer = prefer
      ))
      expected <- 60 * total_by_block(dense_mean(draws[[1]]) * pairs, labels)
      ties <- Reduce(`+`, lapply(draws, dense_ties))
      expect_near_counts(total_by_block(ties, labels), expected)
    }
  }
})

test_that("the rates are exact when a node's ties are binomial", {
  x <- nomination_simulate(n = 21, B = matrix(0.3), max_names = 5)
  listed <- sum(pmin(0:20, 5) * dbinom(0:20, 20, 0.3))
  expect_equal(unname(x$theta), rep(listed / 20, 21))
  full <- nomination_simulate(n = 21, B = matrix(1), max_names = 5)
  expect_equal(unname(full$theta), rep(5 / 20, 21))
  loose <- nomination_simulate(n = 21, B = matrix(0.3), max_names = 20)
  expect_equal(unname(loose$theta), rep(0.3, 21))
})
