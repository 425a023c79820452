lambda_grid <- c(0.1, 0.35, 0.65, 1, 1.4, 1.95, 2.7, 3.7)

# The log-likelihood of `labels` over that of one community, with each lambda
# summed out. `first` and `second` are the ties' weights in each order of a
# pair, which must be equal unless lambda is certain.
held_likelihood <- function(first, second, seen, popularity, labels, run) {
  n <- length(labels)
  sizes <- tabulate(labels)
  scale <- (sizes + 5) / (c(rowsum(popularity, labels)) / mean(popularity) + 5)
  ratio <- function(i, lambda) {
    liking <- (scale * exp(lambda * run$log_b[labels[i], ]))[labels]
    mass <- popularity * seen[i, ]
    liking / sum(mass * liking) * sum(mass)
  }
  senders <- vapply(seq_len(n), function(i) {
    weight <- (first[i, ] + second[i, ]) / 2
    each <- vapply(lambda_grid, function(l) prod(ratio(i, l)^weight), 1)
    log(sum(each * run$lambda_prior))
  }, 1)
  p <- log(t(vapply(seq_len(n), ratio, numeric(n), lambda = 1)))
  lead <- (first - second) / 2 * p
  orders <- sum(log(cosh(lead - t(lead)))) / 2
  sum(senders) + orders + sum(sizes * log((sizes + 5) / sum(sizes + 5)))
}

# Ties that are never returned, and of a weight that needs no copies of a pair.
one_way_ties <- function(n, labels) {
  M <- planted(labels, 0.25, 0.06)
  M * (1 - t(M))
}

test_that("with the labels held, propagation gives the exact likelihood", {
  use_seed(1)
  for (K in c(2L, 4L, 11L)) {
    labels <- rep_len(seq_len(K), 66)
    M <- one_way_ties(66, labels)
    for (hidden in c(0, 0.3)) {
      M[M == 0 & runif(length(M)) < hidden] <- NA
      x <- quietly(as_nominations(M))
      A <- unname_sparse(x$adjacency)
      A@x[] <- 0.75
      network <- new_network(x, A, degree_corrected = K > 2L)
      start <- list(list(labels = labels))
      run <- propagate(network, start, K, labels, 300L, 1e-9)[[1]]
      seen <- !is.na(M) & row(M) != col(M)
      W <- as.matrix(A)
      popularity <- network$relations[[1]]$popularity
      exact <- held_likelihood(W, W, seen, popularity, labels, run)
      expect_equal(run$log_likelihood, exact, tolerance = 2e-3)
      expect_lt(run$evidence, run$log_likelihood)
    }
  }
})

test_that("either name of a mutual pair may have been the return", {
  use_seed(2)
  labels <- rep(1:2, c(240, 160))
  M <- planted(labels, 0.01, 0.01, directed = FALSE)
  x <- as_nominations(M)
  A <- unname_sparse(x$adjacency) / 2
  network <- new_network(x, A, FALSE, 1.9 * A@x, 0.1 * A@x)
  model <- list(
    log_b = rbind(c(0, 0.5), c(-2, 0)),
    lambda_prior = replace(rep(1e-9, 8), 4, 1)
  )
  run <- function(start, sweeps) {
    propagate(network, list(start), 2L, labels, sweeps)[[1]]
  }
  found <- run(c(model, list(labels = labels)), 1L)$log_likelihood
  exact <- function(lead) {
    held_likelihood(
      (1 + lead) * M / 2, (1 - lead) * M / 2, 1 - diag(400), rep(1, 400),
      labels, model
    )
  }
  expect_gt(exact(0.9) - exact(0), 50)
  expect_equal(found, exact(0.9), tolerance = 0.005)
})

test_that("a single community has no evidence, and labels have no order", {
  use_seed(3)
  x <- dependent_survey(120, K = 5, beta = 0.01)
  network <- network_of(x, dependence = TRUE)
  expect_lt(abs(held_run(network, rep(1L, 120), 1L)$evidence), 0.01)
  labels <- unname(x$labels)
  starts <- as_starts(list(labels, 6L - labels), "true")
  runs <- propagate(network, starts, 5L, membership = TRUE)
  expect_equal(runs[[1]]$evidence, runs[[2]]$evidence, tolerance = 1e-3)
  expect_equal(
    runs[[1]]$membership, runs[[2]]$membership[, 5:1],
    tolerance = 0.01
  )
})

test_that("short lists of labels lose little, on any instructions", {
  use_seed(4)
  x <- nsbm_simulate(n = 900, K = 12, beta = 0.06, avg_degree = 8)
  start <- as_starts(list(unname(x$labels)), "true")
  run <- function(...) propagate(network_of(x), start, 12L, ...)[[1]]
  wide <- run(membership = TRUE)
  # The membership is found over all labels, and the probability over a list.
  expect_lt(mean(abs(apply(wide$membership, 1, max) - wide$probability)), 0.02)
  expect_lt(mean(wide$probability), 0.95)
  expect_lt(abs(mean(wide$labels == x$labels) - mean(wide$probability)), 0.08)
  portable <- run(membership = TRUE, portable = TRUE)
  expect_equal(portable$membership, wide$membership, tolerance = 0.01)
})

test_that("drawn labels and ties follow the probabilities", {
  use_seed(5)
  x <- nsbm_simulate(n = 300, avg_degree = 6)
  start <- as_starts(list(unname(x$labels)), "true")
  run <- propagate(network_of(x), start, 3L, membership = TRUE, draws = 200L)
  run <- run[[1]]
  drawn <- t(apply(run$drawn_labels, 1, tabulate, 3)) / 200
  expect_lt(mean(abs(drawn - run$membership)), 0.02)
  sent <- unname(Matrix::rowSums(x$adjacency))
  expect_equal(rowSums(run$counts), sent, tolerance = 1e-5)
  expect_equal(rowSums(run$drawn_counts), 200 * sent)
})

test_that("only filled communities add their numberings to the evidence", {
  run <- list(
    evidence = 1, log_b = diag(4), labels = c(1L, 2L, 2L, 3L),
    probability = c(0.9, 0.9, 0.9, 0.4)
  )
  expect_equal(with_numberings(run), 1 + log(4 * 3))
})

test_that("a run that never settles does not outrank the true communities", {
  use_seed(7)
  lead_in_network <- function() {
    x <- nsbm_simulate(avg_degree = 5)
    network <- network_of(x, dependence = TRUE)
    pieces <- replicate(8, small_groups(network, 3L, 3L)[[1]]$labels, FALSE)
    labels <- assembled(network, pieces, rep(3L, 8))
    starts <- as_starts(c(list(x$labels), labels), "groups")
    runs <- propagate(network, starts, 3L)
    settled <- field_of(runs, "converged")
    evidence <- field_of(runs, "evidence")
    max(evidence[!settled], -Inf) - max(evidence[settled])
  }
  leads <- replicate(8, lead_in_network())
  # In most networks every run settles.
  while (max(leads) == -Inf && length(leads) < 60) {
    leads <- c(leads, lead_in_network())
  }
  expect_gt(max(leads), -Inf)
  expect_lt(max(leads), 5)
})

test_that("lax senders of a large community are not one of their own", {
  use_seed(8)
  gains <- replicate(3, {
    x <- nsbm_simulate(labels = rep(1:2, c(750, 150)), avg_degree = 20)
    network <- network_of(x)
    lax <- replace(x$labels, x$labels == 1L & x$lambda < 0.5, 3L)
    true <- propagate(network, list(list(labels = x$labels)), 2L)[[1L]]
    split <- propagate(network, list(list(labels = lax)), 3L)[[1L]]
    split$evidence - true$evidence
  })
  expect_lt(max(gains), 0)
})

test_that("a run stops once its labels are sure, though B creeps on", {
  use_seed(1)
  x <- nsbm_simulate(600, avg_degree = 400, family = "poisson")
  start <- as_starts(list(unname(x$labels)), "true")
  run <- propagate(network_of(x, FALSE), start, 3L)[[1]]
  expect_gt(run$evidence, 20 * 600)
  expect_true(run$converged)
  expect_lte(run$sweeps, 3)
})

test_that("a node that is torn between many labels gets the chance of each", {
  use_seed(1)
  K <- 19L
  labels <- c(rep(seq_len(K), each = 12), 1L)
  n <- length(labels)
  M <- planted(labels, 0.5, 0.002)
  M[n, ] <- M[, n] <- 0
  # The last node is named once, and names nobody.
  M[1, n] <- 1
  x <- as_nominations(M)
  A <- unname_sparse(x$adjacency)
  A@x[] <- 0.25
  network <- new_network(x, A, FALSE)
  log_b <- -matrix(runif(K * K, 0.5, 3), K) * (1 - diag(K))
  start <- list(
    labels = labels, log_b = log_b, lambda_prior = replace(rep(1e-9, 8), 4, 1)
  )
  run <- propagate(network, list(start), K, labels, 1L, membership = TRUE)[[1]]
  others <- tabulate(labels[-n])
  reach <- drop(exp(log_b) %*% others)
  sent <- c(rowsum(Matrix::rowSums(A), labels))
  exact <- (tabulate(labels) + 5) *
    exp(0.25 * log_b[1, ] - colSums(sent * exp(log_b) / reach))
  expect_equal(run$membership[n, ], exact / sum(exact), tolerance = 0.02)
  expect_equal(rowSums(run$membership), rep(1, n), tolerance = 1e-5)
  expect_gt(min(run$membership), 0)
})

test_that("a run whose nodes are shared out is the same on any threads", {
  x <- with_seed(1, dependent_survey(9000, 4, 0.02))
  network <- network_of(x, dependence = TRUE)
  start <- list(list(labels = as.integer(x$labels)))
  runs <- lapply(c(1, 2), function(threads) {
    withr::local_options(nsbm.threads = threads)
    with_seed(2, propagate(network, start, 4, membership = TRUE, draws = 1L))
  })
  expect_identical(runs[[1]], runs[[2]])
  run <- runs[[1]][[1]]
  expect_equal(rowSums(run$membership), rep(1, 9000))
  expect_equal(rowSums(run$drawn_counts), unname(Matrix::rowSums(x$adjacency)))
})

test_that("runs share what the core has built for the same weights", {
  use_seed(1)
  x <- dependent_survey()
  survey <- as_survey(as_nominations(x))
  store <- survey$waves[[1]]$store
  network <- weighted_network(survey, new_specification(TRUE, TRUE))
  network <- with_parts(network)
  cautious <- cautious_network(survey, network)
  evidence <- function(network) held_run(network, x$labels, 3L)$evidence
  go <- function() {
    groups <- with_seed(2, small_groups(network, 3L, 3L))
    list(evidence(network), evidence(cautious), groups)
  }
  pointers <- function() unlist(eapply(store, lapply, `[[`, "pointer"))
  first <- go()
  built <- pointers()
  expect_length(built, 4L)
  expect_identical(go(), first)
  expect_identical(pointers(), built)

  # Other weights, and other ties, take the place of those.
  evidence(calibrated_network(survey, network, 3L))
  part <- among_cells(survey, seq_along(x$labels) > 20L)
  other <- weighted_network(part, new_specification(TRUE, TRUE))
  held_run(other, x$labels[-(1:20)], 3L)
  expect_identical(go(), first)

  built <- pointers()
  empty_stores(survey$waves)
  expect_false(any(vapply(built, cpp_empty_slot, NA)))
  expect_identical(go(), first)
})

test_that("a fit keeps nothing of the core's, even if it is broken off", {
  use_seed(1)
  x <- as_survey(as_nominations(dependent_survey(K = 1)))
  store <- x$waves[[1]]$store
  options <- likelihood_options(max_sweeps = 1)
  during <- NULL
  try(silent = TRUE, withCallingHandlers(
    fit_likelihood(x, 3L, NULL, NULL, TRUE, options),
    nsbm_warning = function(condition) {
      during <<- store$graph[[1]]$pointer
      stop("broken off")
    }
  ))
  expect_false(cpp_empty_slot(during))
  expect_length(unlist(as.list(store)), 0L)

  fit <- quiet_nsbm(planted_waves(moving_labels()))
  expect_no_error(serialize(fit, NULL, refhook = function(...) stop("pointer")))
})
