# Tells the relations of an input apart. Each is a `pick`: an `input`, and what
# is `wanted` of it. The reader of one network does the rest.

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

# `listed` holds the reader's arguments that are given for each relation.
pick_relations <- function(x, by, wanted, listed, dialect, sheets) {
  if (is_network_list(x) || length(sheets) > 1L) {
    check_by_applies(by, "a list of networks")
    return(listed_picks(x, wanted, dialect, sheets))
  }
  input <- new_input(x, wanted, dialect)
  source <- input$source()
  if (source$form == "stack") {
    check_by_applies(by, "an array or a file of several networks")
    return(stack_picks(input, source, wanted))
  }
  if (!is.null(listed$to)) {
    if (!is.null(by)) abort_both("by", "to = list()")
    return(question_picks(input, source, wanted, listed$to))
  }
  columns <- c(as.list(source$frame), source$ties)
  if (is.null(by)) by <- relation_column(columns, wanted)
  if (is.null(by)) {
    return(answer_picks(input, wanted))
  }
  column_picks(input, columns[find_columns(by, names(columns), "by")], wanted)
}

is_network_list <- function(x) {
  is.list(x) && (!is.object(x) || is_relations(x))
}

check_by_applies <- function(by, form) {
  if (!is.null(by)) {
    abort(
      "`by` does not apply to ", form, ". Leave it out.",
      class = "argument"
    )
  }
}

# Those without a name are called by their number.
relation_titles <- function(titles, numbers) {
  titles <- c(titles, character(length(numbers)))[seq_along(numbers)]
  ifelse(titles %in% c("", NA), paste0("relation", numbers), titles)
}

# From a list, or from several `sheets` of the workbook `x`.
listed_picks <- function(x, wanted, dialect, sheets) {
  tasks <- if (length(sheets) > 1L) {
    titles <- if (is.null(names(sheets)) && is.character(sheets)) sheets
    names(sheets) <- c(titles, names(sheets))
    lapply(sheets, function(sheet) list(x, replace(dialect, "sheet", sheet)))
  } else {
    lapply(unclass(x), list, dialect)
  }
  names(tasks) <- relation_titles(names(tasks), seq_along(tasks))
  check_relation_names(names(tasks))
  map_relations(tasks, function(task) {
    new_pick(new_input(task[[1L]], wanted, task[[2L]]), wanted)
  })
}

stack_picks <- function(input, stack, wanted) {
  titles <- relation_titles(names(stack$layers), stack$numbers)
  check_relation_names(titles)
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
  lapply(to, function(columns) {
    one_slot <- length(columns) == 1L && wanted$layout == "auto"
    new_pick(input, wanted, layout = if (one_slot) "survey" else wanted$layout)
  })
}

# The heading of the column that says what kind each tie is, or NULL.
relation_column <- function(columns, wanted) {
  headings <- as.character(names(columns))
  taken <- c(names(wanted$layer), unlist(wanted[column_arguments]))
  likeliest <- match(heading_key(headings), relation_headings)
  for (at in order(likeliest, na.last = NA)) {
    if (!headings[[at]] %in% taken && is.null(stated_direction(columns[at])) &&
      length(distinct_ids(columns[[at]])) > 1L) {
      return(headings[[at]])
    }
  }
}

# One of `columns` names the relation of each row, or each of several holds the
# ties of one.
column_picks <- function(input, columns, wanted) {
  with_layer <- function(layer) {
    new_pick(input, wanted, layer = check_layer(c(wanted$layer, layer)))
  }
  if (length(columns) > 1L) {
    return(lapply(stats::setNames(nm = names(columns)), with_layer))
  }
  cells <- columns[[1L]]
  text <- cell_text(cells)
  if (anyNA(text)) {
    abort(
      "Column ", quoted(names(columns)), " is blank in ",
      count_of(sum(is.na(text)), "row"), ". Say which relation each row is ",
      "of, or remove it.",
      class = "column"
    )
  }
  answers <- unique(if (is.factor(cells)) text[order(cells)] else text)
  groups <- relation_answers(answers)
  labels <- attr(cells, "labels", exact = TRUE)
  titles <- names(labels)[match(names(groups), cell_text(unname(labels)))]
  names(groups)[!is.na(titles)] <- titles[!is.na(titles)]
  check_relation_names(names(groups))
  lapply(groups, function(own) {
    with_layer(stats::setNames(list(own), names(columns)))
  })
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
  source <- holding_remarks(
    input$open(wanted), c("nsbm_warning", "nsbm_message")
  )$value
  cells <- grid_answers(source)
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
  columns <- if (source$form == "matrix") {
    if (is.character(source$x)) list(as.vector(source$x))
  } else if (identical(plan$layout, "roster")) {
    source$frame[plan$to]
  } else if (identical(plan$layout, "matrix")) {
    drop_columns(source$frame, plan$from)
  }
  as.character(unique(unlist(lapply(columns, distinct_ids))))
}

# Gives each pick its own value of the `listed` arguments. The columns that they
# name for `others` are no attributes.
with_listed <- function(picks, listed) {
  for (name in names(listed)) {
    unknown <- setdiff(names(listed[[name]]), names(picks))
    if (length(unknown)) {
      abort(
        "`", name, "` has an element ", quoted(unknown), ", but the relations ",
        "are ", quoted(names(picks)), ".",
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
  }, picks, relation_titles(names(picks), seq_along(picks)))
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

# The networks of a pick: its own, or where it has weights below 0, a `positive`
# and a `negative` one. Each is `complete` if it comes from an edge list.
read_pick <- function(pick) {
  read <- function(sign) {
    source <- pick$input$open(c(pick$wanted, list(sign = sign)))
    nameless <- source$form == "matrix" && !any(lengths(dimnames(source$x)))
    x <- pick$input$finish(source)
    if (!is.null(sign)) x$negative <- sign < 0
    complete <- identical(source$plan$layout, "edges")
    list(x = x, complete = complete, nameless = nameless)
  }
  tryCatch(list(read(NULL)), nsbm_error_negative = function(condition) {
    if (pick$wanted$ranked && is.null(pick$wanted$rank)) stop(condition)
    positive <- tryCatch(read(1), nsbm_error_no_ties = function(error) NULL)
    negative <- read(-1)
    inform(
      "Took the weights ", list_of(-sort(unique(negative$x$adjacency@x))),
      " as a negative relation. List any code among them in `ignore`.",
      class = "negative"
    )
    Filter(length, list(positive = positive, negative = negative))
  })
}
