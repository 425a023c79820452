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

test_that("ranks are not taken for weights without a word", {
  use_seed(11)
  row <- function(i) append(sample(c(1:4, 0, 0, 0)), 0, i - 1)
  A <- structure(t(sapply(1:8, row)), dimnames = list(1:8, 1:8))
  expect_doubt(as_nominations(A), "weights", "ranks")
  expect_doubt(as_nominations(edges_of(A)), "weights", "ranks")
  expect_silent(as_nominations(A, weight = FALSE))
  expect_silent(as_nominations(A, values = c("1" = 4, "4" = 1)))
  expect_silent(as_nominations(pmin(A, 3)))
  everybody <- vapply(1:4, function(i) toString(letters[1:4][-i]), "")
  ranking <- data.frame(id = letters[1:4], order = everybody)
  expect_doubt(as_nominations(ranking), "weights", "Everyone")
})

test_that("a code among the weights spares the person of that id", {
  ties <- data.frame(from = 8:10, to = c(9, 10, 8), weight = c(1, 1, 9))
  for (nodes in list(NULL, 8:10)) {
    x <- as_nominations(ties, ignore = 9, nodes = nodes)
    expect_ties(x, "8>9", "9>10")
  }
  graph <- c("*Vertices 9", "*Arcs", "1 9 1", "9 2 1", "2 1 9")
  expect_ties(read_lines(graph, ignore = 9), "1>9", "9>2")
  expect_ties(read_lines(c(graph[-4], "1 2"), ignore = 9), "1>2")
})
