# Networks from lists of ties: edge lists and wide surveys.

# `from` and `to` are positions in `name`. `weights` is NULL if all are 1, and
# NA for a pair left unanswered.
tie_nominations <- function(from, to, weights, name, responded = TRUE) {
  check_size(length(from), "ties")
  if (is.null(weights)) weights <- rep(1, length(from))
  largest <- max(weights, 0)
  found <- list(finite = !is.na(largest), smallest = min(weights, 1))
  if (!weights_are_plain(c(found, largest = largest))) {
    check_weights(weights, function(k) pair_name(name[from[k]], name[to[k]]))
  }
  warn_of_weight_codes(weights, max(weights, 0, na.rm = TRUE))
  n <- length(name)
  if (is.na(largest)) weights <- prefer_answers(from, to, weights, n)
  A <- Matrix::sparseMatrix(from, to, x = weights, dims = c(n, n))
  repeats <- length(from) - length(A@x)
  if (repeats > 0) {
    inform(
      count_of(repeats, "nomination repeats", "nominations repeat"),
      " an earlier one. Repeated nominations were added up.",
      class = "repeats"
    )
  }
  A@Dimnames <- list(name, name)
  split_missing(A, responded)
}

# A pair listed both with and without a weight counts as answered.
prefer_answers <- function(from, to, weights, n) {
  pair <- (from - 1) * n + to
  missing <- is.na(weights)
  weights[missing & pair %in% pair[!missing]] <- 0
  weights
}

# Columns of ids as positions in one vector of `ids`, with NA for blanks. Only
# the distinct values are turned into text, which is what makes long lists fast.
encode_ids <- function(columns) {
  if (all(vapply(columns, is_small_count, NA))) {
    return(encode_counts(columns))
  }
  what <- paste("Column", encodeString(names(columns), quote = "\""))
  coded <- Map(encode_column, columns, what)
  ids <- unique(unlist(lapply(coded, `[[`, "ids"), use.names = FALSE))
  ids <- ids[!is.na(ids)]
  positions <- lapply(coded, function(one) match(one$ids, ids)[one$position])
  list(ids = ids, positions = unname(positions))
}

is_small_count <- function(values) {
  is.null(attributes(values)) &&
    is_index(values, length(values), max = min(10 * length(values), 1e8))
}

# Numbers from 0 to not much more than the rows need no hashing.
encode_counts <- function(columns) {
  columns <- lapply(unname(columns), `+`, 1L)
  largest <- max(vapply(columns, max, 0L))
  used <- Reduce(`|`, lapply(columns, tabulate, largest), FALSE)
  position <- cumsum(used)
  list(
    ids = as.character(which(used) - 1L),
    positions = lapply(columns, function(values) position[values])
  )
}

encode_column <- function(values, what) {
  if (is.list(values) || !is.null(dim(values))) values <- as_ids(values, what)
  find <- if (is.character(values)) data.table::chmatch else match
  first <- find(values, values)
  distinct <- tabulate(first, length(first)) > 0L
  list(ids = as_ids(values[distinct], what), position = cumsum(distinct)[first])
}

# `plan` comes from plan_frame(), and `roster` holds the ids on the roster.
listed_nominations <- function(frame, plan, roster, ignore) {
  coded <- encode_ids(frame[c(plan$from, plan$to)])
  ids <- coded$ids
  check_size(length(ids), "nodes")
  sender <- coded$positions[[1L]]
  from <- rep(sender, length(plan$to))
  to <- unlist(coded$positions[-1L])
  check_senders(from, to, frame, plan)
  weights <- listed_weights(frame, plan, ignore)

  ignored <- ids %in% ignore
  dropped <- if (any(ignored)) ignored[from] | ignored[to] else FALSE
  real <- if (any(ignored) || anyNA(to)) which(!dropped & !is.na(to))
  kept <- function(values) if (is.null(real)) values else values[real]
  answered <- tabulate(sender, length(ids)) > 0L
  survey <- plan$layout == "survey"
  known <- answered | ids %in% roster
  warn_of_strangers(ids[!ignored], known[!ignored], survey)

  # A survey has an order of its own for its respondents; an edge list has none.
  first <- ids[answered & !ignored & survey]
  name <- c(first, sort_ids(setdiff(ids[!ignored], first)))
  node <- match(ids, name)
  x <- tie_nominations(
    node[kept(from)], node[kept(to)], kept(weights), name,
    responded = !survey | name %in% first
  )
  x <- note_ignored(x, sum(dropped, na.rm = TRUE))
  x <- note_blank_rows(x, sender, to, weights, survey)
  rest <- frame[-c(plan$from, plan$to, plan$weight)]
  if (!survey) {
    return(note_unused(x, names(rest)))
  }
  add_answers(x, rest, node[sender])
}

# A frame that was read from a file knows where its rows stood there.
row_name <- function(frame, k) {
  rows <- attr(frame, "file_rows")
  if (is.null(rows)) rows <- attr(frame, "row.names")
  paste("row", rows[[(k - 1) %% nrow(frame) + 1]])
}

check_senders <- function(from, to, frame, plan) {
  orphans <- if (anyNA(from)) which(is.na(from) & !is.na(to))
  if (length(orphans)) {
    abort(
      "Column ", quoted(names(frame)[[plan$from]]), " is blank in ",
      row_name(frame, orphans[[1L]]), ", which names someone. Fill in who ",
      "made the nomination, or remove the row.",
      class = "ids"
    )
  }
}

listed_weights <- function(frame, plan, ignore) {
  weights <- lapply(plan$weight, function(column) {
    as_weights(frame[[column]], ignore, function(k) {
      paste(row_name(frame, k), "of column", quoted(names(frame)[[column]]))
    })
  })
  weights <- unlist(weights)
  if (!is.null(weights) && length(weights) != nrow(frame) * length(plan$to)) {
    abort("`weight` must hold one number a row.", class = "weights")
  }
  codes <- setdiff(text_numbers(ignore), c(0, NA))
  if (length(weights) && length(codes)) weights[weights %in% codes] <- NA
  weights
}

note_blank_rows <- function(x, sender, to, weights, survey) {
  if (anyNA(sender)) {
    x <- set_aside(x, count_of(sum(is.na(sender)), "row"), " without any id")
  }
  stranded <- if (anyNA(to)) sum(weights[is.na(to)] != 0, na.rm = TRUE) else 0
  if (stranded > 0) {
    found <- paste(count_of(stranded, "weight"), "beside a blank nominee")
    warn("Set aside ", found, ".", class = "blank")
    x <- set_aside(x, found)
  }
  lone <- if (!survey && anyNA(to)) sum(is.na(to) & !is.na(sender)) else 0
  if (lone > 0) {
    inform(
      count_of(lone, "row names", "rows name"), " nobody. Such a row adds a ",
      "node but no tie.",
      class = "blank"
    )
  }
  x
}

note_unused <- function(x, columns, kind = "column") {
  if (!length(columns)) {
    return(x)
  }
  set_aside(x, kind, if (length(columns) > 1L) "s", " ", quoted(columns))
}

# A survey's other columns describe the respondents. `node` has one per row.
add_answers <- function(x, answers, node) {
  again <- unique(node[duplicated(node) & !is.na(node)])
  if (length(again)) {
    warn(
      "The survey has more than one row for ", quoted(x$nodes$name[again]),
      ". Their nominations were added up, and their other answers are those ",
      "of the first row.",
      class = "repeats"
    )
  }
  rows <- match(seq_len(nrow(x$nodes)), node)
  add_attributes(x, answers[rows, , drop = FALSE])
}
