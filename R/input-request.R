# What the user says of the input. It is checked once, and goes on as `wanted`.

layouts <- c("auto", "edges", "survey", "matrix", "roster")

new_request <- function(from = NULL, to = NULL, weight = NULL, nodes = NULL,
                        ignore = NULL, layout = layouts, ..., layer = NULL,
                        within = NULL, split = NULL, values = NULL,
                        directed = NULL, rank = NULL) {
  check_no_dots(...)
  if (is_string(split) && nzchar(split)) {
    split <- as_utf8(split, "`split`")
  } else if (!is.null(split) && !isFALSE(split)) {
    abort_argument("split", "a separator such as \";\", or FALSE", split)
  }
  if (!is.null(ignore)) ignore <- as_ids(ignore, "`ignore`")
  wanted <- list(
    from = from, to = to, weight = weight, nodes = nodes,
    ignore = some_ids(ignore), layout = check_choice(layout, layouts),
    layer = if (!is.null(layer)) check_layer(layer), within = within,
    split = split, values = if (length(values)) check_values(values),
    directed = if (!is.null(directed)) check_flag(directed)
  )
  with_rank(wanted, rank)
}

# The names are `ranked`, perhaps by the columns `rank`.
with_rank <- function(wanted, rank) {
  if (is.logical(rank)) check_flag(rank)
  wanted["rank"] <- list(if (!is.logical(rank)) rank)
  replace(wanted, "ranked", !is.null(rank) && !isFALSE(rank))
}

# A list of the values to keep, named by their columns or by "".
check_layer <- function(layer) {
  is_value <- function(value) is.atomic(value) && length(value) && !anyNA(value)
  parts <- if (is.list(layer)) layer else list(layer)
  if (!length(parts) || !all(vapply(parts, is_value, NA))) {
    abort_argument("layer", "a name, a number or as in c(wave = 2)", layer)
  }
  columns <- c(names(layer), character(length(layer)))[seq_along(layer)]
  columns[is.na(columns)] <- ""
  values <- lapply(unname(as.list(layer)), as_ids, "`layer`")
  lapply(split(values, factor(columns, unique(columns))), unlist)
}

# Weights or NA, named by the answers that they stand for.
check_values <- function(values, signed = FALSE) {
  if (is.list(values) && all(lengths(values) == 1L)) values <- unlist(values)
  answers <- as_ids(as.character(names(values)), "The names of `values`")
  valid <- (is.numeric(values) || is.logical(values)) && all(
    length(answers) > 0L, !anyNA(answers), !anyDuplicated(answer_key(answers)),
    signed | values >= 0, abs(values) < Inf, !is.nan(values),
    na.rm = TRUE
  )
  if (!valid) {
    abort(
      "`values` must give each answer one weight of at least 0, or NA, as in ",
      "c(Yes = 1, No = 0, \"9\" = NA). For dislikes, use as_relations().",
      class = "argument"
    )
  }
  stats::setNames(as.double(values), answers)
}
