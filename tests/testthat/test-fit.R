test_that("a dense network gets Right SC and then the moments", {
  x <- clear_network()
  fit <- with_seed(1, nsbm_fit(x, K = 2))
  clusters <- with_seed(1, right_sc(x, K = 2))
  expect_identical(fit$labels, clusters$labels)
  expect_equal(
    unname(nsbm_fit(x, labels = clusters)$rates), unname(fit$rates)
  )
  expect_identical(fit$family, "poisson")
  expect_null(fit$popularity)
})

test_that("node names are on every result", {
  x <- clear_network()
  fit <- nsbm_fit(x, K = 2, degree_corrected = TRUE)
  for (field in c("labels", "theta", "lambda", "popularity", "no_evidence")) {
    expect_named(fit[[field]], x$nodes$name)
  }
  expect_identical(dimnames(fit$rates), list(x$nodes$name, c("1", "2")))
})

test_that("labels of any type give one fit and keep their names", {
  x <- clear_network()
  codes <- unname(x$labels)
  reference <- nsbm_fit(x, labels = codes)
  forms <- list(
    c("{b}", "%s")[codes], c(10, 0.5)[codes], codes == 1,
    factor(c("z", "y")[codes], levels = c("unused", "z", "y"))
  )
  for (labels in forms) {
    fit <- nsbm_fit(x, labels = labels)
    own <- as.character(labels[match(1:2, codes)])
    expect_identical(fit$communities, levels(factor(labels)))
    expect_equal(unname(fit$B[own, own]), unname(reference$B))
    expect_identical(fit$communities[fit$labels], as.character(labels))
  }
})

test_that("a community is known by its text", {
  x <- clear_network()
  named <- function(values) {
    moments_fit(x, labels = rep(values, c(10, 10, 30)))$communities
  }
  unmarked <- rawToChar(charToRaw("caf\u00e9"))
  expect_identical(named(c(unmarked, unmarked, "a")), c("a", "caf\u00e9"))
  expect_identical(named(c(0.1 + 0.2, 0.3, 1e5)), c("0.3", "100000"))
  expect_error(named(addNA(c(1, NA, 2))), "missing for 10 nodes")
})

test_that("labels may name an attribute of the nodes", {
  x <- clear_network()
  x$nodes$year <- c("first", "second")[x$labels]
  expect_same_fit(
    nsbm_fit(x, labels = "year"), nsbm_fit(x, labels = x$nodes$year)
  )
  expect_error(
    nsbm_fit(x, labels = "class"), "attributes are .*\"year\"",
    class = "nsbm_error_labels"
  )
})

test_that("without K or labels the fit says what it chose", {
  use_seed(1)
  x <- nsbm_simulate(n = 200, K = 2, theta = 0.3, lambda_spread = 0.5)
  for (method in fit_methods) {
    expect_message(
      fit <- nsbm_fit(x, method = method), "Using K = 2",
      class = "nsbm_message_k"
    )
    expect_identical(fit$K, 2L)
  }
})

test_that("named labels are matched by name and may cover further nodes", {
  x <- clear_network()
  expect_same_fit(
    nsbm_fit(x, labels = c(stranger = 9L, rev(x$labels))),
    nsbm_fit(x, labels = x$labels)
  )
  expect_error(
    moments_fit(x, labels = x$labels[-1]), "no value for \"node 50\"",
    class = "nsbm_error_labels"
  )
  expect_error(
    nsbm_fit(x, labels = x$labels[c(1, 1:50)]), "more than one value",
    class = "nsbm_error_labels"
  )
})

test_that("nodes that nobody names are flagged", {
  A <- dense_ties(clear_network())
  A[, 7] <- 0
  fit <- quietly(moments_fit(A, K = 2))
  expect_identical(unname(which(fit$no_evidence)), 7L)
})

test_that("a fit is the same on any number of threads and survives saving", {
  x <- with_seed(1, nsbm_simulate(K = 5))
  fit <- with_threads(1, quietly(moments_fit(x, K = 5)))
  expect_identical(with_threads(3, quietly(moments_fit(x, K = 5))), fit)
  expect_identical(unserialize(serialize(fit, NULL)), fit)
})

test_that("bad input is refused with its cause", {
  A <- dense_ties(clear_network())
  refused <- function(pattern, x = A, ...) {
    expect_error(nsbm_fit(x, ...), pattern, class = "nsbm_error")
  }
  refused("square", A[, -1], K = 2)
  refused("negative", replace(A, 2, -1), K = 2)
  refused("[Ii]nf", replace(A, 2, Inf), K = 2)
  refused("NaN", replace(A, 2, NaN), K = 2)
  refused("no ties", 0 * A, K = 2)
  for (K in list(0, 2.5, 51, NA, "2", 1:2, Inf)) {
    refused("`K` must be a whole number from 1 to 50", K = K)
  }
  refused("distinct", matrix(1, 5, 5), K = 2, method = "moments")
  refused("`labels` has 3 values for 50 nodes", labels = 1:3)
  refused("missing for 1 node", labels = c(NA, rep(1, 49)), method = "moments")
  refused("`labels` is missing for 50 nodes", labels = rep(NA, 50))
  refused("`labels` must be a vector", labels = as.list(1:50))
  refused("`K` is 3 but `labels` has 2", K = 3, labels = rep(1:2, 25))
  refused("`method`", K = 2, method = "mle")
  refused("`degree_corrected`", K = 2, degree_corrected = NA)
  refused("`smoothing`", K = 2, smoothing = "none")
  refused("`floor`", K = 2, floor = 0)
  refused("`floor` has no effect", K = 2, floor = 1, smoothing = "add_one")
  refused("`lambda_min`", K = 2, lambda_min = 2)
  refused("Unused argument: \"smothing\"", K = 2, smothing = "floor")
})
