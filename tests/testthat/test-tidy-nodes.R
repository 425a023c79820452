test_that("rows are matched by name, and none is dropped or moved", {
  fit <- quiet_fit(small_class(), 2)
  data <- data.frame(name = factor(c("p9", "stranger", " p2", "p9", NA)))
  found <- augment(fit, data)
  expect_identical(found["name"], data)
  expect_identical(found$.theta, unname(fit$theta[c(9, NA, 2, 9, NA)]))
  expect_identical(nrow(augment(fit, data[0, , drop = FALSE])), 0L)
})

test_that("numbers in `by` are ids, not positions", {
  fit <- quiet_fit(small_class(c("100000", "1")), 2)
  found <- augment(fit, data.frame(id = c(1, 1e5), name = "Ana"), by = "id")
  expect_identical(found$.lambda, unname(fit$lambda[2:1]))
})

test_that("without a column of names, row names and then order decide", {
  fit <- quiet_fit(small_class(as.character(30:1)), 2)
  data <- data.frame(age = 101:130)
  expect_identical(augment(fit, data)$.lambda, unname(fit$lambda))
  rownames(data) <- as.character(1:30)
  expect_identical(augment(fit, data)$.lambda, rev(unname(fit$lambda)))
})

test_that("a table that cannot be matched safely is refused", {
  fit <- quiet_fit(small_class(), 2)
  refused <- function(pattern, ...) {
    expect_error(augment(fit, ...), pattern, class = "nsbm_error")
  }
  refused("another order", data.frame(id = rev(names(fit$labels))))
  refused("3 rows for 30 nodes", data.frame(age = 1:3))
  refused("none of the nodes", data.frame(name = "Ana"))
  refused("`by`", data.frame(id = "p1"), by = "ID")
  refused("`data`", 1:30)
  refused("newdata", newdata = data.frame(name = "p1"))
})

test_that("ids in another order are noticed in an attribute, and as numbers", {
  ids <- 99990 + 1:30
  x <- as_nominations(small_class(sprintf("%.0f", ids)))
  x$nodes$id <- as.character(1:30)
  x$nodes$year <- rep(1:2, 15)
  fit <- quiet_fit(x, 2)
  for (data in list(data.frame(pupil = rev(ids)), data.frame(id = 30:1))) {
    expect_refusal(augment(fit, data), "node", "another order")
  }
  data <- data.frame(id = 1:30, rank = 30:1, year = rep(2:1, 15))
  expect_identical(augment(fit, data)$.theta, unname(fit$theta))
})
