# Three waves of two relations among 30 people, in which `cut(A, time, r)` may
# change each matrix. The likes show three communities.
cut_waves <- function(cut) {
  labels <- rep(1:3, 10)
  nodes <- data.frame(name = 1:30, sex = rep(c("g", "b", "b", "g", NA), 6))
  as_waves(lapply(c(a = 1, b = 2, c = 3), function(time) {
    relations <- Map(function(between, r) {
      x <- as_nominations(plain_names(labels, between, 5), nodes = nodes)
      x$adjacency <- Matrix::drop0(cut(x$adjacency, time, r))
      x
    }, c(friend = 0.01, help = 0.01), 1:2)
    new_relations(relations)
  }))
}

# As fit_class() does it.
fit_survey <- function(x, K = NULL, labels = NULL, homophily = NULL) {
  frame <- homophily_frame(homophily, cell_table(x))
  x <- with_guesses(as_survey(x, new_terms(frame), TRUE))
  options <- likelihood_options()
  if (is.null(K)) {
    choice <- choose_k(x, NULL, "likelihood", TRUE, TRUE)
    options$chosen <- choice$chosen
    K <- choice$selection$K
  }
  suppressWarnings(
    fit_likelihood(x, K, labels, NULL, TRUE, options, TRUE),
    classes = "nsbm_warning"
  )
}

test_that("one network, relations and waves have fits of one shape", {
  use_seed(1)
  waves <- cut_waves(function(A, time, r) A)
  fits <- lapply(list(waves$a$friend, waves$a, waves), fit_survey, 3L)
  for (fit in fits) {
    steps <- length(fit$waves) - 1L
    expect_named(fit, names(fits[[1]]))
    expect_named(fit$waves[[1]], c("fits", "own", "groupless"))
    expect_identical(dim(fit$membership), c(30L * (steps + 1L), 3L))
    expect_identical(dim(fit$flows), c(3L, 3L * steps))
    expect_identical(dim(fit$moved), c(30L, steps))
    expect_identical(dim(fit$move_prior), c(30L, steps))
  }
  expect_named(fits[[1]]$waves[[1]]$fits, NULL)
  expect_named(fits[[3]]$waves$b$fits, c("friend", "help"))
})

test_that("a class's only wave is fitted as a network, and can be pooled", {
  x <- with_seed(1, cut_waves(function(A, time, r) A))$a$friend
  alone <- with_seed(2, fit_survey(x, 3L))
  wave <- with_seed(2, fit_survey(new_waves(list(a = x)), 3L))
  expect_identical(wave$membership, alone$membership)
  expect_identical(wave$waves$a$fits[[1]]$mechanisms[["kept"]], 0)
  expect_s3_class(wave$waves$a$fits[[1]]$posterior$blocks, "data.frame")
})

test_that("any wave or relation may be without a tie", {
  use_seed(1)
  truth <- rep(1:3, 30)
  lacking <- list(
    first = c(1, 4), middle = c(2, 5), last = c(3, 6), two = c(1, 2, 4, 5),
    once = 2, always = 4:6, in_turn = c(1, 5, 3)
  )
  for (places in lacking) {
    tied <- replace(matrix(TRUE, 3, 2), places, FALSE)
    x <- cut_waves(function(A, time, r) A * tied[time, r])
    for (homophily in list(NULL, ~sex)) {
      fits <- list(
        fit_survey(x, 3L, NULL, homophily),
        fit_survey(x, NULL, NULL, homophily),
        fit_survey(x, 3L, truth, homophily),
        fit_survey(x, 3L, replace(truth, -c(1:12, 61:72), NA), homophily)
      )
      for (fit in fits) {
        expect_gt(cluster_accuracy(fit$labels, truth), 0.9)
        fitted <- lapply(unname(fit$waves), function(wave) names(wave$fits))
        expect_identical(fitted, lapply(1:3, function(time) {
          if (any(tied[time, ])) c("friend", "help")[tied[time, ]]
        }))
      }
    }
  }
})

test_that("a wave may have fewer people with ties than there are communities", {
  use_seed(1)
  one_tie <- function(A) replace(0 * A, cbind(1, 4), 1)
  x <- cut_waves(function(A, time, r) if (time == 2) one_tie(A) else A)
  truth <- rep(1:3, 30)
  expect_gt(cluster_accuracy(fit_survey(x)$labels, truth), 0.9)
  partly <- fit_survey(x, 3L, replace(truth, -(1:12), NA))
  expect_gt(cluster_accuracy(partly$labels, truth), 0.9)

  # Five communities, though the only wave with ties has three people.
  x <- cut_waves(function(A, time, r) if (time == 2) one_tie(A) else 0 * A)
  x$b <- each_network(x$b, keep_nodes, c(1L, 2L, 4L))
  expect_equal(rowSums(fit_survey(x, 5L)$membership), rep(1, 63))
})
