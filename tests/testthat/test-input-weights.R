test_that("missing is not zero", {
  x <- as_nominations(rbind(
    a = c(NA, 1, NA, 0), b = c(0, NA, 0, 0), c = rep(NA, 4), d = c(1, 0, 2, NA)
  ))
  expect_identical(x$nodes$responded, c(TRUE, TRUE, FALSE, TRUE))
  expect_identical(x$adjacency@x, c(1, 1, 2))
  expect_identical(sum(x$unobserved), 1)
  expect_identical(x$unobserved["a", "c"], 1)
})

test_that("NA on the diagonal only means no self-ties", {
  x <- as_nominations(rbind(c(NA, 1), c(1, NA)))
  expect_identical(x, as_nominations(rbind(c(0, 1), c(1, 0))))
})

test_that("a missing row with a zero on the diagonal is a non-respondent", {
  x <- as_nominations(rbind(c(0, 1, 1), c(NA, 0, NA), c(1, 0, 0)))
  expect_identical(x$nodes$responded, c(TRUE, FALSE, TRUE))
  expect_null(x$unobserved)
})

test_that("codes in a matrix are missing cells once they are listed", {
  A <- rbind(c(0, 1, 99), c(99, 99, 99), c(1, 2, 0))
  expect_warning(as_nominations(A), "\"99\"", class = "nsbm_warning_code")
  x <- expect_silent(as_nominations(A, ignore = 99))
  A[A == 99] <- NA
  fields <- c("adjacency", "nodes", "unobserved")
  expect_identical(x[fields], as_nominations(A)[fields])
  expect_match(x$set_aside, "4 values")
  expect_refusal(as_nominations(A, ignore = 0), "argument")
  expect_silent(as_nominations(rbind(c(0, 99), c(80, 0))))
})

test_that("a column of several answers a row is refused in every layout", {
  frame <- data.frame(id = c("a", "b", "c"), a = 0:2, b = c(1, 0, 1))
  for (cells in list(matrix(1, 3, 2), data.frame(x = 1:3), as.list(1:3))) {
    frame$c <- cells
    for (layout in c("matrix", "roster")) {
      expect_refusal(as_nominations(frame, layout = layout), "weights")
    }
    expect_refusal(as_nominations(frame, 2, 3, weight = "c"), "weights")
  }
})
