# The labels that a user gives to a fit, and those that a fit holds.

# As from encode_labels(), for the cells of the survey `x`, with any `attribute`
# that they came from. They may hold NA if `partial`.
given_labels <- function(labels, x, K, partial) {
  cells <- cell_table(x)
  attribute <- if (is_string(labels) && nrow(cells) > 1L) labels
  labels <- if (is.null(attribute)) {
    cell_labels(labels, x, partial)
  } else {
    unname(label_vector(node_attribute(cells, labels, "labels"), "labels"))
  }
  known <- !is_missing_label(labels)
  if (!all(known)) check_partial_labels(known, partial)
  coded <- encode_partial_labels(labels, "labels")
  found <- length(coded$names)
  if (!is.null(K) && check_k(K, nrow(cells)) != found) {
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

# For each cell of `x`, from labels for each person, which hold in all waves, or
# from a table of people by waves.
cell_labels <- function(labels, x, partial = TRUE) {
  people <- people_of(x)
  if (is_fit(labels)) labels <- label_table(open_fit(labels, FALSE, "labels"))
  waves <- names(waves_in(x))
  if (NCOL(labels) == 1L || is.null(waves)) {
    labels <- node_labels(labels, people, partial)
    return(labels[(places_of(x) - 1L) %% length(people) + 1L])
  }
  wave <- match(waves, colnames(labels))
  if (all(is.na(wave))) {
    if (ncol(labels) != length(x)) {
      abort(
        "`labels` has ", count_of(ncol(labels), "column"), " for ",
        count_of(length(x), "wave"), ". Give one for each, or name them by ",
        "wave: ", quoted(waves), ".",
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

# Whether the classes, which have these `cells`, must share one B: some of the
# labels in `codes` are in several, or a class has none of its own.
spans_classes <- function(codes, cells) {
  own <- lapply(cells, function(at) setdiff(codes[at], NA))
  length(cells) > 1L && !is.null(codes) &&
    (anyDuplicated(unlist(own)) > 0L || any(lengths(own) == 0L))
}

# The `given` labels of some `cells`, counted from 1.
labels_among <- function(given, cells) {
  if (!is.null(given)) {
    used <- sort(unique(given$codes[cells]))
    check_k(length(used), length(cells), "length(unique(labels))")
    given$codes <- match(given$codes[cells], used)
    replace(given, "names", list(given$names[used]))
  }
}

# A fit's `labels` by wave, each a named factor of its communities.
wave_labels <- function(fit, labels = fit$labels) {
  lapply(cells_by_wave(fit$network), function(cells) {
    stats::setNames(as_cluster(labels[cells], fit), names(fit$labels)[cells])
  })
}

# The same as users may give them: a table of people by waves, if there are any.
label_table <- function(fit, labels = fit$labels) {
  people <- people_of(fit$network)
  joined_parts(wave_labels(fit, labels), function(waves) {
    columns <- lapply(waves, function(own) unname(own[people]))
    data.frame(columns, row.names = people, check.names = FALSE)
  })
}
