edges <- data.frame(from = c("a", "b", "a"), to = c("b", "c", "x"))

test_that("a roster orders the nodes, adds isolates and brings attributes", {
  roster <- data.frame(age = 1:5, pupil = c("x", "z", "c", "b", "a"))
  x <- expect_silent(as_nominations(edges, nodes = roster))
  expect_identical(
    x$nodes, data.frame(name = roster$pupil, responded = TRUE, age = 1:5)
  )
  expect_identical(ties_of(x)["a", ], c(x = 1, z = 0, c = 0, b = 1, a = 0))
})

test_that("nominees who are not on the roster are reported", {
  expect_warning(
    x <- as_nominations(edges, nodes = c("a", "b", "c")), "\"x\"",
    class = "nsbm_warning_roster"
  )
  expect_identical(sum(x$adjacency), 2)
  expect_match(x$set_aside, "1 id not on the roster.*1 tie")
  expect_refusal(as_nominations(edges, nodes = 1:3), "roster")
  expect_refusal(as_nominations(edges, nodes = c("a", "a")), "names")
})

test_that("a roster shows who did not answer", {
  survey <- data.frame(id = c("a", "b"), f1 = c("b", ""), f2 = "")
  x <- as_nominations(survey, nodes = c("a", "b", "c"))
  expect_identical(x$nodes$responded, c(TRUE, TRUE, FALSE))
  roster <- data.frame(id = c("a", "b", "c", "x"), responded = 1:4 < 4)
  x <- as_nominations(edges, nodes = roster)
  expect_identical(x$nodes$responded, roster$responded)
  roster$responded[1] <- FALSE
  expect_refusal(as_nominations(edges, nodes = roster), "roster", "\"a\"")
})

test_that("a roster names the nodes of a matrix that has no names", {
  x <- as_nominations(rbind(c(0, 2), c(1, 0)), nodes = c("z", "y"))
  expect_identical(ties_of(x)["z", "y"], 2)
})

test_that("numbers on a roster are taken for ids only where they are", {
  A <- diag(4)[c(2:4, 1), ]
  roster <- data.frame(name = letters[1:4], year = c(1, 1, 2, 2))
  x <- as_nominations(A, nodes = roster)
  expect_identical(x$nodes[-2], roster)
  expect_ties(as_nominations(A, nodes = 0:3), "0>1", "1>2", "2>3", "3>0")
  dimnames(A) <- list(1:4, 1:4)
  expect_identical(as_nominations(A, nodes = roster), x)
  expect_doubt(x <- as_nominations(A, nodes = c(4, 3, 2, 7)), "roster", "\"1\"")
  expect_ties(x, "2>3", "3>4")
})

test_that("a code in a matrix's cells takes nobody off its roster", {
  A <- rbind(c(0, 1, 3), c(1, 0, 0), c(1, 0, 0))
  for (name in list(NULL, 1:3)) {
    rownames(A) <- name
    x <- expect_silent(as_nominations(A, nodes = 1:3, ignore = 3))
    expect_ties(x, "1>2", "2>1", "3>1")
  }
})

test_that("who responded may be 0 and 1, and declared codes become NA", {
  age <- structure(c(12, 99, 13), na_values = 99)
  nodes <- list2DF(list(id = 1:3, responded = c(1, 1, 0), age = age))
  x <- as_nominations(data.frame(from = 1:2, to = 2:3), nodes = nodes)
  expect_equal(x$nodes$responded, c(TRUE, TRUE, FALSE))
  expect_equal(as.vector(unclass(x$nodes$age)), c(12, NA, 13))
})
