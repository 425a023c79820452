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
#'
#'   For relations and waves, `B` is a list by name, and `sizes` stands in for
#'   the communities, strengths and dispersion. It has the fit's `relations`, or
#'   its `steps`, `flows` and `changes` and the likeliest `movers`. The
#'   attributes are those of the last wave.
#' @examples
#' set.seed(1)
#' x <- nomination_simulate(n = 200, beta = 0.1, avg_degree = 7)
#' x$nodes$year <- c("first", "second", "third")[x$labels]
#' summary(nsbm(x, K = 3))
#' @export
summary.nsbm_fit <- function(object, ...) {
  fit <- open_fit(object)
  fits <- network_fits(fit)
  followed <- followed_attributes(fits[[length(fits)]])
  fields <- c(
    list(
      description = describe_fit(fit), attributes = followed,
      homophily = titled_lines(fits, describe_homophily),
      ranks = titled_lines(fits, describe_ranks),
      B = by_network(fit$estimates, function(one) one$B),
      notes = c(describe_followed(followed), fit_cautions(fit))
    ),
    fields_of(fit, c("relations", "steps", "changes"))
  )
  if (is.null(names(fits))) {
    one <- fits[[1L]]
    fields$communities <- community_table(one)
    fields$strength <- block_strength(one)
    fields$dispersion <- received_dispersion(one)
    fields$notes <- c(
      fields$notes, fit_remarks(one), dispersion_note(one, fields$dispersion)
    )
  } else {
    fields$sizes <- community_sizes(fit)
  }
  if (length(fit$flows) > 0L) {
    fields$description <- c(
      fields$description, "", describe_attendance(seen_survey(fit)),
      if (fit$K > 1L) c("", describe_steps(fit))
    )
    fields[c("flows", "movers")] <- list(object$flows, likely_movers(fit))
  }
  class <- paste0("summary.", intersect(class(object), view_classes))
  new_result(Filter(Negate(is.null), fields), class)
}

#' @rdname summary.nsbm_fit
#' @export
print.nsbm_fit <- function(x, digits = 3, ...) {
  fit <- open_fit(x, ties = FALSE)
  digits <- check_count(digits, max = 22)
  fits <- network_fits(fit)
  writeLines(describe_fit(fit))
  # The changes of waves tell of their homophily.
  if (length(fit$flows) == 0L) {
    print_section(titled_lines(fits, describe_homophily))
    print_section(titled_lines(fits, describe_ranks))
  }
  if (!is.null(fit[["classes"]])) {
    cat("\n")
    print_head(fit$classes, print_most$blocks, "`$classes`", row.names = FALSE)
  } else {
    print_sizes(community_sizes(fit))
    print_blocks(fit[["B"]], "B", digits)
  }
  print_section(describe_steps(fit))
  print_section(describe_changes(fit[["changes"]]))
  print_notes(fit_cautions(fit))
  invisible(x)
}

#' @rdname summary.nsbm_fit
#' @export
print.summary.nsbm_fit <- function(x, digits = 3, ...) {
  summary <- open_result(x, paste0("summary.", view_classes))
  digits <- check_count(digits, max = 22)
  writeLines(summary$description)
  print_section(summary[["homophily"]])
  print_section(summary[["ranks"]])
  if (is.null(summary[["sizes"]])) {
    cat("\nCommunities (weight received per member, median theta, and")
    cat(" quartiles of lambda):\n")
    print_head(
      summary$communities, print_most$communities, "summary()'s `$communities`",
      digits = digits, row.names = FALSE
    )
  } else {
    print_sizes(summary$sizes)
  }
  print_blocks(summary[["B"]], "B", digits)
  print_blocks(summary[["strength"]], "Connection strength", digits)
  print_moves(summary[["flows"]], summary[["movers"]])
  print_section(describe_changes(summary[["changes"]]))
  print_notes(summary$notes)
  invisible(x)
}

# By community, and for waves by community and wave.
community_sizes <- function(fit) {
  sizes <- lapply(wave_labels(fit), function(own) c(table(own)))
  joined_parts(sizes, function(waves) do.call(cbind, waves))
}

print_sizes <- function(sizes) {
  cat("\nCommunity sizes:\n")
  print_head(sizes, print_most$communities, "summary()")
}

print_section <- function(lines) {
  if (length(lines) > 0L) writeLines(c("", lines))
}

print_most <- list(communities = 100L, blocks = 12L)

# The `most` first elements or rows of a `table`, and `where` the rest are.
print_head <- function(table, most, where, ...) {
  print(utils::head(table, most), ...)
  left <- NROW(table) - most
  if (left > 0L) {
    cat("and ", big_number(left), " more, all in ", where, "\n", sep = "")
  }
}

# `blocks` is a matrix, NULL, or a list of those by wave or relation.
print_blocks <- function(blocks, title, digits) {
  if (is.list(blocks)) {
    titles <- paste(title, "of", encodeString(names(blocks)))
    Map(print_blocks, blocks, titles, digits)
  } else if (NROW(blocks) > print_most$blocks) {
    cat("\n", title, " is too large to show here.\n", sep = "")
  } else if (!is.null(blocks)) {
    cat("\n", title, " (rows nominate columns):\n", sep = "")
    print(as.matrix(blocks), digits = digits)
  }
}

print_moves <- function(flows, movers) {
  if (is.array(flows) && nrow(flows) %in% 2:print_most$blocks) {
    cat("\nPeople expected to have gone each way:\n")
    print(stats::ftable(round(flows, 1L), row.vars = c(3L, 1L)))
  }
  if (NROW(movers) > 0L) {
    cat("\nLikelier than not to have moved:\n")
    print_head(
      movers, print_most$blocks, "`$movers`",
      digits = 2L, row.names = FALSE
    )
  }
}
