# From several networks to relations: the same nodes, and a name for each.

# Gives the `networks` the same nodes, in the order of first appearance, or
# `sorted`. Those that a network lacks did not respond to it, unless it is
# `complete`, as an edge list is taken to be.
match_nodes <- function(networks, complete = FALSE, sorted = FALSE) {
  ids <- lapply(networks, function(x) x$nodes$name)
  if (!all(vapply(ids, identical, NA, ids[[1L]]))) {
    check_shared_nodes(ids, "relation")
    name <- unique(unlist(ids, use.names = FALSE))
    if (sorted) name <- sort_ids(name)
    answered <- unlist(lapply(networks, function(x) {
      x$nodes$name[x$nodes$responded]
    }))
    networks <- Map(
      with_all_nodes, networks, names(networks), list(name), complete,
      list(answered)
    )
  }
  check_same_within(networks, "relation")
  columns <- shared_attributes(networks)
  lapply(networks, function(x) {
    x$nodes <- x$nodes[c("name", "responded")]
    add_attributes(x, columns)
  })
}

check_same_within <- function(networks, what) {
  if (length(unique(lapply(networks, `[[`, "within"))) > 1L) {
    abort(
      "Only some of the ", what, "s were read with the same `within`. Read ",
      "all alike.",
      class = "within"
    )
  }
}

check_shared_nodes <- function(ids, what) {
  every <- unlist(ids, use.names = FALSE)
  shared <- every[duplicated(every)]
  apart <- which(!vapply(ids, function(own) any(own %in% shared), NA))
  if (length(apart)) {
    apart <- max(apart)
    abort(
      "The ", what, " ", quoted(names(ids)[[apart]]), " shares no node with ",
      "the others: it has ", quoted(ids[[apart]], 3L), ", and they have ",
      quoted(unique(unlist(ids[-apart])), 3L), ". Nodes are matched by name.",
      class = "names"
    )
  }
}

# That it lacks one who has `answered` no question is no surprise.
with_all_nodes <- function(x, title, name, complete, answered) {
  added <- setdiff(name, x$nodes$name)
  missed <- intersect(added, answered)
  if (length(missed) && !complete) {
    warn(
      "The relation ", quoted(title), " lacks ", quoted(missed, 3L), ", who ",
      "were taken as its non-respondents. Nodes are matched by name.",
      class = "names"
    )
  }
  whole <- add_nodes(x, added, complete)
  whole$reading <- x[["reading"]]
  keep_read(whole, match(name, whole$nodes$name))
}

# The attributes of all, with each one's gaps filled from the others. One that
# contradicts an earlier relation's is kept under a longer name.
shared_attributes <- function(networks) {
  columns <- list()
  for (title in names(networks)) {
    own <- as.list(networks[[title]]$nodes)[-(1:2)]
    for (name in names(own)) {
      merged <- merge_values(columns[[name]], own[[name]])
      if (is.null(merged)) {
        merged <- own[[name]]
        called <- paste(name, title, sep = ".")
        warn(
          "The attribute ", quoted(name), " differs between the relations. ",
          "That of ", quoted(title), " is kept as ", quoted(called), ".",
          class = "attribute"
        )
        name <- called
      }
      columns[[name]] <- merged
    }
  }
  columns
}

# NULL if they disagree.
merge_values <- function(one, other) {
  if (is.null(one) || identical(one, other)) {
    return(other)
  }
  plain <- function(values) is.atomic(values) && is.null(dim(values))
  agree <- plain(one) && plain(other) &&
    !any(as.character(one) != as.character(other), na.rm = TRUE)
  if (agree) filled_gaps(one, other)
}

filled_gaps <- function(one, other) {
  gaps <- is.na(one) & !is.na(other)
  if (!any(gaps)) {
    return(one)
  }
  if (is.factor(one) || is.factor(other)) other <- as.character(other)
  if (is.factor(one)) levels(one) <- union(levels(one), other[gaps])
  replace(one, gaps, other[gaps])
}

# Of relations or waves, as `what` says.
check_part_names <- function(titles, what) {
  if (!length(titles)) abort("The input holds no network.", class = "empty")
  if (anyNA(titles) || !all(nzchar(titles)) || anyDuplicated(titles)) {
    abort(
      "Each ", what, " needs a name of its own, but they are called ",
      quoted(titles), ".",
      class = "names"
    )
  }
  if (length(titles) > limits$relations) {
    abort(
      "There would be ", count_of(length(titles), what), ", such as ",
      quoted(titles, 3L), ", and the limit is ", limits$relations, ".",
      class = "limit"
    )
  }
}

# Users can edit relations as any list.
validate_relations <- function(x) {
  if (!is.list(x)) abort_argument("x", "relations from as_relations()", x)
  check_part_names(c(names(x), character(length(x)))[seq_along(x)], "relation")
  networks <- map_parts(x, "relation", as_nominations)
  new_relations(with_signs(match_nodes(networks)))
}

# Those that do not say whether they are negative are judged by their names.
with_signs <- function(networks) {
  Map(function(x, called) {
    if (is.null(x[["negative"]])) x$negative <- called
    x
  }, networks, mentions(names(networks), negative_words))
}
