# Butts's Bayesian model of reporting errors, through sna.

fit_bbnam <- function(x, K, ..., reporting_rate = 0.5, draws = 30,
                      burn_in = 20, max_gb = 4) {
  check_no_dots(...)
  reporting_rate <- check_number(reporting_rate, 0.001, 1)
  draws <- check_count(draws, min = 2, max = 1e6)
  burn_in <- check_count(burn_in, max = 1e6)
  max_gb <- check_number(max_gb, min = 0, finite = FALSE)
  check_bbnam_size(nrow(x$adjacency), draws, burn_in, max_gb)
  need_package("sna", "`model = \"bbnam\"`")
  reports <- bbnam_reports(x)
  priors <- bbnam_priors(reports, reporting_rate)
  rates <- draw_error_rates(reports, priors, draws, burn_in)
  means <- bbnam_means(reports, priors$nprior, rates)
  network <- as_nominations(means$posterior)
  clusters <- list(
    labels = right_sc(network, K),
    left_labels = left_sc(network, K, spherical = TRUE),
    symmetric_labels = symmetric_sc(network, K)
  )
  labels <- lapply(clusters, function(found) {
    public_labels(found$labels, x$adjacency)
  })
  c(labels, means, list(error_rates = rates, priors = priors))
}

# sna keeps each draw as n x n doubles in an array that starts as logical,
# copies the kept draws likewise, and works with some forty more such matrices.
bbnam_gigabytes <- function(n, draws, burn_in) {
  as.double(n)^2 * (12 * (burn_in + 2 * draws) + 8 * 40) / 1e9
}

check_bbnam_size <- function(n, draws, burn_in, max_gb) {
  needed <- bbnam_gigabytes(n, draws, burn_in)
  if (needed > max_gb) {
    abort(
      "sna::bbnam() would need about ",
      format(signif(needed, 2L), big.mark = ",", scientific = FALSE),
      " GB of memory for ", count_of(n, "node"), " and ",
      count_of(burn_in + draws, "draw"), ", and `max_gb` is ", max_gb, ". ",
      "Use another `model` or fewer `draws`, or raise `max_gb`.",
      class = "limit"
    )
  }
  check_dense(n, n, "`model = \"bbnam\"`")
}

# The network as sna wants it: dense, with NA for what was not observed.
bbnam_reports <- function(x) {
  if (any(x$adjacency@x != 1)) {
    abort(
      "`model = \"bbnam\"` needs a binary network, and `x` has weights. ",
      "Pass `as_nominations(x)$adjacency > 0`, or use another `model`.",
      class = "weights"
    )
  }
  reports <- as.matrix(x$adjacency)
  reports[!x$nodes$responded, ] <- NA
  if (!is.null(x$unobserved)) reports[as.matrix(x$unobserved) > 0] <- NA
  diag(reports) <- NA
  if (!any(reports > 0, na.rm = TRUE)) {
    abort(
      "`x` has only self-ties, which `model = \"bbnam\"` does not model.",
      class = "no_ties"
    )
  }
  reports
}

bbnam_priors <- function(reports, reporting_rate) {
  density <- mean(reports, na.rm = TRUE)
  list(
    nprior = min(density / reporting_rate, (1 + density) / 2),
    emprior = c(1, 1), epprior = c(1, sum(!is.na(reports)))
  )
}

draw_error_rates <- function(reports, priors, draws, burn_in) {
  # sna 2.7 fails on a single observer. A second who saw nothing is harmless.
  observers <- array(NA_real_, c(2L, dim(reports)))
  observers[1L, , ] <- reports
  chain <- sna::bbnam(
    observers,
    model = "pooled", nprior = priors$nprior, emprior = priors$emprior,
    epprior = priors$epprior, reps = 1L, draws = draws, burntime = burn_in,
    compute.sqrtrhat = FALSE
  )
  cbind(missed = chain$em, false = chain$ep)
}

# Given the error rates, a pair's chance of being a true tie depends only on
# whether it was left out, reported or unobserved.
bbnam_means <- function(reports, prior, rates) {
  missed <- rates[, "missed"]
  false <- rates[, "false"]
  tied <- prior * cbind(missed, 1 - missed, 1)
  tied <- tied / (tied + (1 - prior) * cbind(1 - false, false, 1))
  reported <- tied * (1 - missed) + (1 - tied) * false
  state <- ifelse(is.na(reports), 3L, reports + 1L)
  lapply(list(posterior = tied, mean = reported), function(chances) {
    pairs <- array(colMeans(chances)[c(state)], dim(reports), dimnames(reports))
    diag(pairs) <- 0
    pairs
  })
}
