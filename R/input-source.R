# Every input becomes a source: data in one of a few forms, with what the input
# states about itself. The checks that hold for every format then run once.
#
#   frame        a data `frame`, with `labels` that say what each column asks
#   graph        numbered nodes and their ties; see graph_source()
#   matrix       a square matrix `x`, base or of Matrix
#   nominations  a network `x` that was read before
#   stack        several `layers`, which are inputs again, with their `numbers`
#
# Any source may state that it is not `directed`, and list what it `set_aside`.

new_source <- function(form, ...) {
  structure(list(form = form, ...), class = "nsbm_source")
}

# Enough of the network's ids to find their column in a roster.
ids_seen <- function(source) {
  plan <- source$plan
  as.character(switch(source$form,
    graph = source$nodes[["name"]],
    matrix = unlist(dimnames(source$x)),
    nominations = source$x$nodes$name,
    frame = {
      grid <- plan$layout %in% c("matrix", "roster")
      columns <- source$frame[c(plan$from, if (!grid) plan$to)]
      ids <- lapply(lapply(columns, utils::head, guessing$glance), some_ids)
      headings <- if (plan$layout == "matrix") names(source$frame)
      unique(c(unlist(ids, use.names = FALSE), plan$people, headings))
    }
  ))
}

# For print(): who was taken to name whom, how strongly, and in which direction.
with_reading <- function(x, who, weights, mutual, wanted) {
  direction <- if (isFALSE(wanted$directed) || all(mutual)) {
    "undirected"
  } else if (any(mutual)) {
    paste(count_of(sum(mutual), "tie"), "undirected")
  } else {
    "directed"
  }
  weighted <- length(weights) && !isFALSE(wanted$weight)
  weights <- if (weighted) paste("weights in", weights) else "no weights"
  if (wanted$ranked && all(x$adjacency@x == 1)) {
    weights <- sub("^weights", "ranks", weights)
  }
  x$reading <- c(who, weights, direction)
  x
}
