test_that("a stated direction holds tie by tie, unless overridden", {
  gephi <- c("Source,Target,Type,Weight", "a,b,Undirected,2", "b,c,Directed,1")
  expect_ties(unwarned(read_lines(gephi)), "a>b:2", "b>a:2", "b>c")
  expect_ties(read_lines(gephi, directed = TRUE), "a>b:2", "b>c")
  expect_ties(
    read_lines(gephi, directed = FALSE), "a>b:2", "b>a:2", "b>c", "c>b"
  )
  for (start in c("% sym unweighted", "%sym positive", "# Undirected graph")) {
    x <- read_lines(c(start, "1 2", "2 3", "3 3"))
    expect_ties(x, "1>2", "2>1", "2>3", "3>2", "3>3")
    expect_ties(read_lines(c(start, "1 2", "2 1", "3 3")), "1>2", "2>1", "3>3")
  }
})

test_that("KONECT's columns are what it says they are", {
  rows <- c(
    "1 2 5 1000", "2 3 4 1001", "3 4 2 1002", "4 1 2 1002", "4 2 1 1003"
  )
  x <- unwarned(read_lines(c("% asym posweighted", "% 5 4 4", rows)))
  expect_ties(x, "1>2:5", "2>3:4", "3>4:2", "4>1:2", "4>2")
  expect_doubt(read_lines(rows[1:4], header = FALSE), "layout", "`layout`")
  expect_refusal(read_lines(c("% bip unweighted", "1 1")), "square", "two-mode")
})

test_that("undirected objects of network count both ways", {
  skip_if_not_installed("network")
  graph <- network::network.initialize(3, directed = FALSE)
  graph <- network::add.edges(graph, 1:2, 2:3)
  both <- c("1>2", "2>1", "2>3", "3>2")
  expect_ties(as_nominations(graph), both)
  expect_ties(as_nominations(network::as.edgelist(graph)), both)
  listed <- network::as.edgelist(graph, output = "tibble")
  expect_ties(as_nominations(listed, layout = "edges"), both)
  expect_ties(as_nominations(graph, directed = TRUE), "1>2", "2>3")
})

test_that("`directed = FALSE` takes the larger of the two answers", {
  use_seed(1)
  for (case in 1:30) {
    A <- named_network(letters[1:7], c(0.1, 2, 3e8))
    A[sample(49, 8)] <- NA
    A[sample(7, 2), ] <- NA
    diag(A) <- 0
    x <- as_nominations(A, directed = FALSE)
    both <- pmax(A, t(A), na.rm = TRUE)
    expect_network(validate_nominations(x), replace(both, is.na(both), 0))
    expect_identical(Matrix::which(x$unobserved > 0), which(is.na(both)))
  }
})

test_that("undirected ties with unlike weights each way add up", {
  x <- without_remarks(read_lines(c("% sym positive", "1 2 2", "2 1 3")))
  expect_ties(x, "1>2:5", "2>1:5")
  x <- read_lines(c("% sym positive", "1 2 2", "2 1 2"))
  expect_ties(x, "1>2:2", "2>1:2")
})

test_that("Kumu's mutual ties count both ways", {
  lines <- c("From,To,Direction", "a,b,mutual", "b,c,directed")
  expect_ties(read_lines(lines), "a>b", "b>a", "b>c")
})
