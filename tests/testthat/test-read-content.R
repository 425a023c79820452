vna <- c(
  "*Node data", "ID sex age", "a f 11", "\"b b\", m, 12", "c f 13",
  "*Node properties",
  "ID x", "a 1", "*Tie data", "from to talk strength", "a \"b b\" 0 1",
  "c a 1 2"
)
market <- c(
  "%%MatrixMarket matrix coordinate real general", "% x", "3 3 2", "1 2 1",
  "2 3 4"
)

test_that("VNA brings its nodes, and its relations are layers", {
  x <- read_lines(vna)
  expect_ties(x, "a>b b", "c>a:2")
  expect_identical(x$nodes$age, 11:13)
  expect_ties(read_lines(vna, layer = "talk"), "c>a")
  expect_ties(read_lines(vna[9:12]), "a>b b", "c>a:2")
  expect_refusal(read_lines(c(vna, "a c")), "file", "line 13")
})

test_that("Matrix Market is read as Matrix writes it", {
  use_seed(1)
  A <- named_network(as.character(1:9), c(1, 2.5))
  file <- withr::local_tempfile()
  for (B in list(A, A + t(A), sign(A))) {
    Matrix::writeMM(Matrix::Matrix(unname(B), sparse = TRUE), file)
    expect_network(read_nominations(file), B)
  }
  expect_ties(read_lines(sub("%%", "%", market)), "1>2", "2>3:4")
  expect_refusal(read_lines(market[-5]), "file", "announces")
  expect_refusal(read_lines(c(market[-5], "2 3")), "file", "line 5 has too few")
})

test_that("the weights of networkx's edge lists are read", {
  x <- read_lines(c("a b {'weight': 2.5}", "b c {}", "c a {'weight': 4}"))
  expect_ties(x, "a>b:2.5", "b>c", "c>a:4")
})

test_that("other formats are not mistaken for tables", {
  expect_refusal(read_lines("{\"nodes\": [1, 2]}"), "file", "JSON")
  expect_refusal(read_lines("<gexf></gexf>"), "file", "XML")
})

test_that("mangled graph files give a network or an nsbm_error", {
  skip_if_not_installed("xml2")
  use_seed(2)
  sources <- list(
    vna, market,
    c(
      "*Network a", "*Vertices 3", "1 \"p\" 0.1 0.2 ic Red", "2 q [1-2]",
      "*Arcs :1 \"x\"", "1 2 3 [1-*]", "1: 2 3", "*Edgeslist", "1 2 3",
      "*Matrix",
      "0 1 0 0 0 1 0 0 0", "*Partition b", "*Vertices 3", "1", "2", "1"
    ),
    c(
      "DL n=2 nm=2", "row labels:", "a b", "matrix labels: u v", "data:",
      "0 1 2 0", "0 1 1 0"
    ),
    c(
      "dl n=3 format=lowerhalf diagonal absent", "labels embedded", "data:",
      "a b c", "a b 1 c 2 0"
    ),
    c(
      "dl n=3, nm=2, format=edgelist1", "labels embedded:", "data:", "a b 2",
      "!", "b c"
    ),
    c("dl n=3 format=nodelist1", "labels: a b c", "data:", "1 2 3", "2 1"),
    c(
      "graph [ directed 1", "node [ id 1 label \"a&amp;\" ]",
      "node [ id 2 g [ x 1 ] ]",
      "edge [ source 1 target 2 weight 2 ]", "edge [ source 2 target 1 ] ]"
    ),
    c(
      "<graphml>",
      "<key id='w' for='edge' attr.name='weight' attr.type='int'/>",
      "<graph>", "<node id='a'/>", "<node id='b'/>",
      "<edge source='a' target='b'>",
      "<data key='w'>2</data>", "</edge>", "</graph>", "</graphml>"
    ),
    c(
      "id,age,Q_1,Q_2,Q_3,Total", ",,Al,Bo,Cy,", "Al,9,,Yes,No,1",
      "Bo,9,Yes,,Yes,2"
    )
  )
  for (case in 1:600) {
    lines <- mangled(sources[[case %% length(sources) + 1]])
    layer <- if (case %% 3 == 0) 1
    outcome <- is_clean_outcome(read_lines(lines, layer = layer))
    expect_identical(outcome, TRUE, label = paste(lines, collapse = "\n"))
  }
})
