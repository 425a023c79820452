# The log-likelihood of `labels` over that of one community. Each of `layers`
# has its `weights`, `popularity` and `log_b`, and a sender has one lambda.
layered_likelihood <- function(layers, labels, lambda_prior) {
  sizes <- tabulate(labels)
  own <- function(layer, i, lambda) {
    popularity <- layer$popularity
    masses <- c(rowsum(popularity, labels)) / mean(popularity)
    scale <- (sizes + 5) / (masses + 5)
    liking <- (scale * exp(lambda * layer$log_b[labels[i], ]))[labels]
    mass <- replace(popularity, i, 0)
    sum(layer$weights[i, ] * log(liking / sum(mass * liking) * sum(mass)))
  }
  senders <- vapply(seq_along(labels), function(i) {
    each <- vapply(cpp_lambda_grid(), function(lambda) {
      sum(vapply(layers, own, 1, i, lambda))
    }, 1)
    log(sum(exp(each) * lambda_prior))
  }, 1)
  sum(senders) + sum(sizes * log((sizes + 5) / sum(sizes + 5)))
}

test_that("with the labels held, layers give the exact likelihood", {
  use_seed(1)
  for (K in c(2L, 3L, 11L)) {
    labels <- rep_len(seq_len(K), 66)
    R <- ranked_names(labels, c(0.1, 0.3, 1))
    D <- plain_names(labels, 4, 3)
    x <- as_relations(list(a = R, b = D), rank = list(a = TRUE))
    x <- as_survey(x)$waves[[1]]
    relations <- lapply(x$relations, function(one) {
      new_relation(one, 0.75 * unname_sparse(one$adjacency), TRUE)
    })
    network <- by_itself(with_relations(wave_layout(x), relations))
    start <- list(list(labels = labels))
    run <- propagate(network, start, K, labels, 500L, 1e-9)[[1]]
    own <- c(relations$a$layers, relations$b$layers)
    layers <- Map(function(ties, layer, first, power) {
      list(
        weights = 0.75 * ties, popularity = layer$popularity,
        log_b = power * run$log_b[, first + seq_len(K)]
      )
    }, list(R == 1, R == 2, R == 3, D), own, c(0, 0, 0, K), run$powers)
    exact <- layered_likelihood(layers, labels, run$lambda_prior)
    expect_equal(run$log_likelihood, exact, tolerance = 2e-3)
    expect_gt(run$powers[[1]], run$powers[[3]])
  }
})

test_that("a pair counts once in copies, and fully in independent relations", {
  use_seed(1)
  draw <- function() plain_names(rep(1, 200), 1, 5)
  A <- draw()
  discounts <- function(...) overlap_discounts(as_relations(list(...)))
  expect_equal(unlist(discounts(A, A, t(A))), rep(1 / 3, 3000))
  expect_gt(mean(unlist(discounts(A, draw()))), 0.98)
  half <- pmax(A * (row(A) <= 100), draw() * (row(A) > 100))
  copied <- (row(A) <= 100)[half > 0]
  partly <- discounts(A, half)[[2]]
  expect_lt(max(partly[copied]), 0.55)
  expect_gt(mean(partly[!copied]), 0.95)
})

test_that("a coefficient and its interval are those of a Poisson regression", {
  use_seed(1)
  blocks <- expand.grid(row = 1:3, column = 1:3, rank = 1:2)
  blocks$exposure <- stats::runif(18, 1, 3)
  inside <- as.double(blocks$row == blocks$column)
  blocks$count <- stats::rpois(18, 30 * blocks$exposure * exp(inside))
  model <- stats::glm(
    count ~ inside + factor(row):factor(rank), stats::poisson, blocks,
    offset = log(exposure)
  )
  ours <- block_coefficient(blocks, inside, 0.9)
  theirs <- c(
    summary(model)$coefficients["inside", 1:2],
    stats::confint.default(model, "inside", 0.9)
  )
  expect_equal(unname(ours), unname(theirs), tolerance = 2e-3)
})

test_that("a few names that all stay inside still show their direction", {
  blocks <- data.frame(rank = 1, row = 1, exposure = 1, count = c(6, 0))
  found <- block_coefficient(blocks, c(1, 0), 0.95)
  expect_gt(found[["conf.low"]], 0)
  expect_lt(found[["estimate"]] / found[["std.error"]], 1.96)
})

test_that("late ranks share bands, so that the layers stay few", {
  x <- as_nominations(rbind(0:300, matrix(0, 300, 301)), rank = TRUE)
  expect_equal(rank_bands(x)[1:15], c(1:13, 19, 28))
  expect_lt(length(rank_bands(x)), 22)
})
