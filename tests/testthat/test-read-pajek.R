vertices <- c("*Vertices 3", "1 \"p\"", "2 \"q\"", "3 \"r\"")

test_that("arcs and edges keep their direction and weight", {
  x <- read_lines(c(
    "% A remark", "*Network class", "*Vertices 3", "1 \"Ann Lee\"", "2 \"007\"",
    "3 \"Zo\u00eb\"", "*Arcs", "1 2 2.5", "2 3 c Red", "", "*Edges", "1 3 4"
  ))
  expect_identical(x$nodes$name, c("Ann Lee", "007", "Zo\u00eb"))
  expect_identical(
    unname(ties_of(x)), rbind(c(0, 2.5, 4), c(0, 0, 1), c(4, 0, 0))
  )
  expect_ties(
    read_lines(c("*vertices 3", "*arcslist", "1 2 3", "2")), "1>2", "1>3"
  )
  x <- read_lines(c(vertices, "*Matrix", "0 2 0", "0 0 1", "0 0 0", "*Edges"))
  expect_ties(x, "p>q:2", "q>r")
  expect_ties(read_lines(c("*Edges", "a b")), "a>b", "b>a")
})

test_that("what igraph writes is read back", {
  skip_if_not_installed("igraph")
  use_seed(1)
  A <- named_network(pupils, c(1, 2.5))
  graph <- igraph::graph_from_adjacency_matrix(A, weighted = TRUE)
  file <- withr::local_tempfile()
  igraph::write_graph(
    igraph::set_vertex_attr(graph, "id", value = pupils), file, "pajek"
  )
  expect_network(read_nominations(file), A)
})

test_that("a project brings its partitions and vectors, in any drawing", {
  x <- read_lines(c(
    "*Network pals", "*Vertices 3", "1 p ic Red 0.1 0.2 box", "3 \"r\" 0.5 0.6",
    "*Arcs", "1 2", "*Edges", "*Partition room", "*Vertices 3", "1", "1", "2",
    "*Vector age", "*Vertices 3", "9.5", "10", "11"
  ))
  expect_ties(x, "p>2")
  expect_identical(x$nodes$room, c(1L, 1L, 2L))
  expect_identical(x$nodes$age, c(9.5, 10, 11))
  expect_identical(x$nodes$color, c("Red", NA, NA))
  expect_identical(x$nodes$y, c(NA, NA, 0.6))
  x <- read_lines(c("*Vertices 2", "1 Jo", "2 Jo", "*Arcs", "1 2"))
  expect_identical(x$nodes[-2], data.frame(name = c("1", "2"), label = "Jo"))
})

test_that("relations, networks and times are layers", {
  apart <- c(vertices, "*Arcs :2 \"like\"", "1 2", "*Edges :5 \"help\"", "2 3")
  mixed <- c(
    vertices, "*Arcs :2 \"like\"", "*Arcs :5 \"help\"", "*Arcs", "2: 1 2",
    "*Edges", "5: 2 3"
  )
  for (lines in list(apart, mixed)) {
    expect_refusal(
      read_lines(lines), "stack", "2 \"like\" and 5 \"help\".*`layer`"
    )
    expect_ties(read_lines(lines, layer = 2), "p>q")
    expect_ties(read_lines(lines, layer = "help"), "q>r", "r>q")
  }
  expect_ties(read_lines(apart[1:6]), "p>q")
  project <- c(
    "*Network one", apart[1:6], "*Network two", "*Vertices 2", "*Arcs", "2 1"
  )
  expect_ties(read_lines(project, layer = "two"), "2>1")
  timed <- c(vertices, "*Arcs", "1 2 1 [1-2, 6-*]", "2 3 [3]", "3 1")
  expect_doubt(read_lines(timed), "layer")
  expect_ties(read_lines(timed, layer = c(time = 7)), "p>q", "r>p")
})

test_that("damaged and huge files are refused", {
  expect_refusal(read_lines(c(vertices, "*Arcs", "1 x")), "file", "line 6")
  expect_refusal(read_lines(c(vertices, "*Arcs", "1 9")), "file", "\"9\"")
  expect_refusal(read_lines("*Vertices 99999999999"), "limit")
  expect_refusal(read_lines("*Vertices 99999999"), "file", "bytes")
})

test_that("what a Pajek file holds beside its network is named", {
  arcs <- c("*Arcs", "1 2")
  x <- unwarned(read_lines(c("Class 4b, autumn", vertices, arcs)))
  expect_ties(x, "p>q")
  expect_match(x$set_aside, "above the first section")
  odd <- c(vertices, "*Arks", "2 3", arcs)
  expect_doubt(x <- read_lines(odd), "rows", "Arks")
  expect_ties(x, "p>q")
  x <- read_lines(c(vertices, arcs, "*Partition room", "*Vertices 3", 1:2))
  expect_match(x$set_aside, "\"room\"")
  x <- read_lines(c("*Vertices 2", "1 \"&#34;Al&#34;\"", "2 b", arcs))
  expect_equal(x$nodes$name, c("\"Al\"", "b"))
})

test_that("vertices are absent outside their time marks", {
  lines <- c("*Vertices 3", "1 p [1-*]", "2 q", "3 r [1]", "*Arcs", "1 2")
  lines <- c(lines, "3 1")
  x <- read_lines(lines, layer = c(time = 2))
  expect_equal(x$nodes$name, c("p", "q"))
  expect_ties(read_lines(lines, layer = c(time = 1)), "p>q", "r>p")
})
