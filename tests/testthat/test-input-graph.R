test_that("an igraph keeps its order, weights and attributes", {
  skip_if_not_installed("igraph")
  graph <- igraph::graph_from_data_frame(
    data.frame(from = c("z", "y"), to = "x", weight = 2:3, year = 2020),
    vertices = data.frame(name = c("z", "x", "y"), age = 7:9)
  )
  x <- as_nominations(graph)
  expect_identical(x$nodes$age, 7:9)
  expect_identical(ties_of(x)[, "x"], c(z = 2, x = 0, y = 3))
  expect_match(x$set_aside, "\"year\"")
  expect_identical(as_nominations(graph, weight = "year")$adjacency@x[1], 2020)
  class(graph) <- c("tbl_graph", "igraph")
  expect_identical(as_nominations(graph), x)
})

test_that("an undirected tie counts both ways, and a loop once", {
  skip_if_not_installed("igraph")
  x <- as_nominations(igraph::make_graph(c(1, 2, 2, 2), directed = FALSE))
  expect_identical(unname(ties_of(x)), rbind(c(0, 1), c(1, 1)))
})

test_that("a network's missing edges are missing", {
  skip_if_not_installed("network")
  A <- rbind(a = c(0, 1, NA), b = c(NA, 0, NA), c = c(1, 1, 0))
  colnames(A) <- rownames(A)
  graph <- network::network(A)
  expect_same(as_nominations(graph), as_nominations(A))
  network::set.vertex.attribute(graph, "age", 7:9)
  network::delete.edges(graph, network::get.edgeIDs(graph, 3, 1))
  expect_identical(as_nominations(graph)$nodes$age, 7:9)
  expect_identical(sum(as_nominations(graph)$adjacency), 2)
})

test_that("sna's edge lists keep isolates, and its stacks are refused", {
  skip_if_not_installed("sna")
  A <- rbind(c(0, 2, 0), c(0, 0, 0), c(0, 0, 0))
  expect_same(as_nominations(sna::as.edgelist.sna(A)), as_nominations(A))
  utils::data("coleman", package = "sna", envir = environment())
  expect_refusal(as_nominations(coleman), "stack", "2 networks")
  autumn <- coleman[1, , ]
  expect_equal(sum(as_nominations(autumn)$adjacency), sum(autumn))
})

test_that("damaged graphs are refused", {
  skip_if_not_installed("network")
  expect_refusal(as_nominations(structure(cbind(1, 5, 1), n = 3)), "damaged")
  skip_if_not_installed("igraph")
  for (parts in list(list(), list(1), as.list(1:10), 1)) {
    for (class in c("network", "igraph")) {
      expect_refusal(as_nominations(structure(parts, class = class)), "damaged")
    }
  }
})
