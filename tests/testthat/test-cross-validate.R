test_that("a split parts the ties, with both directions of a pair together", {
  use_seed(1)
  data <- prepare_splits(as_nominations(1 - diag(200)))
  split <- split_ties(data, 0.1)
  expect_true(methods::validObject(split$train))
  expect_equal(as.matrix(split$train + split$test), as.matrix(data$A))
  expect_true(isSymmetric(as.matrix(split$test)))
  expect_equal(mean(split$held), 0.1, tolerance = 0.08)
  # Independent pairs give each node a binomial count.
  expect_equal(var(Matrix::rowSums(split$test)), 199 * 0.09, tolerance = 0.35)
})

gappy_network <- function(n = 30, self_ties = FALSE) {
  A <- matrix(rpois(n^2, 0.6), n)
  A[sample(n^2, 2 * n)] <- NA
  diag(A) <- as.numeric(self_ties)
  A[3, ] <- NA
  as_nominations(A)
}

test_that("the rank's loss is that of a dense transcription", {
  use_seed(1)
  for (self_ties in c(FALSE, TRUE)) {
    data <- prepare_splits(gappy_network(self_ties = self_ties))
    split <- split_ties(data, 0.2)
    A <- as.matrix(data$A)
    chance <- ifelse(A > 0, as.matrix(split$test) > 0, 0.2)
    chance[as.matrix(data$gaps) > 0] <- 0
    chance[3, ] <- 0
    if (!self_ties) diag(chance) <- 0
    parts <- svd(as.matrix(split$filled))
    expected <- vapply(1:4, function(k) {
      mean <- parts$u[, 1:k] %*% (parts$d[1:k] * t(parts$v[, 1:k])) / 0.8
      sum(chance * (A - mean)^2)
    }, 1)
    expect_equal(rank_losses(data, split, 4), expected, tolerance = 1e-6)
  }
})

test_that("the model's loss scores probabilities over the observed targets", {
  use_seed(2)
  x <- gappy_network()
  data <- prepare_splits(x)
  split <- split_ties(data, 0.2)
  labels <- rep(1:3, 10)
  popularity <- runif(30, 0.5, 2)
  open <- (1 - as.matrix(data$gaps)) * x$nodes$responded
  weight <- open * rep(popularity, each = 30)
  train <- as.matrix(split$train)
  test <- as.matrix(split$test)
  expected <- 0
  for (i in which(rowSums(test) > 0)) {
    peers <- labels == labels[i]
    total <- function(values) tapply(values, labels, sum)[labels]
    prior <- weight[i, ] * (total(colSums(train[peers, ])) + 0.5) /
      (total(colSums(weight[peers, ])) + 0.5)
    own <- weight[i, ] * total(train[i, ]) / total(weight[i, ])
    chance <- own + 4 * prior / sum(prior)
    named <- test[i, ] > 0
    expected <- expected - sum((test[i, ] * log(chance / sum(chance)))[named])
  }
  expect_equal(nomination_loss(x, split, labels, popularity, 4), expected)
})
