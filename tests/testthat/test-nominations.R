test_that("a network that was edited into nonsense is refused", {
  x <- as_nominations(rbind(a = c(0, 1, NA), b = c(2, 0, 1), c = c(1, 0, 0)))
  edits <- alist(
    x$adjacency <- as.matrix(x$adjacency), x$adjacency@i[1] <- 9L,
    x$adjacency@x[1] <- NA, x$nodes <- x$nodes[3:1, ], x$nodes <- NULL,
    x$nodes$responded[1] <- FALSE, x$nodes$responded <- NULL,
    x$unobserved <- x$adjacency, x$unobserved <- "none",
    colnames(x$adjacency) <- 1:3
  )
  for (edit in edits) {
    edited <- eval(call("{", edit, quote(x)), list(x = x))
    expect_refusal(as_nominations(edited), "damaged")
  }
  x$format_version <- 99L
  expect_refusal(as_nominations(x), "format", "newer")
})

test_that("harmless edits are kept", {
  x <- as_nominations(rbind(a = c(0, 1), b = c(2, 0)))
  x$nodes$age <- 8:9
  x$adjacency@x[1] <- 0
  expect_identical(as_nominations(x)$adjacency@x, 1)
  expect_identical(as_nominations(x)$nodes$age, 8:9)
})
