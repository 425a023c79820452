# Relations are a named list of `nominations` with the same nodes and the same
# attributes. Each says whether it is `negative`.

new_relations <- function(networks) {
  structure(networks, class = "nsbm_relations")
}

is_relations <- function(x) inherits(x, "nsbm_relations")

is_negative <- function(x) isTRUE(x[["negative"]])

# Returns fun(item, ...) for each of `items`, which are named by their relation.
# An error says which it is of, and a remark too unless it is of all.
map_relations <- function(items, fun, ...) {
  done <- Map(function(item, title) {
    withCallingHandlers(
      holding_remarks(fun(item, ...), c("nsbm_warning", "nsbm_message")),
      nsbm_error = function(condition) {
        condition$message <- in_classes(title, "relation", condition$message)
        stop(condition)
      }
    )
  }, unclass(items), names(items))
  repeat_remarks(lapply(done, `[[`, "remarks"), "relation", bare = TRUE)
  lapply(done, `[[`, "value")
}

# One network with a tie wherever any of the relations has, which weighs as many
# as have it. A node responded if it did in any.
joined_network <- function(x) {
  x <- unname(unclass(x))
  A <- Reduce(merge_sparse, lapply(x, function(one) {
    A <- one$adjacency
    A@x[] <- 1
    A
  }))
  A@Dimnames <- x[[1L]]$adjacency@Dimnames
  nodes <- x[[1L]]$nodes
  nodes$responded <- Reduce(`|`, lapply(x, function(one) one$nodes$responded))
  joined <- new_nominations(A, nodes, never_observed(x))
  joined$within <- x[[1L]][["within"]]
  joined
}

# The respondents' pairs that no relation observed, or NULL.
never_observed <- function(x) {
  hidden <- Filter(Negate(is.null), lapply(x, `[[`, "unobserved"))
  if (length(hidden) == 0L) {
    return(NULL)
  }
  pairs <- Reduce(function(one, other) merge_sparse(one, other, TRUE), hidden)
  pairs@Dimnames <- x[[1L]]$adjacency@Dimnames
  from <- pairs@i + 1L
  unseen <- Reduce(`&`, lapply(x, function(one) {
    !one$nodes$responded[from] | is_tied(one$unobserved, from, tie_targets(pairs))
  }))
  if (any(unseen)) some_ties(pairs, which(unseen))
}

# That of relations, or else the network itself.
as_one_network <- function(x) {
  if (is_relations(x)) joined_network(x) else x
}

# fun(x, ...), or of relations fun() of each.
each_network <- function(x, fun, ...) {
  if (is_relations(x)) new_relations(lapply(x, fun, ...)) else fun(x, ...)
}

# The positive relations as one network of `likes`, and the negative ones as one
# of `dislikes`. Either may be lacking. A single network is of likes.
signed_networks <- function(x) {
  if (!is_relations(x)) {
    return(list(likes = x))
  }
  sign <- ifelse(vapply(x, is_negative, NA), "dislikes", "likes")
  lapply(split(unclass(x), sign), function(some) {
    if (length(some) == 1L) some[[1L]] else joined_network(some)
  })
}

# Gives the `networks` the same nodes, in the order of first appearance, or
# `sorted`. Those that a network lacks did not respond to it, unless it is
# `complete`, as an edge list is taken to be.
match_nodes <- function(networks, complete = FALSE, sorted = FALSE) {
  ids <- lapply(networks, function(x) x$nodes$name)
  if (!all(vapply(ids, identical, NA, ids[[1L]]))) {
    check_shared_nodes(ids)
    name <- unique(unlist(ids, use.names = FALSE))
    if (sorted) name <- sort_ids(name)
    networks <- Map(with_all_nodes, networks, names(networks), list(name), complete)
  }
  within <- unique(lapply(networks, `[[`, "within"))
  if (length(within) > 1L) {
    abort(
      "Only some of the relations were read with the same `within`. Read all ",
      "alike.",
      class = "within"
    )
  }
  columns <- shared_attributes(networks)
  lapply(networks, function(x) {
    x$nodes <- x$nodes[c("name", "responded")]
    add_attributes(x, columns)
  })
}

check_shared_nodes <- function(ids) {
  every <- unlist(ids, use.names = FALSE)
  shared <- every[duplicated(every)]
  apart <- which(!vapply(ids, function(own) any(own %in% shared), NA))
  if (length(apart)) {
    apart <- max(apart)
    abort(
      "The relation ", quoted(names(ids)[[apart]]), " shares no node with the ",
      "others: it has ", quoted(ids[[apart]], 3L), ", and they have ",
      quoted(unique(unlist(ids[-apart])), 3L), ". Nodes are matched by name.",
      class = "names"
    )
  }
}

with_all_nodes <- function(x, title, name, complete) {
  added <- setdiff(name, x$nodes$name)
  if (length(added) && !complete) {
    warn(
      "The relation ", quoted(title), " lacks ", quoted(added, 3L), ", who ",
      "were taken as its non-respondents. Nodes are matched by name.",
      class = "names"
    )
  }
  whole <- add_nodes(x, added, complete)
  whole <- keep_nodes(whole, match(name, whole$nodes$name))
  whole$reading <- x[["reading"]]
  whole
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
  if (!plain(one) || !plain(other)) {
    return(NULL)
  }
  if (any(as.character(one) != as.character(other), na.rm = TRUE)) {
    return(NULL)
  }
  gaps <- is.na(one) & !is.na(other)
  if (is.factor(one) && any(gaps)) {
    levels(one) <- union(levels(one), as.character(other[gaps]))
  }
  if (is.factor(one) || is.factor(other)) other <- as.character(other)
  if (any(gaps)) replace(one, gaps, other[gaps]) else one
}

check_relation_names <- function(titles) {
  if (!length(titles)) abort("The input holds no network.", class = "empty")
  if (anyNA(titles) || !all(nzchar(titles)) || anyDuplicated(titles)) {
    abort(
      "Each relation needs a name of its own, but they are called ",
      quoted(titles), ".",
      class = "names"
    )
  }
  if (length(titles) > limits$relations) {
    abort(
      "There would be ", count_of(length(titles), "relation"), ", such as ",
      quoted(titles, 3L), ", and the limit is ", limits$relations, ".",
      class = "limit"
    )
  }
}

# Users can edit relations as any list.
validate_relations <- function(x) {
  if (!is.list(x)) abort_argument("x", "relations from as_relations()", x)
  check_relation_names(c(names(x), character(length(x)))[seq_along(x)])
  networks <- map_relations(x, as_nominations)
  new_relations(with_signs(match_nodes(networks)))
}

# Those that do not say whether they are negative are judged by their names.
with_signs <- function(networks) {
  Map(function(x, called) {
    if (is.null(x[["negative"]])) x$negative <- called
    x
  }, networks, mentions(names(networks), negative_words))
}

# For whatever takes one network or several.
as_networks <- function(x) {
  if (!missing(x) && is_relations(x)) validate_relations(x) else as_nominations(x)
}
