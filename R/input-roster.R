# The roster: who belongs to the network, and what is known about them.

# `nodes` as a list of `name` and a data frame of `attributes`. `seen` are ids
# of the network, which tell the column of ids from the others. They are unique
# `within` the columns of that name, if any. Fewer than `least` meet by chance.
as_roster <- function(nodes, seen, ignore, within = NULL, least = 0) {
  if (is.null(nodes)) {
    return(NULL)
  }
  given <- nodes
  if (is.matrix(nodes)) nodes <- as.data.frame(nodes)
  if (is.atomic(nodes)) nodes <- list2DF(list(name = as_ids(nodes, "`nodes`")))
  if (!is.data.frame(nodes) || any(dim(nodes) == 0L)) {
    abort_argument("nodes", "ids, or a data frame with a column of ids", given)
  }
  nodes <- plain_frame(nodes)
  rows <- Filter(is.character, list(attr(nodes, "row.names")))
  column <- roster_column(c(nodes, rows), seen, within, least)
  if (column > ncol(nodes)) nodes[[column]] <- rownames(nodes)
  ids <- nodes[[column]] <- as_ids(nodes[[column]], "`nodes`")
  name <- if (length(within)) roster_within(nodes, ids, within) else ids
  name <- as_node_names(name, "`nodes`")
  if (!length(within)) nodes <- drop_columns(nodes, column)
  people <- !ids %in% ignore
  list(name = name[people], attributes = keep_rows(nodes, people))
}

# The column that holds most of the ids seen; among equals, one called "name" or
# "id", then the first.
roster_column <- function(columns, seen, within = NULL, least = 0) {
  found <- vapply(columns, function(values) sum(seen %in% some_ids(values)), 0)
  found[found < least] <- 0
  found[stats::na.omit(match_headings(within, names(columns)))] <- -1
  called <- match(heading_key(names(columns)), c("name", "id"))
  order(-found, called)[[1L]]
}

# Puts the network in the order of the roster. `responded` is what to assume of
# those whom only the roster lists.
apply_roster <- function(x, roster, responded) {
  outside <- !x$nodes$name %in% roster$name
  if (all(outside)) {
    abort(
      "No id of the network, such as ", quoted(utils::head(x$nodes$name, 3L)),
      ", is on the roster `nodes`, which has ", quoted(roster$name, 3L),
      ". Ids are compared as text.",
      class = "roster"
    )
  }
  ties <- length(x$adjacency@x)
  strangers <- x$nodes$name[outside]
  x <- add_nodes(x, setdiff(roster$name, x$nodes$name), responded)
  x <- keep_nodes(x, match(roster$name, x$nodes$name))
  if (any(outside)) {
    found <- paste0(
      count_of(sum(outside), "id"), " not on the roster (", quoted(strangers),
      "), with ", count_of(ties - length(x$adjacency@x), "tie")
    )
    warn(
      "Set aside ", found, ". Add them to `nodes` to keep them, or list codes ",
      "in `ignore`.",
      class = "roster"
    )
    x <- set_aside(x, found)
  }
  add_attributes(x, roster$attributes)
}

add_nodes <- function(x, name, responded) {
  old <- nrow(x$nodes)
  added <- old + seq_along(name)
  nodes <- x$nodes[c(seq_len(old), rep(NA, length(name))), , drop = FALSE]
  nodes$name[added] <- name
  nodes$responded[added] <- responded
  widen <- function(A) {
    if (!is.null(A)) {
      A@Dim <- rep(nrow(nodes), 2L)
      A@p <- c(A@p, rep(length(A@x), length(name)))
      A@Dimnames <- list(nodes$name, nodes$name)
      A
    }
  }
  rebuilt(
    x, widen(x$adjacency), nodes, widen(x$unobserved), widen(x[["ranks"]])
  )
}

# `columns` have a value for each node. A flag called "responded" marks
# non-respondents; any other whose name is taken gets a number.
add_attributes <- function(x, columns) {
  columns <- lapply(columns, function(cells) {
    missing <- declared_missing(cells)
    if (any(missing)) replace(cells, missing, NA) else cells
  })
  flags <- tolower(cell_text(columns[["responded"]]))
  if (length(flags) && all(flags %in% c("0", "1", "false", "true", NA))) {
    x <- mark_non_respondents(x, flags %in% c("0", "false"))
    columns[["responded"]] <- NULL
  }
  columns <- c(x$nodes, columns)
  x$nodes <- structure(
    columns,
    names = make.unique(names(columns)), class = "data.frame",
    row.names = .set_row_names(nrow(x$adjacency))
  )
  x
}

# For matrices and graphs, which have a row for everyone who was asked. A roster
# names nodes 1 to n by position unless it lists these numbers: all of them if
# the input was `nameless`, and most of them if they are its own ids.
with_roster <- function(x, wanted, nameless = FALSE) {
  name <- x$nodes$name
  if (is.null(wanted$nodes)) {
    # The numbers given to a nameless input need no check of their spelling.
    if (!nameless) warn_of_case(name)
    return(x)
  }
  n <- length(name)
  numbered <- NROW(wanted$nodes) == n && identical(name, as.character(1:n))
  least <- if (!numbered) 0 else if (nameless) n else n %/% 2 + 1
  # A code in a matrix's cells says nothing of the node with the same number.
  codes <- if (!(numbered && nameless)) setdiff(wanted$ignore, name)
  roster <- as_roster(wanted$nodes, name, codes, least = least)
  if (length(roster$name) == n && sum(name %in% roster$name) < least) {
    x$nodes$name <- roster$name
  }
  warn_of_case(union(x$nodes$name, roster$name))
  apply_roster(x, roster, responded = FALSE)
}

mark_non_respondents <- function(x, absent) {
  senders <- absent & ties_sent(x$adjacency) > 0L
  if (any(senders)) {
    abort(
      "`responded` is FALSE for ", quoted(x$nodes$name[senders]), ", who ",
      "named someone. Correct it, or remove their nominations.",
      class = "roster"
    )
  }
  x$nodes$responded[absent] <- FALSE
  if (!is.null(x$unobserved)) {
    pairs <- Matrix::summary(x$unobserved)
    pairs <- pairs[!absent[pairs$i], ]
    x["unobserved"] <- list(pair_matrix(pairs$i, pairs$j, x$adjacency))
  }
  x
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

# The node names of a roster, whose ids are in `ids`.
roster_within <- function(roster, ids, within) {
  columns <- match_headings(within, names(roster))
  if (anyNA(columns)) {
    abort(
      "The roster `nodes` needs the column ", quoted(within[is.na(columns)]),
      " too, since its ids are unique only within it.",
      class = "roster"
    )
  }
  place <- function(...) paste(cell_namer(roster)(...), "in `nodes`")
  groups <- encode_groups(roster[columns], place)
  replace(paste0(groups$prefix[groups$code], ids), is.na(ids), NA)
}
