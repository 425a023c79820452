# From a formula to the columns whose effects can be estimated.

# The `columns` of the model matrix but its intercept, for the `usable` nodes
# that lack no value, with the `rows` of those nodes and the columns' `titles`.
effect_design <- function(formula, nodes, usable) {
  frame <- formula_frame(formula, nodes, "formula")
  terms <- attr(frame, "terms")
  # The communities stand in for the intercept, whether or not it is written.
  attr(terms, "intercept") <- 1L
  frame[] <- lapply(frame, function(values) {
    is_text <- is.factor(values) || is.character(values)
    if (is_text) replace(values, is_missing_label(values), NA) else values
  })
  rows <- which(usable & stats::complete.cases(frame))
  if (length(rows) == 0L) {
    abort(
      "No respondent has a value for all of ", quoted(names(frame)), ".",
      class = "formula"
    )
  }
  frame <- frame[rows, , drop = FALSE]
  frame[] <- Map(used_levels, frame, names(frame), length(rows))
  columns <- reading_formula(stats::model.matrix(terms, frame), "formula")
  columns <- columns[, -1L, drop = FALSE]
  infinite <- colSums(!is.finite(columns)) > 0
  if (any(infinite)) {
    abort(
      "`formula` gives infinite values for ",
      quoted(colnames(columns)[infinite]), ". Make those NA to leave them out.",
      class = "formula"
    )
  }
  rownames(columns) <- NULL
  list(columns = columns, rows = rows, titles = column_titles(terms, frame))
}

# "smokes: occasional" for the column that R calls "smokesoccasional".
column_titles <- function(terms, frame) {
  frame[] <- lapply(frame, function(values) {
    if (is.logical(values)) values <- factor(1L + values, 1:2, c("no", "yes"))
    if (is.character(values)) values <- factor(values)
    if (is.factor(values)) levels(values) <- paste0(": ", levels(values))
    values
  })
  first <- structure(frame[1L, , drop = FALSE], terms = terms)
  gsub("`", "", colnames(stats::model.matrix(terms, first))[-1L], fixed = TRUE)
}

# As in lm(), levels that no node of the analysis has are dropped.
used_levels <- function(values, name, n) {
  if (!is.factor(values) && !is.character(values)) {
    return(values)
  }
  found <- length(unique(values))
  if (found < 2L || found > min(n - 1L, limits$levels)) {
    abort(
      quoted(name), " has ", count_of(found, "value"), " among the ",
      count_of(n, "respondent"), " analysed. A comparison needs from 2 to ",
      limits$levels, ", and fewer than there are respondents.",
      class = "formula"
    )
  }
  if (found == nlevels(values)) values else factor(values)
}

# Each column less its mean in the node's community.
inside_communities <- function(columns, labels) {
  group <- match(labels, unique(labels))
  means <- rowsum(columns, group, reorder = FALSE) / tabulate(group)
  columns - means[group, , drop = FALSE]
}

# The columns that can be told from the communities and from those before them,
# as differences within communities, each divided by its `scale`. `status` says
# of every column that it is "estimated", "constant" or "aliased", and
# `absorbs[i, j]` whether the i-th estimated column is a part of aliased j.
identified_columns <- function(columns, labels) {
  size <- function(columns) sqrt(colSums(columns^2) / max(nrow(columns), 1L))
  largest <- apply(abs(columns), 2L, max, .Machine$double.xmin)
  columns <- sweep(columns, 2L, largest, "/")
  inside <- inside_communities(columns, labels)
  scale <- size(inside)
  status <- ifelse(scale > 1e-10, "aliased", "constant")
  varying <- which(status == "aliased")
  inside <- sweep(inside, 2L, scale, "/")
  parts <- qr(inside[, varying, drop = FALSE])
  kept <- varying[sort(parts$pivot[seq_len(parts$rank)])]
  status[kept] <- "estimated"
  aliased <- status == "aliased"
  absorbs <- matrix(FALSE, length(kept), ncol(columns))
  if (any(aliased)) {
    slopes <- qr.coef(parts, inside[, aliased, drop = FALSE])
    absorbs[, aliased] <- abs(slopes[match(kept, varying), ]) > 1e-7
  }
  overall <- size(inside_communities(columns, rep(1L, nrow(columns))))
  list(
    columns = inside[, kept, drop = FALSE], scale = (scale * largest)[kept],
    status = status, absorbs = absorbs, inside_share = (scale / overall)^2
  )
}

# Constants ----

# The constants of nomination_effects().
effect_options <- list(
  # Each sender's own log lambda is summed out on this grid of standard scores.
  grid = seq(-3.6, 3.6, by = 0.3),
  # More names than this would place a sender between two points of the grid.
  # They add next to nothing: the spread among senders is then the main error.
  most_names = 100,
  # Normal priors keep the estimates finite where a count is zero. Blocks of a
  # school lie within a factor of e^4 of their mean log B.
  block_sd = 2,
  # Per standard deviation of a term, and for the spread of log lambda: so wide
  # that they matter only when the data allow any value.
  effect_sd = 2.5,
  spread_sd = 1,
  first_spread = 0.3,
  # A term gets no number if the data leave this share of its prior variance.
  most_prior_share = 0.25,
  # With less of its variance inside communities, a term rests on a few nodes.
  least_inside = 0.1,
  # From this share of copied names, gaps in lambda are narrower by a tenth or
  # so.
  many_copies = 0.15,
  # How often noise is averaged over friends, to imitate an attribute that they
  # share, and the values of noise that fix its likeness to about 0.01.
  blurs = c(0, 1, 2, 4, 8),
  noise_values = 2e4,
  # So many for each node fix its standard deviation to a fifth.
  least_noises = 12,
  # Newton's method stops at this rise in log-likelihood, which is an error of
  # a thousandth of a standard error.
  least_rise = 1e-6,
  most_steps = 100L,
  most_cuts = 20L
)
