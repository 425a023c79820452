with_gaps <- function(A, values, share = 0.3) {
  values[seq_len(share * length(values))] <- NA
  as_nominations(A, nodes = data.frame(name = rownames(A), value = values))
}

test_that("the gaps in an attribute are no communities", {
  use_seed(1)
  for (levels in 2:3) {
    value <- sample(letters[seq_len(levels)], 300, TRUE)
    x <- with_gaps(named_groups(value, 0.05), value)
    fit <- nsbm(x, homophily = ~value)
    expect_identical(fit$K, 1L)
    expect_lt(abs(fit$homophily$terms$estimate - log(20)), 0.5)
    expect_identical(fit$homophily$terms$missing, 90L)
  }
})

test_that("communities beyond an attribute with gaps are still found", {
  use_seed(2)
  truth <- rep(1:2, each = 2, length.out = 300)
  sex <- rep(c("girl", "boy"), 150)
  ratio <- function(of) ifelse(outer(of, of, "=="), 1, 0.1)
  A <- matrix(rbinom(300^2, 1, 0.08 * ratio(sex) * ratio(truth)), 300)
  dimnames(A) <- rep(list(paste0("p", 1:300)), 2)
  fit <- nsbm(with_gaps(A * (1 - diag(300)), sex), homophily = ~value)
  expect_identical(fit$K, 2L)
  expect_gt(cluster_accuracy(fit, truth), 0.95)
})

test_that("a guess follows the ties as far as the attribute does", {
  use_seed(3)
  value <- sample(c("a", "b"), 600, TRUE)
  right <- vapply(c(0.05, 1), function(across) {
    x <- with_gaps(named_groups(value, across), value)
    frame <- homophily_frame(~value, x$nodes)
    guess <- with_guesses(as_survey(x, new_terms(frame)))$terms[[1]]$guess
    expect_identical(c("a", "b")[guess][-(1:180)], value[-(1:180)])
    mean((c("a", "b")[guess] == value)[1:180])
  }, 1)
  expect_gt(right[[1]], 0.97)
  expect_lt(abs(right[[2]] - 0.5), 0.12)
})
