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

test_that("ranks come from slots, a column or the cells", {
  expected <- c("a>b#1", "a>c#2", "b>c#1", "c>b#1", "c>a#2")
  slots <- data.frame(
    id = c("a", "b", "c"), friend1 = c("b", "c", "b"), friend2 = c("c", NA, "a")
  )
  x <- without_remarks(as_nominations(slots, rank = TRUE))
  expect_relations(x, expected)
  ties <- as.data.frame(x)[5:1, c("from", "to", "rank")]
  expect_relations(as_nominations(ties, rank = "rank"), expected)
  expect_relations(read_lines(lines_of(ties), rank = TRUE), expected)
  expect_relations(as_nominations(as.matrix(x$ranks), rank = TRUE), expected)
  skip_if_not_installed("igraph")
  expect_relations(as_nominations(igraph::as.igraph(x), rank = TRUE), expected)
})

test_that("ranks may be tied, repeated or lacking, and keep their weights", {
  ties <- data.frame(
    from = c("a", "a", "a", "b", "b"), to = c("b", "c", "d", "a", "a"),
    choice = c(1, 1, NA, 3, 2), weight = c(5, 1, 1, 1, 1)
  )
  expect_relations(
    without_remarks(as_nominations(ties, rank = "choice", weight = "weight")),
    "a>b=5#1", "a>c#1", "a>d#2", "b>a=2#2"
  )
  ties$choice[[1]] <- 0
  expect_refusal(as_nominations(ties, rank = "choice"), "rank", "from 1")
  expect_refusal(as_nominations(ties[1:2], rank = TRUE), "rank", "no order")
})

test_that("ranks that are taken for weights get a warning that says so", {
  use_seed(1)
  R <- ranked_names(rep(1:2, 5), c(1, 1, 1))
  expect_warning(as_nominations(R), "rank = TRUE", class = "nsbm_warning")
})

test_that("of a complete ranking the earlier half are the ties", {
  use_seed(1)
  x <- as_nominations(ranked_names(rep(1:3, 3), rep(1, 8)), rank = TRUE)
  R <- as.matrix(x$ranks)
  expect_equal(as.matrix(leading_ranks(x)$ranks), R * (R <= 4))
  expect_identical(leading_ranks(leading_ranks(x)), leading_ranks(x))
})

ends <- data.frame(from = c("a", "a", "b", "b"), to = c("b", "c", "a", "c"))

test_that("columns that may be weights are not dropped in silence", {
  for (others in list(
    list(likes = c(1, 0, 0, 1), helps = c(0, 0, 1, 1)),
    list(hours = c(2, 5, 1, 1), place = "home"), list(tie = c("Yes", "No"))
  )) {
    frame <- cbind(ends, others)
    expect_doubt(as_nominations(frame), "weights", "`weight`")
    expect_silent(as_nominations(frame, weight = FALSE))
  }
  expect_ties(as_nominations(frame, weight = "tie"), "a>b", "b>a")
  expect_ties(as_nominations(frame, values = c(yes = 2)), "a>b:2", "b>a:2")
  expect_silent(as_nominations(cbind(ends, ego_age = 1:4, alter_age = 4:1)))
})

test_that("choice numbers and times are no weights", {
  expect_true(
    all(unwarned(as_nominations(cbind(ends, choice = 1:2)))$adjacency@x == 1)
  )
  expect_doubt(as_nominations(cbind(ends, k = 2:1)), "weights", "ranks")
  expect_doubt(
    x <- as_nominations(cbind(ends, t = 1.7e9 + c(1, 5, 6, 9))), "weights"
  )
  expect_identical(sum(x$adjacency), 4)
  expect_ties(unwarned(as_nominations(cbind(ends, choice = 0:1))), "a>c", "b>c")
})

test_that("a survey's weights are found or pointed out", {
  survey <- data.frame(id = c("a", "b"), friend = c("b", "a"), weight = 2:3)
  expect_ties(
    unwarned(as_nominations(survey, layout = "survey")), "a>b:2", "b>a:3"
  )
  survey <- data.frame(
    id = c("a", "b"), friend1 = c("b", "a"), friend2 = "c", strength1 = 4:5,
    strength2 = 1
  )
  expect_doubt(as_nominations(survey, to = 2:3), "weights", "strength1")
})

test_that("waves and schools in one list are pointed out", {
  twice <- rbind(ends, ends)
  copy <- rep(1:2, each = 4)
  expect_doubt(as_nominations(cbind(twice, wave = copy)), "layer", "`layer`")
  expect_doubt(as_nominations(cbind(school = copy, twice)), "layer", "`within`")
  expect_doubt(as_nominations(cbind(twice, year = copy)), "layer", "`layer`")
  expect_doubt(
    read_lines(lines_of(cbind(twice, copy), header = FALSE)), "layer"
  )
  expect_silent(as_nominations(cbind(ends, school = c(1, 1, 2, 2), wave = 1)))
})

test_that("`weight = FALSE` drops a matrix's weights, and says what zeros do", {
  A <- rbind(c(0, 3, NA), c(0.5, 0, 0), c(1, 0, 0))
  x <- as_nominations(A, weight = FALSE)
  expect_identical(x[1:3], as_nominations(sign(A))[1:3])
  expect_identical(as_nominations(as_nominations(A), weight = FALSE), x)
  expect_doubt(
    as_nominations(cbind(ends, weight = 0:3), weight = FALSE), "weights"
  )
})
