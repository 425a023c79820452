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
    # Only a network that was trimmed or simulated may well be empty.
    check_has_ties(x)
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
