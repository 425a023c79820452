same_call <- function(updated, direct) {
  expect_identical(
    without_call(suppressMessages(with_seed(2, updated))),
    without_call(suppressMessages(with_seed(2, direct)))
  )
}

test_that("update() is the call that made the fit, with the changes", {
  x <- with_seed(1, dependent_survey(120))
  fit <- with_seed(1, nsbm(x, 3, starts = 2))
  same_call(update(fit, K = 2), nsbm(x, 2, starts = 2))
  same_call(update(fit, K = NULL), nsbm(x, starts = 2))
  chosen <- with_seed(1, nsbm(x))
  same_call(update(chosen, tolerance = 0.1), nsbm(x, tolerance = 0.1))
  same_call(
    update(fit, dependence = FALSE), nsbm(x, 3, starts = 2, dependence = FALSE)
  )
  part <- subset(x, seq_along(name) > 20)
  same_call(update(fit, x = part), nsbm(part, 3, starts = 2))

  y <- clear_network()
  moments <- nsbm_fit(y, 2, smoothing = "add_one")
  same_call(update(moments), nsbm_fit(y, 2, smoothing = "add_one"))
  same_call(
    update(moments, dependence = TRUE), nsbm_fit(y, 2, dependence = TRUE)
  )
  same_call(
    update(fit, x = y, K = 2, method = "moments"),
    nsbm(y, 2, method = "moments", dependence = FALSE)
  )
})

test_that("given labels stay given, with their NA and their order", {
  x <- with_seed(1, dependent_survey(120))
  year <- factor(replace(x$labels, 1:9, NA), 3:1, c("z", "y", "x"))
  fit <- with_seed(1, nsbm(x, labels = year))
  same_call(
    update(fit, max_sweeps = 99), nsbm(x, labels = year, max_sweeps = 99)
  )
  same_call(update(fit, K = 2), nsbm(x, 2))
  x$nodes$year <- year
  later <- x
  later$nodes$year <- rev(year)
  fit <- nsbm(x, labels = "year")
  same_call(update(fit, x = later), nsbm(later, labels = "year"))
})

test_that("a fit without settings, as 1.0.0 stored it, is updated too", {
  x <- clear_network()
  fit <- nsbm_fit(x, labels = c("a", "b")[x$labels], smoothing = "add_one")
  old <- fit
  old[c("settings", "call")] <- NULL
  old$format_version <- 1L
  expect_identical(update(old), without_call(fit))
  expect_refusal(update(old, 2), "argument", "Name each")
  expect_refusal(update(old, k = 2), "argument", "\"k\"")
})

test_that("a stored fit whose settings hold `renumber` keeps its order", {
  x <- clear_network()
  fit <- nsbm_fit(x, labels = factor(x$labels, 2:1), method = "moments")
  old <- fit
  old$settings$renumber <- TRUE
  expect_identical(update(old), fit)
})

test_that("a fit keeps a call that makes it again, and no data in that", {
  x <- with_seed(1, dependent_survey(120))
  x$nodes$sex <- rep(c("f", "m"), 60)
  fit <- with_seed(1, nsbm(x, labels = "sex", starts = 2))
  expect_identical(getCall(fit), quote(nsbm(x = x, labels = "sex", starts = 2)))
  again <- with_seed(1, update(fit, K = 3, homophily = ~sex))
  expect_identical(
    again$call, quote(nsbm(x = x, starts = 2, K = 3, homophily = ~sex))
  )
  expect_same_fit(with_seed(1, eval(again$call)), again)
  built <- suppressMessages(do.call(nsbm_fit, list(x, 3, homophily = ~sex)))
  expect_identical(built$call, quote(nsbm_fit(x = x, K = 3, homophily = ~sex)))
})
