test_that("a sample of a large network holds real ties and their ends", {
  A <- with_seed(1, nsbm_simulate(5000, avg_degree = 5))$adjacency
  expect_message(shown <- network_sample(A, keep = 77L), "sample")
  expect_true(all(A[cbind(shown$from, shown$to)] > 0))
  expect_true(all(c(77L, shown$from, shown$to) %in% shown$nodes))
  expect_lte(length(shown$nodes), 3001L)
})

test_that("a sample is in step with no pattern of the nodes", {
  chosen <- spread_sample(12000, 3000)
  expect_identical(anyDuplicated(chosen), 0L)
  expect_true(all(chosen %in% 1:12000))
  expect_lt(max(abs(tabulate(chosen %% 4 + 1) - 750)), 40)
})

test_that("nodes are sized by how many others name them", {
  A <- as_sparse(rbind(c(5, 9, 0), c(1, 0, 0), c(1, 0, 2)))
  expect_equal(ties_received(A), c(2, 1, 0))
})

test_that("the ties alone bring a community together in a small network", {
  x <- with_seed(1, nsbm_simulate(90, 3, 0.03, theta = 0.3, lambda = 1))
  apart <- as.matrix(dist(network_layout(x$adjacency, rep(1L, 90))))
  nearest <- max.col(-apart - diag(1e9, 90), "first")
  expect_gt(mean(x$labels[nearest] == x$labels), 0.85)
})

# Six communities in a chain, numbered out of its order, and ten isolates.
chain <- c(3, 6, 1, 5, 2, 4)
chain_network <- function() {
  B <- c(1, 0.08, 0, 0, 0, 0)[abs(outer(order(chain), order(chain), "-")) + 1]
  x <- with_seed(1, nomination_simulate(600, B = matrix(B, 6), avg_degree = 8))
  list(
    A = Matrix::bdiag(x$adjacency, matrix(0, 10, 10)),
    labels = c(unname(x$labels), rep(1L, 10))
  )
}

test_that("communities with ties between them lie close, known or not", {
  x <- chain_network()
  for (labels in list(x$labels, rep(1L, 610))) {
    position <- network_layout(x$A, labels)
    middles <- rowsum(position[1:600, ], x$labels[1:600]) /
      tabulate(x$labels[1:600])
    apart <- as.matrix(dist(middles[chain, ]))
    steps <- abs(row(apart) - col(apart))
    expect_lt(mean(apart[steps == 1]), 0.7 * mean(apart[steps > 1]))
    expect_gt(min(dist(position[601:610, ])), 0)
    expect_lt(max(position[601:610, 2]), min(position[1:600, 2]))
  }
})

test_that("the mesh repels as the sum over all pairs does", {
  use_seed(1)
  position <- matrix(runif(600), 300)
  mass <- rpois(300, 3) + 1
  exact <- t(apply(position, 1, function(point) {
    apart <- t(point - t(position))
    colSums(mass * apart / pmax(rowSums(apart^2), 1 / 63^2)) / sum(mass)
  }))
  found <- repulsion(position, mass, mesh_kernel(64L))
  expect_lt(mean(abs(found - exact)), 0.05 * mean(abs(exact)))
})

test_that("large stars, rings, pairs and empty networks have a layout", {
  n <- 300
  ends <- list(
    cbind(2:n, 1), cbind(1:n, c(2:n, 1)), matrix(1:n, ncol = 2), cbind(1, 1),
    cbind(1, 2)
  )
  for (ties in ends) {
    A <- Matrix::sparseMatrix(ties[, 1], ties[, 2], x = 1, dims = c(n, n))
    for (labels in list(rep(1L, n), rep(1:3, 100), 1:n)) {
      position <- network_layout(A, labels)
      expect_true(all(is.finite(position)))
      expect_identical(anyDuplicated(position), 0L)
    }
  }
})

class_with_years <- function() {
  x <- as_nominations(small_class())
  x$nodes$year <- c(NA, rep_len(c("50%s", "x^2", "x^2"), 29))
  x$nodes$height <- 150 + 1:30
  x
}

test_that("a network is drawn before any fit, and coloured by an attribute", {
  x <- class_with_years()
  text <- drawn_text(plot(x))
  expect_true(all(x$nodes$name %in% text))
  expect_false(any(grepl("size", text)))
  key <- c("year (size)", "50%s (10)", "x^2 (19)", "(no value) (1)")
  expect_true(all(key %in% drawn_text(plot(x, by = "year"))))
  expect_true("x^2" %in% drawn_text(plot(x, "adjacency", by = "year")))
  bands <- paste(151 + 6 * 0:4, "to", 156 + 6 * 0:4, "(6)")
  expect_true(all(bands %in% drawn_text(plot(x, by = "height"))))
})

test_that("the labels of another result are not cut into bands", {
  x <- class_with_years()
  labels <- rep_len(1:25, 30)
  of_igraph <- structure(list(membership = labels), class = "communities")
  for (by in list(of_igraph, list(labels = labels))) {
    expect_identical(plotted_values(x, by), labels)
  }
})

test_that("an attribute's groups are named, whatever it is called", {
  x <- class_with_years()
  x$nodes$Community <- rep(letters[1:10], 3)
  text <- drawn_text(plot(x, "adjacency", by = "Community"))
  expect_true(all(letters[1:10] %in% text))
})

test_that("an attribute colours the nodes without moving them", {
  x <- class_with_years()
  order_of <- function(by) {
    found <- drawn_places(plot(x, by = by))
    found$x[match(x$nodes$name, found$text)]
  }
  expect_gt(cor(order_of("year"), order_of("height")), 0.98)
})

test_that("a fit against an attribute shows each count in its cell", {
  x <- class_with_years()
  fit <- quiet_fit(x, labels = rep(c("b", "a"), c(9, 21)))
  counts <- table(fit$communities[fit$labels], x$nodes$year)
  found <- drawn_places(plot(fit, by = "year"))
  place <- function(text) found[match(text, found$text), ]
  cells <- place(as.character(counts))
  expect_lt(max(abs(cells$y - place(rownames(counts))$y[row(counts)])), 5)
  expect_lt(max(abs(cells$x - place(colnames(counts))$x[col(counts)])), 20)
  expect_match(found$text, "1 node without a value", all = FALSE)
  text <- drawn_text(plot(fit, "network", by = "year"))
  expect_true("year (size)" %in% text)
})

test_that("`by` is matched by name, and refused where it cannot be drawn", {
  x <- class_with_years()
  fit <- quiet_fit(x, 2)
  years <- setNames(x$nodes$year, x$nodes$name)
  expect_identical(
    drawn_page(plot(fit, by = rev(years[-1]))),
    drawn_page(plot(fit, by = unname(years)))
  )
  expect_refusal(plot(fit, by = "yaer"), "labels", "\"year\"")
  expect_refusal(plot(x, by = 1:3), "labels", "3 values for 30")
  expect_refusal(plot(x, by = rep(NA, 30)), "labels", "0 values")
  expect_refusal(plot(fit, "nodes", by = "year"), "argument", "no effect")
})

test_that("networks of any shape draw without a warning", {
  star <- as_nominations(rbind(c(1, 1, 1, 1), 0, 0, NA))
  for (keep in list(1, 2, 2:4, 1:4)) {
    x <- subset(star, 1:4 %in% keep)
    expect_silent(drawn_page(for (type in c("network", "adjacency")) {
      plot(x, type)
      plot(x, type, by = keep)
    }))
  }
})
