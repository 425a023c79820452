faint_panel <- function(across, n = 150) {
  quiet_nsbm(as_waves(lapply(across, named_groups, groups = rep(1:3, n / 3))))
}

test_that("communities that dissolve are a change, and no moves", {
  use_seed(1)
  fits <- replicate(20, faint_panel(c(0.05, 1)), FALSE)
  for (fit in fits) {
    expect_identical(fit$K, 3L)
    expect_lt(fit$changes$p.value, 1e-6)
    expect_lt(abs(fit$changes$after), 0.3)
  }
  # One wave in forty keeps to the old groups by chance.
  dissolved <- Filter(function(fit) is.na(fit$steps$estimate), fits)
  expect_gte(length(dissolved), 17)
  fit <- dissolved[[1]]
  expect_output(print(fit), "\"wave2\": The communities have\\s+dissolved")
  expect_equal(range(fit$membership[, , 2]), c(1, 1) / 3, tolerance = 1e-6)
  expect_gt(mean(apply(fit$membership[, , 1], 1, max)), 0.95)
})

test_that("the change is also found from labels given for the first wave", {
  use_seed(5)
  first <- rep(1:3, 50)
  x <- as_waves(lapply(c(0.05, 1), named_groups, groups = first))
  fit <- quiet_nsbm(x, labels = unname(cbind(first, NA)))
  expect_lt(fit$changes$p.value, 1e-6)
  expect_false(isTRUE(fit$steps$conf.low > 0.1))
})

test_that("old friends who are kept do not hide that their groups have gone", {
  use_seed(4)
  said <- replicate(4, {
    first <- named_groups(rep(1:3, 50), 0.05)
    kept <- first * (runif(150^2) < 0.4)
    later <- pmax(kept, named_groups(rep(1, 150), 1, 3))
    is.na(quiet_nsbm(as_waves(list(first, later)), 3)$steps$estimate)
  })
  expect_gte(sum(said), 3)
  A <- named_groups(rep(1:3, 50), 0.05)
  expect_lt(quiet_nsbm(as_waves(list(A, A)), 3)$steps$estimate, 0.02)
})

test_that("communities that form are said to", {
  use_seed(2)
  fits <- replicate(4, faint_panel(c(1, 0.05, 0.05), 90), FALSE)
  expect_match(field_of(lapply(fits, summary), "notes"), "not yet", all = FALSE)
  for (fit in fits) {
    expect_lt(fit$changes$p.value[[1]], 1e-4)
    expect_lt(fit$steps$estimate[[2]], 0.03)
  }
})

test_that("communities that only fade keep their members", {
  use_seed(3)
  for (fit in replicate(3, faint_panel(c(0.05, 0.5)), FALSE)) {
    expect_lt(fit$steps$conf.low, 0.05)
    expect_lt(abs(fit$changes$after - log(2)), 0.3)
    expect_null(fit$fits[[2]]$groupless)
  }
})
