test_that("every form of a network gives the same network and fit", {
  for (package in c("igraph", "network", "sna")) skip_if_not_installed(package)
  use_seed(1)
  fit <- function(x) {
    fitted <- with_seed(1, without_remarks(moments_fit(x, K = 2)))
    fitted[c("labels", "B", "theta", "lambda")]
  }
  for (weights in list(1, 1:3, c(0.5, 2))) {
    A <- named_network(sprintf("n%02d", seq_len(sample(12:30, 1))), weights)
    forms <- every_form(A)
    if (identical(weights, 1)) forms$survey <- as_nominations(survey_of(A))
    for (form in names(forms)) {
      expect_identical(ties_of(forms[[form]]), A, label = form)
      expect_identical(forms[[form]]$nodes, forms$base$nodes, label = form)
      expect_identical(fit(forms[[form]]), fit(A), label = form)
    }
  }
})

test_that("a network passes through unchanged, also after saving", {
  x <- as_nominations(rbind(c(0, 1, NA), c(2, 0, 1), c(NA, NA, NA)))
  file <- withr::local_tempfile()
  saveRDS(x, file)
  expect_identical(as_nominations(x), x)
  expect_identical(as_nominations(readRDS(file)), x)
  saveRDS(x, file, version = 2)
  expect_identical(as_nominations(readRDS(file)), x)
  empty <- keep_nodes(x, 3L)
  expect_identical(as_nominations(empty), empty)
})

test_that("a stack of networks says how to pick one", {
  expect_refusal(as_nominations(array(1, c(2, 5, 5))), "stack", "x\\[1, , \\]")
  expect_refusal(as_nominations(array(1, c(5, 5, 2))), "stack", "x\\[, , 1\\]")
  expect_refusal(as_nominations(list(diag(2), diag(2))), "stack", "x\\[\\[1")
})

test_that("what is no network is refused", {
  for (x in list(NULL, 1:4, sum, list(), list(1), globalenv(), y ~ x)) {
    expect_refusal(as_nominations(x), "argument")
  }
  expect_refusal(as_nominations(), "argument", "missing")
  expect_refusal(as_nominations("ties.csv"), "argument", "read_nominations")
  expect_refusal(as_nominations(diag(2), from = "a"), "argument", "`from`")
  expect_refusal(as_nominations(diag(2), layout = "wide"), "argument")
  expect_refusal(as_nominations(matrix(0, 3, 3)), "no_ties")
  expect_refusal(as_nominations(matrix(0, 0, 0)), "empty")
  expect_refusal(as_nominations(data.frame(from = 1, to = 1)[0, ]), "empty")
})

test_that("random data frames give a network or an nsbm_error", {
  use_seed(2)
  pools <- list(
    1:4, c(0, 1), c(NA, 2.5, -1, Inf), letters[1:4], c("a", "", NA, "NA", " b"),
    factor(c("a", "1")), c(TRUE, NA), Sys.Date() + 0:2, I(list(1, "a", NULL)),
    c(1i, 2i), NA
  )
  headings <- c("from", "to", "weight", "id", "f1", "f2", "a", "b", "", NA)
  for (case in 1:300) {
    rows <- sample(5, 1)
    columns <- lapply(sample(pools, sample(5, 1), TRUE), function(pool) {
      pool[sample.int(length(pool), rows, TRUE)]
    })
    frame <- list2DF(columns)
    names(frame) <- sample(headings, ncol(frame), TRUE)
    nodes <- if (case %% 4 == 0) frame
    expect_identical(is_clean_outcome(as_nominations(
      frame,
      nodes = nodes, layout = sample(layouts, 1, prob = c(4, 1, 1, 1, 1))
    )), TRUE, label = paste("case", case))
  }
})

test_that("a missing suggested package gives a message", {
  bare <- new.env(parent = environment(need_package))
  bare$requireNamespace <- function(...) FALSE
  readers <- alist(
    igraph = igraph_source(), network = network_source(),
    readxl = excel_cells(),
    xml2 = parse_graphml(), haven = parse_binary(list(form = "statistical"))
  )
  for (name in c("need_package", sapply(readers, all.names, max.names = 1))) {
    bare[[name]] <- `environment<-`(get(name), bare)
  }
  for (package in names(readers)) {
    expect_refusal(eval(readers[[package]], bare), "package", package)
  }
})
