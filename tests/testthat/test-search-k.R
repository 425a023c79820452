choice_for <- function(x, ...) {
  select_k(x, ..., degree_corrected = TRUE, dependence = TRUE)
}

test_that("circles of friends are not taken for communities", {
  use_seed(1)
  x <- dependent_survey(300, K = 1, closure = 0.5)
  fit <- nsbm(x)
  expect_identical(fit$K, 1L)
  expect_output(print(fit), "could be shown.*find_circles")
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

test_that("a large survey needs few tries for its number, which may be one", {
  use_seed(1)
  for (K in c(1L, 2L, 7L)) {
    x <- dependent_survey(9000, K, 0.1 / K)
    choice <- choice_for(x)
    expect_identical(choice$K, K)
    expect_lte(sum(!is.na(choice$loss)), 6)
  }
})

test_that("an unobserved pair is not an untied one", {
  use_seed(1)
  for (draw in 1:3) {
    listed <- rep(1:2, 80)
    M <- planted(listed, 0.08, 0.08)
    M[outer(sample(listed), listed, "!=")] <- NA
    expect_identical(quiet_nsbm(M)$K, 1L)
  }
})

test_that("crumbs are no communities, and one community is always compared", {
  use_seed(1)
  random <- replace(matrix(0, 116, 116), sample(which(diag(116) == 0), 72), 1)
  for (M in list(kronecker(diag(20), 1 - diag(2)), random)) {
    choice <- choice_for(M)
    expect_identical(choice$K, 1L)
    expect_identical(choice$loss[[1]], 0)
  }
})

test_that("small surveys need the cautious weights to have no communities", {
  use_seed(1)
  surveys <- replicate(6, dependent_survey(150, 1, closure = 0.5), FALSE)
  chosen <- vapply(surveys, function(x) choice_for(x)$K, 1L)
  expect_gte(sum(chosen == 1L), 5)
  sharp <- vapply(surveys, function(x) {
    find_communities(network_of(x, TRUE, TRUE), NULL, 3L, 3L)$best$evidence
  }, 1)
  expect_gt(median(sharp), 0)
})

test_that("the score is the stated formula", {
  use_seed(1)
  x <- dependent_survey()
  network <- network_of(x, dependence = TRUE)
  survey <- as_survey(as_nominations(x))
  run <- ranked_runs(network, as_starts(list(unname(x$labels)), "true"), 3L)
  cautious <- cautious_network(survey, network)
  least <- with_numberings(carry_on(cautious, run[[1]], max_sweeps = 2L)) - 1.5
  expect_lt(least, 0.9 * run[[1]]$evidence)
  search <- list(
    network = network, x = survey, fewest = 1L, most = 5L,
    best = list(K = 1L, score = 0)
  )
  expect_equal(
    with_runs(search, run)$best$score, (run[[1]]$evidence + least) / 2 / 3^0.1
  )
  run[[1]]$filled <- 2L
  expect_identical(with_runs(search, run)$best$K, 1L)
})

test_that("another seed chooses a plausible number for a school", {
  held <- vapply(c(23, 59, 35), function(school) {
    x <- add_health_school(school)
    choices <- lapply(1:5, function(seed) with_seed(seed, choice_for(x)))
    K <- field_of(choices, "K")
    mean(vapply(1:5, function(i) mean(K[-i] %in% choices[[i]]$plausible), 1))
  }, 1)
  expect_gt(mean(held), 0.8)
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

test_that("unconnected parts get communities of their own", {
  parts <- function(sizes) {
    cliques <- lapply(sizes, function(size) 1 - diag(size))
    as_nominations(Matrix::bdiag(cliques))
  }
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
    x <- closed_groups(name)
    fit <- quiet_nsbm(x)
    tied <- !fit$no_evidence
    counts <- table(x$nodes$group[tied], fit$labels[tied])
    expect_equal(anyDuplicated(max.col(counts, "first")), 0)
  }
})

test_that("communities that avoid themselves get their number", {
  use_seed(9)
  chosen <- replicate(4, {
    quietly(nsbm(nsbm_simulate(600, beta = 5, avg_degree = 10)))$K
  })
  expect_identical(chosen, rep(3L, 4))
})

test_that("poor groups do not hide the number of strong communities", {
  for (seed in c(1, 6)) {
    choice <- with_seed(seed, {
      select_k(nsbm_simulate(beta = 0.4), 7, "likelihood")
    })
    expect_identical(choice$K, 3L)
  }
})
