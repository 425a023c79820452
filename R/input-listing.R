# The ties of a frame as one list, whatever its layout. A listing has columns of
# `nominees`, the `row` of the frame that each of their cells comes from (NULL
# if each column has one cell a row), `weights` and `ranks` or NULL, the codes
# to `ignore`, the rows that are `silent` though they have a sender, and for
# print() `whom` the senders name and how they are `weighed`.

slot_listing <- function(source) {
  frame <- source$frame
  plan <- source$plan
  wanted <- source$wanted
  place <- cell_namer(frame)
  weights <- column_weights(frame[plan$weight], wanted, place)$weights
  listing <- list(
    nominees = frame[plan$to], weights = weights, ranks = slot_ranks(source),
    ignore = c(
      ignored_ids(wanted, frame[[plan$from]], frame[plan$weight]),
      if (is.null(weights)) no_person(wanted$values)
    ),
    whom = quoted(names(frame)[plan$to], 3L),
    weighed = if (!is.null(weights)) quoted(names(frame)[plan$weight], 2L)
  )
  if (is.null(plan$split)) {
    return(listing)
  }
  cells <- lapply(unname(frame[plan$to]), as_ids, "The column of nominees")
  senders <- distinct_ids(frame[[plan$from]])
  parts <- split_cell(unlist(cells), plan$split, listing$ignore, senders)
  listing$nominees <- list(nominees = parts$text)
  listing$row <- (parts$cell - 1L) %% nrow(frame) + 1L
  listing$weights <- weights[parts$cell]
  listing$ranks <- listing$ranks[parts$cell]
  if (wanted$ranked && is.null(source$ranks)) {
    place <- data.table::rowid(listing$row, is.na(parts$text))
    listing$ranks <- as.double(place)
  }
  listing$whom <- paste0(listing$whom, ", split at ", quoted(plan$split))
  listing
}

# Without weights, `values` can only say which nominees are none.
no_person <- function(values) {
  if (any(values > 0, na.rm = TRUE)) {
    abort(
      "`values` gives weights to answers, but no column holds answers. Name ",
      "one in `weight`, or set `layout = \"roster\"`.",
      class = "argument"
    )
  }
  names(values)
}

question_listing <- function(source) {
  plan <- source$plan
  wanted <- source$wanted
  if (length(plan$presumed)) {
    inform(
      "Took ", quoted(plan$presumed), ", with a column but no row, for people ",
      "who did not answer. Name the people's columns in `to` to change that.",
      class = "layout"
    )
  }
  senders <- as_ids(source$frame[[plan$from]], "The column of senders")
  cells <- question_weights(source$frame, plan, senders, wanted)
  missing <- is.na(cells)
  # A group may be smaller than the question, which then has columns for nobody.
  asked <- TRUE
  if (!is.null(source$groups)) {
    group <- encode_groups(source$groups, cell_namer(source$frame))$code
    asked <- outer(group, plan$people, paste) %in% paste(group, senders)
  }
  listed <- (!missing & cells != 0) | (missing & asked & !is.na(senders))
  # Each person is a node, though nobody may name them.
  if (is.null(source$groups)) listed[which.min(is.na(senders)), ] <- TRUE
  at <- which(listed, arr.ind = TRUE)
  # What someone says of themselves is an answer only if it is a tie.
  self <- self_cells(senders, plan$people)
  answered <- replace(!missing, self, (cells[self] != 0) %in% TRUE)
  ends <- names(source$frame)[range(plan$to)]
  list(
    nominees = list(people = plan$people[at[, 2L]]), row = unname(at[, 1L]),
    weights = cells[at], ignore = wanted$ignore,
    silent = rowSums(answered) == 0L, weighed = "the cells",
    whom = paste("the people of the columns", quoted(ends, last = "to"))
  )
}

question_weights <- function(frame, plan, senders, wanted) {
  columns <- as.list(frame)[plan$to]
  text <- lapply(columns, cell_text)
  blank <- vapply(seq_along(text), function(j) {
    text[[j]] %in% c(NA, "NA") & !declared_missing(columns[[j]])
  }, logical(nrow(frame)))
  if (are_checkboxes(text, plan$people)) {
    columns <- lapply(text, function(cells) ifelse(is.na(cells), NA, 1))
  }
  self <- self_cells(senders, plan$people)
  cells <- grid_weights(columns, self, wanted, cell_namer(frame))
  blank <- matrix(blank, nrow(frame))
  blank[self] <- FALSE
  others <- replace(cells, self, NA)
  if (any(blank) && !any(others == 0, na.rm = TRUE)) {
    cells <- replace(fill_blanks(others, blank, wanted), self, cells[self])
  }
  cells
}

# A ticked box may hold its person's name, or the number of its choice.
are_checkboxes <- function(text, people) {
  marks <- lapply(text, distinct_ids)
  used <- which(lengths(marks) > 0L)
  found <- unlist(marks, use.names = FALSE)
  length(used) > 2L && length(found) == length(used) &&
    (all(found == used) || identical(match_people(found, people), people[used]))
}

# From a listing to its network ----

listed_nominations <- function(source, listing, roster) {
  people <- listed_people(source, listing)
  survey <- source$plan$layout != "edges"
  ignored <- people$ids %in% listing$ignore
  warn_of_listing(source, listing, people, ignored, roster)

  # A survey has an order of its own for its respondents; an edge list has none.
  first <- if (survey) setdiff(people$sender, NA)
  listed <- c(first, setdiff(people$order, first))
  listed <- listed[!ignored[listed]]
  node <- match(seq_along(ignored), listed)
  mutual <- mutual_ties(source)
  ties <- listed_ties(node[people$from], node[people$to], listing, mutual)
  responded <- TRUE
  if (survey && !any(mutual)) {
    responded <- listed %in% replace(people$sender, listing$silent, NA)
  }
  x <- tie_nominations(ties, people$name[listed], source$wanted, responded)
  dropped <- if (any(ignored)) ignored[people$from] | ignored[people$to]
  x <- note_ignored(x, sum(dropped, na.rm = TRUE))
  x <- note_blank_rows(x, people, listing$weights, survey)
  if (!is.null(source$groups) && is.null(roster)) {
    groups <- source$groups[people$row[listed], , drop = FALSE]
    x <- add_attributes(x, c(groups, list(id = people$ids[listed])))
  }
  add_rest(x, source, if (survey) node[people$sender])
}

# The `ids`, `name` and sorted `order` of everyone in a listing, and their
# positions for each row's `sender` and each tie's `from` and `to`.
listed_people <- function(source, listing) {
  coded <- encode_ids(c(source$frame[source$plan$from], listing$nominees))
  check_size(length(coded$ids), "nodes")
  people <- list(
    ids = coded$ids, name = coded$ids, order = coded$order,
    sender = coded$positions[[1L]], to = unlist(coded$positions[-1L])
  )
  if (!is.null(source$groups)) {
    groups <- encode_groups(source$groups, cell_namer(source$frame))
    rows <- per_tie(seq_along(people$sender), listing)
    people <- people_within(people, groups, rows)
  }
  people$from <- per_tie(people$sender, listing)
  check_senders(people$from, people$to, source, listing)
  people
}

# From a value for each row of the frame to one for each tie.
per_tie <- function(values, listing) {
  if (!is.null(listing$row)) {
    values[listing$row]
  } else if (length(listing$nominees) > 1L) {
    rep(values, length(listing$nominees))
  } else {
    values
  }
}

# Those with a node at both ends, and the reverse of those that are `mutual`.
listed_ties <- function(from, to, listing, mutual) {
  ties <- list(from = from, to = to, weights = listing$weights)
  ties$ranks <- listing$ranks
  if (length(mutual) > 1L) mutual <- per_tie(mutual, listing)
  if (anyNA(from) || anyNA(to)) {
    real <- which(!is.na(from) & !is.na(to))
    ties <- lapply(ties, `[`, real)
    if (length(mutual) > 1L) mutual <- mutual[real]
  }
  if (any(mutual) && !is_listed_both_ways(ties, mutual)) {
    ties <- mirror_ties(ties, mutual)
  }
  ties
}

check_senders <- function(from, to, source, listing) {
  orphans <- if (anyNA(from)) which(is.na(from) & !is.na(to))
  if (length(orphans)) {
    frame <- source$frame
    row <- per_tie(seq_len(nrow(frame)), listing)[[orphans[[1L]]]]
    abort(
      "Column ", quoted(names(frame)[[source$plan$from]]), " is blank in ",
      row_name(frame, row), ", which names someone. Fill in who ",
      "made the nomination, or remove the row.",
      class = "ids"
    )
  }
}

warn_of_listing <- function(source, listing, people, ignored, roster) {
  plan <- source$plan
  count <- length(ignored)
  answered <- tabulate(people$sender, count) > 0L
  if (plan$layout != "roster") {
    survey <- plan$layout == "survey"
    known <- answered | people$name %in% roster$name
    # An id that is someone's in any group is no code.
    if (length(source$groups)) known <- people$ids %in% people$ids[known]
    again <- if (survey) duplicated(people$from * as.double(count) + people$to)
    repeated <- tabulate(people$to[again], count) > 0L
    warn_of_strangers(
      people$ids[!ignored], known[!ignored], survey, repeated[!ignored]
    )
    named <- tabulate(people$to, count) > 0L
    headings <- names(source$frame)[c(plan$from, plan$to)]
    guessed <- is.null(source$wanted$to) && ncol(source$frame) > 2L
    warn_of_two_modes(answered, named & !ignored, headings, guessed)
  }
  if (plan$layout == "edges" && is.null(listing$row)) {
    doubted <- plan$lone && !length(source$wanted$values)
    parts <- c(plan$from, plan$to, if (!doubted) plan$weight)
    others <- drop_columns(source$frame, parts)
    warn_of_layers(others, people$from, people$to)
    if (isFALSE(source$wanted$weight)) warn_of_zero_rows(others)
  }
}

note_blank_rows <- function(x, people, weights, survey) {
  sender <- people$sender
  to <- people$to
  if (anyNA(sender)) {
    x <- set_aside(x, count_of(sum(is.na(sender)), "row"), " without any id")
  }
  stranded <- if (anyNA(to)) sum(weights[is.na(to)] != 0, na.rm = TRUE) else 0
  if (stranded > 0) {
    found <- paste(count_of(stranded, "weight"), "beside a blank nominee")
    warn("Set aside ", found, ".", class = "blank")
    x <- set_aside(x, found)
  }
  lone <- if (!survey && anyNA(to)) sum(is.na(to) & !is.na(people$from)) else 0
  if (lone > 0) {
    inform(
      count_of(lone, "row names", "rows name"), " nobody. Such a row adds a ",
      "node but no tie.",
      class = "blank"
    )
  }
  x
}

# A survey's other columns describe the respondents, whose `node` is given for
# each row. Those of an edge list are not used.
add_rest <- function(x, source, node) {
  plan <- source$plan
  parts <- c(plan$from, plan$to, plan$weight)
  missing <- sum(unlist(lapply(source$frame[parts], declared_missing)))
  if (missing > 0) {
    x <- set_aside(x, count_of(missing, "value"), " declared as missing")
  }
  rest <- source$frame[-parts]
  if (is.null(node)) note_unused(x, names(rest)) else add_answers(x, rest, node)
}

add_answers <- function(x, answers, node) {
  again <- unique(node[duplicated(node) & !is.na(node)])
  if (length(again)) {
    warn(
      "The survey has more than one row for ", quoted(x$nodes$name[again]),
      ". Their nominations were added up, and their other answers are those ",
      "of the first row. Set `layer` if these are waves, or `within` if ids ",
      "start again in each school or class.",
      class = "repeats"
    )
  }
  rows <- match(seq_len(nrow(x$nodes)), node)
  add_attributes(x, keep_rows(answers, rows))
}
