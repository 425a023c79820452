test_that("every class of Matrix gives the cells that it shows", {
  use_seed(1)
  A <- unname(named_network(1:6, 1:3))
  sparse <- methods::as(A, "CsparseMatrix")
  unit <- Matrix::triu(sparse, 1)
  unit@diag <- "U"
  forms <- list(
    methods::as(sparse, "RsparseMatrix"), methods::as(sparse, "nMatrix"),
    sparse > 1, Matrix::Matrix(A, sparse = FALSE), unit,
    Matrix::forceSymmetric(sparse), Matrix::Diagonal(4),
    Matrix::pack(Matrix::Matrix(A + t(A), sparse = FALSE)),
    methods::as(c(2L, 3L, 1L), "pMatrix"), A > 0
  )
  for (form in forms) {
    expect_identical(unname(ties_of(as_nominations(form))), as.matrix(form) + 0)
  }
})

test_that("a nearly symmetric matrix is not made symmetric", {
  A <- rbind(c(0, 1), c(1 + 1e-15, 0))
  expect_identical(unname(ties_of(as_nominations(A))), A)
})

test_that("stored zeros are no ties", {
  A <- Matrix::sparseMatrix(1:2, 2:1, x = c(0, 3))
  expect_identical(as_nominations(A)$adjacency@x, 3)
})

test_that("a clean dgCMatrix is not copied and its names are not written", {
  n <- 1e6
  A <- Matrix::sparseMatrix(seq_len(n), c(2:n, 1L), x = 1)
  # From R 4.6 the names 1 to n are written out to be checked: see names.cpp.
  if (getRversion() >= "4.6") dimnames(A) <- rep(list(paste(seq_len(n))), 2)
  before <- gc()[, "used"]
  x <- as_nominations(as_nominations(A))
  grown <- gc()[, "used"] - before
  # Each written name would take a cons cell, and each weight a vector cell.
  expect_lt(grown[["Ncells"]], n / 4)
  expect_lt(grown[["Vcells"]], n)
  expect_identical(x$nodes$name[1e5], "100000")
})

test_that("columns are matched to rows by name", {
  A <- rbind(`101` = c(0, 1), `102` = c(2, 0))
  colnames(A) <- rownames(A)
  expect_network(as_nominations(A[, 2:1]), A)
  expect_network(as_nominations(data.frame(A[, 2:1])), A)
  colnames(A) <- c("101", "x")
  expect_refusal(as_nominations(A), "names", "\"102\".*\"x\"")
  dimnames(A) <- list(c("a", "a"), NULL)
  expect_refusal(as_nominations(A), "names", "more than once")
  dimnames(A) <- list(c("a", " "), NULL)
  expect_refusal(as_nominations(A), "names", "blank")
})

test_that("a table need not be square", {
  x <- as_nominations(table(c("a", "a", "b"), c("c", "c", "a")))
  expect_identical(x$nodes$name, c("a", "b", "c"))
  expect_identical(ties_of(x)["a", ], c(a = 0, b = 0, c = 2))
})

test_that("bad weights and shapes are named", {
  with_cell <- function(value) rbind(a = c(0, value), b = c(1, 0))
  expect_refusal(as_nominations(with_cell(-1)), "weights", "negative.*\"a\" to")
  expect_refusal(as_nominations(with_cell(Inf)), "weights", "infinite")
  expect_refusal(as_nominations(with_cell(NaN)), "weights", "NaN")
  expect_refusal(as_nominations(with_cell(1e200)), "weights", "unit")
  expect_refusal(as_nominations(with_cell("x")), "weights", "row 1, column 2")
  expect_refusal(as_nominations(with_cell(1i)), "weights")
  expect_refusal(as_nominations(matrix(1, 4, 5)), "square", "4 rows and 5")
})

test_that("columns without headings beside shuffled rows get a warning", {
  rows <- c("1 0 1 0 1", "2 0 0 1 0", "3 1 0 0 0", "4 1 0 1 0")
  expect_doubt(read_lines(rows[c(3, 1, 4, 2)], layout = "matrix"), "layout")
  expect_equal(sum(unwarned(read_lines(rows, layout = "matrix"))$adjacency), 6)
})

small_survey <- function() {
  data.frame(
    id = c("a", "b", "c"), age = c(9, 10, 11),
    friend1 = c("b", "", "d"), friend2 = c("c", NA, "a")
  )
}

test_that("repeated rows add up, and the user is told", {
  edges <- data.frame(from = "a", to = c("b", "b", "c"), weight = c(1, 2, 4))
  expect_message(x <- as_nominations(edges), class = "nsbm_message_repeats")
  expect_identical(ties_of(x)["a", ], c(a = 0, b = 3, c = 4))
  x <- without_remarks(as_nominations(edges, weight = FALSE))
  expect_identical(ties_of(x)["a", ], c(a = 0, b = 2, c = 1))
  expect_match(x$set_aside, "column \"weight\"")
})

test_that("a missing weight is an unobserved pair", {
  x <- as_nominations(data.frame(from = "a", to = c("b", "c"), w = c(NA, 1)))
  expect_identical(x$unobserved["a", "b"], 1)
  expect_identical(x$adjacency@x, 1)
})

test_that("a survey tells those who named nobody from those with no row", {
  x <- expect_silent(as_nominations(small_survey()))
  expect_identical(x$nodes, data.frame(
    name = c("a", "b", "c", "d"), responded = c(TRUE, TRUE, TRUE, FALSE),
    age = c(9, 10, 11, NA)
  ))
  expect_identical(rowSums(ties_of(x)), c(a = 2, b = 0, c = 2, d = 0))
  named <- as_nominations(small_survey(), "ID", c("Friend1", "friend2"))
  expect_identical(named, x)
  expect_identical(as_nominations(small_survey(), 1, 3:4), x)
})

test_that("each slot of a survey can have a weight", {
  survey <- cbind(small_survey(), w1 = c(3, NA, 1), w2 = c(2, NA, 5))
  x <- as_nominations(survey, "id", 3:4, weight = c("w1", "w2"))
  expect_identical(ties_of(x)["c", ], c(a = 5, b = 0, c = 0, d = 1))
  expect_refusal(as_nominations(survey, "id", 3:4, weight = "w1"), "column")
})

test_that("codes are no people once listed, and get a warning until then", {
  survey <- data.frame(
    id = 1:3, f1 = c(2, 77777777, 1), f2 = c(99999999, 88888888, 2)
  )
  expect_warning(as_nominations(survey), "7777", class = "nsbm_warning_code")
  codes <- c(77777777, 88888888, 99999999)
  x <- expect_silent(as_nominations(survey, ignore = codes))
  expect_identical(x$nodes$name, c("1", "2", "3"))
  expect_true(all(x$nodes$responded))
  expect_match(x$set_aside, "3 values")
  expect_silent(as_nominations(data.frame(from = 90:98, to = 91:99)))
})

test_that("doubtful rows and cells are reported", {
  survey <- small_survey()
  expect_warning(
    suppressMessages(as_nominations(survey[c(1:3, 1), ])),
    class = "nsbm_warning_repeats"
  )
  survey$friend1[1] <- "b; e"
  expect_warning(as_nominations(survey), "`split`", class = "nsbm_warning_ids")
  survey$id[3] <- NA
  expect_refusal(as_nominations(survey), "ids", "row 3")
  floats <- data.frame(id = 1:2, f1 = c("2", "1"), f2 = c("1.0", ""))
  expect_warning(as_nominations(floats), "decimals", class = "nsbm_warning_ids")
})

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
