graded_class <- function() {
  A <- small_class() * rep(1:3, 10)
  A[1, 1] <- 1
  A[3, ] <- NA
  A[5, 6:9] <- NA
  x <- as_nominations(A)
  x$nodes$year <- rep(c(10, 9, 11), each = 10)
  x$nodes$sex <- factor(rep(c("m", "f"), 15), c("m", "x", "f"))
  list(A = A, x = x)
}

expect_part <- function(part, class, keep) {
  wanted <- quietly(as_nominations(class$A[keep, keep, drop = FALSE]))
  expect_identical(part$adjacency, wanted$adjacency)
  expect_identical(part$unobserved, wanted$unobserved)
  expect_equal(part$nodes, class$x$nodes[keep, ], ignore_attr = "row.names")
}

test_that("subset() keeps nodes with all that is known, and counts lost ties", {
  class <- graded_class()
  least <- 9
  part <- subset(class$x, year > least)
  keep <- c(1:10, 21:30)
  expect_part(part, class, keep)
  lost <- sum(class$A[keep, -keep] > 0, class$A[-keep, keep] > 0, na.rm = TRUE)
  expect_match(part$set_aside, paste("10 other nodes, and", lost, "ties"))
  expect_part(subset(class$x, c(NA, 2:30 < 9)), class, 2:8)
  expect_part(subset(class$x, name == "p1"), class, 1)
})

test_that("split() takes names, formulas and values, in the groups' order", {
  class <- graded_class()
  parts <- split(class$x, "year")
  expect_named(parts, c("9", "10", "11"))
  expect_part(parts[["10"]], class, 1:10)
  expect_identical(split(class$x, ~year), parts)
  years <- setNames(class$x$nodes$year, class$x$nodes$name)
  expect_identical(split(class$x, rev(years)), parts)
  expect_named(split(class$x, "sex"), c("m", "f"))
  both <- split(class$x, c("year", "sex"))
  expect_part(both[["9.f"]], class, seq(12, 20, by = 2))
  expect_identical(split(class$x, ~ year + sex), both)
  expect_warning(
    parts <- split(class$x, replace(years, 1, NA)), "\"p1\"",
    class = "nsbm_warning_labels"
  )
  expect_part(parts[["10"]], class, 2:10)
})

test_that("a part that cannot be taken is refused", {
  x <- graded_class()$x
  expect_refusal(subset(x, yr > 1), "argument", "attributes are")
  expect_refusal(subset(x, year), "argument", "TRUE or FALSE")
  expect_refusal(subset(x, year > 20), "empty", "year > 20")
  expect_refusal(split(x, "yr"), "labels", "no attribute")
  expect_refusal(split(x, 1:2), "labels", "2 values for 30")
  expect_refusal(split(x), "labels")
  expect_refusal(split(x, list()), "labels")
})

test_that("as.data.frame() has a row for each tie", {
  class <- graded_class()
  ties <- as.data.frame(class$x)
  expect_identical(nrow(ties), sum(class$A > 0, na.rm = TRUE))
  expect_equal(ties$weight, class$A[cbind(ties$from, ties$to)])
})

test_that("groups whose names run together stay apart", {
  parts <- split(as_nominations(diag(2)), list(c("1.1", "1"), c("1", "1.1")))
  expect_named(parts, c("1.1.1", "1.1.1.1"))
  expect_identical(parts[[1]]$nodes$name, "2")
})
