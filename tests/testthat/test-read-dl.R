A <- rbind(a = c(a = 0, b = 1, c = 1), b = c(0, 0, 1), c = c(0, 0, 0))

test_that("every format of DL gives its matrix", {
  dl <- function(format, ..., labels = "labels: a,b,c") {
    read_lines(
      c("DL", "N = 3", paste("FORMAT =", format), labels, "DATA:", ...)
    )
  }
  expect_network(dl("fullmatrix", "0 1 1 0", "0 1 0 0 0"), A)
  expect_network(
    dl("FULLMATRIX DIAGONAL ABSENT", "2.5 2.5", "0 2.5", "0 0"), 2.5 * A
  )
  expect_network(dl("upperhalf", "0 1 1", "0 1", "0"), A + t(A))
  expect_ties(
    dl("lowerhalf diagonal=absent", "2", "0 3"), "a>b:2", "b>a:2", "b>c:3",
    "c>b:3"
  )
  expect_network(dl("edgelist1", "1 2", "1,3,1", "2 3"), A)
  expect_network(dl("nl1", "1 2 3", "2 3"), A)
  expect_network(dl("nodelist1b", "2 2 3", "1 3", "0"), A)
  expect_ties(dl("ranklist1", "1 3 2"), "a>c", "a>b:2")
  embedded <- "labels embedded:"
  expect_network(
    dl("edgelist1", "a b 2", "a c 2", "b c 2", labels = embedded), 2 * A
  )
  expect_network(dl("nodelist1", "c", "a b c", "b c", labels = embedded), A)
  expect_network(
    dl("fm", "c b a", "a 1 1 0", "b 1 0 0", "c 0 0 0", labels = embedded), A
  )
  margins <- c(
    "ROW LABELS:", "\"a\"", "\"b\"", "\"c\"", "COLUMN LABELS:", "c b a"
  )
  expect_network(
    dl("fullmatrix", "1 1 0", "1 0 0", "0 0 0", labels = margins), A
  )
  x <- dl(
    "fm", "0 1 na", "1E38 0 1E38", "1 0 0",
    labels = c("labels:", "n", "Al Bo", "data")
  )
  expect_identical(x$nodes$name, c("n", "Al Bo", "data"))
  expect_identical(x$nodes$responded, c(TRUE, FALSE, TRUE))
})

test_that("several matrices are layers", {
  start <- c("dl n=2 nm=2", "level labels:", "like", "help")
  for (data in list(
    c("data:", "0 1 0 0", "0 0 3 0"),
    c("format=edgelist1 data:", "1 2", "!", "2 1 3"),
    c("format=edgearray1", "data:", "1 2 1 0", "2 1 0 3")
  )) {
    expect_refusal(read_lines(c(start, data)), "stack", "\"help\".*`layer`")
    expect_ties(x <- read_lines(c(start, data), layer = 1), "1>2")
    expect_output(print(x), "layer 1 \"like\"")
    expect_ties(read_lines(c(start, data), layer = "HELP"), "2>1:3")
  }
})

test_that("what sna writes is read back", {
  skip_if_not_installed("sna")
  use_seed(1)
  B <- named_network(pupils, c(1, 2.5))
  file <- withr::local_tempfile()
  sna::write.dl(B, file, vertex.lab = pupils)
  expect_network(read_nominations(file), B)
  sna::write.dl(list(B, t(B)), file, vertex.lab = pupils)
  expect_network(read_nominations(file, layer = 2), t(B))
})

test_that("two modes and damage are named", {
  expect_refusal(
    read_lines(c("DL", "NR=3, NC=2", "DATA:")), "square", "two-mode"
  )
  expect_refusal(read_lines(c("dl n=3", "data:", "1 1 0")), "file", "9")
  expect_refusal(
    read_lines(c("dl n=2 format=other", "data:")), "file", "formats"
  )
  expect_refusal(read_lines(c("dl n=2", "0 1 1 0")), "file", "data:")
})

test_that("a list keeps all its nodes, and no line may lose or gain a value", {
  dl <- function(format, ...) {
    read_lines(c(paste("dl n=4 format =", format), "data:", ...))
  }
  x <- dl("edgelist1 labels embedded", "3 4")
  expect_identical(x$nodes$name, c("3", "4", "5", "6"))
  expect_refusal(dl("el1 labels embedded", "a b", "c"), "file", "4 has too few")
  expect_refusal(dl("edgelist1", "1 2 3 4"), "file", "3 has too many")
  expect_refusal(dl("nodelist1b", "2 2", "1 1"), "file", "3 has too few")
})

test_that("a list's labels are matched as UCINET does, and must fit", {
  top <- c("DL n=2 format=edgelist1", "labels embedded", "data:")
  expect_ties(unwarned(read_lines(c(top, "Al Bo", "BO al"))), "Al>Bo", "Bo>Al")
  expect_doubt(read_lines(c(top, "Al Bo", "Bo Cy")), "ids", "Cy")
  sides <- c("DL n=3 format=el1", "row labels: a b c", "column labels: c a b")
  expect_ties(read_lines(c(sides, "data:", "1 1", "2 2")), "a>c", "b>a")
})
