# A person's ties tell of their missing attribute. Were its pairs left at the
# mean ratio, the search would take that up as communities. So the search sees a
# value drawn from its posterior. The ratios that users see rest on no guess.

# The survey `x`, each of whose terms also has the codes of its `guess`.
with_guesses <- function(x) {
  if (!any(vapply(x$terms, is_guessable, NA))) {
    return(x)
  }
  guesses <- do.call(Map, c(c, lapply(x$waves, guessed_codes)))
  with_survey_terms(x, Map(replace, x$terms, "guess", lapply(guesses, list)))
}

# As the search sees it.
guessed <- function(x) {
  if (is.null(x$terms[[1L]][["guess"]])) {
    return(x)
  }
  with_survey_terms(x, lapply(x$terms, function(term) {
    replace(term[names(term) != "guess"], "code", term["guess"])
  }))
}

# With more categories, each is too small to pass for a community.
is_guessable <- function(term) {
  levels <- length(term$share)
  any(term$code > levels) && levels <= limits$K
}

# For each term of the wave `x`, under the ratios that a single community shows
# in each relation. A pair counts once, whichever way it is tied.
guessed_codes <- function(x) {
  parts <- lapply(unname(x$relations), function(part) {
    pairs <- symmetrise(Matrix::drop0(without_self_ties(part$adjacency)))
    pairs@x[] <- 1
    if (length(pairs@x) > 0L) part <- with_plain_ratios(part, pairs / 2, TRUE)
    list(pairs = pairs, terms = part$terms)
  })
  lapply(seq_along(x$terms), function(t) {
    if (!is_guessable(x$terms[[t]])) {
      return(x$terms[[t]]$code)
    }
    tables <- lapply(parts, function(part) level_scores(part$terms[[t]]))
    draw_codes(x$terms[[t]], lapply(parts, `[[`, "pairs"), tables)
  })
}

# What a tie to a node of the row's level adds to the log odds of the column's:
# the log of their ratio, over that with a node whose value is missing.
level_scores <- function(term) {
  levels <- seq_len(length(term$share) + 1L)
  kinds <- outer(levels, levels, function(a, b) pair_kinds(term, a, b))
  log_ratio <- array(kind_table(term)$log_ratio[kinds], dim(kinds))
  log_ratio <- log_ratio[, -length(levels), drop = FALSE]
  sweep(log_ratio, 2L, log_ratio[length(levels), ])
}

# Gibbs sampling, a half of the gaps at a time so that neighbours do not keep
# swapping their values.
draw_codes <- function(term, pairs, tables) {
  code <- term$code
  levels <- length(term$share)
  gaps <- which(code > levels)
  for (round in seq_len(homophily_options$guessing_rounds)) {
    for (nodes in split(gaps, stats::runif(length(gaps)) < 1 / 2)) {
      at <- Matrix::sparseMatrix(
        seq_along(code), code,
        x = 1, dims = c(length(code), levels + 1L)
      )
      scores <- Reduce(`+`, Map(function(ties, table) {
        as.matrix(Matrix::crossprod(ties[, nodes, drop = FALSE], at) %*% table)
      }, pairs, tables))
      gumbel <- -log(stats::rexp(length(scores)))
      prior <- rep(log(term$share), each = length(nodes))
      code[nodes] <- likeliest(scores + prior + gumbel)
    }
  }
  code
}
