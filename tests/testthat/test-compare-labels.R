# By counting pairs of nodes.
rand_by_pairs <- function(one, other) {
  together <- function(labels) c(dist(match(labels, labels))) == 0
  a <- together(one)
  b <- together(other)
  (mean(a & b) - mean(a) * mean(b)) / (mean(c(a, b)) - mean(a) * mean(b))
}

school_fit <- function() {
  x <- as_nominations(small_class())
  x$nodes$year <- c(NA, NA, rep(c(9, 10), 12), 11, 11, 9, 9)
  x$nodes$shoe <- rep(1:3, each = 10)
  x$nodes$height <- 150 + 20 * (1:30 %% 2) + (1:30) / 10
  x$nodes$email <- paste0(1:30, "@")
  x$nodes$notes <- as.list(1:30)
  quiet_fit(x, labels = rep(c("a", "b"), 15))
}

test_that("an attribute gives the table and the index, without its NA", {
  fit <- school_fit()
  year <- fit$network$nodes$year
  community <- factor(fit$communities, fit$communities)[fit$labels]
  found <- compare_labels(fit, "year")
  expect_identical(found$table, table(community, year))
  expect_equal(
    found$adjusted_rand, rand_by_pairs(community[-(1:2)], year[-(1:2)])
  )
  expect_identical(glance(found)[-1], data.frame(nobs = 28L, omitted = 2L))
  expect_identical(tidy(found)$n, c(found$table))
  expect_output(print(found), "on 28 nodes [(]2 more")
})

test_that("the index is that of pairs, either way round", {
  use_seed(1)
  for (case in 1:20) {
    one <- sample(sample(2:6, 1), 25, replace = TRUE)
    other <- ifelse(runif(25) < 0.5, letters[one], sample(letters[1:4]))
    index <- compare_labels(one, other)$adjusted_rand
    expect_equal(index, rand_by_pairs(one, other))
    expect_equal(compare_labels(other, one)$adjusted_rand, index)
  }
})

test_that("fits of different nodes, in any order, meet on those they share", {
  fit <- school_fit()
  order <- c(30:6)
  A <- small_class()[order, order]
  rownames(A)[1] <- colnames(A)[1] <- "newcomer"
  later <- quiet_fit(A, labels = c("u", "v")[order %% 2 + 1])
  found <- compare_labels(fit, later)
  expect_identical(c(found$nobs, found$omitted), c(24L, 7L))
  expect_equal(found$adjusted_rand, 1)
  expect_setequal(colnames(found$table), c("u", "v"))
})

test_that("names that are left over from a look-up are not taken for nodes", {
  fit <- school_fit()
  looked_up <- c(a = "one", b = "two")[fit$communities[fit$labels]]
  expect_equal(compare_labels(fit, looked_up)$adjusted_rand, 1)
})

test_that("measurements and dates are cut into bands of equal size", {
  days <- c(1:60, NA)
  for (values in list(days, as.Date("2010-01-01") + days)) {
    expect_lte(max(abs(tabulate(in_bands(values, 3), 3) - 20)), 1)
    expect_identical(is.na(in_bands(values, 3)), is.na(days))
  }
  expect_identical(in_bands(1:20, 3), 1:20)
})

test_that("bands are named by their ends, and lose no value", {
  bands <- function(values, count) c(table(in_bands(values, count)))
  expect_identical(
    bands(1961:2020, 2), c("1961 to 1990" = 30L, "1991 to 2020" = 30L)
  )
  expect_equal(bands(c(rep(0, 400), 1:30), 5), c("0" = 400, "1 to 30" = 30))
  expect_equal(bands(c(1:29, Inf), 2), c("1 to 15" = 15, "16 to Inf" = 15))
  expect_named(bands(1 + 1:30 / 1e4, 2)[2], "1.0016 to 1.003")
})

test_that("a table of hundreds of communities is not printed", {
  found <- compare_labels(rep(1:300, 2), rep(1:2, each = 300))
  expect_lt(found$adjusted_rand, 0)
  expect_output(print(found), "index 0.00 on.*too large")
})

test_that("what cannot be matched is refused", {
  fit <- school_fit()
  expect_refusal(compare_labels(fit), "argument")
  expect_refusal(compare_labels(fit, "yr"), "labels", "attributes are")
  expect_refusal(compare_labels(fit, 1:3), "labels", "3 values for 30")
  expect_refusal(compare_labels(fit, c(x = 1, y = 2)), "labels", "by name")
  expect_refusal(compare_labels(fit, c(p1 = 1, p1 = 2)), "labels", "more than")
  expect_refusal(compare_labels(fit, rep(NA, 30)), "labels", "every node")
  expect_refusal(compare_labels(fit, "notes"), "labels", "must be a vector")
  expect_refusal(compare_labels(fit$labels, "year"), "labels", "only a fit")
  skip_if_not_installed("igraph")
  graph <- igraph::as.igraph(fit)
  expect_refusal(compare_labels(fit, graph), "labels", "must be a vector")
})

test_that("summary() ranks the attributes that are groupings or measurements", {
  fit <- school_fit()
  found <- summary(fit)
  expect_identical(found$attributes$attribute, c("height", "year", "shoe"))
  expect_equal(
    found$attributes$adjusted_rand[1:2],
    c(1, compare_labels(fit, "year")$adjusted_rand)
  )
  expect_match(found$notes[[1]], "\"height\" [(]1.00[)], then \"year\"[^\"]*$")
  fit$network$nodes[c("height", "year")] <- NULL
  expect_match(summary(fit)$notes[[1]], "follow none")
})
