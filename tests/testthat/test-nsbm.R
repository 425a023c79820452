test_that("nsbm() is the corrected likelihood fit with dependence", {
  x <- with_seed(1, dependent_survey())
  fit <- with_seed(2, expect_silent(nsbm(x, 3)))
  use_seed(2)
  in_full <- nsbm_fit(x, 3, NULL, "likelihood", TRUE, dependence = TRUE)
  expect_same_fit(fit, in_full)
  expect_gt(cluster_accuracy(fit, x), 0.85)
  expect_identical(unname(fit$labels), likeliest(fit$membership))
  expect_identical(community_order(fit$labels, x$adjacency), 1:3)
  shares <- paste0(round(100 * fit$mechanisms), "%")
  expect_output(
    print(fit), paste(shares[1], "of the names are returns, and", shares[2])
  )
  expect_identical(unlist(glance(fit)[names(fit$mechanisms)]), fit$mechanisms)
  expect_identical(glance(quiet_fit(x, 3))$closure, NA_real_)
  expect_silent(drawn_page(for (type in fit_views) plot(fit, type)))
  fit$mechanisms <- NULL
  expect_error(print(fit), "mechanisms", class = "nsbm_error_damaged")
})

test_that("on independent ties it is close to the fit without dependence", {
  x <- with_seed(1, nsbm_simulate(600, avg_degree = 12))
  fit <- with_seed(2, nsbm(x, 3))
  plain <- with_seed(2, nsbm(x, 3, dependence = FALSE))
  expect_lt(sum(fit$mechanisms), 0.05)
  expect_gt(cluster_accuracy(fit, plain), 0.98)
  expect_lt(abs(mean_certainty(fit) - mean_certainty(plain)), 0.01)
  expect_equal(sort(fit$B), sort(plain$B), tolerance = 0.02)
})

test_that("estimates describe all ties, and only their intervals widen", {
  use_seed(1)
  x <- dependent_survey()
  fit <- nsbm(x, labels = x$labels)
  plain <- nsbm(x, labels = x$labels, dependence = FALSE)
  expect_equal(coef(fit), coef(plain))
  for (parm in interval_parameters) {
    width <- function(fit) mean(confint(fit, parm) %*% c(-1, 1))
    expect_gt(width(fit), width(plain))
  }
})

test_that("intervals of B cover its long-run mean", {
  use_seed(1)
  labels <- rep(1:3, 80)
  fits <- lapply(1:40, function(survey) {
    x <- dependent_survey(beta = 0.07, closure = 0.5, labels = labels)
    tidy(nsbm(x, labels = labels))[-c(1, 5, 9), ]
  })
  rows <- do.call(rbind, fits)
  B <- mean(rows$estimate)
  expect_gt(mean(rows$conf.low < B & B < rows$conf.high), 0.85)
})

test_that("given labels keep their names and order", {
  use_seed(1)
  x <- dependent_survey(120)
  # The simulator numbers the communities from most to least nominated.
  x$nodes$year <- factor(x$labels, 3:1, c("z", "a {b}", "m"))
  fit <- nsbm(x, labels = "year")
  expect_identical(rownames(fit$B), levels(x$nodes$year))
  expect_identical(unname(fit$labels), as.integer(x$nodes$year))
  for (method in fit_methods) {
    other <- quietly(nsbm_fit(x, labels = "year", method = method))
    expect_identical(other$labels, fit$labels)
    expect_identical(dimnames(other$B), dimnames(fit$B))
  }
})

test_that("missing labels are inferred, and known ones are kept", {
  use_seed(1)
  for (copying in c(0, 0.3)) {
    for (unknown in c(60, 220)) {
      x <- dependent_survey(returned = copying, closure = copying)
      truth <- c("c", "a", "b")[x$labels]
      hidden <- seq_len(unknown)
      fit <- quiet_nsbm(x, labels = replace(truth, hidden, NA))
      found <- fit$communities[fit$labels]
      expect_identical(found[-hidden], truth[-hidden])
      expect_true(all(label_probability(fit)[-hidden] == 1))
      expect_gt(mean(found[hidden] == truth[hidden]), 0.85)
      expect_lt(mean(label_probability(fit)[hidden]), 1)
    }
  }
})

test_that("an isolate keeps its known label, and has no evidence without one", {
  use_seed(1)
  for (copying in c(0, 0.3)) {
    x <- dependent_survey(120, returned = copying, closure = copying)
    A <- Matrix::bdiag(x$adjacency, matrix(0, 4, 4))
    fit <- quiet_nsbm(A, labels = c(NA, unname(x$labels)[-1], 1:3, NA))
    expect_identical(unname(fit$labels[121:123]), 1:3)
    expect_identical(unname(fit$no_evidence[121:124]), 1:4 == 4)
  }
})

test_that("weighted, undirected and incomplete surveys are fitted", {
  use_seed(1)
  x <- dependent_survey(beta = 0.03)
  M <- as.matrix(x$adjacency)
  weighted <- M * rlnorm(length(M))
  silent <- replace(M, row(M) <= 30, NA)
  for (ties in list(weighted, pmax(M, t(M)), silent)) {
    expect_gt(cluster_accuracy(quiet_nsbm(ties, 3, starts = 4), x), 0.85)
  }
  given <- function(ties) nsbm(ties, labels = x$labels)$mechanisms
  expect_identical(given(weighted), given(M))
  expect_equal(given(pmax(M, t(M)))[["returned"]], 0.5, tolerance = 0.1)
  labels <- function(unit) with_seed(2, quiet_nsbm(unit * weighted, 3)$labels)
  expect_identical(labels(1e-6), labels(1))
})

test_that("arguments that cannot work are refused by name", {
  x <- clear_network()
  n <- nrow(x$nodes)
  expect_error(nsbm(x, start = 2), "start", class = "nsbm_error_argument")
  expect_error(nsbm(x, labels = rep(NA, n)), "all of", class = "nsbm_error")
  expect_error(nsbm(x, dependence = NA), "dependence", class = "nsbm_error")
  expect_error(
    moments_fit(x, labels = replace(x$labels, 1, NA)), "nsbm()",
    fixed = TRUE, class = "nsbm_error_labels"
  )
  expect_error(
    nsbm_fit(x, 2, method = "moments", dependence = TRUE),
    class = "nsbm_error_method"
  )
  expect_error(
    select_k(x, method = "rank", dependence = TRUE),
    class = "nsbm_error_method"
  )
})

test_that("arguments alone choose the specification, which the fit prints", {
  use_seed(1)
  for (copying in c(0, 0.3)) {
    x <- dependent_survey(120, returned = copying, closure = copying)
    fit <- quiet_nsbm(x, 3)
    expect_identical(
      fit$specification, list(popularity = TRUE, dependence = TRUE)
    )
    expect_output(print(fit), "popularity and B\\^lambda.*being fresh")
    plain <- quietly(fit_by_likelihood(x, 3))
    expect_identical(
      plain$specification, list(popularity = FALSE, dependence = FALSE)
    )
    expect_output(print(plain), "follow B\\^lambda, and are independent")
  }
})

test_that("the evidence of a fit is that which chose its K", {
  use_seed(1)
  fit <- nsbm(dependent_survey(beta = 0.02), dependence = FALSE, K = 3)
  choice <- quietly(select_k(fit$network, 3, "likelihood", TRUE))
  expect_equal(fit$evidence / 3^0.1, -choice$loss[[3]], tolerance = 0.02)
  expect_equal(fit$evidence, fit$search$starts$evidence[[1]], tolerance = 0.02)
})
