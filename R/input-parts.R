# Reads the picks of several relations or waves.

# From the dots of as_relations() or as_waves(). `listed` holds the reader's
# arguments that are given for each part.
parts_request <- function(options, what) {
  named <- c(names(options), character(length(options)))[seq_along(options)]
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
  wanted <- do.call(new_request, options[is_plain])
  if (length(options[["values"]])) {
    wanted$values <- check_values(options[["values"]], signed = TRUE)
  }
  list(
    wanted = wanted, listed = options[is_listed], sheets = options[["sheet"]],
    dialect = do.call(new_dialect, options[of_file])
  )
}

# What read_pick() gives, by relation. A single network has no name.
read_picks <- function(picks, listed) {
  if (is.null(names(picks))) {
    return(read_pick(with_listed(picks, listed, "relation")[[1L]]))
  }
  check_part_names(names(picks), "relation")
  picks <- with_listed(picks, listed, "relation")
  read <- map_parts(picks, "relation", read_pick)
  titles <- Map(function(title, parts) {
    if (length(parts) == 1L) title else paste(title, names(parts), sep = "_")
  }, names(read), read)
  titles <- unlist(titles, use.names = FALSE)
  check_part_names(titles, "relation")
  stats::setNames(unlist(read, recursive = FALSE), titles)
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

# Gives each pick its own value of the `listed` arguments. The columns that they
# name for `others` are no attributes.
with_listed <- function(picks, listed, what) {
  for (name in names(listed)) {
    unknown <- setdiff(names(listed[[name]]), names(picks))
    if (length(unknown)) {
      abort(
        "`", name, "` has an element ", quoted(unknown), ", but the ", what,
        "s are ", quoted(names(picks)), ".",
        class = "argument"
      )
    }
  }
  Map(function(pick, title) {
    own <- lapply(listed, `[[`, title)
    given <- intersect(c("to", "weight"), names(own))
    pick$wanted[given] <- own[given]
    if (!is.null(listed$rank)) pick$wanted <- with_rank(pick$wanted, own$rank)
    if (!is.null(listed$to)) {
      pick$wanted$others <- other_columns(pick$input$source(), listed, title)
    }
    pick
  }, picks, part_titles(names(picks), seq_along(picks), what))
}

other_columns <- function(source, listed, title) {
  positions <- function(columns, name) {
    columns <- Filter(function(one) !is.null(one) && !is.logical(one), columns)
    unlist(lapply(columns, find_columns, names(source$frame), name))
  }
  own <- Map(positions, lapply(listed, `[`, title), names(listed))
  others <- setdiff(unlist(Map(positions, listed, names(listed))), unlist(own))
  if (length(others)) others
}

# The networks of a pick: its own, or where it has weights or signs below 0, a
# `positive` and a `negative` one. Each is `complete` if it comes from an edge
# list. A matrix or graph has its own nodes, `listed`, a matrix is a `grid`, and
# a graph may be `signed`.
read_pick <- function(pick) {
  read <- function(sign) {
    source <- pick$input$open(c(pick$wanted, list(sign = sign)))
    nameless <- source$form == "matrix" && !any(lengths(dimnames(source$x)))
    x <- pick$input$finish(source)
    if (!is.null(sign)) x$negative <- sign < 0
    complete <- identical(source$plan$layout, "edges")
    grid <- source$form == "matrix" || identical(source$plan$layout, "matrix")
    listed <- if (grid || source$form != "frame") ids_seen(source)
    list(
      x = x, complete = complete, nameless = nameless, grid = grid,
      listed = listed, signed = !is.null(source[["signs"]])
    )
  }
  tryCatch(one_part(read(NULL)), nsbm_error_negative = function(condition) {
    if (pick$wanted$ranked && is.null(pick$wanted$rank)) stop(condition)
    positive <- tryCatch(read(1), nsbm_error_no_ties = function(error) NULL)
    negative <- read(-1)
    unexplained <- setdiff(-negative$x$adjacency@x, pick$wanted$values)
    if (length(unexplained) && !negative$signed) {
      inform(
        "Took the weights ", list_of(sort(unexplained, decreasing = TRUE)),
        " as a negative relation. List any code among them in `ignore`.",
        class = "negative"
      )
    }
    Filter(length, list(positive = positive, negative = negative))
  })
}

# A graph of nothing but dislikes is the negative part of a signed one.
one_part <- function(one) {
  if (one$signed && is_negative(one$x)) list(negative = one) else list(one)
}
