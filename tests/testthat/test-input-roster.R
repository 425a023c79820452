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
