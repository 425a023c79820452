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

test_that("dislikes and waves are not pooled without a word", {
  ends <- data.frame(from = c("a", "b", "c"), to = c("b", "c", "a"))
  signs <- list(
    valence = c("+", "-", "+"), feeling = c("Like", "Dislike", "Like"),
    s = c(1, -1, 1)
  )
  for (name in names(signs)) {
    frame <- cbind(ends, weight = 1, signs[name])
    expect_doubt(as_nominations(frame), "layer", "`layer`")
  }
  signed <- cbind(ends, sign = signs$s)
  expect_refusal(without_remarks(as_nominations(signed)), "weights", "`values`")
  liked <- unwarned(as_nominations(signed, values = c("-1" = 0)))
  expect_ties(liked, "a>b", "c>a")
  survey <- data.frame(id = 1:5, a = c(2:5, 1), b = c(3:5, 1:2))
  slots <- function(...) stats::setNames(survey, c("id", ...))
  two <- function(...) as_nominations(slots(...), layout = "survey")
  expect_doubt(two("liked most", "liked least"), "layer", "`to`")
  expect_doubt(two("friend_wave1", "friend_wave2"), "layer", "`to`")
  expect_doubt(two("pal_t1", "pal_t2"), "layer", "`to`")
  for (same in list(c("dislike1", "dislike2"), c("w1_pal1", "w1_pal2"))) {
    expect_equal(sum(unwarned(two(same))$adjacency), 10)
  }
  expect_silent(as_nominations(slots("most", "least"), to = 2:3))
})

test_that("every network of a nested list can be reached", {
  one <- function(k) diag(k)[c(2:k, 1), ]
  size <- function(...) nrow(as_nominations(...)$nodes)
  nested <- list(pals = list(autumn = one(2), spring = one(3)), other = one(4))
  expect_equal(size(nested, layer = c("pals", "spring")), 3)
  expect_equal(size(nested, layer = c(1, 1)), 2)
  expect_equal(size(nested, layer = 2), 4)
  expect_equal(size(nested[1], layer = 1), 2)
  expect_equal(size(list(nested), layer = c(1, 2)), 3)
  expect_equal(size(nested[1], layer = "spring"), 3)
  expect_refusal(size(nested, layer = "spring"), "stack", "c\\(1, 2\\)")
})

test_that("an array is cut where its dimensions are not the people", {
  ties <- data.frame(
    from = c(1, 2, 3, 1, 3), to = c(2, 3, 1, 3, 2), wave = c(1, 1, 3, 2, 2)
  )
  for (x in list(table(ties), table(ties[c(3, 1, 2)]), unclass(table(ties)))) {
    expect_ties(unwarned(as_nominations(x, layer = 2)), "1>3", "3>2")
    expect_ties(as_nominations(x, layer = c(wave = 2)), "1>3", "3>2")
  }
  cube <- array(table(ties), rep(3, 3), list(1:3, 1:3, c("a", "b", "c")))
  expect_ties(unwarned(as_nominations(cube, layer = "b")), "1>3", "3>2")
  expect_doubt(as_nominations(unname(cube), layer = 2), "layer", "x\\[, , 1")
})
