# An attribute in place of the communities.

plotted_bands <- 5L

# The values that the user's `by` stands for, with measurements in bands.
plotted_values <- function(network, by) {
  nodes <- network$nodes
  if (is_string(by)) by <- node_attribute(nodes, by, "by")
  values <- named_communities(by, "by")
  # The labels of a result are numbers, but measure nothing.
  if (!is.list(by)) values <- in_bands(values, plotted_bands)
  values <- partial_values(values, nodes$name, nrow(nodes), "by")$values
  found <- length(unique(values[!is_missing_label(values)]))
  if (found == 0L || found > distinct_looks) {
    abort(
      "`by` has ", count_of(found, "value"), ", and a figure can show from 1 ",
      "to ", distinct_looks, ".",
      class = "labels"
    )
  }
  values
}

# The fields of a fit that its figures read. `by` may be NULL, for one group.
grouped_view <- function(network, by) {
  n <- nrow(network$nodes)
  values <- if (is.null(by)) character(n) else plotted_values(network, by)
  coded <- encode_partial_labels(values, "by")
  unknown <- is.na(coded$codes)
  groups <- c(coded$names, if (any(unknown)) "(no value)")
  labels <- replace(coded$codes, unknown, length(groups))
  list(
    network = network, labels = stats::setNames(labels, network$nodes$name),
    K = length(groups), communities = groups, no_evidence = logical(n),
    family = weight_family(network$adjacency), unknown = any(unknown),
    grouping = if (is_string(by)) by else if (is.null(by)) NA else "Group"
  )
}
