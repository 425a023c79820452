test_that("returned ties and shared friends help to find removed ties", {
  use_seed(1)
  x <- dependent_survey(400)
  M <- as.matrix(x$adjacency)
  held <- sample(which(M > 0), 250)
  cells <- c(held, sample(which(M == 0 & row(M) != col(M)), 2000))
  M[held] <- 0
  fit <- nsbm(M, labels = x$labels)
  auc <- function(...) {
    ranks <- rank(predict(fit, row(M)[cells], col(M)[cells], ...))
    (mean(ranks[1:250]) - 125.5) / 2000
  }
  expect_gt(auc(), auc(type = "marginal") + 0.03)
})

test_that("conditional means are chances that add up to the ties", {
  use_seed(1)
  x <- dependent_survey(150, respondents = 0.9)
  fit <- nsbm(x, labels = x$labels)
  pairs <- expand.grid(from = 1:150, to = 1:150)
  pairs <- pairs[pairs$from != pairs$to, ]
  before <- generator_state()
  chances <- predict(fit, pairs)
  expect_identical(generator_state(), before)
  expect_identical(is.na(chances), !x$nodes$responded[pairs$from])
  seen <- !x$nodes$name[pairs$to] %in% fit$unseen
  expect_true(all((chances > 0) == seen & chances < 1, na.rm = TRUE))
  expect_equal(sum(chances, na.rm = TRUE), sum(x$adjacency), tolerance = 0.05)
  expect_equal(
    predict(fit, pairs, type = "marginal"), fitted(fit)[as.matrix(pairs)]
  )
  expect_equal(predict(fit, pairs[9, ]), chances[[9]])
  expect_length(predict(fit, integer(), integer()), 0)
})

test_that("with many pairs the regression is glm()'s", {
  use_seed(1)
  features <- cbind(1, matrix(rnorm(2e4), ncol = 2))
  tied <- runif(1e4) < plogis(features %*% c(-1, 1, 0.5))
  offset <- rep(0.3, 1e4)
  exact <- glm.fit(features, tied, family = binomial(), offset = offset)
  expect_equal(
    ridge_logistic(features, drop(tied), 0.3), exact$coefficients,
    tolerance = 0.01
  )
})

test_that("the two types are the same for independent ties", {
  fit <- quiet_fit(clear_network(), 2)
  marginal <- predict(fit, 1, 2:9, type = "marginal")
  expect_identical(predict(fit, 1, 2:9), marginal)
  expect_error(predict(fit, 1, 2, type = "link"), class = "nsbm_error")
})
