# The way of every input: to a source, to the one network wanted, to its ties.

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
  what <- c(
    graph = "a graph", matrix = "a matrix",
    nominations = "a network that was read before"
  )[[source$form]]
  check_not_given(wanted, c("from", "to", "within", "split"), what)
  if (source$form == "graph") {
    return(plan_graph(source))
  }
  unfit <- c("weight", "layer", if (source$form == "nominations") "values")
  check_not_given(wanted, unfit, what)
  source
}

# `source` comes from open_source().
source_nominations <- function(source) {
  wanted <- source$wanted
  x <- switch(source$form,
    frame = frame_nominations(source),
    graph = graph_nominations(source),
    matrix = matrix_nominations(source$x, wanted),
    nominations = revise_nominations(source$x, wanted)
  )
  if (isFALSE(wanted$directed)) x <- make_undirected(x)
  # A network that was trimmed or simulated may well be empty.
  if (source$form != "nominations") check_has_ties(x)
  if (length(source$set_aside)) x$set_aside <- c(source$set_aside, x$set_aside)
  # Of a plain matrix there is nothing to say, unless it was one of several.
  if (source$form == "matrix" && length(c(source$choices, source$directed))) {
    mutual <- isFALSE(source$directed)
    x <- with_reading(x, "rows name columns", "the cells", mutual, wanted)
  }
  if (length(source$choices)) x$reading <- c(x$reading, source$choices)
  x
}

revise_nominations <- function(x, wanted) {
  if (isFALSE(wanted$directed)) x$reading <- NULL
  x <- drop_codes(x, wanted$ignore)
  if (!is.null(wanted$nodes)) x <- with_roster(x, wanted)
  if (isFALSE(wanted$weight)) drop_weights(x) else x
}
