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
