# Several networks as relations: the same nodes, and a name and a sign for each.

#' Turn data into several relations
#'
#' A survey may ask several questions of the same people: who their friends are,
#' whom they go to for advice, whom they dislike. Each is a *relation*.
#' `as_relations()` reads them from memory or from a file, and [nsbm()] then
#' finds the communities that they share.
#'
#' # Forms of input
#'
#' * **A list** of anything that [as_nominations()] takes, or of paths of files.
#'   Elements without a name are called "relation1" and so on.
#' * **A long table**, or a graph, whose column `by` names each tie's relation.
#'   One called "relation", "type" or the like need not be given. Several
#'   columns in `by` each hold the ties of one relation, and 0 for no tie.
#' * **A three-way array**, or **a file of several networks**, such as those of
#'   UCINET and Pajek. Several names in `sheet` give a relation for each.
#' * **A wide survey**, with `to = list(friend = 2:4, advice = 5:7)`.
#' * **A roster question** or a matrix whose cells name relations. A cell such
#'   as "Advice,Support" holds two.
#' * **A signed scale**, such as -2 to 2, becomes the relations "positive" and
#'   "negative", whose weights are the sizes of the answers. `values` may be
#'   below 0 here, as in `c(Like = 1, Dislike = -1)`.
#' * **A signed graph**, whose edge attribute `sign` is 1 or -1, becomes the
#'   same two. If it also names each tie's relation, the sign says which of
#'   those are negative.
#'
#' # Nodes
#'
#' Nodes are matched by name, and keep the order in which they first appear. A
#' long table sorts them by id, as an edge list does. All relations get all
#' nodes and all attributes, but each keeps its own non-respondents. A node that
#' a relation lacks is one of those, with a warning, unless the relation was
#' read here from an edge list: then it named nobody.
#'
#' A relation without a tie is kept, as long as another has one. It may be a
#' table without rows, a matrix of zeros, or a question that everyone left
#' blank.
#'
#' @param x Several networks in any of the forms below, or the path of a file.
#' @param by The column or edge attribute that names each tie's relation.
#' @param ... The other arguments of [as_nominations()] and, for files, of
#'   [read_nominations()]. They apply to every relation, but `to`, `weight` and
#'   `rank` may be lists that are named by relation.
#' @param negative The names of the relations that are dislikes. By default they
#'   are those with a word such as "dislike", "least", "conflict" or "avoid" in
#'   their names, unless a graph gives their `sign`. [nsbm()] finds each
#'   relation's direction for itself, so this matters only to [find_circles()],
#'   to plots and to [other packages][as_communities].
#' @return A named list of `nominations`, of class `nsbm_relations`. Each has
#'   the further field `negative`.
#' @seealso [nsbm_joint] for the fit, [subset.nsbm_relations()] for parts, and
#'   `vignette("relations")`.
#' @examples
#' survey <- data.frame(
#'   id = c("Ann", "Bo", "Cy", "Di"),
#'   friend1 = c("Bo", "Ann", "Di", "Cy"),
#'   friend2 = c("Cy", "", "Ann", ""),
#'   dislike = c("Di", "Cy", "", "Bo")
#' )
#' x <- as_relations(
#'   survey,
#'   to = list(friend = 2:3, dislike = 4), rank = list(friend = TRUE)
#' )
#' x
#' x$friend
#'
#' # The two sides of a double question are two relations. "Who comes to you"
#' # is not turned round: each relation's rows are those who answered it.
#' long <- data.frame(
#'   from = c("Ann", "Bo", "Bo", "Cy"), to = c("Bo", "Cy", "Ann", "Ann"),
#'   question = c("go_to", "go_to", "comes_to_me", "comes_to_me")
#' )
#' as_relations(long, by = "question")
#' @export
as_relations <- function(x, by = NULL, ..., negative = NULL) {
  if (missing(x)) abort("`x`, the networks, is missing.", class = "argument")
  asked <- parts_request(list(...), "relation")
  read <- read_picks(pick_relations(x, by, asked), asked$listed)
  filled <- filled_parts(read)
  if (is.null(names(read))) {
    abort(
      "`x` holds one network, which as_nominations() reads. To tell ",
      "relations apart, name their column in `by`, or their slots as in ",
      "`to = list(friend = 2:4, advice = 5:7)`.",
      class = "argument"
    )
  }
  check_nameless(read)
  tell_of_rowless(setdiff(names(read), names(filled)), "relation")
  read <- with_empty_parts(read, filled, asked$dialect)
  relations <- read_relations(read, !is.list(x) || is.data.frame(x))
  check_negative(negative, names(relations))
  declared_signs(relations, negative)
}

# From the dots of as_relations() or as_waves(). `listed` holds the reader's
# arguments that are given for each part.
parts_request <- function(options, what) {
  named <- filled_names(options)
  of_file <- named %in% names(formals(new_dialect))
  is_listed <- named %in% c("to", "weight", "rank") &
    vapply(options, is.list, NA)
  for (name in named[is_listed]) {
    titles <- names(options[[name]])
    if (length(setdiff(titles, c("", NA))) < max(1L, length(options[[name]]))) {
      example <- c(
        relation = "list(friend = 2:4, advice = 5:7)",
        wave = "list(autumn = 2:4, spring = 5:7)"
      )
      wanted <- paste0("named by ", what, ", as in ", example[[what]])
      abort_argument(name, wanted, options[[name]])
    }
  }
  is_plain <- !of_file & !is_listed & named != "values"
  wanted <- c(do.call(new_request, options[is_plain]), part = TRUE)
  if (length(options[["values"]])) {
    wanted$values <- check_values(options[["values"]], signed = TRUE)
  }
  list(
    wanted = wanted, listed = options[is_listed], sheets = options[["sheet"]],
    dialect = do.call(new_dialect, options[of_file])
  )
}

# Matrices without names can be matched only by position.
check_nameless <- function(read) {
  nameless <- read[field_of(read, "nameless")]
  sizes <- vapply(nameless, function(one) nrow(one$x$nodes), 1L)
  if (length(unique(sizes)) > 1L) {
    abort(
      "The matrices ", quoted(names(sizes)), " have ", list_of(sizes),
      " nodes, and no names to match them by. Give them row names.",
      class = "names"
    )
  }
}

# Those of `one_table` of ties sort their nodes.
read_relations <- function(read, one_table) {
  complete <- field_of(read, "complete")
  networks <- lapply(read, `[[`, "x")
  networks <- match_nodes(networks, complete, one_table && all(complete))
  new_relations(with_signs(networks))
}

check_negative <- function(negative, titles) {
  is_valid <- is.character(negative) && all(negative %in% titles)
  if (!is.null(negative) && !is_valid) {
    wanted <- paste("among the relations,", quoted(titles))
    abort_argument("negative", wanted, negative)
  }
}

declared_signs <- function(x, negative) {
  if (is.null(negative)) {
    return(x)
  }
  new_relations(Map(replace, unclass(x), "negative", names(x) %in% negative))
}

# Relations and waves without a tie ----

is_rowless <- function(one) !is.null(one$refusal)

# Those of the networks `read` that had rows. A survey without any tie is
# refused as one network would be.
filled_parts <- function(read) {
  filled <- Filter(Negate(is_rowless), read)
  if (!length(filled)) stop(read[[1L]]$refusal)
  if (!any(vapply(filled, shows_ties, NA), field_of(filled, "before"))) {
    check_has_ties(filled[[1L]]$x)
  }
  filled
}

tell_of_rowless <- function(titles, what) {
  if (length(titles)) {
    inform(
      "Found no rows for ", quoted(titles), ", which is kept as a ", what,
      " without ties.",
      class = "empty"
    )
  }
}

# Each of `read` that had no rows becomes a network of those on its roster, or
# of nobody. The `filled` ones show how the roster writes ids, and whether the
# rows are ties or respondents: a survey without rows is one that nobody
# answered.
with_empty_parts <- function(read, filled, dialect) {
  rowless <- vapply(read, is_rowless, NA)
  read[rowless] <- lapply(read[rowless], function(one) {
    complete <- !all(field_of(filled, "survey"))
    others <- lapply(filled, `[[`, "x")
    x <- roster_network(one$wanted, others, complete, dialect)
    list(x = x, complete = complete)
  })
  read
}

roster_network <- function(wanted, others, responded, dialect) {
  within <- others[[1L]][["within"]]
  seen <- unique(unlist(lapply(others, node_names), use.names = FALSE))
  if (length(within)) seen <- unique(sub(".*:", "", seen))
  nodes <- wanted$nodes
  if (is_string(nodes)) nodes <- read_roster(nodes, seen, within, dialect)
  roster <- as_roster(nodes, seen, setdiff(wanted$ignore, seen), within)
  name <- as.character(roster$name)
  n <- length(name)
  x <- new_nominations(
    from_slots(list(p = integer(n + 1L)), n, name),
    list2DF(list(name = name, responded = rep(responded, n)))
  )
  x$within <- within
  add_attributes(x, roster$attributes)
}

# Matching the nodes ----

# Users can edit relations as any list.
validate_relations <- function(x) {
  if (!is.list(x)) abort_argument("x", "relations from as_relations()", x)
  check_part_names(filled_names(x), "relation")
  networks <- map_parts(x, "relation", as_nominations)
  new_relations(with_signs(match_nodes(networks)))
}

# Gives the `networks` the same nodes, in the order of first appearance, or
# `sorted`. Those that a network lacks did not respond to it, unless it is
# `complete`, as an edge list is taken to be.
match_nodes <- function(networks, complete = FALSE, sorted = FALSE) {
  ids <- lapply(networks, function(x) x$nodes$name)
  if (!all(vapply(ids, identical, NA, ids[[1L]]))) {
    shown <- ids[lengths(ids) > 0L]
    if (length(shown) > 1L) check_shared_nodes(shown, "relation")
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

# Those that do not say whether they are negative are judged by their names.
with_signs <- function(networks) {
  Map(function(x, called) {
    if (is.null(x[["negative"]])) x$negative <- called
    x
  }, networks, mentions(names(networks), negative_words))
}
