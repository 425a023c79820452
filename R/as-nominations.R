# The way of every input: to a source, to the one network wanted, to its ties.

#' Turn data into a network of nominations
#'
#' Every function of the package passes its `x` through `as_nominations()`. Call
#' it yourself to name columns, add a roster, or see what was understood by
#' printing the result. [read_nominations()] does the same for files.
#'
#' # Forms of input
#'
#' `vignette("reading")` has an example of each.
#'
#' * **A square matrix** (base, any class of Matrix, a `table` or a data frame,
#'   which may have its row labels in the first column). Rows nominate columns.
#'   Columns are matched to rows by name, and totals are set aside.
#' * **An edge list**: a data frame with a row for each nomination. Repeated
#'   rows add up. The nodes are sorted by id, unless `nodes` orders them.
#' * **A wide survey**: a data frame with a row for each respondent and several
#'   columns in `to`, or one whose cells hold several nominees. Blank slots are
#'   skipped, and the other columns become node attributes. Respondents come
#'   first, in the order of the rows.
#' * **A roster question**: a wide survey with a column for each person, whose
#'   cells hold ticks or ratings. A heading or a column's label names its
#'   person, as in "Ann", "Q2_17" or "Friends - Ann". Failing that, set
#'   `layout = "roster"` and list the people in `nodes`, in the columns' order.
#' * **A graph** of igraph, tidygraph or network, or an edge list of sna, with
#'   its weights and node attributes. An igraph without names is named by its
#'   attribute "label". The nodes keep their order, so a fit's labels go back on
#'   the graph with `igraph::V(g)$community <- fit$labels` or
#'   `network::set.vertex.attribute(g, "community", unname(fit$labels))`.
#'   Ties whose attribute `sign` is -1 are dislikes. If all are, the network is
#'   `negative`; a graph of both signs is for [as_relations()].
#' * **A list or an array** of networks, from which `layer` picks one.
#'   [as_relations()] keeps them all, and reads dislikes.
#'
#' Ids are text: "007" is not "7", factors go by their labels, and someone may
#' be called "NA". Spaces around an id are trimmed. Weights are zero, for no
#' tie, or from 1e-100 to 1e100.
#'
#' # What is guessed
#'
#' Headings such as "from" and "to", "ego" and "alter" or "friend1" and
#' "friend2" say who names whom; otherwise the first column names the second.
#' Senders and nominees must then largely be the same people. If they are not,
#' the two columns that share the most people are taken, or you are asked. Of
#' two columns that could be the sender, the one wins under which more ties are
#' returned. Where a doubt remains about weights, ranks, dislikes, codes, waves
#' or schools, a warning names the argument that settles it. An argument that
#' does not apply to the input is an error.
#'
#' Answers such as "Yes", "x" and "Checked" are ties, and "No" and "Unchecked"
#' are none, unless they stand among ratings. In a matrix or a roster question,
#' a blank is a missing answer if any cell says "no tie", and otherwise no tie.
#'
#' # Missing is not zero
#'
#' A *non-respondent* is an all-`NA` row of a matrix or a roster question, a
#' person without a row, or one whose attribute `responded` is `FALSE` or 0.
#' They are still placed by who names them, but are left out of the estimates.
#' Someone who answered and named nobody is a respondent, and so is everyone in
#' an edge list unless the roster says otherwise.
#'
#' Any other `NA` weight, or a missing edge of a `network`, is an *unobserved
#' pair*. `NA` on the diagonal only means that there is no self-tie. What SPSS
#' declares missing counts as `NA`.
#'
#' @param x A network in any of the forms below.
#' @param from,to The columns, by name or number, of who nominates and who is
#'   nominated. Letter case does not matter.
#' @param weight The column or edge attribute of weights; in a survey, one for
#'   each column of `to`. By default it is the one called "weight", "count",
#'   "strength" or the like, or else the only other one, if it holds numbers.
#'   `FALSE` counts as 1 every row or edge, and every cell that is not 0.
#' @param nodes A roster: the ids of all nodes, or a data frame of ids and
#'   attributes. It sets the order of the nodes. Ids that are not on it are set
#'   aside with a warning. If the input has no names, it names the nodes in
#'   order, unless it lists their numbers 1, 2, and so on.
#' @param ignore Codes that are not people, such as 99999999 or "none", and
#'   weights or cells that mean a missing answer. A value that looks like such a
#'   code and is not listed gets a warning. A matrix keeps all its nodes, a
#'   `nominations` all its weights, and a weight's code spares a sender.
#' @param layout For a data frame whose shape leaves doubt: `"edges"`,
#'   `"survey"`, `"matrix"` or `"roster"`.
#' @param layer The relation or wave to read: a network of several, by name or
#'   number, or several for a nested list; or a column and its value, as in
#'   `c(wave = 2)` or `list(wave = 1:2, type = "advice")`.
#' @param within The column, such as a school, within which alone the ids are
#'   unique. `nodes` must have it too. Pupil 12 of school 3 becomes the node
#'   "3:12", with the school and the id as attributes. [nsbm()] and
#'   [find_circles()] then take each school by itself.
#' @param split The text between several nominees in one cell. By default a
#'   usual separator is taken if the parts are known people; `FALSE` takes none.
#' @param values What answers mean, as in `c(Yes = 1, No = 0, "9" = NA)`. `"NA"`
#'   stands for a blank. Without weights, it lists codes for nobody.
#' @param directed By default, a tie that the input calls undirected counts both
#'   ways. `TRUE` takes each tie of a list or a graph as listed. `FALSE` ties a
#'   pair if either names the other, by the larger weight; only a pair of which
#'   neither answered then stays missing.
#' @param rank For names in order of preference: the column or edge attribute of
#'   ranks, with 1 for a first choice; in a survey, one for each column of `to`.
#'   `TRUE` takes the order of a survey's slots or of the names in a cell, and
#'   else a column called "rank" or "choice", or the cells or weights. Ranks may
#'   be tied, and a name without one comes after the sender's last. [nsbm()]
#'   then learns how far each rank keeps to the communities.
#' @return A list of class `nominations`:
#'   * `adjacency`: a `dgCMatrix` with node names, whose rows nominate its
#'     columns;
#'   * `nodes`: a data frame of `name`, `responded` and any attributes;
#'   * `unobserved`: `NULL`, or a `dgCMatrix` of ones at the pairs that
#'     respondents left unanswered;
#'   * `set_aside`: phrases that say what of the input is not in the network;
#'   * `format_version`;
#'   * `within`: if that was given, the names of its attributes;
#'   * `negative`: for a signed graph or a relation, whether it is of dislikes;
#'   * `ranks`: if `rank` was given, a `dgCMatrix` with the rank of each tie;
#'   * `reading`: phrases that say what was taken for senders, nominees, weights
#'     and direction. A plain matrix, of which nothing is guessed, has none, and
#'     neither has a network that was changed after it was read.
#' @examples
#' survey <- data.frame(
#'   id = c("007", "012", "031"),
#'   year = c(9, 9, 10),
#'   friend1 = c("012", "007", "999"),
#'   friend2 = c("044", "", "")
#' )
#' x <- as_nominations(
#'   survey,
#'   from = "id", to = c("friend1", "friend2"), ignore = 999
#' )
#' x
#' x$nodes
#'
#' as_nominations(data.frame(from = c("a", "b"), to = "c", weight = c(2, 0.5)))
#' @export
as_nominations <- function(x, from = NULL, to = NULL, weight = NULL,
                           nodes = NULL, ignore = NULL,
                           layout = c(
                             "auto", "edges", "survey", "matrix", "roster"
                           ),
                           layer = NULL, within = NULL, split = NULL,
                           values = NULL, directed = NULL, rank = NULL) {
  if (missing(x)) abort("`x`, the network, is missing.", class = "argument")
  source_nominations(open_source(x, new_request(
    from, to, weight, nodes, ignore, layout,
    layer = layer, within = within, split = split, values = values,
    directed = directed, rank = rank
  )))
}

# The one network that `wanted` picks from `x`, with what is left of `wanted`,
# and for a frame the `plan` of its columns.
open_source <- function(x, wanted) {
  source <- as_source(x, wanted)
  if (source$form == "stack") {
    picked <- pick_layer(source, wanted)
    opened <- open_source(source$layers[[picked$position]], picked$wanted)
    opened$choices <- c(picked$phrase, opened$choices)
    opened$set_aside <- c(source$set_aside, opened$set_aside)
    return(opened)
  }
  source$wanted <- wanted
  if (source$form == "frame") {
    return(plan_source(source))
  }
  half <- source$form == "matrix" && isFALSE(source$directed)
  check_applies(wanted, if (half) "half" else source$form)
  if (source$form == "graph") plan_graph(source) else source
}

# `source` comes from open_source().
source_nominations <- function(source) {
  wanted <- source$wanted
  x <- switch(source$form,
    frame = frame_nominations(source),
    graph = graph_nominations(source),
    matrix = matrix_nominations(source$x, wanted),
    nominations = drop_codes(source$x, wanted$ignore)
  )
  if (source$form == "nominations") {
    if (isFALSE(wanted$directed)) x$reading <- NULL
    if (!is.null(wanted$nodes)) x <- with_roster(x, wanted)
    if (wanted$ranked) x <- weights_as_ranks(x)
    if (isFALSE(wanted$weight)) x <- drop_weights(x)
  } else {
    # A network may well be empty only if it was trimmed or simulated, or is one
    # part of a survey.
    if (!isTRUE(wanted[["part"]])) check_has_ties(x)
    warn_of_ranks(x$adjacency, source)
  }
  if (isFALSE(wanted$directed)) x <- make_undirected(x)
  if (length(source$set_aside)) x$set_aside <- c(source$set_aside, x$set_aside)
  # Of a plain matrix there is nothing to say, unless it was one of several.
  if (source$form == "matrix" && length(c(source$choices, source$directed))) {
    mutual <- isFALSE(source$directed)
    x <- with_reading(x, "rows name columns", "the cells", mutual, wanted)
  }
  if (length(source$choices)) x$reading <- c(x$reading, source$choices)
  x
}

# Sources of R objects ----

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

# The request ----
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
  columns <- filled_names(layer)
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
