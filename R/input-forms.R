# Tells what an R object is, and makes a source of it.

as_source <- function(x, wanted) {
  switch(input_form(x, wanted),
    source = x,
    nominations = new_source("nominations", x = validate_nominations(x)),
    sparse = new_source("matrix", x = as_dgc(x)),
    dense = new_source("matrix", x = unclass(x)),
    table = new_source("matrix", x = square_table(x)),
    # network's edge lists say when they are undirected.
    frame = frame_source(
      as.data.frame(x),
      directed = !isFALSE(attr(x, "directed", exact = TRUE))
    ),
    grid = frame_source(list2DF(c(
      list(name = rownames(x)), lapply(asplit(x, 2L), as.vector)
    ))),
    igraph = igraph_source(x, wanted),
    network = network_source(x),
    sna = sna_source(x),
    stack = object_stack(x)
  )
}

input_form <- function(x, wanted) {
  classes <- c(
    source = "nsbm_source", nominations = "nominations", sparse = "Matrix",
    frame = "data.frame", igraph = "igraph", network = "network"
  )
  form <- names(classes)[inherits(x, classes, which = TRUE) > 0L]
  if (length(form)) {
    form[[1L]]
  } else if (length(dim(x)) == 3L || (is.null(dim(x)) && is_network_like(x))) {
    "stack"
  } else if (is.matrix(x) && is.atomic(x)) {
    matrix_form(x, wanted)
  } else {
    abort(
      "`x` must be a matrix, a data frame or a graph, not ", describe(x), ".",
      if (is_string(x)) " To read a file, use read_nominations().",
      class = "argument"
    )
  }
}

matrix_form <- function(x, wanted) {
  listed <- !is.null(wanted$to) || !wanted$layout %in% c("auto", "matrix")
  if (ncol(x) %in% 2:3 && !is.null(attr(x, "n", exact = TRUE))) {
    "sna"
  } else if (is_loose_grid(x)) {
    "grid"
  } else if (is.table(x)) {
    "table"
  } else if (listed || is_tie_matrix(x)) {
    "frame"
  } else {
    "dense"
  }
}

# A matrix with totals, or without the rows of those who did not answer.
is_loose_grid <- function(x) {
  rows <- as.character(rownames(x))
  columns <- as.character(colnames(x))
  short <- nrow(x) < ncol(x) && all(rows %in% columns) && !is.table(x)
  length(rows) > 1L && length(columns) > 1L &&
    (short || any(is_total_word(c(rows[nrow(x)], columns[ncol(x)]))))
}

# Numbers in two or three columns could as well be a matrix that is not square,
# so only text or headings make an edge list of a matrix.
is_tie_matrix <- function(x) {
  headings <- colnames(x)
  ncol(x) %in% 2:3 && is.null(rownames(x)) && (
    (is.character(x) && !holds_numbers(as.vector(x))) ||
      (is.character(x) && nrow(x) != ncol(x)) ||
      all(lengths(lapply(c("from", "to"), find_heading, headings = headings)))
  )
}
