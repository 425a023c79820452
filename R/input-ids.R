# Ids are text, whatever type they arrive in.

# Trimmed UTF-8 text, with NA for blanks. `what` names the source in messages.
as_ids <- function(values, what) {
  if (is.list(values)) values <- unlist_cells(values, what)
  plain <- typeof(values) %in% c("logical", "integer", "double", "character")
  if (!plain || length(values) != NROW(values)) {
    abort(
      what, " must hold one id a row, as text or a number, not ",
      describe(values), ".",
      class = "ids"
    )
  }
  missing <- declared_missing(values)
  if (any(missing)) values <- replace(as.vector(unclass(values)), missing, NA)
  if (is.integer(values) && !is.object(values)) {
    return(as.character(values))
  }
  prints_itself <- inherits(values, c("Date", "POSIXt", "integer64"))
  if (is.double(values) && !prints_itself) {
    return(number_ids(as.vector(unclass(values)), what))
  }
  ids <- trim_spaces(as_utf8(as.character(values), what))
  ids[!nzchar(ids)] <- NA
  ids
}

unlist_cells <- function(values, what) {
  if (is.data.frame(values) || any(lengths(values) > 1L)) {
    abort(
      what, " holds several values in one cell. Give each its own row or ",
      "column.",
      class = "ids"
    )
  }
  vapply(values, function(cell) {
    if (length(unlist(cell))) as_ids(unlist(cell), what)[1L] else NA_character_
  }, "")
}

number_ids <- function(values, what) {
  inexact <- which(abs(values) > 2^53)
  if (length(inexact)) {
    abort(
      what, " holds ", describe(values[[inexact[[1L]]]]), ", too large a ",
      "number to keep all its digits. Read the ids as text.",
      class = "ids"
    )
  }
  ids <- sprintf("%.0f", values + 0) # Adding zero drops the sign of -0.
  broken <- which(values != round(values))
  ids[broken] <- formatC(
    values[broken],
    digits = 15, format = "fg", width = 1, decimal.mark = "."
  )
  ids[is.na(values)] <- NA
  ids
}

# Spreadsheets leave no-break and zero-width spaces as well as plain ones.
trim_spaces <- function(text) {
  stray <- which(has_pattern(text, "^[^!-~]|[^!-~]\\z"))
  text[stray] <- trimws(text[stray], whitespace = "[\\h\\v\u200b\ufeff]")
  text
}

names_are_plain <- function(name) {
  is.character(name) && is.null(attributes(name)) &&
    run_core("Checking names", cpp_names_are_plain, name)
}

# Ids that each name one node, as in the margins of a matrix or on a roster.
as_node_names <- function(name, what) {
  if (names_are_plain(name)) {
    return(name)
  }
  name <- as_ids(name, what)
  if (anyNA(name)) {
    abort(
      "Every node needs a name, but there is a blank in ", what, ", position ",
      list_of(which(is.na(name))), ".",
      class = "names"
    )
  }
  if (anyDuplicated(name)) {
    abort(
      "Every node needs a name of its own, but ",
      quoted(unique(name[duplicated(name)])), " stands more than once in ",
      what, ".",
      class = "names"
    )
  }
  name
}

warn_of_case <- function(name) {
  if (!names_are_plain(name)) {
    warn_of_twins(name, tolower(name), "letter case", "case")
    warn_of_twins(name, fold_typing(name), "how they were typed", "ids")
  }
}

warn_of_twins <- function(name, folded, difference, class) {
  alike <- which(folded %in% folded[duplicated(folded)])
  if (length(alike)) {
    alike <- alike[order(match(folded[alike], folded))]
    warn(
      "Some ids differ only by ", difference, ": ", quoted(name[alike], 6L),
      ". They are kept as separate nodes; if they are one, spell them alike.",
      class = class
    )
  }
}

# Evens out spaces, curly apostrophes, dashes, and accents that are stored apart
# from their letters. R cannot join those, so only their places are compared.
fold_typing <- function(name) {
  name <- gsub("[\\h\\v\u00a0]+", " ", name, perl = TRUE)
  name <- chartr("\u2018\u2019\u2013\u2014", "''\u2010\u2010", name)
  name <- gsub("\u2010", "-", name, fixed = TRUE)
  apart <- grepl("[\u0300-\u036f]", name, perl = TRUE)
  if (any(apart)) {
    accented <- ".[\u0300-\u036f]+|[\u00c0-\u024f\u1e00-\u1eff]"
    places <- gsub(accented, "?", name, perl = TRUE)
    twin <- match(places[apart], replace(places, apart, NA))
    name[apart][!is.na(twin)] <- name[twin[!is.na(twin)]]
  }
  name
}

# Numbers by value and text by code point, the same in every locale.
sort_ids <- function(ids) ids[order_ids(ids)]

order_ids <- function(ids) order(text_numbers(ids), ids, method = "radix")

# NA where the text is no decimal number; as.numeric() alone would take "0x1A".
text_numbers <- function(text) {
  pattern <- "^[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?$"
  numbers <- rep(NA_real_, length(text))
  valid <- has_pattern(text, pattern)
  numbers[valid] <- as.numeric(text[valid])
  numbers
}

# Which of `cells` SPSS declares missing, as haven stores that; FALSE if none.
declared_missing <- function(cells) {
  codes <- attr(cells, "na_values", exact = TRUE)
  range <- attr(cells, "na_range", exact = TRUE)
  if (is.null(c(codes, range)) || !is.atomic(cells)) {
    return(FALSE)
  }
  cells <- as.vector(unclass(cells))
  missing <- cells %in% codes
  if (is.numeric(range) && length(range) == 2L) {
    if (!is.numeric(cells)) cells <- text_numbers(as.character(cells))
    missing <- missing | (cells >= range[[1L]] & cells <= range[[2L]]) %in% TRUE
  }
  missing
}

# "S07" and "t112" both give "a9".
id_shape <- function(ids) {
  replace_bytes(replace_bytes(ids, "[^ -@[-`{-~]+", "a"), "[0-9]+", "9")
}

# Ids as numbers ----

# Columns of ids as positions in one vector of `ids`, with NA for blanks, and
# the `order` of the ids. Only the distinct values are turned into text, which
# is what makes long lists fast.
encode_ids <- function(columns) {
  rows <- length(columns[[1L]])
  small <- vapply(columns, is_index, NA, rows, max = min(10 * rows, 1e8))
  if (all(small) && !length(unlist(lapply(columns, attributes)))) {
    return(encode_counts(columns))
  }
  what <- paste("Column", encodeString(names(columns), quote = "\""))
  coded <- Map(encode_column, columns, what)
  ids <- unique(unlist(lapply(coded, `[[`, "ids"), use.names = FALSE))
  ids <- ids[!is.na(ids)]
  positions <- lapply(coded, function(one) match(one$ids, ids)[one$position])
  list(ids = ids, order = order_ids(ids), positions = unname(positions))
}

# Numbers from 0 to not much more than the rows need no hashing.
encode_counts <- function(columns) {
  columns <- lapply(unname(columns), `+`, 1L)
  largest <- max(vapply(columns, max, 0L))
  used <- Reduce(`|`, lapply(columns, tabulate, largest), FALSE)
  position <- cumsum(used)
  list(
    ids = as.character(which(used) - 1L), order = seq_len(sum(used)),
    positions = lapply(columns, function(values) position[values])
  )
}

encode_column <- function(values, what) {
  # match() misreads bit64's integers, and `[` may drop what SPSS declares.
  opaque <- inherits(values, "integer64") || any(declared_missing(values))
  if (opaque || is.list(values) || is.array(values)) {
    values <- as_ids(values, what)
  }
  find <- if (is.character(values)) data.table::chmatch else match
  first <- find(values, values)
  distinct <- tabulate(first, length(first)) > 0L
  ids <- values[distinct]
  if (!names_are_plain(ids)) ids <- as_ids(ids, what)
  list(ids = ids, position = cumsum(distinct)[first])
}

# Ids within groups ----
# Ids that are unique only within a group, such as a school. Pupil 12 of school
# 3 becomes the node "3:12".

# `groups` is a data frame. Returns the `code` of each row's group, in the order
# of the groups' ids, and for each group its `prefix` and `first` row.
encode_groups <- function(groups, place) {
  parts <- lapply(seq_along(groups), function(k) {
    coded <- encode_column(groups[[k]], "The column in `within`")
    blank <- which(is.na(coded$ids)[coded$position])
    if (length(blank)) {
      abort(
        "Every row needs a group, but ", place(blank[[1L]], names(groups)[[k]]),
        " is blank.",
        class = "ids"
      )
    }
    ids <- sort_ids(unique(coded$ids))
    list(ids = ids, rank = match(coded$ids, ids)[coded$position])
  })
  code <- group_codes(lapply(parts, `[[`, "rank"))
  first <- match(seq_len(max(code)), code)
  ids <- lapply(parts, function(part) paste0(part$ids[part$rank[first]], ":"))
  list(code = code, prefix = do.call(paste0, ids), first = first)
}

# `people` has the `ids`, and their positions for each row's `sender` and each
# tie's nominee `to`. Makes one person of each id in each of the `groups`, and
# adds their `name`, their `order` and the `row` at which their group stands.
people_within <- function(people, groups, tie_rows) {
  count <- as.double(length(people$ids))
  sorted <- people$order
  key <- function(group, id) (group - 1) * count + order(sorted)[id] - 1
  sender <- key(groups$code, people$sender)
  to <- key(groups$code[tie_rows], people$to)
  keys <- sort(unique(c(sender, to)))
  group <- keys %/% count + 1
  ids <- people$ids[sorted[keys %% count + 1]]
  list(
    ids = ids, sender = match(sender, keys), to = match(to, keys),
    name = as_node_names(paste0(groups$prefix[group], ids), "the groups' ids"),
    order = seq_along(keys), row = groups$first[group]
  )
}
