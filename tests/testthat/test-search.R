# How many labels a network gives away varies from draw to draw. The yardstick
# is therefore propagation that starts at the true labels.
test_that("the search recovers designs that mislead a spectral start", {
  use_seed(2)
  hierarchy <- rbind(c(1, 0.2, 0.05), c(1.5, 1, 0.1), c(1, 1.2, 1))
  designs <- list(
    unequal = list(labels = rep(1:3, c(400, 140, 60)), avg_degree = 20),
    many = list(n = 600, K = 8, beta = 0.1, avg_degree = 20),
    small = list(n = 100, avg_degree = 12),
    disassortative = list(n = 400, beta = 3, avg_degree = 20),
    hierarchical = list(n = 400, B = hierarchy, avg_degree = 30)
  )
  for (name in names(designs)) {
    x <- do.call(nsbm_simulate, c(designs[[name]], family = "poisson"))
    K <- nrow(x$B)
    truth <- as_starts(list(unname(x$labels)), "true")
    informed <- propagate(network_of(x, FALSE), truth, K, NULL, 100L, 1e-3)
    possible <- cluster_accuracy(informed[[1]]$labels, x)
    expect_gt(possible, 0.8, label = name)
    found <- cluster_accuracy(fit_by_likelihood(x, K), x)
    expect_gt(found, possible - 0.03, label = name)
  }
})

test_that("dense networks do not collapse into one community", {
  use_seed(3)
  designs <- list(
    list(n = 100, K = 2, theta = 10, lambda_spread = 0.3, family = "poisson"),
    list(n = 120, beta = 0.8, avg_degree = 2000, family = "poisson"),
    list(n = 150, beta = 0.6, theta = 0.8, lambda_spread = 0.5)
  )
  for (design in designs) {
    x <- do.call(nsbm_simulate, design)
    expect_gt(cluster_accuracy(fit_by_likelihood(x, nrow(x$B)), x), 0.95)
  }
})

test_that("degree correction sees through popularity", {
  use_seed(4)
  x <- nsbm_simulate(
    popularity = rlnorm(400, 0, 1.2), K = 2, avg_degree = 20,
    family = "poisson"
  )
  fit <- fit_by_likelihood(x, 2, degree_corrected = TRUE)
  expect_gt(cluster_accuracy(fit, x), 0.9)
  expect_gt(cor(fit$popularity, x$popularity), 0.95)
  expect_gt(logLik(fit), logLik(quietly(fit_by_likelihood(x, 2))))
})

test_that("the high school's classes show better than in Right SC", {
  folder <- real_data("high-school-2013")
  ties <- read.table(file.path(folder, "Friendship-network_data_2013.csv.gz"))
  students <- read.table(file.path(folder, "metadata_2013.txt"))
  x <- as_nominations(data.frame(from = ties[[1]], to = ties[[2]]))
  class <- students[[2]][match(x$nodes$name, students[[1]])]
  use_seed(5)
  expect_gt(
    cluster_accuracy(unname(fit_by_likelihood(x, 9)$labels), class),
    cluster_accuracy(unname(right_sc(x, 9)$labels), class) + 0.05
  )
})

test_that("small networks, where probabilities can circle, converge", {
  use_seed(6)
  converged <- replicate(8, {
    x <- nsbm_simulate(n = 30, avg_degree = 4, theta = 1)
    quietly(fit_by_likelihood(x, 3))$converged
  })
  expect_true(all(converged))
})

test_that("a school gets about the same likelihood from any seed", {
  x <- add_health_school(23)
  values <- vapply(1:3, function(seed) {
    with_seed(seed, logLik(fit_by_likelihood(x, 6, degree_corrected = TRUE)))
  }, 1)
  expect_lt(diff(range(values)), 20)
})

test_that("`starts` sets the runs, and print() says how they agree", {
  use_seed(7)
  x <- clear_network()
  fit <- fit_by_likelihood(x, 2, starts = 7)
  expect_identical(nrow(fit$search$starts), 7L)
  expect_output(print(fit), "best 3 of 7 starts .* 100%, 100% and 100%")
  expect_output(print(fit_by_likelihood(x, 2, starts = 1)), "A single start")
  expect_null(fit_by_likelihood(x, labels = x$labels)$search)

  # A ring can be cut anywhere, so its communities are a matter of luck.
  steps <- abs(outer(1:200, 1:200, "-"))
  ring <- 1 * (pmin(steps, 200 - steps) %in% 1:3)
  lucky <- quietly(fit_by_likelihood(matrix(ring, 200), 4, starts = 12))
  expect_lt(min(lucky$search$starts$agreement), 0.9)
  lucky$search$starts$agreement[-1] <- 0.6
  expect_output(print(lucky), "60% and 60%.*several answers")
  # Starts that went astray are no answers.
  lucky$search$starts$evidence[-1] <- 0
  expect_no_match(capture_output(print(lucky)), "several answers")
})

test_that("a fit is the same on any number of threads", {
  x <- with_seed(1, dependent_survey(150))
  fits <- lapply(c(1, 2), function(threads) {
    withr::local_options(nsbm.threads = threads)
    with_seed(2, quiet_nsbm(x))
  })
  expect_identical(fits[[1]], fits[[2]])
})

test_that("a large survey needs only a few runs", {
  use_seed(1)
  x <- dependent_survey(9000, 4, 0.02)
  survey <- as_survey(as_nominations(x))
  for (fewest in c(1L, 4L)) {
    most <- if (fewest == 1L) 100L else 4L
    network <- network_of(x, dependence = TRUE)
    search <- find_communities(network, survey, fewest, most)
    expect_gt(cluster_accuracy(search$best$labels, x), 0.93)
    expect_identical(search$best$K, 4L)
    expect_lte(length(search$runs), 10)
  }
})

test_that("the search ends, whatever the network and the numbers", {
  use_seed(1)
  for (draw in 1:40) {
    n <- sample(2:14, 1)
    A <- random_ties(n, sample(c(0.05, 0.3, 1), 1))
    A[1, 2] <- 1
    K <- 1L + sample(n - 1L, 1)
    starts <- sample(5, 1)
    fit <- quiet_nsbm(A, K, starts = starts)
    expect_equal(dim(fit$membership), c(n, K))
    expect_equal(sum(fit$search$starts$kind != "held"), starts)
    chosen <- quiet_nsbm(A, starts = starts)
    expect_true(chosen$K == 1L || nrow(chosen$search$starts) >= starts)
  }
})

test_that("tiny and odd networks give a whole fit", {
  use_seed(1)
  star <- matrix(0, 12, 12)
  star[-1, 1] <- 1
  networks <- list(
    matrix(1), diag(3), rbind(0:1, 0), 1 - diag(2), 1 - diag(6), star,
    star + t(star), kronecker(diag(6), 1 - diag(2)),
    as.matrix(Matrix::bdiag(1 - diag(3), matrix(0, 9, 9)))
  )
  for (M in networks) {
    for (K in list(NULL, min(4, nrow(M)))) {
      fit <- quiet_nsbm(M, K)
      expect_equal(unname(rowSums(fit$membership)), rep(1, nrow(M)))
      expect_true(all(fit$mechanisms >= 0) && sum(fit$mechanisms) <= 1)
      expect_false(anyNA(predict(fit, "1", names(fit$labels))))
    }
  }
})

test_that("communities that name one way are found despite returns", {
  use_seed(8)
  B <- rbind(c(1, 0.05, 1), c(1, 1, 0.05), c(0.05, 1, 1))
  for (returned in c(0.04, 0.1)) {
    found <- replicate(5, {
      x <- nsbm_simulate(300, B = B, avg_degree = 8, returned = returned)
      cluster_accuracy(quiet_nsbm(x, 3), x)
    })
    expect_gt(median(found), 0.85)
  }
})

test_that("two tiers are found, however many names are returned", {
  use_seed(9)
  tier <- rep(1:2, each = 60)
  accuracy <- replicate(6, {
    M <- t(vapply(1:120, function(i) {
      1:120 %in% sample(setdiff(which(tier >= tier[i]), i), 5)
    }, logical(120)))
    answered <- sample(which(M & !t(M)))
    vapply(c(0, 20, 40, 60), function(returns) {
      back <- t(replace(M & FALSE, answered[seq_len(returns)], TRUE))
      cluster_accuracy(unname(quiet_nsbm(1 * (M | back))$labels), tier)
    }, 1)
  })
  expect_gt(min(rowMeans(accuracy)), 0.85)
})

test_that("labels are repeated by two more starts that did not see them", {
  run <- function(kind, labels = rep(1:2, 50)) {
    list(kind = kind, labels = labels, K = 2L)
  }
  repeated <- function(...) {
    is_repeated(list(best = ..1, runs = list(...), network = list(ties = 500)))
  }
  best <- run("groups")
  expect_true(repeated(best, run("left", rep(2:1, 50)), best))
  expect_false(repeated(best, best, run("left", rep(1:2, each = 50))))
  expect_false(repeated(best, best, run("crossed")))
})
