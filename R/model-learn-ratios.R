# The ratios of homophily, given the labels. The `groups` hold weights with the
# variance of counts. Terms that are not `free` keep a ratio of 1, and ratios for
# single `categories` are learnt on request. Returns the `terms` with their
# ratios, and the `groups` and their `scaler`.
learn_ratios <- function(x, groups, categories, free) {
  scaler <- margin_scaler(x, groups)
  terms <- common_ratios(x$terms)
  for (t in which(!free)) terms[[t]]$log_ratio <- 0
  # Of two categories, either's own ratio is the other's unpopularity.
  several <- categories & free & lengths(lapply(terms, `[[`, "own")) > 2L
  terms <- scaler(terms, which(free), which(several))$terms
  list(terms = terms, groups = groups, scaler = scaler)
}

# The `terms` without the categories' own ratios.
common_ratios <- function(terms) {
  for (t in seq_along(terms)) {
    if (!is_number_term(terms[[t]])) terms[[t]]$own[] <- 0
  }
  terms
}

with_log_ratios <- function(terms, free, values) {
  terms[free] <- Map(replace, terms[free], "log_ratio", values)
  terms
}

# For each term, "constant" if it tells no two pairs apart, "extreme" if it has
# outliers, and else "".
term_faults <- function(terms) {
  vapply(terms, function(term) {
    sizes <- tabulate(term$code, length(term$share))
    if (sum(sizes > 0L) < 2L || !is_number_term(term) && all(sizes < 2L)) {
      return("constant")
    }
    if (has_outliers(term)) "extreme" else ""
  }, "")
}

is_usable <- function(terms) {
  term_faults(terms) == ""
}

# Whether a few values lie far beyond the rest, as a code for no answer does.
# Their pairs alone would decide the ratio.
has_outliers <- function(term) {
  values <- term[["values"]]
  if (length(values) < 3L) {
    return(FALSE)
  }
  low <- seq_len(which.max(diff(values)))
  share <- sum(term$share[low])
  rest <- diff(range(if (share > 1 / 2) values[low] else values[-low]))
  rest > 0 && min(share, 1 - share) < most_strays &&
    max(diff(values)) > homophily_options$outlier_gap * rest
}

# Whether each term is all but constant within the communities, so that B says
# what it would. `given` marks the labels that the user gave.
coincides <- function(terms, labels, given = logical(length(labels))) {
  vapply(terms, function(term) {
    known <- term$code <= length(term$share)
    any(known) &&
      rests_on_strays(matrix(term$code[known]), labels[known], given[known])
  }, NA)
}
