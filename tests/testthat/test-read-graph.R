graphml <- function(..., keys = NULL, default = "directed") {
  testthat::skip_if_not_installed("xml2")
  read_lines(c(
    "<?xml version='1.0'?>", "<graphml xmlns='urn:graphml' xmlns:y='urn:y'>",
    keys, sprintf("<graph edgedefault='%s'>", default), ...,
    "</graph></graphml>"
  ))
}

edge <- function(from, to, inside = "", flags = "") {
  sprintf("<edge source='%s' target='%s' %s>%s</edge>", from, to, flags, inside)
}

test_that("what igraph writes is read back", {
  skip_if_not_installed("igraph")
  skip_if_not_installed("xml2")
  use_seed(1)
  A <- named_network(letters[1:5], c(1, 2.5, NA))
  graph <- igraph::graph_from_data_frame(edges_of(replace(A, is.na(A), 9)))
  igraph::E(graph)$weight[igraph::E(graph)$weight == 9] <- NA
  graph <- igraph::set_vertex_attr(graph, "age", value = 5:9 + 0)
  graph <- igraph::set_vertex_attr(graph, "new", value = 1:5 > 2)
  file <- withr::local_tempfile()
  igraph::write_graph(graph, file, "graphml")
  expect_identical(read_nominations(file), as_nominations(graph))
})

test_that("each edge may have a direction of its own", {
  x <- graphml(
    edge("a", "b", flags = "directed='true'"), edge("b", "c"),
    default = "undirected"
  )
  expect_ties(x, "a>b", "b>c", "c>b")
  expect_ties(graphml(edge("a", "b", flags = "directed='false'")), "a>b", "b>a")
})

test_that("weights come from every key of their name, a default, or are 1", {
  keys <- sprintf(
    "<key id='%s' for='edge' attr.name='weight' attr.type='%s'/>",
    c("u", "v"), c("long", "double")
  )
  edges <- c(
    edge("a", "b", "<data key='u'>2</data>"), edge("c", "a"),
    edge("b", "c", "<data key='v'>0.5</data>")
  )
  expect_message(x <- graphml(edges, keys = keys), "taken as 1")
  expect_ties(x, "a>b:2", "b>c:0.5", "c>a")
  keys[1] <- sub("/>", "><default>3</default></key>", keys[1])
  expect_ties(graphml(edges, keys = keys), "a>b:2", "b>c:0.5", "c>a:3")
})

test_that("yEd's labels name the nodes, and its groups are no nodes", {
  node <- paste0(
    "<node id='%s'><data key='g'><y:S><y:NodeLabel>%s</y:NodeLabel></y:S>",
    "</data></node>"
  )
  x <- graphml(
    "<node id='g'><graph>", sprintf(node, 1:2, c("Al", "Bo")),
    "</graph></node>",
    edge(1, 2),
    keys = "<key id='g' for='node' yfiles.type='nodegraphics'/>"
  )
  expect_identical(x$nodes$name, c("Al", "Bo"))
})

test_that("damage, entities, hyperedges and several graphs are named", {
  expect_refusal(graphml("<node"), "file", "GraphML")
  expect_refusal(graphml("<!ENTITY a 'b'>"), "file", "entities")
  expect_refusal(graphml("<hyperedge/>"), "file", "hyperedges")
  two <- c(edge(1, 2), "</graph><graph id='second'>", edge(2, 1))
  expect_refusal(graphml(two), "stack", "\"second\"")
})

test_that("an inner graph has its own direction, and an attribute may be id", {
  x <- graphml(
    "<node id='g'><graph edgedefault='undirected'>", edge("a", "b"),
    "</graph></node>", edge("b", "c")
  )
  expect_ties(x, "a>b", "b>a", "b>c")
  node <- "<node id='%s'><data key='name'>%s</data><data key='id'>%s</data>"
  x <- graphml(
    paste(sprintf(node, 1:2, c("Al", "Bo"), c("S7", "S9")), "</node>"),
    edge(1, 2),
    keys = sprintf("<key id='%s' for='node'/>", c("name", "id"))
  )
  expect_identical(x$nodes$id, c("S7", "S9"))
})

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
