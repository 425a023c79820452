#' Print and summarise a fit
#'
#' `print()` shows any homophily, the communities and `B`. `summary()` adds the
#' strengths, the spread of theta and lambda, the node attributes that the
#' communities follow most closely, and notes on what to treat with care or try
#' next. Matrices are printed for up to 12 communities, and lists stop at 100.
#'
#' @param x,object A result of [nsbm()] or [nsbm_fit()], or its summary.
#' @param digits The number of significant digits to show.
#' @param ... Not used.
#' @return `print()` returns `x` invisibly. `summary()` returns a list of class
#'   `summary.nsbm_fit` with:
#'   * `communities`: a data frame with each community's name, size, number of
#'     respondents, weight received per member, median theta and quartiles of
#'     lambda.
#'   * `B`, and `strength` from [connection_strength()].
#'   * `dispersion`: the variance of the weight that members of a community
#'     receive, over what the model without degree correction allows. Above 2,
#'     and beyond chance, the summary suggests `degree_corrected = TRUE`.
#'   * `attributes`: a data frame with each `attribute` that divides the nodes
#'     and its `adjusted_rand`, as from [compare_labels()], the closest first.
#'     Numbers with more than 20 values, and more than `K`, are cut into up to
#'     `K` bands of about equal size.
#'   * `description`, `notes`: the lines printed above and below the tables.
#'   * `homophily`: for a fit that has it, the lines that tell of it.
#' @examples
#' set.seed(1)
#' x <- nomination_simulate(n = 200, beta = 0.1, avg_degree = 7)
#' x$nodes$year <- c("first", "second", "third")[x$labels]
#' summary(nsbm(x, K = 3))
#' @export
summary.nsbm_fit <- function(object, ...) {
  object <- open_fit(object)
  dispersion <- received_dispersion(object$network, object$labels, object$K)
  followed <- followed_attributes(object)
  fields <- list(
    description = describe_fit(object), communities = community_table(object),
    B = object$B, strength = connection_strength(object),
    dispersion = dispersion,
    notes = c(
      describe_followed(followed), engine_of(object)$cautions(object),
      fit_remarks(object), dispersion_note(object, dispersion)
    ),
    attributes = followed
  )
  if (!is.null(object[["homophily"]])) {
    fields$homophily <- describe_homophily(object)
  }
  if (!is.null(object[["ranks"]])) fields$ranks <- describe_ranks(object)
  new_result(fields, "summary.nsbm_fit")
}

#' @rdname summary.nsbm_fit
#' @export
print.nsbm_fit <- function(x, digits = 3, ...) {
  fit <- open_fit(x, ties = FALSE)
  digits <- check_count(digits, max = 22)
  writeLines(describe_fit(fit))
  print_section(describe_homophily(fit))
  print_section(describe_ranks(fit))
  print_sizes(fit)
  print_blocks(fit$B, "B", digits)
  print_notes(engine_of(fit)$cautions(fit))
  invisible(x)
}

#' @rdname summary.nsbm_fit
#' @export
print.summary.nsbm_fit <- function(x, digits = 3, ...) {
  summary <- open_result(x, "summary.nsbm_fit")
  digits <- check_count(digits, max = 22)
  writeLines(summary$description)
  print_section(summary[["homophily"]])
  print_section(summary[["ranks"]])
  cat("\nCommunities (weight received per member, median theta, and quartiles")
  cat(" of lambda):\n")
  print_communities(summary$communities, digits = digits, row.names = FALSE)
  print_blocks(summary$B, "B", digits)
  print_blocks(summary$strength, "Connection strength", digits)
  print_notes(summary$notes)
  invisible(x)
}

community_sizes <- function(fit) {
  stats::setNames(tabulate(fit$labels, fit$K), fit$communities)
}

print_sizes <- function(fit) {
  cat("\nCommunity sizes:\n")
  print_communities(community_sizes(fit))
}

print_section <- function(lines) {
  if (length(lines) > 0L) writeLines(c("", lines))
}

print_most <- list(communities = 100L, blocks = 12L)

# `table` has an element or a row for each community.
print_communities <- function(table, ...) {
  print(utils::head(table, print_most$communities), ...)
  left <- NROW(table) - print_most$communities
  if (left > 0L) {
    cat("and", big_number(left), "more, all in summary()'s `$communities`\n")
  }
}

print_blocks <- function(blocks, title, digits) {
  if (nrow(blocks) > print_most$blocks) {
    cat("\n", title, " is too large to show here.\n", sep = "")
  } else {
    cat("\n", title, " (rows nominate columns):\n", sep = "")
    print(blocks, digits = digits)
  }
}

describe_fit <- function(fit) {
  kind <- c(bernoulli = "binary", poisson = "counts", weighted = "weighted")
  absent <- sum(!fit$network$nodes$responded)
  c(
    paste0(
      "Nomination stochastic block model, ",
      if (fit$degree_corrected) "degree-corrected, ", "fitted by ", fit$method
    ),
    paste0(
      count_of(length(fit$labels), "node"),
      if (absent > 0L) paste0(" (", count_of(absent, "non-respondent"), ")"),
      ", ", count_of(length(fit$network$adjacency@x), "tie"),
      " (", kind[[fit$family]], "), ",
      count_of(fit$K, "community", "communities")
    ),
    describe_unseen(fit), describe_specification(fit[["specification"]]),
    if (length(fit[["joint"]]) > 1L) {
      paste("The labels are those that", quoted(fit$joint), "share")
    },
    describe_wave(fit), engine_of(fit)$describe(fit)
  )
}

describe_wave <- function(fit) {
  if (!is.null(fit[["wave"]])) {
    paste("The labels are those of wave", quoted(fit$wave), "in a panel")
  }
}

community_table <- function(fit) {
  groups <- factor(unname(fit$labels), seq_len(fit$K))
  quantile_of <- function(values, p) {
    vapply(
      split(unname(values), groups), stats::quantile, numeric(1), p,
      na.rm = TRUE, names = FALSE, USE.NAMES = FALSE
    )
  }
  received <- weight_received(fit$network$adjacency)
  data.frame(
    community = fit$communities, size = tabulate(groups, fit$K),
    respondents = tabulate(groups[fit$network$nodes$responded], fit$K),
    received = as.vector(tapply(received, groups, mean)),
    theta = quantile_of(fit$theta, 0.5),
    lambda_q1 = quantile_of(fit$lambda, 0.25),
    lambda_q3 = quantile_of(fit$lambda, 0.75)
  )
}

fit_remarks <- function(fit) {
  engine <- engine_of(fit)
  A <- fit$network$adjacency
  silent <- sum(ties_sent(A) == 0L & fit$network$nodes$responded)
  unplaced <- names(fit$labels)[fit$no_evidence]
  c(
    engine$remarks(fit),
    if (silent > 0L) {
      paste0(
        count_of(silent, "respondent"), " named nobody, so their theta and ",
        "lambda rest on ", engine$silent_basis, "."
      )
    },
    if (length(unplaced) > 0L) {
      paste0(
        "No evidence for the label of ", count_of(length(unplaced), "node"),
        ": ", quoted(unplaced), "."
      )
    }
  )
}

# The sum of squares of the weight received, over its mean if every node spread
# its ties at random within each community. It assumes no law for the weights.
received_dispersion <- function(x, labels, K) {
  A <- unname_sparse(x$adjacency)
  unit <- max(A@x)
  sums <- block_sums(A, labels, K) / unit
  exposure <- block_exposure(x, labels, K)
  rates <- sums / pmax(exposure, 1)
  squares <- sum((A@x / unit)^2)
  allowed <- squares - sum(sums * rates)
  if (allowed <= 1e-10 * squares) {
    return(NA_real_)
  }
  expected <- observers_total(x, rates, labels)
  sum((weight_received(A) / unit - expected)^2) / allowed
}

dispersion_note <- function(fit, dispersion) {
  df <- length(fit$labels) - fit$K
  beyond_chance <- df > 0L && dispersion * df > stats::qchisq(0.999, df)
  if (!fit$degree_corrected && isTRUE(dispersion > 2 && beyond_chance)) {
    paste0(
      "Ties received vary ", format(signif(dispersion, 2)), " times as much ",
      "as the model allows. Consider degree correction: ",
      "degree_corrected = TRUE."
    )
  }
}
