# `adjacency` is a checked dgCMatrix with names and no stored zeros. `nodes` has
# a row for each of its rows. `unobserved` is NULL, or a dgCMatrix of ones at
# the pairs that respondents left unanswered. `...` are further fields.
new_nominations <- function(adjacency, nodes = NULL, unobserved = NULL, ...) {
  if (is.null(nodes)) {
    name <- rownames(adjacency)
    nodes <- list2DF(list(name = name, responded = rep(TRUE, length(name))))
  }
  fields <- list(adjacency = adjacency, nodes = nodes, unobserved = unobserved)
  new_result(c(fields, list(...)), "nominations")
}
