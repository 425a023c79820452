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
