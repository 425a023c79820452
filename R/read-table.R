# Finds the table among a file's cells. Whatever else is not empty is listed in
# `set_aside`.

# `cells` come from text_cells() or excel_cells(). `named` are the headings that
# the user asks for, and `known` are ids met elsewhere. Returns the data `frame`
# of text, the `labels` of its columns, `set_aside`, `sep` and `quotes_na`.
find_table <- function(cells, dialect, named, known) {
  blanks <- character(length(cells$columns))
  cells <- drop_rows(cells, rows_equal_to(cells$columns, blanks))
  cells <- drop_comments(cells, dialect, named)
  check_has_cells(cells)
  top <- find_top(cells, dialect, named, known)
  headings <- if (length(top$header)) row_cells(cells$columns, top$header)
  labels <- if (length(top$extra)) row_cells(cells$columns, top$extra[[1L]])
  cells <- announce_rows(
    cells, top$titles, "title row", "Set `skip` to change that."
  )
  cells <- note_rows(cells, top$extra, "further header row")
  cells <- drop_rows(cells, unlist(top))
  check_has_cells(cells)
  # Files that were pasted together repeat their header.
  worded <- !all(is_number_like(headings))
  again <- if (worded) rows_equal_to(cells$columns, headings)
  cells <- drop_rows(note_rows(cells, again, "repeated header"), again)
  cells <- drop_footer(cells, known)
  check_has_cells(cells)
  frame <- cells_frame(cells, join_headings(headings, labels), !is.null(known))
  list(
    frame = frame,
    labels = cell_text(as.character(labels)[attr(frame, "file_columns")]),
    set_aside = cells$set_aside, sep = cells$sep, quotes_na = cells$quotes_na
  )
}

check_has_cells <- function(cells) {
  if (!length(cells$rows)) {
    abort_no_rows("The file has no rows of data.")
  }
}

row_cells <- function(columns, row) {
  trim_spaces(vapply(columns, `[[`, "", row))
}

drop_rows <- function(cells, rows) {
  if (length(rows)) {
    keep <- seq_along(cells$rows)[-rows]
    cells$columns <- lapply(cells$columns, `[`, keep)
    cells$rows <- cells$rows[keep]
  }
  cells
}

note_rows <- function(cells, rows, kind) {
  place <- paste0(" (row ", list_of(big_number(cells$rows[rows]), 3L), ")")
  count <- length(rows)
  if (count > 0L) set_aside(cells, count_of(count, kind), place) else cells
}

# For rows that are only judged not to be data, the user is told at once.
announce_rows <- function(cells, rows, kind, advice) {
  if (length(rows)) {
    text <- row_cells(cells$columns, rows[[1L]])
    inform(
      "Set aside ", count_of(length(rows), kind), ", starting with ",
      quoted(strtrim(text[nzchar(text)][1L], 60L)), " in row ",
      big_number(cells$rows[[rows[[1L]]]]), ". ", advice,
      class = "rows"
    )
  }
  note_rows(cells, rows, kind)
}

drop_comments <- function(cells, dialect, named) {
  mark <- dialect$comment
  rows <- if (mark != "") which(startsWith(cells$columns[[1L]], mark))
  if (!length(rows)) {
    return(cells)
  }
  first <- cells$columns[[1L]][rows]
  # "#12" is an id if someone names it, and then so are its like.
  tagged <- has_pattern(first, "^.[^\\s#]")
  if (any(are_among(first[tagged], cells$columns[-1L]))) rows <- rows[!tagged]
  last <- sum(rows == seq_along(rows))
  above <- last > 0L && last < length(cells$rows)
  headings <- if (above && !isFALSE(dialect$header)) {
    commented_header(cells, last, mark, named, dialect$header)
  }
  if (!is.null(headings)) {
    cells$columns <- Map(replace, cells$columns, last, headings)
    rows <- rows[-last]
  }
  if (length(cells$columns) > 1L) warn_of_commented_rows(cells, rows)
  drop_rows(note_rows(cells, rows, "comment"), rows)
}

# The headings in the comment at `row`, if it is a header and none follows.
commented_header <- function(cells, row, mark, named, header) {
  headings <- row_cells(cells$columns, row)
  headings[[1L]] <- trimws(headings[[1L]], "left", paste0("[\\", mark, " ]"))
  if (identical(cells$sep, " ") && headings[[1L]] == "") {
    headings <- c(headings[-1L], "")
  }
  below <- row_cells(cells$columns, row + 1L)
  fits <- extent(headings) == extent(below) ||
    (extent(headings) > extent(below) && !identical(cells$sep, " "))
  score <- heading_score(headings, named)
  least <- max(heading_score(below, named) + 1, 2 - isTRUE(header))
  if (fits && score >= least) headings
}

warn_of_commented_rows <- function(cells, rows) {
  rows <- rows[has_pattern(cells$columns[[1L]][rows], "^.[^\\s#]")]
  second <- cells$columns[[2L]][rows]
  rows <- rows[nzchar(second)]
  data <- lapply(cells$columns[1:2], `[`, -rows)
  rows <- rows[are_among(second[nzchar(second)], data)]
  if (length(rows)) {
    warn(
      "Row ", list_of(big_number(cells$rows[rows])), " was set aside as a ",
      "comment, but looks like data. If it is, set `comment = \"\"`.",
      class = "rows"
    )
  }
}

drop_footer <- function(cells, known) {
  last <- length(cells$rows)
  earliest <- max(last - 10L, 1L)
  while (last > earliest && is_footer(cells, last, known)) {
    last <- last - 1L
  }
  rows <- last + seq_len(length(cells$rows) - last)
  cells <- announce_rows(cells, rows, "closing row", "It is not like the data.")
  drop_rows(cells, rows)
}

# A total, or a lone remark that cannot be a long name.
is_footer <- function(cells, row, known) {
  text <- row_cells(cells$columns, row)
  start <- which.max(nzchar(text))
  first <- text[[start]]
  others <- setdiff(text[-start], "")
  above <- cells$columns[[start]][seq(max(row - guessing$glance, 1L), row - 1L)]
  total <- has_pattern(first, "(?i)^((grand )?totals?|sum):?$") &
    length(others) > 0L & all(is_number_like(others))
  # The rows just above may be remarks too.
  ids <- utils::head(above, max(length(above) - 5L, 1L))
  prose <- has_pattern(first, " .*[ 0-9]|: ") & !any(has_text(ids, " "))
  apart <- has_pattern(first, "[:0-9]|[.]$") |
    diff(cells$rows[row - 1:0]) > 1L | all(has_pattern(ids, "[0-9]"))
  remark <- !length(others) & length(text) > 1L & prose & apart
  (total || remark) && !first %in% c(above, known) &&
    !are_among(first, cells$columns[-start])
}

cells_frame <- function(cells, headings, roster) {
  columns <- cells$columns
  used <- vapply(columns, function(text) {
    nzchar(text[[1L]]) || any(nzchar(text))
  }, NA)
  if (!is.null(headings)) {
    headings <- align_headings(headings, cells, used)
    used <- used | nzchar(headings)
  }
  used <- which(used)
  if (!roster && is_row_index(columns[used], headings[used])) used <- used[-1L]
  frame <- list2DF(columns[used], length(cells$rows))
  names(frame) <- fill_headings(headings[used], length(used))
  structure(frame, file_rows = cells$rows, file_columns = used)
}

# write.table() gives the row names no heading, not even a blank one. Any other
# row that outruns the header has a separator too many.
align_headings <- function(headings, cells, used) {
  last <- extent(headings)
  if (extent(used) <= last || is.null(cells$sep)) {
    return(headings)
  }
  beyond <- Reduce(`|`, lapply(cells$columns[-seq_len(last)], nzchar))
  if (extent(used) == last + 1L && all(beyond)) {
    start <- utils::head(cells$columns[[1L]], guessing$glance)
    names_rows <- all(start == seq_along(start)) ||
      all(make.names(start) %in% make.names(headings))
    if (nzchar(headings[[1L]]) && names_rows) {
      return(c("", headings[-length(headings)]))
    }
    if (all(cells$columns[[last + 1L]] %in% headings)) {
      return(headings)
    }
  }
  abort(
    "Row ", big_number(cells$rows[[which.max(beyond)]]), " has more cells ",
    "than the ", count_of(last, "heading"), " above it. Quote any cell that ",
    "holds ", quoted(cells$sep), ", or set `sep`, `skip` or `header`.",
    class = "file"
  )
}

# R and pandas number the rows that they write, unless told not to.
is_row_index <- function(columns, headings) {
  if (length(headings) < 3L || nzchar(headings[[1L]])) {
    return(FALSE)
  }
  index <- columns[[1L]]
  start <- text_numbers(utils::head(index, guessing$glance))
  if (anyNA(start) || all(index %in% headings)) {
    FALSE
  } else if (length(find_heading(headings, "from"))) {
    !anyDuplicated(start)
  } else {
    # A matrix or a survey may number its nodes so.
    all(
      length(headings) != length(index) + 1L, !length(numbered_runs(headings)),
      start[[1L]] %in% 0:1, diff(start) == 1
    )
  }
}

# Values ----
# What the text in a file's cells means, once each column's part is known.

resolve_text <- function(source, dec) {
  sep <- source$written$sep
  plan <- source$plan
  source$frame <- resolve_numbers(source$frame, plan, dec, sep)
  if (!is.null(source$groups)) {
    source$groups[] <- lapply(source$groups, as_group, sep)
  }
  listed <- plan$layout %in% c("edges", "survey") &&
    all(vapply(source$frame[plan$to], is.character, NA))
  if (listed && !isTRUE(source$written$quotes_na)) {
    source$frame <- resolve_na(source)
  }
  source
}

# Whole numbers become numbers, as attributes do; other groups are ids.
as_group <- function(cells, sep) {
  distinct <- unique(cells)
  typed <- if (is.character(cells)) as_attribute(distinct, NULL, sep)
  if (is.integer(typed)) typed[match(cells, distinct)] else cells
}

# Weights get a decimal point, and a survey's other answers their own types.
resolve_numbers <- function(frame, plan, dec, sep) {
  others <- setdiff(seq_along(frame), c(plan$from, plan$to, plan$weight))
  weights <- switch(plan$layout,
    matrix = others,
    roster = plan$to,
    plan$weight
  )
  columns <- as.list(frame)
  weights <- weights[vapply(columns[weights], is.character, NA)]
  distinct <- lapply(columns[weights], unique)
  text <- trim_spaces(unique(as.character(unlist(distinct, use.names = FALSE))))
  mark <- if (is.null(dec)) decimal_mark(text, sep) else dec
  if (is.na(mark)) {
    shown <- text[is_number_like(text) & has_pattern(text, "[.,]")]
    abort_layout(
      "the decimal mark of weights such as ",
      quoted(shown[!duplicated(has_text(shown, ","))]),
      ". Set `dec` to \".\" or \",\"."
    )
  }
  if (mark == "," || any(has_pattern(text, "[^-+.0-9]"))) {
    columns[weights] <- Map(function(cells, values) {
      with_point(trim_spaces(values), mark)[data.table::chmatch(cells, values)]
    }, columns[weights], distinct)
  }
  if (plan$layout %in% c("survey", "roster")) {
    # A row without an id, such as one of units, describes nobody.
    nobody <- !nzchar(trim_spaces(columns[[plan$from]]))
    columns[others] <- lapply(columns[others], function(cells) {
      as_attribute(replace(cells, nobody, ""), dec, sep)
    })
  }
  attributes(columns) <- attributes(frame)
  columns
}

# A number whose decimal mark is `dec`, with or without groups of thousands.
number_pattern <- function(dec) {
  other <- setdiff(c(".", ","), dec)
  group <- paste0("(?:[", other, " ']|\\xc2\\xa0|\\xe2\\x80\\xaf)")
  paste0(
    "^[-+]?(?:[0-9]*|[1-9][0-9]{0,2}(?:", group, "[0-9]{3})+)(?:[", dec,
    "][0-9]*)?(?<=[0-9]|[0-9].)(?:[eE][-+]?[0-9]+)?$"
  )
}

# "." or ",", or NA if the numbers fit both or need both. 1.234 is a decimal
# unless semicolons hint at a country that groups thousands so.
decimal_mark <- function(text, sep) {
  text <- text[has_pattern(text, "[.,]")]
  point <- has_pattern(text, number_pattern("."))
  comma <- has_pattern(text, number_pattern(","))
  needed <- c(".", ",")[c(any(point & !comma), any(comma & !point))]
  if (length(needed)) {
    return(if (length(needed) == 1L) needed else NA)
  }
  open <- text[point]
  unclear <- any(has_text(open, ",")) || (length(open) && identical(sep, ";"))
  if (unclear) NA else "."
}

# Numbers as R writes them. Text that is no number stays, to be pointed out.
with_point <- function(text, dec) {
  number <- has_pattern(text, number_pattern(dec))
  stray <- !number & has_text(text, ".") & !is.na(text_numbers(text))
  if (any(stray)) {
    abort(
      "The decimal mark is \",\", but the file holds ", quoted(text[stray][1L]),
      ". Write all numbers alike.",
      class = "weights"
    )
  }
  bare <- replace_bytes(text[number], paste0("[^-+0-9eE", dec, "]"), "")
  text[number] <- chartr(",", ".", bare)
  text
}

# Unlike type.convert(), this leaves "F", "007" and class "6E1" as they are.
as_attribute <- function(cells, dec, sep) {
  cells <- trim_spaces(cells)
  cells[cells == ""] <- NA
  values <- setdiff(cells, c(NA, "NA"))
  if (all(toupper(values) %in% c("TRUE", "FALSE"))) {
    return(as.logical(toupper(cells)))
  }
  if (is.null(dec)) dec <- decimal_mark(values, sep)
  if (is.na(dec) || !all(has_pattern(values, number_pattern(dec))) ||
    any(has_pattern(values, "^(0\\d|[+]|-?\\d{16}|\\d+[eE]\\d)| "))) {
    return(replace(cells, cells %in% "NA", NA))
  }
  numbers <- text_numbers(with_point(values, dec))
  whole <- all(numbers == round(numbers) & abs(numbers) <= .Machine$integer.max)
  if (isTRUE(whole)) numbers <- as.integer(numbers)
  numbers[match(cells, values)]
}

# R writes NA in a blank slot, but someone may also be called NA.
resolve_na <- function(source) {
  frame <- source$frame
  plan <- source$plan
  ignore <- source$wanted$ignore
  if ("NA" %in% ignore || !are_among("NA", frame[plan$to])) {
    return(frame)
  }
  roster <- if (is.null(source$groups)) {
    as_roster(source$wanted$nodes, ids_seen(source), ignore)
  }
  person <- "NA" %in% c(frame[[plan$from]], roster$name)
  if (plan$layout != "survey") {
    if (!person) warn_of_codes("NA", "a person")
    return(frame)
  }
  slots <- lapply(frame[plan$to], `==`, "NA")
  if (person && any(Reduce(`+`, slots) > 1L)) {
    abort_layout(
      "where NA is the person of that name and where it is a blank slot. ",
      "Leave blank slots empty, or list \"NA\" in `ignore` if it is no person."
    )
  }
  if (!person) frame[plan$to] <- Map(replace, frame[plan$to], slots, "")
  frame
}
