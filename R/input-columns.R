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

# Checking the guess ----
# The one check of any guess at the columns: senders and nominees must largely
# be the same people.

# Each column's people, from rows spread over the whole frame. Cells are split
# wherever they might be, and in all columns alike.
people_in <- function(frame, columns) {
  rows <- unique(round(seq(1, nrow(frame), length.out = guessing$sample)))
  lapply(frame[rows, columns, drop = FALSE], function(cells) {
    ids <- unbracketed(distinct_ids(cells), NULL)
    joint <- "[;,|]|(?<=[0-9]) (?=[0-9]+( |$))"
    if (any(has_pattern(ids, joint))) {
      ids <- distinct_ids(unlist(strsplit(ids, joint, perl = TRUE)))
    }
    ids[!tolower(ids) %in% c("na", code_words)]
  })
}

# For each two sets: how many people are `shared`, and their `overlap`, which is
# that number over the size of the union.
compare_people <- function(sets) {
  ids <- unlist(sets, use.names = FALSE)
  member <- Matrix::sparseMatrix(
    match(ids, ids), rep(seq_along(sets), lengths(sets)),
    x = rep(1, length(ids)), dims = c(length(ids), length(sets))
  )
  shared <- as.matrix(Matrix::crossprod(member))
  either <- outer(lengths(sets), lengths(sets), `+`) - shared
  list(shared = shared, overlap = shared / pmax(either, 1))
}

# `guess` has `from` and `to`, or is NULL. `given` has those that the user
# named. Returns the guess, or a better one.
look_further <- function(frame, guess, given, taken) {
  first <- list(sound = FALSE, shared = 0, overlap = 0)
  if (!is.null(guess)) first <- guess_merit(frame, guess)
  if (first$sound || length(given$to) > 1L || ncol(frame) > guessing$glance) {
    return(guess)
  }
  rival <- best_pair(frame, guess, given, taken)
  if (is.null(rival) || first$overlap >= guessing$most * rival$overlap) {
    return(guess)
  }
  report_rival(names(frame), guess, rival, surely = first$shared == 0)
  if (rival$clear) rival[c("from", "to")] else guess
}

# Unless the first guess was `surely` wrong, the user must look.
report_rival <- function(headings, guess, rival, surely) {
  said <- function(ends) {
    paste(quoted(headings[ends$from]), "names", quoted(headings[ends$to], 3L))
  }
  if (rival$clear) {
    (if (surely) inform else warn)(
      "Took it that ", said(rival), ", since that fits the people in these ",
      "columns. Set `from` and `to` to change that.",
      class = "column"
    )
  } else if (!is.null(guess)) {
    warn(
      "Took it that ", said(guess), ", but perhaps ", said(rival),
      ". Name the columns in `from` and `to`.",
      class = "column"
    )
  }
}

guess_merit <- function(frame, guess) {
  sets <- people_in(frame, c(guess$from, guess$to))
  sets <- list(sets[[1L]], unique(as.character(unlist(sets[-1L]))))
  merit <- lapply(compare_people(sets), `[`, 1L, 2L)
  # A survey's nominees may be mostly people who did not answer.
  some <- merit$shared >= guessing$few * min(lengths(sets))
  c(merit, list(sound = some && length(guess$to) > 1L || merit$overlap >= 0.5))
}

# The two columns that share most people, if they share at least half. They are
# `clear` if chance cannot explain that, and no third column fits as well.
best_pair <- function(frame, guess, given, taken) {
  sets <- people_in(frame, seq_along(frame))
  found <- compare_people(sets)
  allowed <- possible_pairs(names(frame), guess, given, taken)
  start <- lapply(utils::head(frame, guessing$glance), cell_text)
  # Of several slots, only one that is different in each row can be the sender.
  repeats <- vapply(start, has_repeats, NA)
  allowed[guess$to[repeats[guess$to]], guess$to] <- FALSE
  pairs <- which(allowed & found$overlap >= 0.5 & found$shared > 1, TRUE)
  pairs <- unname(pairs[order(-found$shared[pairs]), , drop = FALSE])
  # Not a column beside its own copy, or the classes of both ends of a tie.
  pair <- Find(function(ends) {
    same <- start[[ends[[1L]]]] == start[[ends[[2L]]]]
    mean(same %in% TRUE) <= 0.5
  }, asplit(utils::head(pairs, 20L), 1L))
  if (is.null(pair)) {
    return(NULL)
  }
  from <- pair[[1L]]
  to <- pair[[2L]]
  third <- repeats[[from]] && sum(allowed[, to]) > 1L &&
    any(found$overlap[c(from, to), -c(from, to)] >= 0.5)
  least <- least_shared(sets, c(from, to), guess, nrow(frame))
  list(
    from = from, to = to, overlap = found$overlap[from, to],
    clear = found$shared[from, to] >= least && !third
  )
}

# Small numbers meet by chance, and so do a few categories, such as sexes.
least_shared <- function(sets, pair, guess, rows) {
  if (all(heading_key(names(sets)[pair]) %in% unlist(sure_headings))) {
    2
  } else if (all(is_number_like(unlist(sets[c(pair, guess$from)])))) {
    guessing$shared
  } else {
    min(guessing$shared, c(rows, lengths(sets[c(guess$from, guess$to)])) / 2)
  }
}

# Senders by nominees. A column that the user named, or that has a heading such
# as "source", keeps its part or yields it to its like. Senders stand first.
possible_pairs <- function(headings, guess, given, taken) {
  key <- heading_key(headings)
  position <- seq_along(key)
  free <- !position %in% c(taken, weight_headings(headings))
  may_be <- function(part) {
    called <- intersect(key[guess[[part]]], sure_headings[[part]])
    if (length(given[[part]])) {
      position %in% given[[part]]
    } else if (length(called)) {
      free & key %in% called
    } else {
      free
    }
  }
  sends <- key %in% heading_words$from
  ordered <- outer(position, position, `<`) | outer(sends, !sends, `&`) |
    position %in% given$from
  outer(may_be("from"), may_be("to"), `&`) & ordered &
    outer(position, position, `!=`)
}

# The check on all rows, whoever chose the columns. `sent` and `named` mark the
# people who are senders and nominees. All may name the same few, but only if a
# heading or the user says so.
warn_of_two_modes <- function(sent, named, headings, guessed) {
  fewer <- min(sum(sent), sum(named))
  shared <- sum(sent & named)
  guessed <- guessed && !has_nominee_headings(headings[-1L]) && sum(sent) >= 3L
  if ((fewer >= 4L || guessed) && shared < guessing$hardly * fewer) {
    warn(
      "Senders and nominees are hardly the same people: of the ",
      count_of(sum(sent), "id"), " in ", quoted(headings[[1L]]), ", ",
      big_number(shared), " stand in ", quoted(headings[-1L], 3L), ". Check ",
      "`from` and `to`, and that both write ids alike.",
      class = "column"
    )
  }
}

# A form's running number may hold the same numbers as the ids. So of the
# columns that could be the sender, the ties decide: under the right one they
# are returned, and do not go to their own sender.
settle_sender <- function(frame, plan, wanted) {
  own <- cell_text(frame[[plan$from]])
  survey <- plan$layout == "survey"
  open <- survey || identical(own, as.character(seq_along(own)))
  sure <- heading_key(names(frame)[[plan$from]]) %in% sure_headings$from
  groups <- unname(utils::head(wanted$groups, nrow(frame)))
  group <- do.call(paste, c(list(character(nrow(frame))), groups))
  may_send <- vapply(utils::head(frame, guessing$glance), function(ids) {
    !survey || !has_repeats(paste(rep_len(group, NROW(ids)), cell_text(ids)))
  }, NA)
  others <- setdiff(which(may_send), c(plan$from, plan$to, wanted$weight))
  if (sure || !open || !length(others)) {
    return(plan$from)
  }
  cells <- unlist(lapply(frame[plan$to], cell_text), use.names = FALSE)
  parts <- split_cell(cells, c(plan$split, "\037")[[1L]])
  named <- !parts$text %in% c(NA, "")
  row <- (parts$cell[named] - 1L) %% nrow(frame) + 1L
  to <- paste(group[row], parts$text[named])
  signs <- vapply(frame[c(plan$from, others)], function(ids) {
    ids <- paste(group, cell_text(ids))
    back <- paste(to, ids[row]) %in% paste(ids[row], to)
    c(mean(to %in% ids), sum(back & ids[row] != to), sum(ids[row] == to))
  }, numeric(3L))
  copy <- vapply(lapply(frame[others], cell_text), identical, NA, own)
  fit <- signs[1L, -1L] >= max(signs[1L, 1L] / 2, guessing$few) & !copy
  merit <- signs[2L, ] - signs[3L, ]
  best <- which.max(replace(merit[-1L], !fit %in% TRUE, NA))
  lead <- sum(merit[1L + best]) - merit[[1L]]
  noise <- guessing$lead * sqrt(sum(signs[-1L, c(1L, 1L + best)]))
  if (!length(best) || lead < -noise * survey) {
    return(plan$from)
  }
  rival <- list(from = others[[best]], to = plan$to, clear = lead > noise)
  report_rival(names(frame), plan, rival, surely = TRUE)
  if (rival$clear) rival$from else plan$from
}
