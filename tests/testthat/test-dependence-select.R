choice_for <- function(x, ...) {
  select_k(x, ..., degree_corrected = TRUE, dependence = TRUE)
}

test_that("circles of friends are not taken for communities", {
  use_seed(1)
  x <- dependent_survey(300, K = 1, closure = 0.5)
  fit <- nsbm(x)
  expect_identical(fit$K, 1L)
  expect_output(print(fit), "nothing beyond circles of friends")
  independent <- suppressWarnings(select_k(x, 3, "likelihood", TRUE))
  expect_gt(independent$K, 1)
  long_lists <- nsbm_simulate(
    200, 1,
    avg_degree = 25, theta = 1, returned = 0.2, closure = 0.2
  )
  expect_identical(choice_for(long_lists)$K, 1L)
})

test_that("the true number is chosen, also past ten", {
  use_seed(1)
  expect_identical(choice_for(dependent_survey(450))$K, 3L)
  many <- dependent_survey(
    480, 12, 0.002,
    closure = 0.2, labels = rep(1:12, 40)
  )
  choice <- expect_silent(choice_for(many))
  expect_identical(choice$K, 12L)
  expect_identical(unname(which.min(choice$loss)), 12L)
  expect_warning(choice_for(many, 4), class = "nsbm_warning_max_k")
})

test_that("a district's classes are found, past a hundred", {
  use_seed(1)
  x <- dependent_survey(
    2600, 104, 0.0005,
    closure = 0.2, labels = rep(1:104, 25)
  )
  fit <- quiet_nsbm(x)
  expect_lte(abs(fit$K - 104), 2)
  expect_gt(cluster_accuracy(fit, x), 0.95)
  expect_lt(sum(!is.na(fit$selection$loss)), 30)
  expect_equal(dim(confint(fit, "strength")), c(fit$K^2, 2))
})

test_that("a large survey leaps to its number, which may be one", {
  use_seed(1)
  for (K in c(1L, 2L, 7L)) {
    x <- dependent_survey(9000, K, 0.1 / K)
    expect_true(pair_effort(x$adjacency)$leaps)
    expect_identical(choice_for(x)$K, K)
  }
})

test_that("independent ties have no ceiling of ten either", {
  use_seed(1)
  x <- nomination_simulate(
    labels = rep(1:4, 30), beta = 0.01, avg_degree = 8
  )
  shipped <- choice_options
  set_options <- function(value) {
    utils::assignInNamespace("choice_options", value, asNamespace("nsbm"))
  }
  set_options(replace(shipped, "first_max_k", 3L))
  withr::defer(set_options(shipped))
  expect_identical(lambda_losses(x, 1L, 100L, TRUE)$K, 4L)
})

test_that("numbers that are about as good are named", {
  use_seed(1)
  fit <- nsbm(dependent_survey(450))
  choice <- fit$selection
  near <- unname(which(choice$loss < min(choice$loss, na.rm = TRUE) + 5))
  expect_true(all(near %in% choice$plausible))
  expect_false(1 %in% choice$plausible)
  fit$selection$plausible <- 2:4
  expect_output(print(fit), "K = 2, 3 or 4 about equally")
  expect_output(print(fit$selection), "K = 2, 3 or 4 about equally")
  fit$selection$plausible <- 3L
  expect_false(any(grepl("equally", capture.output(print(fit)))))
})

test_that("unconnected parts claim communities, but crumbs do not", {
  parts <- function(sizes) {
    cliques <- lapply(sizes, function(size) 1 - diag(size))
    as_nominations(Matrix::bdiag(cliques))
  }
  expect_identical(count_large_parts(parts(c(9, 6, 6, 2))$adjacency), 3L)
  expect_identical(count_large_parts(parts(c(100, 5))$adjacency), 1L)
  expect_identical(count_large_parts(parts(c(9, 9, rep(2, 9)))$adjacency), 1L)
  fit <- with_seed(1, quiet_nsbm(parts(c(9, 6, 6))))
  expect_equal(cluster_accuracy(unname(fit$labels), rep(1:3, c(9, 6, 6))), 1)
})

test_that("the adjusted Rand index is igraph's", {
  skip_if_not_installed("igraph")
  use_seed(1)
  for (K in 2:6) {
    one <- sample(K, 50, replace = TRUE)
    other <- ifelse(runif(50) < 0.6, one, sample(8L, 50, replace = TRUE))
    expect_equal(
      adjusted_rand(one, other), igraph::compare(one, other, "adjusted.rand")
    )
  }
  expect_identical(adjusted_rand(rep(1L, 4), rep(1L, 4)), 1)
})

test_that("real classes and villages are never joined", {
  use_seed(1)
  for (name in c("classes", "villages")) {
    read <- function(part) {
      read.csv(real_data("closed-groups", paste0(name, "-", part, ".csv")))
    }
    x <- as_nominations(read("ties"), nodes = read("nodes"))
    fit <- quiet_nsbm(x)
    tied <- !fit$no_evidence
    counts <- table(x$nodes$group[tied], fit$labels[tied])
    expect_equal(anyDuplicated(max.col(counts, "first")), 0)
  }
})
