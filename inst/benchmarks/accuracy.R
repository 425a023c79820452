# How well nsbm_fit(method = "likelihood") labels, estimates and states its own
# doubt. vignette("accuracy") shows the main tables. To print every table:
#
#   NSBM_DATA_DIR=<folder> Rscript inst/benchmarks/accuracy.R
#
# The real surveys are in surveys.R. Without NSBM_DATA_DIR they are left out.

library(nsbm)

# What is not said is as in the paper: 1,200 nodes, K = 3, beta 0.2, degree 50.
design <- function(..., change = identity) {
  function() change(nsbm_simulate(...))
}

paper_designs <- list(
  "beta 0.6, degree 50" = design(beta = 0.6),
  "beta 0.7, degree 50" = design(beta = 0.7),
  "beta 0.2, degree 10" = design(avg_degree = 10),
  "beta 0.2, degree 5" = design(avg_degree = 5),
  "Poisson, beta 0.8, row sum 250" = design(
    beta = 0.8, avg_degree = 250, family = "poisson"
  )
)

reweigh <- function(draw) {
  function(x) {
    x$adjacency@x <- draw(x$adjacency@x)
    x
  }
}

other_designs <- list(
  "sizes 600, 300, 150, 100, 50; degree 20" = design(
    labels = rep(1:5, c(600, 300, 150, 100, 50)), avg_degree = 20
  ),
  "K = 10, beta 0.15, degree 30" = design(K = 10, beta = 0.15, avg_degree = 30),
  "100 nodes, degree 8" = design(n = 100, avg_degree = 8),
  "disassortative: beta 2.5, degree 15" = design(beta = 2.5, avg_degree = 15),
  "four tiers that look upwards, degree 25" = design(
    B = rbind(
      c(1, 0.3, 0.05, 0.02), c(1.5, 1, 0.2, 0.05),
      c(1, 1.2, 1, 0.2), c(0.8, 0.8, 1.3, 1)
    ),
    avg_degree = 25
  ),
  "at most five names" = function() {
    nomination_simulate(lambda_spread = 1.5, max_names = 5)
  },
  "30% non-respondents, degree 15" = function() {
    nomination_simulate(lambda_spread = 1.5, avg_degree = 15, respondents = 0.7)
  },
  "log-normal weights, beta 0.3, degree 15" = design(
    beta = 0.3, avg_degree = 15,
    change = reweigh(function(w) rlnorm(length(w), 0, 1.5))
  ),
  "gamma weights, beta 0.6, row sum 50" = design(
    beta = 0.6, avg_degree = 100, family = "poisson",
    change = reweigh(function(w) rgamma(length(w), w / 2))
  ),
  "log-normal popularity, corrected; row sum 15" = function() {
    nsbm_simulate(
      popularity = rlnorm(1200), avg_degree = 15, family = "poisson"
    )
  }
)

estimate_designs <- list(
  "beta 0.2, degree 50" = design(),
  "beta 0.2, degree 10" = design(avg_degree = 10),
  "beta 0.2, degree 5" = design(avg_degree = 5),
  "beta 0.6, degree 50" = design(beta = 0.6)
)

# Each pair is tied in both directions, or in neither.
undirected_design <- function() {
  x <- nsbm_simulate(n = 600, beta = 0.3, theta = 0.05, lambda = 1)
  upper <- Matrix::triu(x$adjacency)
  x$adjacency <- upper + Matrix::t(upper)
  x
}

k_designs <- list(
  "K = 3, beta 0.6, degree 50" = design(beta = 0.6),
  "K = 3, beta 0.2, degree 5" = design(avg_degree = 5),
  "no communities, degree 50" = design(K = 1)
)

quietly <- function(code) suppressWarnings(code, classes = "nsbm_warning")

fit_to <- function(x, method = "likelihood") {
  quietly(nsbm_fit(
    x, nrow(x$B),
    method = method, degree_corrected = !is.null(x$popularity)
  ))
}

# A row for each design: the mean of `score` over networks seeded 1, 2, ...
mean_scores <- function(designs, networks, score) {
  if (Sys.getenv("NSBM_SMALL") == "true") networks <- 1L
  do.call(rbind, lapply(designs, function(draw) {
    colMeans(do.call(rbind, lapply(seq_len(networks), function(seed) {
      set.seed(seed)
      score(draw())
    })))
  }))
}

# Each node's likeliest label, given all parameters and all other labels.
oracle_labels <- function(x) {
  A <- x$adjacency
  K <- nrow(x$B)
  binary <- all(A@x == 1)
  absent <- function(mean) if (binary) log1p(-pmin(mean, 1 - 1e-9)) else -mean
  present <- function(mean) log(mean) - if (binary) absent(mean) else 0
  member <- diag(K)[x$labels, ]
  sent <- as.matrix(A %*% member)
  others <- rep(colSums(member), each = nrow(A)) - member
  as_sender <- vapply(seq_len(K), function(k) {
    mean <- x$theta * exp(outer(x$lambda, log(x$B[k, ])))
    rowSums(sent * present(mean) + others * absent(mean))
  }, numeric(nrow(A)))
  as_target <- as.matrix(Matrix::crossprod(A, present(x$rates))) +
    rep(colSums(absent(x$rates)), each = nrow(A)) - absent(x$rates)
  max.col(as_sender + as_target, "first")
}

score_labels <- function(x, oracle = FALSE) {
  time <- system.time(fit <- fit_to(x), gcFirst = FALSE)
  spectral <- function(method) {
    spherical <- !is.null(x$popularity)
    cluster_accuracy(quietly(method(x, fit$K, spherical)), x)
  }
  c(
    "Right SC" = spectral(right_sc),
    "Symmetric SC" = if (!oracle) spectral(symmetric_sc),
    "Likelihood" = cluster_accuracy(fit, x),
    "Oracle" = if (oracle) mean(oracle_labels(x) == x$labels),
    "Stated" = mean(apply(fit$membership, 1L, max)),
    "CPU seconds" = sum(time[c("user.self", "sys.self")])
  )
}

accuracy_table <- function(networks = 20) {
  mean_scores(paper_designs, networks, function(x) score_labels(x, TRUE))
}

designs_table <- function(networks = 10) {
  mean_scores(other_designs, networks, score_labels)
}

# The true parameters, with communities numbered as in `fit`.
truth_for <- function(fit, x) {
  levels <- seq_len(fit$K)
  agreement <- table(factor(fit$labels, levels), factor(x$labels, levels))
  own <- as.integer(clue::solve_LSAP(unclass(agreement), maximum = TRUE))
  strength <- rowsum(x$rates, x$labels) / tabulate(x$labels)
  list(
    B = x$B[own, own], strength = strength[own, own], theta = x$theta,
    lambda = x$lambda
  )
}

errors_table <- function(networks = 20) {
  mean_scores(estimate_designs, networks, function(x) {
    fits <- list(moments = fit_to(x, "moments"), likelihood = fit_to(x))
    b_error <- function(fit) {
      mean(abs(fit$B - truth_for(fit, x)$B)[row(x$B) != col(x$B)])
    }
    errors <- c(vapply(fits, relative_error, 1, x), vapply(fits, b_error, 1))
    names(errors) <- paste0(rep(c("Mean, ", "B, "), each = 2L), names(fits))
    errors
  })
}

# The share of 95% intervals that hold the truth, B's diagonal apart.
coverage_table <- function(networks = 50) {
  designs <- c(estimate_designs, "undirected, beta 0.3" = undirected_design)
  mean_scores(designs, networks, function(x) {
    fit <- fit_to(x)
    truth <- truth_for(fit, x)
    diag(truth$B) <- NA
    vapply(names(truth), function(parm) {
      ends <- confint(fit, parm)
      value <- c(truth[[parm]])
      mean(ends[, 1L] <= value & value <= ends[, 2L], na.rm = TRUE)
    }, numeric(1L))
  })
}

# How many networks led to each number of communities.
k_table <- function(networks = 10, max_k = 5) {
  networks * mean_scores(k_designs, networks, function(x) {
    K <- quietly(select_k(x, max_k, method = "likelihood"))$K
    setNames(tabulate(K, max_k), paste("K =", seq_len(max_k)))
  })
}

if (sys.nframe() == 0L) {
  options(nsbm.threads = 1, width = 120)
  tables <- c("accuracy", "designs", "errors", "coverage", "k")
  if (nzchar(Sys.getenv("NSBM_DATA_DIR"))) {
    source(system.file("benchmarks", "surveys.R", package = "nsbm"))
    tables <- c(tables, "seeds", "closed_groups")
  }
  for (name in paste0(tables, "_table")) {
    cat("\n", name, "\n", sep = "")
    print(round(match.fun(name)(), 3L))
  }
}
