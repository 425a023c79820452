# Roster questions: a row for each respondent and a column for each person. A
# matrix that was made by hand, with notes or without some rows, is one too.

# The plan of the roster question in `frame`, or NULL.
plan_question <- function(frame, labels, wanted) {
  forced <- wanted$layout == "roster"
  given <- !is.null(wanted$to)
  columns <- if (given) wanted$to else seq_along(frame)
  if (length(columns) < 3L - given) {
    return(NULL)
  }
  text <- lapply(utils::head(frame, guessing$question), cell_text)
  readings <- question_readings(names(frame), labels, columns, given)
  plans <- Filter(function(plan) {
    !is.null(plan) && (forced || is_question(plan, text, wanted))
  }, lapply(readings, best_senders, text, wanted$from))
  if (length(plans)) choose_question(plans, names(frame))
}

# The plan of `reading` with the column `from` as its senders, or NULL. It says
# how many of them are `matched`, their `misfit`, and which columns are only
# `presumed` to be people. `text` has the cells of every column as text.
fit_reading <- function(from, reading, text) {
  senders <- distinct_ids(text[[from]])
  own <- reading$to != from
  matched <- match_people(reading$people[own], senders)
  if (sum(!is.na(matched)) < max(2, guessing$most * length(senders))) {
    return(NULL)
  }
  to <- reading$to[own]
  people <- ifelse(is.na(matched), reading$people[own], matched)
  kept <- if (isTRUE(reading$open)) {
    person_columns(text[to], people, !is.na(matched))
  } else {
    TRUE
  }
  if (anyNA(people[kept]) || anyDuplicated(people[kept])) {
    return(NULL)
  }
  plan <- list(layout = "roster", from = from, to = to[kept])
  plan$people <- people[kept]
  plan$misfit <- self_misfit(plan, text)
  plan$matched <- sum(!is.na(matched))
  if (isTRUE(reading$open)) plan$presumed <- people[kept & is.na(matched)]
  plan
}

# Those who did not answer have a column but no row. Such a column stands among
# the `matched` ones, or beside them and holds the same kind of answers.
person_columns <- function(columns, people, matched) {
  answers <- c(unlist(lapply(columns[matched], unique)), NA)
  position <- seq_along(columns)
  inside <- position > which.max(matched) & position < max(which(matched))
  alike <- vapply(columns, function(cells) all(cells %in% answers), NA)
  largest <- function(cells) max(text_numbers(unique(cells)), 0, na.rm = TRUE)
  rated <- vapply(columns[!matched], function(cells) {
    holds_numbers(cells) && largest(cells) <= largest(answers)
  }, NA)
  alike[!matched] <- alike[!matched] | (rated & largest(answers) > 1)
  words <- c(heading_words$from, heading_words$not_weight, attribute_words)
  other <- is.na(people) | grepl("^V[0-9]+$", people) | mentions(people, words)
  style <- has_pattern(people, "[0-9]") + 2L * has_pattern(people, "^[a-z]")
  shaped <- style %in% style[matched]
  fits <- matched | (!other & (inside | (alike & shaped)))
  run <- cumsum(!fits)
  fits & run %in% run[matched]
}

attribute_words <- c(
  "note", "notes", "comment", "comments", "remark", "remarks", "girl", "boy",
  "female", "male", "responded", "consent", "finished", "complete", "absent"
)

# If the columns are the right people, all senders treat themselves alike. Gives
# how often they do not, as a multiple of how often chance would have it.
self_misfit <- function(plan, text) {
  cells <- do.call(cbind, unname(text[plan$to]))
  cells[is.na(cells) | tolower(cells) %in% no_tie_words()] <- ""
  self <- cells[self_cells(text[[plan$from]], plan$people)]
  usual <- names(which.max(table(self)))
  mean(self != usual) / max(mean(cells != usual), 1e-9)
}

no_tie_words <- function() c(names(which(tick_words == 0)), "0", "false", "na")

self_cells <- function(senders, people) {
  column <- match(senders, people)
  cbind(which(!is.na(column)), column[!is.na(column)])
}

# What tells answers from nominees: the number of `distinct` ones, the share of
# rows that give one twice, and of rows that leave a gap before one.
answer_signs <- function(text, wanted) {
  cells <- do.call(cbind, unname(text))
  found <- unique(as.vector(cells))
  none <- is.na(found) | found %in% c(wanted$ignore, names(wanted$values)) |
    tolower(found) %in% c(no_tie_words(), code_words) |
    grepl(paste0(code_pattern, "|^-[0-9]+$"), found)
  code <- matrix(match(cells, found[!none]), nrow(cells))
  filled <- rowSums(!is.na(code))
  twice <- apply(code, 1L, anyDuplicated, incomparables = NA) > 0L
  gaps <- apply(!is.na(code), 1L, extent) > filled
  list(
    distinct = found[!none], twice = sum(twice) / max(sum(filled > 1L), 1L),
    gaps = sum(gaps) / max(sum(filled > 0L), 1L)
  )
}

# Whether the cells of `plan` hold answers. Slots hold people, and their
# headings, such as "friend1", may be numbered like people.
is_question <- function(plan, text, wanted) {
  signs <- answer_signs(text[plan$to], wanted)
  words <- signs$distinct[!is_number_like(signs$distinct)]
  # A checkbox may hold the very id of its column.
  own <- all(unlist(Map(`%in%`, text[plan$to], lapply(plan$people, c, NA))))
  senders <- some_ids(text[[plan$from]])
  repeats <- mean(duplicated(senders)) > guessing$some && !wanted$grouped
  if (repeats || (!own && sum(words %in% unlist(text[-plan$to])) > 1L)) {
    return(FALSE)
  }
  aligned <- plan$misfit <= guessing$misfit
  plain <- signs$twice >= 0.5 || length(signs$distinct) <= 1L ||
    !any(is_number_like(signs$distinct))
  answers <- aligned & (plain | signs$gaps > 0.5) | plain & !is.null(wanted$to)
  !all(is_number_like(plan$people)) || (!own && answers)
}

# The plan of `reading` with the senders that fit it best, or NULL. Its `rivals`
# are other columns that fit as well.
best_senders <- function(reading, text, from) {
  if (is.null(from)) {
    # Senders are about as many as the people.
    counts <- lengths(lapply(text, unique))
    people <- length(reading$to)
    least <- min(length(text[[1L]]), people) / 3
    from <- which(counts >= least & counts <= 2 * people)
    if (!isTRUE(reading$open)) from <- setdiff(from, reading$to)
  }
  plans <- lapply(unname(utils::head(from, 30L)), fit_reading, reading, text)
  plans <- Filter(Negate(is.null), plans)
  if (length(plans)) {
    of <- function(field) vapply(plans, function(plan) plan[[field]] + 0, 0)
    ids <- text[of("from")]
    row_numbers <- as.character(seq_along(ids[[1L]]))
    counts_rows <- vapply(ids, identical, NA, row_numbers)
    best <- order(of("misfit"), -of("matched"), counts_rows)[[1L]]
    level <- of("misfit") == of("misfit")[[best]] &
      of("matched") == of("matched")[[best]] &
      !vapply(ids, identical, NA, ids[[best]])
    c(plans[[best]], list(rivals = names(ids)[level]))
  }
}

# Several readings of the same columns are one question.
choose_question <- function(plans, headings) {
  plans <- plans[order(vapply(plans, `[[`, 0, "misfit") > guessing$misfit)]
  firsts <- Reduce(function(kept, plan) {
    seen <- unlist(lapply(kept, `[[`, "to"))
    if (any(plan$to %in% seen)) kept else c(kept, list(plan))
  }, plans, list())
  if (length(firsts) > 1L) {
    abort_layout(
      "which roster question holds the nominations: that of ",
      quoted(headings[vapply(firsts, function(x) x$to[[1L]], 0)], last = "or"),
      ". Name its columns in `to`."
    )
  }
  plan <- plans[[1L]]
  if (length(plan$rivals)) {
    warn(
      "Took ", quoted(headings[[plan$from]]), " for the respondents, but ",
      quoted(plan$rivals, last = "or"),
      " would fit as well. Name one in `from`.",
      class = "column"
    )
  }
  plan
}

# Where the headings name nobody, the columns follow the roster `nodes` or, if
# all senders then treat themselves alike, the rows.
plan_by_order <- function(frame, wanted) {
  runs <- numbered_runs(names(frame))
  to <- wanted$to
  if (is.null(to) && length(runs) == 1L) to <- runs[[1L]]
  from <- utils::head(c(wanted$from, guess_sender(frame, NULL, to)), 1L)
  text <- lapply(frame, cell_text)
  senders <- unlist(text[from], use.names = FALSE)
  roster <- as_roster(wanted$nodes, senders, wanted$ignore)$name
  people <- if (is.null(roster)) senders else roster
  plan <- list(layout = "roster", from = from, to = to, people = people)
  fits <- length(from) && length(people) == length(to) && are_node_names(people)
  if (!fits || (is.null(roster) && self_misfit(plan, text) > 0)) {
    abort_layout(
      "whom the columns of the roster question stand for, since their ",
      "headings hold no sender's id. Name the columns in `from` and `to`, and ",
      "list the people in `nodes`, in the order of the columns."
    )
  }
  plan
}

# Keeps the answers to an unrecognised roster question from becoming people.
check_not_answers <- function(frame, plan, wanted) {
  start <- utils::head(frame[c(plan$from, plan$to)], guessing$question)
  text <- lapply(start, cell_text)
  signs <- answer_signs(text[-1L], wanted)
  count <- length(signs$distinct)
  ticks <- count > 0L && all(tolower(signs$distinct) %in% names(tick_words))
  people <- any(signs$distinct %in% text[[1L]])
  if ((signs$twice >= 0.5 && count <= 12L) || (ticks && !people)) {
    (if (people) warn else abort)(
      "The columns ", quoted(names(frame)[plan$to], 3L), " hold answers such ",
      "as ", quoted(utils::head(signs$distinct, 3L)), ", hardly nominees. If ",
      "there is a column for each person, set `layout = \"roster\"`; if not, ",
      "check `to`, or set `layout = \"survey\"`.",
      class = "ambiguous"
    )
  }
}
