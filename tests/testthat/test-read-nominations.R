test_that("the example survey reads without help", {
  file <- system.file("extdata", "survey.csv", package = "nsbm")
  x <- expect_silent(read_nominations(file))
  rows <- utils::read.csv(file)
  expect_identical(x, as_nominations(rows, "id", paste0("friend", 1:10)))
  expect_equal(sum(x$adjacency), sum(rows[-(1:3)] != ""))
  expect_identical(sum(x$nodes$responded), nrow(rows))
})

test_that("the high school reads without help, also with its roster", {
  file <- real_data("high-school-2013", "Friendship-network_data_2013.csv.gz")
  x <- expect_silent(read_nominations(file))
  expect_identical(c(nrow(x$nodes), sum(x$adjacency)), c(134, 668))
  expect_identical(x, as_nominations(utils::read.table(file)))
  roster <- real_data("high-school-2013", "metadata_2013.txt")
  x <- expect_silent(read_nominations(file, nodes = roster))
  expect_identical(c(nrow(x$nodes), sum(x$adjacency)), c(329, 668))
  expect_identical(x$nodes$V3, utils::read.table(roster)$V3)
})

test_that("any mix of layout, ids and dialect gives the same network", {
  use_seed(1)
  ids <- list(
    as.character(1:12), sprintf("%03d", 1:12), paste0("S", 101:112), month.name
  )
  for (case in 1:120) {
    layout <- sample(c("edges", "survey", "matrix"), 1)
    weights <- if (layout == "survey" || case %% 2) 1 else c(1, 2.5, 4)
    A <- named_network(sample(ids, 1)[[1]], weights)
    header <- layout == "matrix" || stats::runif(1) < 0.6
    frame <- switch(layout,
      edges = edges_of(A)[seq_len(2 + (length(weights) > 1))],
      survey = survey_of(A),
      matrix = data.frame(id = rownames(A), A, check.names = FALSE)
    )
    sep <- sample(c(",", ";", "\t", " ", "|"), 1)
    lines <- lines_of(frame, sep, header)
    if (sep == ";") lines <- chartr(".", ",", lines)
    lines <- append(lines, sample(c("", "# a remark, with \"quote"), 1), 5)
    top <- list(NULL, "# Wave 1", c("Friendship nominations in class B", ""))
    lines <- c(sample(top, 1)[[1]], lines)
    file <- text_file(lines, sample(c("\n", "\r\n", "\r"), 1))
    x <- without_remarks(read_nominations(file))
    expect_network(x, A, paste("case", case))
  }
})

test_that("a roster can be a file, with or without a header", {
  edges <- c("from,to", "Ann,Bob", "Bob,Cy")
  people <- c("Bob,F,007", "Di,F,010", "Ann,F,011", "Cy,F,012")
  x <- read_lines(edges, nodes = text_file(c("name,sex,desk", people)))
  expect_identical(x$nodes$name, c("Bob", "Di", "Ann", "Cy"))
  expect_identical(x$nodes$desk, c("007", "010", "011", "012"))
  x <- read_lines(edges, nodes = text_file(people))
  expect_identical(x$nodes$V2, rep("F", 4))
  name <- c("Di Li", "Ann", "Bob", "Cy")
  expect_message(x <- read_lines(edges, nodes = text_file(name)), "a person")
  expect_identical(x$nodes$name, name)
  x <- read_lines(edges, nodes = text_file(c("Name", name)))
  expect_identical(x$nodes$name, name)
  expect_refusal(read_lines(edges, nodes = tempfile()), "roster", "not exist")
})

test_that("bad arguments are refused", {
  expect_refusal(read_nominations(), "argument")
  expect_refusal(read_nominations(diag(2)), "argument", "as_nominations")
  expect_refusal(read_nominations(tempfile()), "file", "does not exist")
  expect_refusal(read_nominations(tempdir()), "file", "folder")
  expect_refusal(read_nominations(bytes_file(raw())), "file", "empty")
  wrong <- list(
    form = "a", header = NA, skip = -1, sep = "ab", dec = ";", comment = NULL,
    encoding = 8, sheet = 1
  )
  for (k in seq_along(wrong)) {
    expect_refusal(
      do.call(read_lines, c("1,2", wrong[k])), "argument", names(wrong)[k]
    )
  }
})

test_that("mangled files give a network or an nsbm_error", {
  use_seed(2)
  A <- named_network(letters[1:5], c(1, 2.5))
  sources <- list(
    lines_of(edges_of(A)), lines_of(survey_of(A), ";"),
    lines_of(edges_of(A), " ", FALSE),
    utils::capture.output(utils::write.csv(A))
  )
  marks <- c(charToRaw("\"\"\n\n\r,,;; \t#%.-\\"), as.raw(c(0, 26, 0xe9, 0xff)))
  for (case in 1:400) {
    bytes <- charToRaw(paste(sample(sources, 1)[[1]], collapse = "\n"))
    if (case %% 2) bytes <- utils::head(bytes, sample(length(bytes), 1))
    at <- sample(length(bytes), sample(4, 1), TRUE)
    bytes[at] <- sample(marks, length(at), TRUE)
    expect_identical(
      is_clean_outcome(read_nominations(bytes_file(bytes))), TRUE,
      label = paste("case", case)
    )
  }
})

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

long_edges <- function(rows = 5000) {
  data.frame(
    from = seq_len(rows) %% 701L, to = seq_len(rows) %% 997L,
    weight = c(1, 2.5)
  )
}

test_that("a long list of numbers is read as numbers, to the same network", {
  edges <- long_edges()
  for (sep in c(",", "\t", " ")) {
    lines <- c("# Notes", lines_of(edges, sep, header = sep != " "))
    text <- paste(lines, collapse = "\n")
    source <- open_long(text, new_dialect(), NULL, new_request())
    expect_type(source$frame[[1]], "integer")
    x <- read_lines(lines)
    expect_identical(x$adjacency, as_nominations(edges)$adjacency)
    expect_identical(x$set_aside, "1 comment (row 1)")
  }
})

test_that("one unusual id, early or late, keeps its text", {
  for (id in c("007", "+7", "7.0", "7e0", "12345678901234567891", "-0")) {
    for (row in c(50, 4500)) {
      edges <- long_edges()
      edges$to[row] <- id
      expect_identical(
        without_remarks(read_lines(lines_of(edges))),
        without_remarks(as_nominations(edges))
      )
    }
  }
})

test_that("an irregular line among the numbers loses nothing", {
  lines <- lines_of(long_edges())
  total <- sum(long_edges()$weight)
  for (row in c(2000, 2001, 4500, 5001)) {
    with_line <- function(line) read_lines(append(lines, line, row))
    expect_identical(sum(with_line("")$adjacency), total)
    expect_identical(sum(with_line("5000,5001")$unobserved), 1)
    expect_refusal(with_line("1,2,3,4"), "file", "more cells")
  }
})

test_that("the first lines of a long file keep its decimal mark", {
  weights <- c("1.234", rep("5", 4999))
  lines <- c("from;to;weight", paste(1:5000, 2:5001, weights, sep = ";"))
  expect_identical(read_lines(lines, dec = ",")$adjacency["1", "2"], 1234)
  expect_refusal(read_lines(lines), "ambiguous", "`dec`")
})
