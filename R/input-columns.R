# Finds the columns of an edge list or a survey that the user did not name.

# A list of `from` and `to`. Headings and order give a first guess from the
# `sample` of first rows, and the people in the columns must bear it out.
guess_ends <- function(frame, sample, wanted, weight) {
  given <- wanted[c("from", "to")]
  if (all(lengths(given) > 0L)) {
    return(given)
  }
  first <- first_guess(sample, given, weight, wanted$layout)
  ends <- first
  if (ncol(frame) > 2L) ends <- look_further(frame, first, given, weight)
  if (is.null(ends)) {
    abort_layout(
      "the layout of ", count_of(nrow(frame), "row"), " with the columns ",
      quoted(names(frame), 8L), ". A matrix must be square; for an edge list ",
      "or a survey, name the columns in `from` and `to`."
    )
  }
  # A sender that was found further on may have more slots like `to`.
  moved <- !identical(ends, first)
  if (moved && is.null(given$to) && wanted$layout != "edges") {
    others <- setdiff(seq_along(frame), c(seq_len(ends$from), weight))
    slots <- id_columns(sample, others, some_ids(sample[[ends$from]]))
    if (ends$to[[1L]] %in% slots && are_slots(slots, sample[[ends$from]], "")) {
      ends$to <- structure(slots, unnamed = TRUE)
    }
  }
  if (isTRUE(attr(ends$to, "unnamed"))) {
    inform(
      "Took ", quoted(names(frame)[ends$to], 10L), " as the nominees of ",
      quoted(names(frame)[[ends$from]]),
      ". Set `from` and `to` to change that.",
      class = "layout"
    )
  }
  list(from = ends$from, to = as.vector(ends$to))
}

first_guess <- function(frame, given, weight, layout) {
  to <- given$to
  if (is.null(to)) to <- guess_nominees(frame, given$from, weight, layout)
  from <- given$from
  if (is.null(from)) from <- guess_sender(frame, to, c(to, weight))
  if (!length(from)) abort_lone_column(names(frame)[to])
  if (!is.null(to)) list(from = from, to = to)
}

guess_nominees <- function(frame, from, weight, layout) {
  headings <- names(frame)
  called <- find_heading(headings, "to", c(from, weight))
  run <- if (layout != "edges") numbered_nominees(frame, from, weight, called)
  if (length(c(run, called))) {
    return(if (length(run)) run else called)
  }
  if (is.null(from)) from <- guess_sender(frame, NULL, weight)
  others <- setdiff(seq_along(frame), c(from, weight))
  others <- setdiff(others, weight_headings(headings))
  if (!length(others) || !length(from)) abort_lone_column(headings)
  is_list <- layout == "edges"
  if (is_list) others[[1L]] else unnamed_nominees(frame, from, others, layout)
}

abort_lone_column <- function(headings) {
  abort(
    "A network needs a column of who nominates and one of who is nominated, ",
    "but found only ", quoted(headings), ". Name them in `from` and `to`.",
    class = "column"
  )
}

# The share of the values in `columns` that are among `ids`.
share_among <- function(columns, ids) {
  values <- unlist(lapply(columns, some_ids), use.names = FALSE)
  values <- values[values %in% ids | !grepl(code_pattern, values)]
  sum(values %in% ids) / max(length(values), 1L)
}

numbered_nominees <- function(frame, from, weight, called) {
  runs <- lapply(numbered_runs(names(frame)), setdiff, c(from, weight))
  # "node1, node2" heads an edge list.
  runs <- Filter(function(run) length(run) > 1L && !1L %in% run, runs)
  if (length(runs) > 1L || length(called)) {
    runs <- Filter(function(run) {
      sender <- c(from, guess_sender(frame, run, c(run, weight)))[[1L]]
      share_among(frame[run], some_ids(frame[[sender]])) > guessing$some
    }, runs)
  }
  if (length(runs) > 1L || (length(runs) && length(called))) {
    firsts <- names(frame)[c(called, vapply(runs, min, 0L))]
    abort_layout(
      "which question holds the nominations: that of ",
      quoted(firsts, last = "or"), ". Name its columns in `to`."
    )
  }
  unlist(runs)
}

# The nominees where headings give no help, or NULL.
unnamed_nominees <- function(frame, from, others, layout) {
  nominees <- id_columns(frame, others, some_ids(frame[[from]]))
  numbers <- vapply(frame, holds_numbers, NA)
  # Past three columns, an edge list's second must hold ids, which must be more
  # than the zeros and ones of a matrix that has lost a row.
  second <- others[[1L]] %in% nominees
  long_list <- second & length(unique(frame[[from]])) > 2L &
    !all(numbers & ncol(frame) > 4L)
  if (are_slots(nominees, frame[[from]], layout)) {
    if (all(layout == "auto", ncol(frame) == 3L, numbers[3L])) {
      abort_layout(
        "whether column ", quoted(names(frame)[3L]), " holds weights or ",
        "second nominees. Set `layout` to \"edges\" or \"survey\"."
      )
    }
    structure(nominees, unnamed = TRUE)
  } else if (ncol_is_small(frame) || long_list) {
    # Beside senders in words, a column of numbers is no column of nominees.
    c(if (!second && !numbers[[from]]) nominees, others)[[1L]]
  }
}

# A survey shows itself by one row a respondent and several columns that hold
# respondents' ids.
are_slots <- function(nominees, senders, layout) {
  several <- length(nominees) > 1L && !has_repeats(some_ids(senders))
  several || (layout == "survey" && length(nominees) > 0L)
}

# The `candidates` that hold respondents' ids. A class numbered 1 to 3 does not,
# although there are respondents 1 to 3. A late slot may hold only a stranger.
id_columns <- function(frame, candidates, senders) {
  described <- heading_key(names(frame)) %in%
    unlist(heading_words[c("weight", "not_weight")])
  candidates <- candidates[!described[candidates]]
  values <- lapply(frame[candidates], some_ids)
  share <- vapply(values, function(ids) share_among(list(ids), senders), 0)
  spread <- lengths(lapply(values, intersect, senders))
  full <- lengths(values) >= guessing$full * nrow(frame)
  varied <- spread > max(spread, 0) / 3
  holds_ids <- share > guessing$some & (varied | !full)
  if (any(share > guessing$some & !holds_ids) && sum(holds_ids) > 1L &&
    rows_are_sorted(frame[candidates[share > guessing$some]], senders)) {
    holds_ids <- share > guessing$some
  }
  late <- cumsum(holds_ids) > 0 & !full & lengths(values) > 0L
  late[late] <- vapply(values[late], function(ids) {
    all(id_shape(ids) %in% id_shape(senders))
  }, NA)
  candidates[holds_ids | late]
}

# Where each row lists its nominees in the order of the roster, the first slot
# holds the same few people, and yet is a slot.
rows_are_sorted <- function(columns, senders) {
  places <- do.call(cbind, lapply(columns, match, senders))
  rises <- places[, -1L, drop = FALSE] > places[, -ncol(places), drop = FALSE]
  all(rises, na.rm = TRUE) && mean(!is.na(rises[, 1L])) > 0.5
}

# By its heading, unless in a survey another column holds the nominees' ids.
guess_sender <- function(frame, to, taken) {
  free <- setdiff(seq_along(frame), c(taken, weight_headings(names(frame))))
  key <- heading_key(names(frame))
  partner <- free[key[free] %in% partner_headings[key[to]] & length(to) == 1L]
  free <- unique(c(partner, find_heading(names(frame), "from", taken), free))
  if (length(to) < 2L || length(free) < 2L) {
    return(utils::head(free, 1L))
  }
  nominees <- utils::head(frame[to], guessing$sample)
  ids <- lapply(frame[free], some_ids)
  share <- vapply(ids, share_among, 0, columns = nominees)
  free[[if (share[[1L]] >= max(share) / 2) 1L else which.max(share)]]
}
