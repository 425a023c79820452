# Classes of these `sizes`, in turn of mostly girls and mostly boys. A pair has
# `between` times the chance across the sexes, and `alike` times that for one
# `club`. `draw` turns the means of the pairs into ties.
uneven_classes <- function(sizes, between = 1, alike = 1, draw = coin_flips) {
  class <- rep(seq_along(sizes), sizes)
  n <- length(class)
  nodes <- data.frame(
    class = class, id = sequence(sizes), club = sample(c("a", "b"), n, TRUE),
    sex = ifelse(runif(n) < c(0.2, 0.8)[1 + class %% 2], "girl", "boy")
  )
  from <- rep(seq_len(n), sizes[class])
  to <- sequence(sizes[class], match(class, class))
  mean <- (from != to) * between^(nodes$sex[from] != nodes$sex[to]) *
    alike^(nodes$club[from] == nodes$club[to])
  weight <- draw(4 * mean / rowsum(mean, from)[from])
  ties <- data.frame(
    class = class[from], from = nodes$id[from], to = nodes$id[to],
    weight = weight
  )
  as_nominations(ties[weight > 0, ], within = "class", nodes = nodes)
}

coin_flips <- function(means) rbinom(length(means), 1, pmin(means, 1))

counts <- function(means) rpois(length(means), means)

fit_by_sex <- function(x) suppressMessages(nsbm(x, labels = "sex"))

moments_by_sex <- function(x, corrected) {
  suppressMessages(suppressWarnings(nsbm_fit(
    x,
    labels = "sex", method = "moments", degree_corrected = corrected
  )))
}

same_class <- function(x) outer(x$nodes$class, x$nodes$class, "==")

# So many copies of the network `x`, as classes.
copies_of <- function(x, times) {
  each <- function(table) {
    rows <- rep(seq_len(nrow(table)), times)
    cbind(class = rep(seq_len(times), each = nrow(table)), table[rows, ])
  }
  nodes <- data.frame(id = x$nodes$name, sex = x$nodes$sex)
  as_nominations(each(as.data.frame(x)), within = "class", nodes = each(nodes))
}

test_that("sums over those whom a node could name stay in its class", {
  use_seed(1)
  x <- uneven_classes(c(12, 30, 18))
  popularity <- rexp(60)
  values <- matrix(rexp(120), 60)
  for (terms in list(NULL, random_terms(60))) {
    homophily <- homophily_in(with_terms(x, terms), popularity)
    ratios <- same_class(x) * if (is.null(terms)) 1 else dense_ratios(terms)
    mass <- same_class(x) %*% popularity
    ratios <- ratios * drop(mass / ratios %*% popularity)
    expect_equal(ratio_sums(homophily, values), ratios %*% values)
    expect_equal(ratio_sums(homophily, values, TRUE), t(ratios) %*% values)
    expect_equal(
      pair_ratios(homophily, c(row(ratios)), c(col(ratios))), c(ratios)
    )
  }
  own <- which(x$nodes$class == 2)
  alone <- new_homophily(terms_among(terms, own), popularity[own])
  expect_equal(alone$scale, homophily$scale[own])
})

test_that("ratios across classes are those of a regression on possible pairs", {
  use_seed(1)
  x <- uneven_classes(c(14, 20, 16, 24), 0.4, 2, counts)
  pairs <- which(same_class(x) & diag(74) == 0, arr.ind = TRUE)
  i <- pairs[, 1]
  j <- pairs[, 2]
  slope <- function(labels) {
    table <- data.frame(
      tie = dense_ties(x)[pairs], club = x$nodes$club[i] == x$nodes$club[j],
      from = factor(i), to = factor(j), block = paste(labels[i], labels[j])
    )
    # A factor without a tie has no finite estimate, and tells nothing.
    totals <- lapply(table[3:5], function(by) ave(table$tie, by))
    coef(glm(tie ~ ., poisson, table[do.call(pmin, totals) > 0, ]))[[2]]
  }
  survey <- with_terms(x, new_terms(homophily_frame(~club, x$nodes)))
  spanning <- match(x$nodes$sex, c("boy", "girl"))
  nested <- as.integer(interaction(spanning, x$nodes$class, drop = TRUE))
  given <- logical(74)
  for (labels in list(spanning, nested)) {
    found <- estimate_homophily(survey, list(labels = labels), given, TRUE)
    expect_equal(found$report$terms$estimate, slope(labels), tolerance = 0.02)
  }
})

test_that("labels that span classes recover B, with intervals that cover it", {
  use_seed(1)
  for (between in c(1, 0.3)) {
    found <- replicate(20, {
      fit <- fit_by_sex(uneven_classes(rep(c(18, 24, 30), 10), between))
      ends <- confint(fit, "B")[2:3, ]
      c(sum(log(fit$B)) / 2, sum(ends[, 1] <= between & between <= ends[, 2]))
    })
    expect_lt(abs(mean(found[1, ]) - log(between)), 0.15)
    expect_gt(sum(found[2, ]), 32)
  }
})

test_that("independent ties in classes show no mechanisms, and keep totals", {
  use_seed(1)
  x <- uneven_classes(rep(c(20, 40), 15), 0.5)
  fit <- fit_by_sex(x)
  expect_lt(max(fit$mechanisms), 0.05)
  means <- fit$rates[, fit$labels] * rep(fit$popularity, each = 900) *
    (same_class(x) - diag(900))
  by_class <- function(ties) c(rowsum(rowSums(ties), x$nodes$class))
  expect_equal(by_class(means), by_class(dense_ties(x)), tolerance = 0.02)
})

test_that("copies of a class have the estimates of that class", {
  use_seed(1)
  x <- uneven_classes(60, 0.3)
  many <- copies_of(x, 10)
  one <- fit_by_sex(x)
  ten <- fit_by_sex(many)
  expect_lt(max(abs(log(ten$B / one$B))), 0.3)
  expect_equal(mean(ten$theta), mean(one$theta), tolerance = 0.1)
  expect_lt(max(abs(ten$mechanisms - one$mechanisms)), 0.03)
  expect_equal(ten$log_likelihood, 10 * one$log_likelihood, tolerance = 0.01)
  expect_equal(ten$posterior$unit, one$posterior$unit)
  for (corrected in c(FALSE, TRUE)) {
    moments <- lapply(list(x, many), moments_by_sex, corrected)
    expect_equal(moments[[2]]$B, moments[[1]]$B)
    expect_equal(mean(moments[[2]]$theta), mean(moments[[1]]$theta))
  }
})

test_that("moments recover B from the many ties of uneven classes", {
  use_seed(1)
  x <- uneven_classes(rep(c(30, 60), 10), 0.3, draw = function(means) {
    counts(200 * means)
  })
  expect_lt(max(abs(moments_by_sex(x, TRUE)$B[2:3] - 0.3)), 0.04)
})

test_that("a class of one sex says nothing of ties between the sexes", {
  use_seed(1)
  x <- uneven_classes(rep(25, 400))
  apart <- x$nodes$class > 10
  x$nodes$sex[apart] <- c("boy", "girl")[1 + x$nodes$class[apart] %% 2]
  expect_lt(abs(sum(log(fit_by_sex(x)$B))) / 2, 0.25)
})

test_that("propagation tells a class from thousands of others", {
  use_seed(1)
  x <- with_terms(copies_of(uneven_classes(6, 0.3), 20000), NULL)
  run_among_first <- function(classes) {
    x <- among_nodes(x, x$nodes$class <= classes)
    labels <- rep_len(1:2, nrow(x$nodes))
    start <- list(labels = labels, log_b = diag(2) - 1)
    network <- new_network(x, x$adjacency, TRUE)
    run <- propagate(network, list(start), 2L, labels, membership = TRUE)[[1]]
    run$membership[1:6, ]
  }
  expect_equal(run_among_first(20000), run_among_first(500), tolerance = 0.02)
})

test_that("labels that are partly known follow the shares of their class", {
  use_seed(1)
  x <- uneven_classes(rep(25, 200), 0.3)
  hidden <- runif(5000) < 1 / 2
  fit <- suppressMessages(nsbm(x, labels = replace(x$nodes$sex, hidden, NA)))
  expect_gt(mean((fit$communities[fit$labels] == x$nodes$sex)[hidden]), 0.88)
  expect_lt(abs(sum(log(fit$B)) / 2 - log(0.3)), 0.15)
})
