# The paper's estimator: Right SC, then the moments of Algorithm 3.

moment_options <- function(..., smoothing = c("floor", "add_one"), floor = NULL,
                           support = c("any", "all"), lambda_min = -Inf) {
  check_no_dots(...)
  smoothing <- check_choice(smoothing, c("floor", "add_one"))
  if (!is.null(floor)) {
    floor <- check_number(floor, min = 1e-100, max = 1e100)
    if (smoothing == "add_one") abort_both("floor", "smoothing = \"add_one\"")
  }
  list(
    smoothing = smoothing, floor = floor,
    support = check_choice(support, c("any", "all")),
    lambda_min = check_number(lambda_min, max = 1, finite = FALSE)
  )
}

fit_moments <- function(x, K, labels, communities, degree_corrected, options) {
  no_evidence <- logical(nrow(x$adjacency))
  given <- !is.null(labels)
  if (!given) {
    clusters <- spectral_clusters(x, K, "right", spherical = degree_corrected)
    labels <- clusters$labels
    no_evidence <- clusters$no_evidence
  }
  sums <- block_sums(x$adjacency, labels, K)
  popularity <- if (degree_corrected) moment_popularity(x, labels, sums)
  exposure <- matrix(0, 0L, K)
  if (!is.null(x$unobserved)) {
    exposure <- block_exposure(x, labels, K, popularity)
  }
  sizes <- rbind(community_totals(NULL, labels, K))
  if (!is.null(x$strata$apart)) {
    sizes <- ratio_sums(x$strata$apart, as_membership(labels, K))
  }
  found <- run_core(
    "Estimating", cpp_moments, sums, sizes, exposure, labels,
    x$nodes$responded, options
  )
  check_moments(found, x)
  warn_not_identified(found$status, found$inside_ties, communities)
  lumped <- if (!given) lumped_share(labels, K, found$floored)
  warn_sparse(found$floored, lumped, x$adjacency, options$floor)
  fields <- list(
    labels = labels, B = found$B, theta = found$theta, lambda = found$lambda,
    rates = found$rates, popularity = popularity, no_evidence = no_evidence,
    lambda_identified = stats::setNames(found$status == 0L, communities),
    floored = found$floored, options = options
  )
  fields$lumped <- lumped
  fields
}

check_moments <- function(found, x) {
  B <- found$B
  largest <- max(found$rates, B, 0, na.rm = TRUE)
  if (is.infinite(largest) || any(is.nan(B))) {
    abort(
      "The weights of `x`, which reach ", format(max(x$adjacency@x)),
      ", are too large for the estimates to be represented. Divide them by a ",
      "constant, or cap them with trim_nominations().",
      class = "limit"
    )
  }
}

# One for each LambdaStatus of the core after the first.
lambda_problems <- c(
  "no respondents, so its row of B is NA",
  "no ties to other communities that B keeps, so lambda is set to 1",
  paste(
    "no clear preference between itself and other communities,",
    "so lambda is set to 1"
  ),
  paste(
    "preferences for and against other communities that nearly cancel,",
    "so lambda is set to 1"
  )
)

warn_not_identified <- function(status, inside_ties, communities) {
  problems <- c(
    lambda_problems,
    "no ties inside it, so theta and its row of B rest on the smoothing alone"
  )
  affected <- c(
    lapply(seq_along(lambda_problems), function(code) which(status == code)),
    list(which(!inside_ties & status != 1L))
  )
  lines <- vapply(which(lengths(affected) > 0L), function(p) {
    named <- communities[affected[[p]]]
    verb <- if (length(named) == 1L) " has " else " each have "
    paste0("\n* ", name_communities(named), verb, problems[p], ".")
  }, character(1))
  if (length(lines) > 0L) {
    warn(
      "Some parameters are not identified (see Proposition 2 in ?nsbm_fit):",
      paste(lines, collapse = ""),
      class = "identification"
    )
  }
}

# The bias of B follows the share of counts that are floored: an entry of 0.2
# comes out about 0.03 too high at 7%, and 0.12 too high at 20%. Above this
# share moments warn, and are not the default.
too_sparse <- function(floored) {
  floored > 0.05
}

# In a sparse network the leading singular vectors settle on a few tight
# circles, and k-means lumps everyone else together. Returns the share of that
# community, or NULL unless it is a clear majority: 60% of two, or 53% of six.
lumped_share <- function(labels, K, floored) {
  share <- max(tabulate(labels, K)) / length(labels)
  if (K > 1L && too_sparse(floored) && share > 0.5 + 0.2 / K) share
}

# What the warning and the printed fit say of a `lumped` share, if there is one.
lumped_note <- function(lumped) {
  if (!is.null(lumped)) {
    paste0(
      "One community holds ", round(100 * lumped), "% of the nodes. On sparse ",
      "networks that is the usual sign that the spectral labels have failed, ",
      "however clear their plot. Use nsbm()."
    )
  }
}

warn_sparse <- function(floored, lumped, A, floor) {
  if (!too_sparse(floored)) {
    return(invisible())
  }
  warn(
    "The network is too sparse to trust the moment estimates: ",
    round(100 * floored), "% of the counts from a node to a community fell ",
    "below the floor, which biases B, theta and lambda. ",
    if (is.null(floor) && min(A@x) < 1) {
      "The default floor is a weight of 1: rescale the weights or set `floor`. "
    },
    if (is.null(lumped)) "Use nsbm().",
    lumped_note(lumped),
    class = c(if (!is.null(lumped)) "lumped", "sparse")
  )
}
