test_that("headings say which column nominates, wherever it stands", {
  pairs <- list(
    c("Source", "Target"), c("ego_id", "alter_id"), c("SENDER", "RECEIVER")
  )
  for (pair in pairs) {
    edges <- stats::setNames(data.frame(c("b", "c"), "a"), rev(pair))
    expect_identical(sum(ties_of(as_nominations(edges))["a", ]), 2)
  }
})

test_that("a lone column of numbers is a weight unless it is something else", {
  edges <- data.frame(from = "a", to = c("b", "c"), calls = c(2, 3))
  expect_message(x <- as_nominations(edges), class = "nsbm_message_layout")
  expect_identical(x$adjacency@x, c(2, 3))
  expect_doubt(x <- as_nominations(edges[c(3, 1, 2)]), "weights")
  expect_identical(x$adjacency@x, c(1, 1))
  names(edges)[3] <- "year"
  expect_identical(as_nominations(edges)$adjacency@x, c(1, 1))
})

test_that("a survey is recognised without helpful headings", {
  use_seed(1)
  A <- named_network(letters)
  survey <- survey_of(A)
  names(survey) <- paste0("q", letters)[seq_along(survey)]
  expect_message(x <- as_nominations(survey), class = "nsbm_message_layout")
  expect_network(x, A)
})

test_that("a first slot with few people in it is told from an attribute", {
  use_seed(2)
  A <- named_network(as.character(1:40), density = 0.2)
  A[-1, 1] <- 1
  survey <- survey_of(A)
  names(survey) <- paste0("q", letters)[seq_along(survey)]
  expect_network(suppressMessages(as_nominations(survey)), A)
  with_class <- cbind(survey[1], room = rep(1:2, 20), survey[-1:-2])
  with_class[5, 3] <- "2"
  with_class$room[5] <- 2L
  expect_named(
    suppressMessages(as_nominations(with_class))$nodes,
    c("name", "responded", "room")
  )
})

test_that("doubt is an error that names the argument", {
  square <- data.frame(a = c(1, 2), b = c(2, 1))
  expect_refusal(as_nominations(square), "ambiguous", "`layout`")
  expect_identical(sum(as_nominations(square, layout = "matrix")$adjacency), 6)
  expect_identical(sum(as_nominations(square, layout = "edges")$adjacency), 2)
  two <- data.frame(
    id = 1:3, like1 = c(2, 3, 1), like2 = c(3, 1, 2),
    avoid1 = c(3, 1, 2), avoid2 = c(2, 3, 1)
  )
  expect_refusal(as_nominations(two), "ambiguous", "`to`")
})

test_that("columns that are not there are named", {
  edges <- data.frame(from = "a", to = "b", weight = 2)
  expect_refusal(as_nominations(edges, to = "pal"), "column", "\"pal\"")
  expect_refusal(as_nominations(edges, from = 1, to = 1), "column")
  expect_refusal(as_nominations(edges["to"]), "column")
  expect_refusal(as_nominations(edges[c("to", "weight")]), "column")
})

test_that("a heading in another letter case comes before one spelt alike", {
  frame <- data.frame(id = c("a", "b"), Q11 = "c", Q1_1 = c("b", "a"))
  expect_ties(as_nominations(frame, "id", "q1_1"), "a>b", "b>a")
})
