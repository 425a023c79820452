# The default fit is nsbm(), says so once, and leaves the generator as it does.
expect_is_nsbm <- function(reason, ...) {
  arguments <- list(...)
  run <- function(fun) {
    with_seed(2, holding_remarks(
      list(fit = do.call(fun, arguments), after = stats::runif(1)), "condition"
    ))
  }
  default <- run(nsbm_fit)
  direct <- run(nsbm)
  expect_same_fit(default$value$fit, direct$value$fit)
  testthat::expect_identical(default$value$after, direct$value$after)
  told <- vapply(default$remarks, inherits, NA, "nsbm_message_method")
  testthat::expect_identical(default$remarks[!told], direct$remarks)
  testthat::expect_identical(sum(told), 1L)
  testthat::expect_match(conditionMessage(default$remarks[told][[1L]]), reason)
}

two_classes <- function() {
  ties <- lapply(c("a", "b"), function(class) {
    cbind(as.data.frame(dependent_survey(40, 2))[1:2], class = class)
  })
  as_nominations(do.call(rbind, ties), within = "class")
}

test_that("the default finds the labels of a survey, and the paper's B", {
  use_seed(1)
  x <- nomination_simulate(
    600, 3, 0.07,
    avg_degree = 5, returned = 0.3, closure = 0.3
  )
  expect_gt(cluster_accuracy(without_remarks(nsbm_fit(x, 3)), x), 0.85)
  B <- without_remarks(nsbm_fit(nsbm_simulate(beta = 0.2), 3))$B
  expect_lt(abs(mean(B[row(B) != col(B)]) - 0.2), 0.03)
})

test_that("where the paper's method holds, the default is that method", {
  x <- clear_network()
  A <- dense_ties(x)
  A[1:10, ] <- NA
  calls <- list(
    list(x, 2), list(x, labels = x$labels), list(x), list(x, 1), list(A, 2),
    list(x, 2, degree_corrected = TRUE), list(x, 2, dependence = FALSE)
  )
  for (arguments in calls) {
    run <- function(fun) {
      with_seed(1, holding_remarks(do.call(fun, arguments), "condition"))
    }
    default <- run(nsbm_fit)
    direct <- run(moments_fit)
    expect_same_fit(default$value, direct$value)
    expect_identical(default$remarks, direct$remarks)
  }
})

test_that("elsewhere it is nsbm(), and says why", {
  use_seed(1)
  x <- dependent_survey(90)
  x$nodes$sex <- rep(c("f", "m"), 45)
  expect_is_nsbm("are zero", x, 3)
  expect_is_nsbm("are zero", x, labels = x$labels)
  expect_is_nsbm("are zero", x, 3, dependence = FALSE)
  expect_is_nsbm("are zero", x, 3, degree_corrected = FALSE)
  expect_is_nsbm("more names.*Using K", x)
  expect_is_nsbm("more names", x, 1)
  expect_is_nsbm("homophily", x, 3, homophily = ~sex)
  expect_is_nsbm("are zero", two_classes(), 2)
  dense <- clear_network()
  expect_is_nsbm("every label", dense, labels = replace(dense$labels, 1, NA))
  expect_is_nsbm("starts", dense, 2, starts = 2)
  expect_is_nsbm("independent", dense, 2, dependence = TRUE)
  expect_is_nsbm("below 1", dense$adjacency / 1000, 2)
})

test_that("arguments that draw random numbers draw them once", {
  run <- function(fun) {
    with_seed(1, without_remarks(
      fun(dependent_survey(90), labels = sample(c(1:3, NA), 90, TRUE))
    ))
  }
  expect_same_fit(run(nsbm_fit), run(nsbm))
})

test_that("the default gives way at the share at which moments warn", {
  labels <- rep(1:2, each = 50)
  with_zeros <- function(zeros) {
    A <- 1 + 2 * outer(labels, labels, "==")
    A[seq_len(zeros), labels == 2] <- 0
    A
  }
  fit <- expect_silent(nsbm_fit(with_zeros(10), labels = labels))
  expect_identical(fit$floored, 0.05)
  expect_is_nsbm("5.5%", with_zeros(11), labels = labels)
  expect_warning(
    nsbm_fit(with_zeros(11), labels = labels, smoothing = "floor"),
    class = "nsbm_warning_sparse"
  )
  # A block without any tie is not floored, but its counts are zero.
  expect_is_nsbm("25%", with_zeros(50), labels = labels)
})

test_that("update() decides again, and keeps what the call named", {
  sparse <- with_seed(1, dependent_survey(90))
  dense <- clear_network()
  run <- function(code) without_call(with_seed(2, without_remarks(code)))
  paper <- run(nsbm_fit(dense, 2))
  survey <- run(nsbm_fit(sparse, 2))
  expect_identical(run(update(paper, x = sparse)), survey)
  expect_identical(run(update(survey, x = dense)), paper)
  moments <- run(moments_fit(sparse, 2))
  expect_identical(run(update(survey, method = "moments")), moments)
  expect_identical(run(update(survey, support = "any")), moments)
  expect_identical(run(update(moments)), moments)
  expect_identical(
    run(update(run(nsbm_fit(dense, 2, dependence = FALSE)), starts = 2)),
    run(nsbm_fit(dense, 2, dependence = FALSE, starts = 2))
  )
})

test_that("select_k() gives the number that the default fit chooses", {
  use_seed(1)
  run <- function(code) with_seed(2, without_remarks(code))
  dense <- clear_network()
  for (x in list(dense, dense$adjacency / 1000, dependent_survey(90))) {
    expect_identical(run(select_k(x)), run(nsbm_fit(x))$selection)
  }
  expect_warning(select_k(dense, 2), class = "nsbm_warning_max_k")
  expect_identical(run(select_k(x, 3, splits = 1))$method, "model")

  pooled <- two_classes()
  choice <- run(select_k(pooled))
  fit <- run(nsbm_fit(pooled))
  expect_identical(choice$K, fit$K)
  expect_identical(unname(choice$classes), fit$classes$K)
  expect_identical(unname(which.min(choice$loss)), fit$K)
  expect_output(print(choice), "total")
})

test_that("select_k() does not take circles of friends for communities", {
  use_seed(1)
  chosen <- replicate(4, select_k(
    nomination_simulate(300, 1, avg_degree = 6, returned = 0.3, closure = 0.5)
  )$K)
  expect_gte(mean(chosen == 1), 0.75)
})
