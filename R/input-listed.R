# From a listing to its network, with what there is to say of it.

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
