# Checks of arguments. Each returns the value in its plain form, or aborts.

limits <- list(
  nodes = 1e8, ties = .Machine$integer.max, K = 1000, relations = 100,
  # Its correlations take the cube of the entries of B.
  covariance_k = 50,
  dense = 4e8, levels = 200, missing_ties = 5e6, strata_entries = 3e7,
  # A file is held as one string, and R's strings end at 2^31 bytes.
  bytes = 2e9
)

is_number <- function(value) {
  is.numeric(value) && length(value) == 1L && !is.na(value)
}

abort_argument <- function(name, wanted, value, class = "argument") {
  abort(
    "`", name, "` must be ", wanted, ", not ", describe(value), ".",
    class = class
  )
}

check_flag <- function(value, name = deparse(substitute(value))) {
  if (!isTRUE(value) && !isFALSE(value)) {
    abort_argument(name, "TRUE or FALSE", value)
  }
  isTRUE(value)
}

check_number <- function(value, min = -Inf, max = Inf, finite = TRUE,
                         name = deparse(substitute(value))) {
  valid <- is_number(value) && value >= min && value <= max
  if (!valid || (finite && !is.finite(value))) {
    bounds <- c(paste("at least", min), paste("at most", max))
    bounds <- list_of(bounds[is.finite(c(min, max))])
    wanted <- if (finite) "a finite number" else "a number"
    if (nzchar(bounds)) wanted <- paste(wanted, "of", bounds)
    abort_argument(name, wanted, value)
  }
  as.double(value)
}

check_count <- function(value, min = 1, max = .Machine$integer.max,
                        name = deparse(substitute(value)),
                        class = "argument") {
  valid <- is_number(value) && value >= min && value <= max
  if (!valid || value != round(value)) {
    wanted <- paste("a whole number from", min, "to", big_number(max))
    abort_argument(name, wanted, value, class)
  }
  as.integer(value)
}

check_level <- function(level, name = deparse(substitute(level))) {
  if (!is_number(level) || level <= 0 || level >= 1) {
    abort_argument(name, "a number between 0 and 1", level)
  }
  as.double(level)
}

# As match.arg(): the whole vector of choices stands for the first.
check_choice <- function(value, choices, name = deparse(substitute(value))) {
  if (identical(value, choices)) {
    return(choices[[1L]])
  }
  if (!is.character(value) || length(value) != 1L || !value %in% choices) {
    abort_argument(name, quoted(choices, Inf, "or"), value)
  }
  value[[1L]]
}

check_k <- function(K, n, name = "K") {
  if (missing(K)) {
    abort(
      "`", name, "`, the number of communities, is missing. ",
      "select_k() can choose it.",
      class = "k"
    )
  }
  K <- check_count(K, max = min(n, limits$K), name = name, class = "k")
  check_dense(n, K, paste0("`", name, "` = ", K))
  K
}

# Refuses a dense result too large to hold, before any of it is allocated.
check_dense <- function(rows, cols, what, advice = NULL) {
  cells <- as.double(rows) * cols
  if (cells > limits$dense) {
    abort(
      what, " needs a dense ", big_number(rows), " x ", big_number(cols),
      " matrix of ", format(signif(8 * cells / 1e9, 2)), " GB, and the limit ",
      "is ", big_number(limits$dense), " cells.", sprintf(" %s", advice),
      class = "limit"
    )
  }
}

# A misspelt argument would otherwise vanish into `...`.
check_no_dots <- function(...) {
  if (...length() > 0L) {
    given <- setdiff(...names(), c("", NA))
    abort(
      "Unused argument", if (length(given)) paste0(": ", quoted(given)),
      ". Check the spelling against the function's help page.",
      class = "argument"
    )
  }
}

# For tidiers, whose callers pass the same arguments for every kind of model.
# Only those that ask for other numbers are refused.
ignore_dots <- function(...) {
  hints <- c(
    exponentiate = "the estimates are not logarithms",
    level = "the level of tidy() is `conf.level`",
    newdata = "augment() takes `data`, and predict() takes pairs"
  )
  for (name in intersect(...names(), names(hints))) {
    value <- ...elt(match(name, ...names()))
    if (!is.null(value) && !isFALSE(value)) {
      abort(
        "`", name, "` does not apply: ", hints[[name]], ".",
        class = "argument"
      )
    }
  }
}

check_has_ties <- function(x) {
  if (length(x$adjacency@x) == 0L) {
    abort(
      "`x` has no ties: none of its ", count_of(nrow(x$adjacency), "node"),
      " names anyone, so there is nothing to fit.",
      class = "no_ties"
    )
  }
}

abort_both <- function(one, other) {
  abort(
    "`", one, "` has no effect when `", other, "` is given. Give only one.",
    class = "argument"
  )
}

# An input that shows nobody. It may still be one of several waves or relations.
abort_no_rows <- function(...) abort(..., class = c("no_rows", "empty"))

is_index <- function(value, size, min = 0L, max = .Machine$integer.max) {
  is.integer(value) && !is.object(value) && length(value) == size &&
    !anyNA(value) && (size == 0L || (min(value) >= min && max(value) <= max))
}

is_string <- function(value) {
  is.character(value) && length(value) == 1L && !is.na(value)
}

is_one_of <- function(value, choices) is_string(value) && value %in% choices

has_shape <- function(values, rows, cols) {
  is.matrix(values) && is.numeric(values) && all(dim(values) == c(rows, cols))
}

# A name for each element, with "" where it has none.
filled_names <- function(x) {
  name <- as.character(names(x))[seq_along(x)]
  replace(name, is.na(name), "")
}

check_homophily <- function(homophily, method) {
  if (!is.null(homophily)) need_likelihood("`homophily`", method)
}

check_dependence <- function(dependence, method) {
  if (check_flag(dependence)) need_likelihood("dependence = TRUE", method)
  isTRUE(dependence)
}

need_likelihood <- function(what, method) {
  if (method != "likelihood") {
    abort(
      what, " needs method = \"likelihood\", not ", quoted(method),
      ". Leave `method` out, or use nsbm().",
      class = "method"
    )
  }
}

# The number of nodes of a square matrix.
check_square <- function(size, what = "`x`") {
  if (size[[1L]] != size[[2L]]) {
    abort(
      what, " must be square, with a row and a column for each node, but has ",
      count_of(size[[1L]], "row"), " and ", count_of(size[[2L]], "column"), ".",
      if (size[[2L]] %in% 2:3) {
        " If it is an edge list, pass it through as.data.frame()."
      },
      class = "square"
    )
  }
  if (size[[1L]] == 0L) abort_no_rows(what, " has no nodes.")
  check_size(size[[1L]], "nodes")
  size[[1L]]
}

check_size <- function(count, unit) {
  if (count > limits[[unit]]) {
    abort(
      "The network has ", big_number(count), " ", unit, ", and the limit is ",
      big_number(limits[[unit]]), ".",
      if (unit == "bytes") " Read it with data.table::fread() instead.",
      class = "limit"
    )
  }
}
