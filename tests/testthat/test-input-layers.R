waves <- data.frame(
  wave = c(1, 1, 2, 2), from = c("a", "b", "a", "c"),
  to = c("b", "c", "b", "a"),
  relation = c("help", "like", "like", "like")
)

test_that("`layer` picks rows by a column's value", {
  for (layer in list(c(wave = 2), list(Wave = "2"), 2, c("wave", "2"))) {
    expect_ties(
      expect_silent(as_nominations(waves, layer = layer)), "a>b", "c>a"
    )
  }
  x <- read_lines(
    lines_of(waves), from = 2, to = 3, layer = c(wave = 1, "like")
  )
  expect_ties(x, "b>c")
  x <- as_nominations(waves, layer = list(wave = 1:2, relation = "like"))
  expect_ties(x, "b>c", "a>b", "c>a")
  expect_refusal(
    as_nominations(waves, layer = c(wave = 3)), "argument", "\"2\""
  )
  expect_refusal(as_nominations(waves, layer = c(year = 1)), "column")
  expect_refusal(as_nominations(waves, layer = "hate"), "column")
  expect_refusal(as_nominations(waves, from = 1, layer = 1), "column")
  expect_refusal(as_nominations(waves, layer = NA), "argument")
  expect_refusal(as_nominations(diag(2), layer = 1), "argument")
})

test_that("`layer` picks the ties of a graph, and one network of a stack", {
  skip_if_not_installed("igraph")
  graph <- igraph::graph_from_data_frame(waves[c(2, 3, 1)])
  expect_ties(as_nominations(graph, layer = c(wave = 2)), "a>b", "c>a")
  expect_doubt(as_nominations(graph), "layer")
  stack <- list(one = diag(3), two = 2 * diag(3))
  for (x in list(stack, simplify2array(stack), aperm(simplify2array(stack)))) {
    expect_identical(sum(as_nominations(x, layer = "two")$adjacency), 6)
    expect_identical(sum(as_nominations(x, layer = 1)$adjacency), 3)
  }
})

test_that("a graph's `weight` is numbered before `layer` takes its attribute", {
  skip_if_not_installed("igraph")
  ties <- cbind(waves[c(2, 3, 1)], hours = 2:5, weight = 0:3)
  graph <- igraph::graph_from_data_frame(ties)
  x <- as_nominations(graph, weight = 2, layer = c(wave = 2))
  expect_ties(x, "a>b:4", "c>a:5")
  expect_identical(as_nominations(graph, layer = c(wave = 2, "hours")), x)
  expect_refusal(as_nominations(graph, weight = 1, layer = 2), "column")
  expect_refusal(as_nominations(graph, weight = 2, layer = "hours"), "argument")
  expect_doubt(as_nominations(graph, weight = FALSE, layer = 1), "weights")
})
