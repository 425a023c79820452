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

# Which argument applies to which form ----

input_forms <- c(
  list = "an edge list or a survey", roster = "a roster question",
  grid = "a matrix", matrix = "a matrix", half = "half a matrix",
  graph = "a graph", unweighted = "ties without weights",
  nominations = "a network that was read before", text = "a text file",
  workbook = "a workbook", graph_file = "a file of a graph",
  statistical = "a file of Stata, SPSS or SAS", saved = "a file of R's"
)

# A `grid` is a matrix in a table. `nodes` and `ignore` apply to every form.
argument_forms <- list(
  from = c("list", "roster", "grid"), to = c("list", "roster"),
  weight = c("list", "graph"), layout = c("list", "roster", "grid"),
  layer = c("list", "roster", "grid", "graph"), within = c("list", "roster"),
  values = c("list", "roster", "grid", "matrix", "half", "graph"),
  directed = c("list", "roster", "grid", "matrix", "graph", "nominations"),
  rank = c("list", "graph"),
  split = "list", header = c("text", "workbook"), skip = c("text", "workbook"),
  dec = c("text", "workbook"), comment = c("text", "workbook"), sep = "text",
  encoding = c("text", "graph_file", "statistical"), sheet = "workbook"
)

# Refuses the first of the `given` arguments that does not apply to `form`. Some
# values ask for nothing that any form could not do.
check_applies <- function(given, form) {
  own <- c(matrix = "matrix", half = "matrix", graph = "edges")[form]
  idle <- list(
    weight = FALSE, split = FALSE, directed = FALSE, comment = "#",
    layout = c("auto", own)
  )
  given <- given[lengths(given) > 0L]
  for (name in intersect(names(argument_forms), names(given))) {
    is_idle <- any(vapply(idle[[name]], identical, NA, given[[name]]))
    if (!is_idle && !form %in% argument_forms[[name]]) {
      problem <- paste0("`", name, "` does not apply to ", input_forms[[form]])
      abort(problem, ". Leave it out.", class = "argument")
    }
  }
}

# Layers ----
# Picks one network from an input that holds several relations or waves.

# `layers` are inputs, perhaps named. A file may give them `numbers` of its own.
stack_source <- function(layers, numbers = seq_along(layers), ...) {
  new_source("stack", layers = layers, numbers = numbers, ...)
}

# A network, or a list of such.
is_network_like <- function(x) {
  length(dim(x)) >= 2L || inherits(x, c("nominations", "igraph", "network")) ||
    (is.list(x) && length(x) > 0L && all(vapply(x, is_network_like, NA)))
}

# sna stacks matrices along the first dimension, and RSiena and table() along
# the last. People are what two dimensions have in common.
object_stack <- function(x) {
  size <- dim(x)
  if (is.null(size)) {
    return(stack_source(unclass(x), example = "x[[1]]"))
  }
  name <- c(dimnames(x), list(NULL, NULL, NULL))
  shared <- vapply(name[c(1L, 3L)], function(ids) sum(ids %in% name[[2L]]), 0)
  called <- mentions(c(names(name), "", "", "")[c(1L, 3L)], layer_headings)
  square <- size[-2L] == size[[2L]] & !is.table(x)
  signs <- c(diff(called), -diff(shared), -diff(square))
  last <- c(signs[signs != 0], is.table(x))[[1L]] > 0
  if (all(signs == 0) && !is.table(x) && size[[1L]] > 1L) {
    warn(
      "Took the first dimension of the array for its layers, as sna does. If ",
      "it is the last, pick one as in `x[, , 1]`.",
      class = "layer"
    )
  }
  layers <- if (length(x)) c(asplit(x, if (last) 3L else 1L))
  stack_source(
    if (is.table(x)) lapply(layers, `class<-`, "table") else layers,
    example = if (last) "x[, , 1]" else "x[1, , ]",
    by = names(name)[if (last) 3L else 1L]
  )
}

# The `position` of the layer, what is left of `wanted`, and a `phrase`. Where
# lists are nested, the values of `layer` are used up from the outside in.
pick_layer <- function(stack, wanted) {
  count <- length(stack$layers)
  if (count == 0L) abort("The input holds no network.", class = "empty")
  titles <- filled_names(stack$layers)
  called <- paste0(" ", encodeString(titles, quote = "\""))
  shown <- paste0(stack$numbers, ifelse(nzchar(titles), called, ""))
  own <- names(wanted$layer) %in% c("", stack$by)
  asked <- as.character(unlist(wanted$layer[own]))
  nested <- vapply(stack$layers, function(x) {
    is.list(x) & !is.object(x) | length(dim(x)) == 3L
  }, NA)
  numbers <- if (count > 1L || !nested) stack$numbers
  position <- c(match_headings(asked[1L], titles), match(asked[1L], numbers))
  position <- position[!is.na(position) & length(asked) > 0L]
  if (length(position) && (length(asked) == 1L || nested[[position[[1L]]]])) {
    rest <- c(wanted$layer[!own], stats::setNames(list(asked[-1L]), ""))
    wanted["layer"] <- list(if (any(lengths(rest))) rest[lengths(rest) > 0L])
  } else if (count > 1L) {
    abort(
      "The input holds ", count_of(count, "network"), ": ",
      list_of(shown, 12L), ". Pick one by its name or number in `layer`",
      sprintf(", or as in `%s`", stack$example),
      if (any(nested)) ", and one inside it as in `layer = c(1, 2)`",
      ". as_relations() and as_waves() keep them all, for nsbm() to fit ",
      "together.",
      class = "stack"
    )
  }
  position <- c(position, 1L)[[1L]]
  phrase <- if (count > 1L) paste("layer", shown[[position]])
  list(position = position, wanted = wanted, phrase = phrase)
}

# What `layer` picks from the `columns` of a list of ties: the `rows`, the
# positions of the `columns` that told them, and a `phrase`. If it names a
# relation's own column, that becomes the weight in the `wanted` returned.
select_layer <- function(columns, wanted, may_be_empty = FALSE) {
  layer <- wanted$layer
  headings <- as.character(names(columns))
  unnamed <- which(names(layer) == "")
  asked <- unlist(layer[unnamed])
  heading <- match_headings(asked[1L], headings)
  if (length(asked) && !is.na(heading)) {
    layer <- layer[-unnamed]
    if (length(asked) > 1L) {
      layer[[headings[[heading]]]] <- asked[-1L]
    } else {
      if (!is.null(wanted$weight)) abort_both("weight", "layer")
      wanted$weight <- heading
    }
  }
  used <- unlist(Map(function(name, values) {
    if (name == "") {
      layer_column(columns, values)
    } else {
      find_columns(name, headings, "layer")
    }
  }, names(layer), layer), use.names = FALSE)
  rows <- Reduce(`&`, Map(layer_rows, columns[used], layer, headings[used]))
  if (!is.null(rows) && !any(rows) && !may_be_empty) {
    abort_no_rows("No tie has all the values in `layer`.")
  }
  list(
    rows = if (!is.null(rows)) which(rows), columns = used, wanted = wanted,
    times = unlist(layer[headings[used] == "time"]),
    phrase = unlist(Map(function(heading, values) {
      paste("where", quoted(heading), "is", quoted(values, last = "or"))
    }, headings[used], layer), use.names = FALSE)
  )
}

# The one column that a bare value can be meant for.
layer_column <- function(columns, values) {
  holds <- vapply(columns, function(x) all(values %in% distinct_ids(x)), NA)
  called <- mentions(as.character(names(columns)), layer_headings)
  if (any(holds & called) || all(is_number_like(values))) {
    holds <- holds & called
  }
  if (sum(holds) != 1L) {
    abort(
      "Cannot tell where `layer` = ", quoted(values), " stands. Name its ",
      "column, as in `layer = c(wave = 2)`; there ",
      if (length(columns)) "are " else "are none", quoted(names(columns), 12L),
      ".",
      class = "column"
    )
  }
  which(holds)
}

layer_rows <- function(cells, values, heading) {
  distinct <- unique(cells)
  text <- cell_text(distinct)
  if (inherits(cells, "nsbm_times")) {
    # Pajek marks times as in "1-3,5,7-*". What has no mark always exists.
    times <- text_numbers(values)
    return(vapply(strsplit(text, "[, ]+"), function(spans) {
      start <- text_numbers(sub("-.*", "", spans))
      end <- text_numbers(sub("^[*]$", "1e308", sub(".*-", "", spans)))
      covered <- outer(start, times, `<=`) & outer(end, times, `>=`)
      anyNA(spans) || any(covered, na.rm = TRUE)
    }, NA)[match(cells, distinct)])
  }
  codes <- attr(cells, "labels", exact = TRUE)
  labelled <- values %in% names(codes)
  values[labelled] <- cell_text(unname(codes[values[labelled]]))
  absent <- !answer_key(values) %in% answer_key(text)
  if (any(absent)) {
    abort(
      "`layer` asks for ", quoted(values[absent]), ", but ", quoted(heading),
      " holds only ", quoted(sort_ids(text[!is.na(text)]), 12L), ".",
      class = "argument"
    )
  }
  # Only a value that is nowhere written exactly so is matched loosely.
  loose <- answer_key(setdiff(values, text))
  (text %in% values | answer_key(text) %in% loose)[match(cells, distinct)]
}

# `columns` are those that the user has given no part, and `from` and `to`
# number each row's ends. Only the first few hundred senders are looked at.
warn_of_layers <- function(columns, from, to) {
  first <- unique(utils::head(from, 2L * guessing$glance))
  rows <- if (length(columns)) which(from %in% first)
  pairs <- list2DF(list(from = from[rows], to = to[rows]))
  for (k in seq_along(columns)) {
    cells <- columns[[k]]
    if (!is.atomic(cells) || !is.null(dim(cells))) next
    heading <- names(columns)[[k]]
    kind <- layer_kind(heading, cells, rows, pairs)
    if (!is.null(kind)) {
      warn(
        "The ties of ", quoted(heading), " ",
        quoted(sort_ids(distinct_ids(cells)), 3L), " were put in one network. ",
        c(
          layer = paste(
            "If these are waves, relations or signs, pick one in `layer`, or",
            "read all with as_relations() or as_waves()."
          ),
          within = "If ids start again in each, name the column in `within`.",
          either = "Set `layer` to pick one, or `within` if ids start again."
        )[[kind]],
        class = "layer"
      )
      return(invisible())
    }
  }
}

# The argument that `cells` may call for, or NULL. `pairs` are the ends at
# `rows`.
layer_kind <- function(heading, cells, rows, pairs) {
  key <- heading_key(heading)
  values <- unique(cells[rows])
  code <- match(cells[rows], values)
  called <- key %in% layer_headings | mentions(heading, c("wave", "layer"))
  signed <- length(values) < 6L && any(tolower(values) %in% negative_words)
  if (any(called, signed, inherits(cells, "nsbm_times"))) {
    if (length(unique(cells)) > 1L) "layer"
  } else if (any(key %in% group_headings, mentions(heading, "school"))) {
    if (count_distinct(pairs$from, code) > count_distinct(pairs$from)) "within"
  } else if (data.table::uniqueN(pairs) < guessing$all * length(code)) {
    # Without a telling heading, layers show as pairs that repeat across them.
    apart <- count_distinct(pairs$from, pairs$to, code) == length(code)
    if (apart && length(values) <= 100L) "either"
  }
}

count_distinct <- function(...) data.table::uniqueN(list2DF(list(...)))
