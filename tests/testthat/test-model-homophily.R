test_that("sums over strata are those over the dense ratios", {
  use_seed(1)
  for (n in c(12, 90, 300)) {
    terms <- random_terms(n)
    popularity <- rexp(n)
    homophily <- new_homophily(terms, popularity)
    ratios <- dense_ratios(terms)
    ratios <- ratios / drop(ratios %*% proportions(popularity))
    values <- matrix(rexp(2 * n), n)
    expect_equal(ratio_sums(homophily, values), ratios %*% values)
    expect_equal(ratio_sums(homophily, values, TRUE), t(ratios) %*% values)
    expect_equal(
      pair_ratios(homophily, c(row(ratios)), c(col(ratios))), c(ratios)
    )
  }
})

test_that("a factor of many categories takes no matrix of their pairs", {
  frame <- homophily_frame(~room, data.frame(room = paste(rep(1:4000, 2))))
  strata <- stratify(new_terms(frame))
  expect_lt(length(strata$writes$cell) + length(strata$reads$cell), 4000 * 30)
})

test_that("the slopes of the profile likelihood are its derivatives", {
  use_seed(1)
  x <- with_terms(alike_survey(60, between = 0.3), random_terms(60))
  scaler <- margin_scaler(x, margin_groups(x, x$adjacency, x$labels))
  margins <- scaler(x$terms)
  rise <- function(t, field, at = 1) {
    value <- function(step) {
      terms <- x$terms
      terms[[t]][[field]][[at]] <- terms[[t]][[field]][[at]] + step
      scaler(terms)$value
    }
    (value(0.01) - value(-0.01)) / 0.02
  }
  expect_equal(
    margins$slope, vapply(1:3, rise, 1, "log_ratio"),
    tolerance = 1e-3
  )
})

test_that("the ratios are at the peak that optim() finds", {
  use_seed(1)
  x <- with_terms(alike_survey(90, between = 0.3), random_terms(90))
  groups <- margin_groups(x, x$adjacency, x$labels)
  scaler <- margin_scaler(x, groups)
  peak <- function(size, prior_sd, terms_at) {
    height <- function(values) {
      scaler(terms_at(values))$value - sum((values / prior_sd)^2) / 2
    }
    control <- list(fnscale = -100, ndeps = rep(0.01, size), reltol = 1e-12)
    optim(numeric(size), height, method = "BFGS", control = control)$par
  }
  plain <- common_ratios(x$terms)
  common <- peak(3, homophily_options$ratio_sd, function(values) {
    with_log_ratios(plain, TRUE, values)
  })
  learnt <- learn_ratios(x, groups, TRUE, rep(TRUE, 3))$terms
  expect_lt(max(abs(field_of(learnt, "log_ratio") - common)), 0.005)
  own <- peak(3, homophily_options$category_sd, function(values) {
    learnt[[1]]$own <- values
    learnt
  })
  expect_lt(max(abs(learnt[[1]]$own - own)), 0.005)
})

test_that("a node's probabilities weigh the untied pairs by their ratios", {
  use_seed(1)
  ratios <- c(sex = 1, race = 6, age = 1)
  x <- alike_survey(300, ratios, between = 0.3, aligned = 0.5, degree = 4)
  labels <- x$labels
  x$adjacency[1:20, ] <- x$adjacency[, 1:20] <- 0
  x$adjacency <- Matrix::drop0(x$adjacency)
  x <- with_terms(x, new_terms(homophily_frame(~race, x$nodes)))
  network <- weighted_network(
    as_survey(x, x$terms), new_specification(FALSE, FALSE)
  )
  start <- list(labels = labels)
  run <- propagate(network, list(start), 3L, labels, membership = TRUE)[[1]]
  h <- dense_ratios(network_terms(network)[[1]]) * (1 - diag(300))
  W <- as.matrix(network$relations[[1]]$weights)
  # The likelihood with lambda summed out, were untied node j in community k.
  score <- function(j, k) {
    members <- as_membership(replace(labels, j, k), 3)
    terms <- vapply(cpp_lambda_grid(), function(lambda) {
      logs <- lambda * run$log_b[labels, ]
      rowSums(W %*% members * logs) -
        rowSums(W) * log(rowSums(h %*% members * exp(logs)))
    }, numeric(300))
    sum(log(exp(terms - terms[, 4]) %*% run$lambda_prior) + terms[, 4])
  }
  exact <- t(vapply(1:20, function(j) {
    scores <- vapply(1:3, score, 1, j = j)
    proportions(exp(scores - max(scores)))
  }, numeric(3)))
  expect_gt(max(abs(exact - 1 / 3)), 0.15)
  expect_lt(max(abs(run$membership[1:20, ] - exact)), 0.04)
})

test_that("shares depend on an attribute only if the labels follow it", {
  use_seed(1)
  x <- alike_survey(600, aligned = 0.7)
  shares <- function(formula) {
    x <- with_terms(x, new_terms(homophily_frame(formula, x$nodes)))
    attribute_shares(x, as_membership(x$labels, 3))
  }
  by_race <- unclass(proportions(table(x$nodes$race, x$labels), 1))
  expect_lt(max(abs(exp(shares(~race)$log_shares) - by_race)), 0.02)
  expect_gt(shares(~race)$evidence, 100)
  expect_lt(shares(~sex)$evidence, 3)
})

test_that("numbers keep their values, or are rounded closely", {
  use_seed(1)
  rounded <- function(values) {
    term <- new_terms(homophily_frame(~values, data.frame(values)))[[1]]
    expect_lte(length(term$values), 64)
    term$unit * term$values[term$code]
  }
  expect_equal(rounded(c(12, 17, NA, 13.5)), c(0, 5, NA, 1.5))
  skewed <- rlnorm(2000)
  expect_gt(cor(rounded(skewed), skewed), 0.995)
})

test_that("names are drawn with their means", {
  use_seed(1)
  n <- 40
  terms <- random_terms(n)
  popularity <- rexp(n)
  labels <- rep(1:2, 20)
  rates <- matrix(runif(2 * n, 0, 0.3), n)
  homophily <- new_homophily(terms, popularity)
  means <- rates[, labels] * rep(popularity, each = n) * dense_ratios(terms) *
    homophily$scale * (1 - diag(n))
  draw <- function(rates, family) {
    as.matrix(sample_alike(rates, labels, popularity, family, FALSE, homophily))
  }
  bands <- cut(means, c(-1, 0, 0.02, 0.1, 0.4, 0.9, Inf))
  by_band <- function(values) tapply(values, bands, sum, default = 0)
  counts <- draw(200 * rates, "poisson")
  expect_near_counts(by_band(counts), by_band(200 * means))
  ties <- Reduce(`+`, lapply(1:40, function(run) draw(rates, "bernoulli")))
  expect_near_counts(by_band(ties), by_band(40 * pmin(means, 1)))
})
