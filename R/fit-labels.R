# The labels that a user gives to a fit.

# As from encode_labels(), with any `attribute` that they came from. `x` is one
# network, relations or waves, with its `survey`. They may hold NA if `partial`.
given_labels <- function(labels, x, survey, K, partial) {
  nodes <- whole_network(x)$nodes
  attribute <- if (is_string(labels) && nrow(nodes) > 1L) labels
  labels <- if (!is.null(attribute)) {
    unname(label_vector(node_attribute(nodes, labels, "labels"), "labels"))
  } else if (is_waves(x)) {
    cell_labels(labels, x)
  } else {
    node_labels(labels, nodes$name, partial)
  }
  known <- !is_missing_label(labels)
  if (!all(known)) check_partial_labels(known, partial)
  coded <- encode_partial_labels(labels, "labels")
  most <- most_communities(survey)
  found <- check_k(length(coded$names), most, "length(unique(labels))")
  if (!is.null(K) && check_k(K, most) != found) {
    abort(
      "`K` is ", K, " but `labels` has ",
      count_of(found, "community", "communities"), ". Leave `K` out.",
      class = "k"
    )
  }
  c(coded, attribute = unname(attribute))
}

# In the order of `nodes`. If `partial`, those that named labels lack get NA.
node_labels <- function(labels, nodes, partial) {
  labels <- label_vector(labels, "labels")
  new <- setdiff(nodes, names(labels))
  if (!partial || length(new) %in% c(0L, length(nodes))) {
    return(align_to_nodes(labels, nodes, length(nodes), "labels"))
  }
  inform(
    "`labels` lacks ", count_of(length(new), "node"), ", placed by their ",
    "ties: ", quoted(new), ".",
    class = "labels"
  )
  partial_values(labels, nodes, length(nodes), "labels")$values
}

# For each cell of the waves `x`, from labels for each person, which hold in
# all waves, or from a table of people by waves.
cell_labels <- function(labels, x) {
  people <- people_of(x)
  if (is_panel(labels)) labels <- label_frame(open_panel(labels, "labels"))
  if (NCOL(labels) == 1L) {
    labels <- node_labels(labels, people, partial = TRUE)
    return(labels[(places_of(x) - 1L) %% length(people) + 1L])
  }
  wave <- match(names(x), colnames(labels))
  if (all(is.na(wave))) {
    if (ncol(labels) != length(x)) {
      abort(
        "`labels` has ", count_of(ncol(labels), "column"), " for ",
        count_of(length(x), "wave"), ". Give one for each, or name them by ",
        "wave: ", quoted(names(x)), ".",
        class = "labels"
      )
    }
    wave <- seq_along(x)
  }
  rows <- stats::setNames(seq_len(nrow(labels)), rownames(labels))
  values <- c(labels)
  if (is.data.frame(labels)) {
    values <- joined_values(unname(values))
    if (.row_names_info(labels) < 0L) rows <- unname(rows)
  }
  rows <- node_labels(rows, people, partial = TRUE)
  places <- outer(rows, nrow(labels) * (wave - 1L), `+`)[places_of(x)]
  unname(label_vector(values, "labels"))[places]
}

# A panel's labels as people by waves, each a factor of the communities.
label_frame <- function(fit, labels = fit$labels) {
  columns <- lapply(asplit(labels, 2L), function(own) as_cluster(c(own), fit))
  data.frame(columns, row.names = rownames(labels), check.names = FALSE)
}

check_partial_labels <- function(known, allowed) {
  if (!allowed || !any(known)) {
    abort(
      "`labels` is missing for ", count_of(sum(!known), "node"),
      ", at position ", list_of(which(!known)), ". ",
      if (any(known)) {
        "Give every node a community, or use nsbm(), which infers the rest."
      } else {
        "That is all of them: leave `labels` out to find the communities."
      },
      class = "labels"
    )
  }
}
