test_that("GML keeps labels, weights, attributes and direction", {
  lines <- c(
    "# remark", "Creator \"someone [1]\"", "graph", "[", "directed 1",
    "node [ id 7 label \"Zo&#235; &amp; ]\" age 9",
    "graphics [ x 1 label \"no\" ] ]",
    "node[id 0 label \"q\"]", "edge [ source 7 target 0 value 2.5 ]", "]"
  )
  x <- read_lines(lines)
  expect_ties(x, "Zo\u00eb & ]>q:2.5")
  expect_identical(x$nodes$age, c(9, NA))
  expect_identical(sum(read_lines(lines[-5])$adjacency), 5)
  expect_refusal(read_lines(lines[-10]), "file", "bracket")
  expect_refusal(read_lines(sub("source 7", "source 8", lines)), "file", "edge")
})

test_that("what igraph writes and reads agrees", {
  skip_if_not_installed("igraph")
  use_seed(1)
  A <- named_network(pupils, c(1, 2.5))
  graph <- igraph::graph_from_adjacency_matrix(
    A, weighted = TRUE, add.colnames = "label"
  )
  file <- withr::local_tempfile()
  # igraph 2.3 fails without `id`.
  igraph::write_graph(graph, file, "gml", id = seq_len(nrow(A)))
  expect_network(read_nominations(file), A)
  expect_network(as_nominations(igraph::read_graph(file, "gml")), A)
})

test_that("GML may start with a comment, and lack a weight", {
  graph <- c(
    "graph [ directed 1 node [ id 1 ] node [ id 2 ] node [ id 3 ]",
    "edge [ source 1 target 2 weight 2 ] edge [ source 2 target 3 ] ]"
  )
  x <- unwarned(read_lines(c("comment \"Class 4b\"", graph)))
  expect_ties(x, "1>2:2", "2>3")
  x <- read_lines(c("Creator \"igraph version 2\"", graph))
  expect_ties(x, "1>2:2")
  expect_equal(sum(x$unobserved), 1)
})
