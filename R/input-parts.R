# Tells the relations or waves of an input apart, as `what` says. Each is a
# `pick`: an `input`, and what is `wanted` of it. The reader of one network does
# the rest.

# An input has its `source`, and can open() and finish() one network of that.
new_input <- function(x, wanted, dialect) {
  if (is_string(x)) {
    return(file_input(x, wanted, dialect))
  }
  source <- as_source(x, wanted)
  list(
    source = function() source, finish = source_nominations,
    open = function(wanted) open_source(source, wanted)
  )
}

new_pick <- function(input, wanted, ...) {
  changes <- list(...)
  list(input = input, wanted = replace(wanted, names(changes), changes))
}

unless_no_rows <- function(code) {
  tryCatch(code, nsbm_error_no_rows = function(condition) NULL)
}

# The opened source of a pick, or NULL. Its remarks wait until it is read.
peek_source <- function(pick) {
  unless_no_rows(holding_remarks(pick$input$open(pick$wanted))$value)
}

# `asked` is from parts_request().
pick_relations <- function(x, by, asked) {
  if (is_network_list(x) || length(asked$sheets) > 1L) {
    check_by_applies(by, "a list of networks")
    return(map_parts(list_items(x, asked, "relation"), "relation", item_pick))
  }
  input <- new_input(x, asked$wanted, asked$dialect)
  pick <- new_pick(input, asked$wanted)
  input_picks(pick, by, asked$listed$to)
}

# The relations within a `pick`. `to` may list their columns.
input_picks <- function(pick, by, to) {
  input <- pick$input
  wanted <- pick$wanted
  source <- input$source()
  if (source$form == "stack") {
    check_by_applies(by, "an array or a file of several networks")
    return(stack_picks(input, source, wanted, "relation"))
  }
  if (!is.null(to)) {
    if (!is.null(by)) abort_both("by", "to = list()")
    return(question_picks(input, source, wanted, to))
  }
  columns <- tie_columns(source)
  # A graph's signs are read with its weights.
  usual <- setdiff(relation_headings, if (length(source[["signs"]])) "sign")
  if (is.null(by)) by <- part_column(columns, wanted, usual)
  if (is.null(by)) {
    return(answer_picks(input, wanted))
  }
  columns <- columns[find_columns(by, names(columns), "by")]
  column_picks(input, columns, wanted, "relation")
}

tie_columns <- function(source) c(as.list(source$frame), source$ties)

is_network_list <- function(x) {
  is.list(x) && (!is.object(x) || is_relations(x) || is_waves(x))
}

check_by_applies <- function(by, form) {
  if (!is.null(by)) {
    abort(
      "`by` does not apply to ", form, ". Leave it out.",
      class = "argument"
    )
  }
}

# Those of `parts` without a name are called by their number.
part_titles <- function(parts, what, numbers = seq_along(parts)) {
  titles <- filled_names(parts)
  ifelse(nzchar(titles), titles, paste0(what, numbers))
}

# The elements of a list, or the sheets of the workbook `x`, each as an `x` and
# what is `asked` of it.
list_items <- function(x, asked, what) {
  sheets <- asked$sheets
  asked$sheets <- NULL
  items <- if (length(sheets) > 1L) {
    titles <- if (is.null(names(sheets)) && is.character(sheets)) sheets
    names(sheets) <- c(titles, names(sheets))
    lapply(sheets, function(sheet) {
      asked$dialect$sheet <- sheet
      list(x = x, asked = asked)
    })
  } else {
    lapply(unclass(x), function(one) list(x = one, asked = asked))
  }
  names(items) <- part_titles(items, what)
  check_part_names(names(items), what)
  items
}

# A table without rows says so only when it is used, as a file does.
item_pick <- function(item) {
  wanted <- item$asked$wanted
  input <- tryCatch(
    new_input(item$x, wanted, item$asked$dialect),
    nsbm_error_no_rows = function(condition) {
      refuse <- function(...) stop(condition)
      list(source = refuse, open = refuse)
    }
  )
  new_pick(input, wanted)
}

stack_picks <- function(input, stack, wanted, what) {
  titles <- part_titles(stack$layers, what, stack$numbers)
  check_part_names(titles, what)
  keys <- ifelse(titles %in% names(stack$layers), titles, stack$numbers)
  picks <- lapply(as.character(keys), function(key) {
    new_pick(input, wanted, layer = check_layer(c(list(key), wanted$layer)))
  })
  stats::setNames(picks, titles)
}

# A wide survey, with columns of nominees for each question.
question_picks <- function(input, source, wanted, to) {
  if (source$form != "frame") {
    abort("`to` applies only to a table. Leave it out.", class = "argument")
  }
  picks <- lapply(to, function(columns) {
    one_slot <- length(columns) == 1L && wanted$layout == "auto"
    layout <- if (one_slot) "survey" else wanted$layout
    new_pick(input, wanted, layout = layout, to = columns)
  })
  if (is.null(wanted$from)) with_shared_sender(picks, source$frame) else picks
}

# The sender is told by who is named, so a question that was left blank takes
# that of another of the `picks` of one `frame`.
with_shared_sender <- function(picks, frame) {
  blank <- vapply(picks, function(pick) {
    columns <- frame[find_columns(pick$wanted$to, names(frame), "to")]
    rows <- select_layer(frame, pick$wanted, may_be_empty = TRUE)$rows
    if (!is.null(rows)) columns <- lapply(columns, `[`, rows)
    all(unlist(lapply(columns, distinct_ids)) == "NA")
  }, NA)
  if (any(blank) && !all(blank)) {
    source <- peek_source(picks[!blank][[1L]])
    from <- match(names(source$frame)[source$plan$from], names(frame))
    for (k in which(blank)) picks[[k]]$wanted$from <- from
  }
  picks
}

# The heading of the column that tells the ties apart, or NULL. It is one of the
# `usual` ones.
part_column <- function(columns, wanted, usual) {
  headings <- as.character(names(columns))
  taken <- c(names(wanted$layer), unlist(wanted[column_arguments]))
  likeliest <- match(heading_key(headings), usual)
  for (at in order(likeliest, na.last = NA)) {
    if (!headings[[at]] %in% taken && is.null(stated_direction(columns[at])) &&
      length(distinct_ids(columns[[at]])) > 1L) {
      return(headings[[at]])
    }
  }
}

# One of `columns` names the relation or wave of each row, or each of several
# holds the ties of one.
column_picks <- function(input, columns, wanted, what) {
  with_layer <- function(layer) {
    new_pick(input, wanted, layer = check_layer(c(wanted$layer, layer)))
  }
  if (length(columns) > 1L) {
    return(lapply(stats::setNames(nm = names(columns)), with_layer))
  }
  cells <- columns[[1L]]
  text <- cell_text(cells)
  if (inherits(cells, "nsbm_times")) text <- marked_times(text)
  if (anyNA(text)) {
    abort(
      "Column ", quoted(names(columns)), " is blank in ",
      count_of(sum(is.na(text)), "row"), ". Say which ", what, " each row ",
      "is of, or remove it.",
      class = "column"
    )
  }
  answers <- distinct_ids(if (is.factor(cells)) text[order(cells)] else text)
  groups <- if (what == "wave") {
    as.list(stats::setNames(nm = in_time_order(answers, is.factor(cells))))
  } else {
    relation_answers(answers)
  }
  titles <- code_labels(cells, names(groups))
  names(groups)[!is.na(titles)] <- titles[!is.na(titles)]
  check_part_names(names(groups), what)
  lapply(groups, function(own) {
    with_layer(stats::setNames(list(own), names(columns)))
  })
}

# Those from the first to the last of Pajek's `marks`, such as "1-3,5,7-*". More
# than the limit are refused later.
marked_times <- function(marks) {
  marks <- marks[!is.na(marks)]
  times <- as.numeric(unlist(regmatches(marks, gregexpr("[0-9]+", marks))))
  if (length(times) == 0L) times <- 1
  last <- min(max(times), min(times) + limits$relations)
  sprintf("%.0f", seq(min(times), last))
}

# Waves are sorted by the numbers in their `titles`, such as "w10" or
# "2024-03-01", if they differ in nothing else. Others keep their order.
in_time_order <- function(titles, is_ordered) {
  if (is_ordered) {
    return(titles)
  }
  if (all(is_number_like(titles))) {
    return(titles[order(text_numbers(titles))])
  }
  numbers <- regmatches(titles, gregexpr("[0-9]+", titles))
  sortable <- length(unique(gsub("[0-9]+", "0", titles))) == 1L &&
    (all(lengths(numbers) == 1L) || all(grepl("^[^0-9]*[0-9]{4}", titles)))
  if (!sortable) {
    return(titles)
  }
  numbers <- data.table::transpose(lapply(numbers, as.numeric))
  titles[do.call(order, numbers)]
}

# For each relation, the `answers` that name it. "Advice,Support" names two, if
# either also stands in another answer.
relation_answers <- function(answers) {
  parts <- lapply(strsplit(answers, "[,;|]"), function(words) {
    setdiff(trim_spaces(words), "")
  })
  if (!anyDuplicated(unlist(parts))) parts <- as.list(answers)
  words <- unlist(parts)
  split(rep(answers, lengths(parts)), factor(words, unique(words)))
}

# A roster question or a matrix whose cells name relations. Any other input is
# one pick without a name.
answer_picks <- function(input, wanted) {
  cells <- grid_answers(peek_source(new_pick(input, wanted)))
  given <- c(wanted$ignore, names(wanted$values))
  answers <- setdiff(cells, c(given, "NA"))
  none <- tolower(answers) %in% c(no_tie_words(), code_words)
  words <- answers[!none]
  is_rating <- is_number_like(words) | tolower(words) %in% names(tick_words)
  if (!length(words) || all(is_rating) || length(wanted$values)) {
    return(list(new_pick(input, wanted)))
  }
  lapply(relation_answers(words), function(own) {
    values <- stats::setNames(as.double(answers %in% own), answers)
    # Where nobody says "none", a blank does.
    if (!any(none)) values <- c(values, "NA" = 0)
    new_pick(input, wanted, values = values)
  })
}

grid_answers <- function(source) {
  plan <- source$plan
  columns <- if (identical(source$form, "matrix")) {
    if (is.character(source$x)) list(as.vector(source$x))
  } else if (identical(plan$layout, "roster")) {
    source$frame[plan$to]
  } else if (identical(plan$layout, "matrix")) {
    drop_columns(source$frame, plan$from)
  }
  as.character(unique(unlist(lapply(columns, distinct_ids))))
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

# Reading the picks ----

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
      pick$wanted$others <-
        unless_no_rows(other_columns(pick$input$source(), listed, title))
    }
    pick
  }, picks, part_titles(picks, what))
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
# list, and says if it was read from a `survey` or `before`. A matrix or graph
# has its own nodes, `listed`, a matrix is a `grid`, and a graph may be
# `signed`. One without rows has a `refusal` for `x`: see with_empty_parts().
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
      listed = listed, signed = !is.null(source[["signs"]]),
      survey = !complete && is.null(listed),
      before = source$form == "nominations"
    )
  }
  rowless <- function(condition) {
    list(list(refusal = condition, wanted = pick$wanted, nameless = FALSE))
  }
  both_signs <- function(condition) {
    if (pick$wanted$ranked && is.null(pick$wanted$rank)) stop(condition)
    positive <- read(1)
    negative <- read(-1)
    unexplained <- setdiff(-negative$x$adjacency@x, pick$wanted$values)
    if (length(unexplained) && !negative$signed) {
      inform(
        "Took the weights ", list_of(sort(unexplained, decreasing = TRUE)),
        " as a negative relation. List any code among them in `ignore`.",
        class = "negative"
      )
    }
    Filter(shows_ties, list(positive = positive, negative = negative))
  }
  tryCatch(
    one_part(read(NULL)),
    nsbm_error_no_rows = rowless, nsbm_error_negative = both_signs
  )
}

# A graph of nothing but dislikes is the negative part of a signed one.
one_part <- function(one) {
  if (one$signed && is_negative(one$x)) list(negative = one) else list(one)
}

shows_ties <- function(one) length(one$x$adjacency@x) > 0L
