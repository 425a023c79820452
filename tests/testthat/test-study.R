small <- list(n = 60, avg_degree = 8, K = 2, beta = c(0.1, 0.3))

test_that("a row can be reproduced from its seed", {
  use_seed(1)
  study <- nsbm_study(small, c("right_sc", Blocks = "sbm"), 2)
  expect_named(study, c(names(small), study_columns))
  expect_identical(study$method, rep(c("right_sc", "Blocks"), 4))
  expect_identical(study$replication, rep(c(1L, 1L, 2L, 2L), 2))
  expect_identical(is.na(study$relative_error), study$method == "right_sc")
  set.seed(study$seed[8])
  x <- nsbm_simulate(n = 60, avg_degree = 8, K = 2, beta = 0.3)
  fit <- baseline_fit(x, 2, "sbm")
  expect_identical(study$accuracy[8], cluster_accuracy(fit, x))
  expect_identical(study$relative_error[8], relative_error(fit, x))
})

test_that("every built-in method runs, unaffected by the others", {
  skip_if_not_installed("sna")
  methods <- c(names(built_in_methods), names(bbnam_sides))
  run <- function(methods) {
    with_seed(2, nsbm_study(list(n = 30, avg_degree = 4), methods, 1))
  }
  study <- run(methods)
  expect_true(all(is.na(study$error) & study$accuracy >= 1 / 3))
  expect_identical(run(rev(methods))$accuracy, rev(study$accuracy))
})

test_that("users' methods are scored, and their failures become rows", {
  use_seed(3)
  methods <- list(
    oracle = function(x, K) list(labels = x$labels, mean = x$rates[, x$labels]),
    noisy = function(x, K) {
      warning("{odd}")
      letters[x$labels]
    },
    broken = function(x, K) stop("100% {wrong}"),
    short = function(x, K) 1:3,
    empty = function(x, K) NULL
  )
  expect_warning(
    study <- nsbm_study(list(n = 60, avg_degree = 6), methods, 1),
    "3 of 5 runs failed",
    class = "nsbm_warning_study"
  )
  expect_identical(study$accuracy, c(1, 1, NA, NA, NA))
  expect_equal(study$relative_error, c(0, NA, NA, NA, NA))
  expect_identical(study$warning[1:2], c(NA, "{odd}"))
  expect_identical(study$error[1:3], c(NA, NA, "100% {wrong}"))
  expect_match(study$error[4:5], "could not be scored")
})

test_that("a setting that cannot be drawn does not lose the rest", {
  use_seed(4)
  settings <- expand.grid(n = 60, avg_degree = c(6, 59), family = "bernoulli")
  expect_warning(study <- nsbm_study(settings, "right_sc", 1), "1 of 2")
  expect_identical(is.na(study$error), c(TRUE, FALSE))
  expect_match(study$error[2], "could not be drawn")
})

test_that("studies plot whatever varies, and restore the device", {
  use_seed(5)
  withr::local_pdf(NULL)
  before <- par(c("mfrow", "oma", "mar"))
  blocks <- list(diag(2), diag(2) + 0.5)
  all_settings <- list(
    small, list(n = 60, avg_degree = 5), list(n = 60, theta = 0.2, B = blocks),
    c(small, list(family = c("bernoulli", "poisson")))
  )
  for (settings in all_settings) {
    study <- nsbm_study(settings, c("right_sc", "sbm"), 2)
    expect_identical(expect_silent(plot(study)), study)
    expect_silent(plot(subset(study, method == "right_sc"), "seconds"))
  }
  expect_silent(plot(study, xlab = quote(beta), main = bquote(t == .(1))))
  expect_identical(par(c("mfrow", "oma", "mar")), before)
  expect_error(plot(study, "speed"), "measure", class = "nsbm_error")
  expect_error(plot(study, along = "t"), "along", class = "nsbm_error")
  expect_error(plot(study[0, ]), class = "nsbm_error")
  attr(study, "format_version") <- 99
  expect_error(plot(study), class = "nsbm_error_format")
})

test_that("bad arguments are refused before any work", {
  refused <- function(code, text) expect_error(code, text, class = "nsbm_error")
  refused(nsbm_study(list(betta = 1)), "betta")
  refused(nsbm_study(list(1)), "name")
  refused(nsbm_study(list(n = NULL)), "value")
  refused(nsbm_study(data.frame(theta = I(diag(2)))), "several columns")
  refused(nsbm_study(1:3), "settings")
  refused(nsbm_study(methods = "louvain"), "louvain")
  refused(nsbm_study(methods = list(function(x, K) 1)), "name")
  refused(nsbm_study(methods = c("sbm", "sbm")), "name")
  refused(nsbm_study(replications = 0), "replications")
  refused(nsbm_study(generator = "nsbm_simulate"), "generator")
})

test_that("a sparse matrix is one setting", {
  B <- Matrix::Diagonal(2)
  expect_identical(check_settings(list(B = B), nsbm_simulate)$B[[1]], B)
})

test_that("a numbered setting has the same number in every panel", {
  study <- data.frame(
    n = c(10, 10, 20), B = I(list(diag(2), diag(3), diag(3))), replication = 1
  )
  expect_identical(study_panels(study, "n")[["n = 20"]]$B, "no. 2")
})
