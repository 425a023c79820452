# From a path to a source, and on to its network.

#' Read a network of nominations from a file
#'
#' Works out the format, the header and the layout from what the file holds.
#' Print the result to see what was understood. [as_nominations()] describes the
#' layouts, and `vignette("reading")` shows each kind of file.
#'
#' # Formats
#'
#' * **Text** separated by commas, semicolons, tabs, bars or spaces, with any
#'   line ends, of up to 2 GB. It may be compressed with gzip, bzip2 or xz. The
#'   direction that Gephi, KONECT and SNAP state in their edge lists is applied.
#' * **Excel** workbooks, which need the package readxl.
#' * **Stata, SPSS and SAS** files, which need the package haven. An attribute
#'   whose values all have labels becomes a factor. Ids go by their labels if
#'   the columns' codes differ, and a code labelled "Refused" is nobody.
#' * **R's** `.rds` and `.RData` files, of anything that [as_nominations()]
#'   takes. As with [readRDS()], open only those that you trust.
#' * **Pajek** networks and projects. Partitions and vectors become attributes,
#'   and `layer = c(time = 3)` picks the nodes and ties marked for time 3.
#' * **UCINET DL**, in its one-mode formats other than the block matrix.
#' * **GML**, NetDraw's **VNA**, and **Matrix Market** in coordinates.
#' * **GraphML**, which needs the package xml2.
#'
#' The nodes of a graph are named by their names or labels if these tell them
#' all apart, and otherwise by their ids.
#'
#' # What is not data
#'
#' Empty rows and columns are skipped, as is a first column that has no heading
#' and numbers the rows. Comments, titles above the table, totals and notes
#' below it, repeated headers, and the further header rows of Qualtrics and
#' SurveyMonkey are set aside, and `print()` lists them. A header may itself be
#' written as a comment. Where a file can be read in two ways, the error names
#' the argument that settles it.
#'
#' Ids stay text, as in [as_nominations()]. `NA` in a survey's slot is a blank,
#' unless a respondent or someone on the roster has that name. Attributes become
#' numbers if that loses nothing, so "007" stays text.
#'
#' @param file The path of a file.
#' @param ... Any arguments of [as_nominations()]. Here `nodes` may also be the
#'   path of a file that holds the roster as a table.
#' @param header Whether the table starts with a row of headings. Without one,
#'   the columns are called "V1", "V2" and so on.
#' @param skip The number of lines, or rows of a sheet, above the table. If it
#'   is given, no further row is taken for a title.
#' @param sep The character between cells. `" "` stands for any run of spaces
#'   and tabs.
#' @param dec The decimal mark, `"."` or `","`. The other may group thousands.
#' @param comment The character that starts a line of comment, or `""` for none.
#' @param encoding One of [iconvlist()], for text, Stata, SPSS or SAS. Text that
#'   is not UTF-8 or UTF-16 is otherwise taken as Windows-1252, with a message.
#' @param sheet The name or number of a workbook's sheet, needed only if several
#'   hold a table.
#' @return A `nominations`: see [as_nominations()].
#' @examples
#' file <- system.file("extdata", "survey.csv", package = "nsbm")
#' survey <- read_nominations(file)
#' survey
#' head(survey$nodes)
#'
#' # Only the first three friends that each pupil named
#' read_nominations(file, from = "id", to = c("friend1", "friend2", "friend3"))
#' @export
read_nominations <- function(file, ..., header = NULL, skip = NULL, sep = NULL,
                             dec = NULL, comment = "#", encoding = NULL,
                             sheet = NULL) {
  if (missing(file)) {
    abort("`file`, the path of the file, is missing.", class = "argument")
  }
  wanted <- new_request(...)
  dialect <- new_dialect(header, skip, sep, dec, comment, encoding, sheet)
  input <- file_input(file, wanted, dialect)
  input$finish(input$open(wanted))
}

# As new_input().
file_input <- function(file, wanted, dialect) {
  content <- read_content(file, dialect)
  # A roster's file shares these two.
  shared <- if (is_string(wanted$nodes)) c("comment", "encoding")
  check_applies(dialect[setdiff(names(dialect), shared)], content$form)
  dialect$split <- wanted$split
  named <- named_columns(wanted)
  delayedAssign(
    "source", as_source(parse_content(content, dialect, named), wanted)
  )
  list(
    source = function() source,
    open = function(wanted) open_content(content, dialect, wanted),
    finish = function(source) file_nominations(source, content$form, dialect)
  )
}

file_nominations <- function(source, form, dialect) {
  if (is_string(source$wanted$nodes)) {
    source$wanted$nodes <- read_roster(
      source$wanted$nodes, ids_seen(source), names(source$groups), dialect
    )
  }
  if (!is.null(source$written)) source <- resolve_text(source, dialect$dec)
  x <- source_nominations(source)
  if (form == "statistical") x$nodes[] <- lapply(x$nodes, plain_attribute)
  x
}

named_columns <- function(wanted) {
  c(
    unlist(Filter(is.character, wanted[column_arguments])),
    setdiff(names(wanted$layer), "")
  )
}

open_content <- function(content, dialect, wanted) {
  named <- named_columns(wanted)
  long <- if (content$format == "table") {
    open_long(content$text, dialect, named, wanted)
  }
  if (!is.null(long)) {
    return(long)
  }
  source <- as_source(parse_content(content, dialect, named), wanted)
  # The columns of a roster question may follow the roster, so that comes first.
  if (wanted$layout == "roster" && is_string(wanted$nodes) &&
    is.null(wanted$within)) {
    seen <- as.character(unlist(lapply(source$frame, distinct_ids)))
    wanted$nodes <- read_roster(wanted$nodes, seen, NULL, dialect)
  }
  open_source(source, wanted)
}

# What the user says of how the file is written. NULL is left to be worked out.
new_dialect <- function(header = NULL, skip = NULL, sep = NULL, dec = NULL,
                        comment = "#", encoding = NULL, sheet = NULL) {
  if (!is.null(encoding) && !is_string(encoding)) {
    abort_argument("encoding", "the name of an encoding", encoding)
  }
  list(
    header = if (!is.null(header)) check_flag(header),
    skip = if (!is.null(skip)) check_count(skip, min = 0),
    sep = if (!is.null(sep)) check_mark(sep, c(" ", "\t")),
    dec = if (!is.null(dec)) check_choice(dec, c(".", ",")),
    comment = check_mark(comment, ""), encoding = encoding, sheet = sheet
  )
}

check_mark <- function(value, also, name = deparse(substitute(value))) {
  marks <- strsplit("!#$%&*+,/:;=@^_|~", "")[[1L]]
  if (!is_one_of(value, c(marks, also))) {
    wanted <- paste("a punctuation mark or", quoted(also, last = "or"))
    abort_argument(name, wanted, value)
  }
  value
}

# A roster is a file of its own, which shares only the network's encoding.
# `seen` are ids of the network, and `within` names the columns of their groups.
read_roster <- function(file, seen, within, dialect) {
  dialect <- new_dialect(comment = dialect$comment, encoding = dialect$encoding)
  refuse <- function(condition) {
    abort(
      "Cannot read the roster. ", conditionMessage(condition), " The other ",
      "arguments describe `file` alone, but `nodes` can be a data frame.",
      class = "roster"
    )
  }
  withCallingHandlers(nsbm_error = refuse, {
    content <- read_content(file, dialect, "nodes")
    source <- parse_content(content, dialect, within, known = seen)
    if (is.data.frame(source)) source <- frame_source(source)
    is_table <- inherits(source, "nsbm_source") && source$form == "frame"
    if (!is_table) abort("It holds no table.", class = "file")
  })
  roster <- source$frame
  groups <- seq_along(roster) %in% match_headings(within, names(roster))
  others <- seq_along(roster) != roster_column(roster, seen, within) & !groups
  if (!is.null(source$written)) {
    sep <- source$written$sep
    roster[groups] <- lapply(roster[groups], as_group, sep)
    roster[others] <- lapply(roster[others], as_attribute, NULL, sep)
  } else if (content$form == "statistical") {
    roster[others] <- lapply(roster[others], plain_attribute)
  }
  roster
}

# Formats ----
# From a path to a source. Formats are told by content, never by file name.

# A list of the `format`, its `form` in check_applies() and, for a binary one,
# the `bytes`; for any other, the `text`.
read_content <- function(file, dialect, name = "file") {
  bytes <- read_bytes(check_file(file, name))
  start <- paste(utils::head(bytes, 32L), collapse = "")
  binary <- match(TRUE, vapply(binary_formats, has_pattern, NA, text = start))
  if (!is.na(binary)) {
    form <- rep(c("statistical", "saved", "workbook"), c(4L, 2L, 2L))[[binary]]
    format <- names(binary_formats)[[binary]]
    return(list(format = format, form = form, bytes = bytes))
  }
  text <- decode_bytes(bytes, dialect$encoding)
  if (has_text(text, "\r")) text <- replace_bytes(text, "\r\r?\n|\r", "\n")
  format <- text_format(substr(text, 1L, 2^16))
  form <- if (format == "table") "text" else "graph_file"
  list(format = format, form = form, text = text)
}

# How each format starts.
text_formats <- c(
  market = "(?i)\\A\\s*%+ ?MatrixMarket\\b",
  vna = "(?i)\\A\\s*[*](node|tie)[ \t]+(data|properties)\\b",
  pajek = paste0(
    "(?im)\\A(\\s|%.*)*+[*](vertices|network|partition|vector|arcs|edges)|",
    "^ *[*]vertices[ \t]+[0-9]"
  ),
  graphml = "(?s)\\A\\s*<.*\\bgraphml\\b",
  gml = "\\A(\\s|#.*|[A-Za-z]\\w*\\s+(\"[^\"]*\"|[-.0-9]+))*+graph\\s*\\[",
  dl = paste0(
    "(?i)\\A\\s*dl:?[\\s,]+(n[mrc]?[\\s=]+[0-9]|format\\b|",
    "(\\w+ )?labels( embedded|\\s*:))"
  )
)

# Formats that would be misread as a table, and what reads them.
foreign_formats <- c(
  "a package for XML or HTML" = "(?i)\\A\\s*<([?]xml|!doctype|html|gexf)",
  "a package for JSON" = "\\A\\s*(\\[\\s*)?[{]\\s*\""
)

text_format <- function(start) {
  fitting <- function(formats) {
    names(formats)[vapply(formats, has_pattern, NA, text = start)]
  }
  format <- fitting(text_formats)
  reader <- fitting(foreign_formats)
  if (!length(format) && length(reader)) {
    abort(
      "The file is in none of the formats of ?read_nominations. Read it with ",
      reader[[1L]], ", and pass the result to as_nominations().",
      class = "file"
    )
  }
  c(format, "table")[[1L]]
}

# Anything that as_source() takes. `named` are the headings that the user asks
# for, and `known` are ids met elsewhere.
parse_content <- function(content, dialect, named = NULL, known = NULL) {
  text <- content$text
  switch(content$format,
    table = parse_table(text, dialect, named, known),
    xlsx = ,
    xls = table_source(excel_cells(content, dialect), dialect, named, known),
    market = parse_market(text),
    vna = parse_vna(text),
    pajek = parse_pajek(text),
    graphml = parse_graphml(text),
    gml = parse_gml(text),
    dl = parse_dl(text),
    parse_binary(content, dialect$encoding)
  )
}

# KONECT's files start with their direction, and have the columns from, to,
# weight and time. SNAP's state their direction in a comment. networkx writes a
# weight as {'weight': 2}, and none as {}.
parse_table <- function(text, dialect, named, known) {
  start <- substr(text, 1L, 1000L)
  if (has_pattern(start, networkx_weight)) {
    text <- replace_bytes(text, networkx_weight, "\\1")
    text <- replace_bytes(text, "(?m)(?<=\\s)[{][}]$", "1")
  }
  konect <- function(word) has_pattern(start, paste0("\\A% ?", word, "\\s"))
  if (konect("bip")) abort_two_modes()
  if (konect("a?sym") && is.null(dialect$header)) dialect$header <- FALSE
  source <- table_source(text_cells(text, dialect), dialect, named, known)
  if (konect("a?sym") && ncol(source$frame) > 1L) {
    source$states <- list(layout = "edges", from = 1L, to = 2L)
    if (ncol(source$frame) > 2L) source$states$weight <- 3L
  }
  snap <- has_pattern(start, "(?im)^[#%] *undirected graph\\b")
  source$directed <- !konect("sym") && !snap
  source
}

networkx_weight <- "(?m)(?<=\\s)[{]'weight': ([-+.0-9e]+)[}]$"

# Its cells are text, `written` with a separator, until their parts are known.
table_source <- function(cells, dialect, named, known) {
  table <- find_table(cells, dialect, named, known)
  frame_source(
    table$frame, table$labels,
    set_aside = table$set_aside, written = table[c("sep", "quotes_na")]
  )
}

# Long files ----
# Making a string of every cell takes most of the time that a long file needs.
# Where all lines past the first are plain numbers, only the first are read as
# text. They decide the header, and the rest join them after.

first_lines <- 2000L

# As open_source(), or NULL if the file has to be read as text after all. What
# there is to say waits until that is known.
open_long <- function(text, dialect, named, wanted) {
  long <- split_long(text, dialect)
  tried <- if (!is.null(long)) {
    tryCatch(nsbm_error = function(condition) NULL, holding_remarks(
      open_joined(parse_table(long$text, dialect, named, NULL), long, wanted)
    ))
  }
  if (!is.null(tried$value)) give_remarks(tried$remarks)
  tried$value
}

# The `text` of the first lines, and the `rest` as numeric columns split at
# `sep`. NULL if the rest holds anything `stray`, which a number would not keep.
split_long <- function(text, dialect) {
  start <- substr(text, 1L, 2^18)
  lines <- split_lines(start)
  if (length(lines) < 2L * first_lines || max(dialect$skip, 0L) > 1000L) {
    return(NULL)
  }
  lines <- lines[seq_len(first_lines)]
  sep <- c(dialect$sep, guess_separator(start, dialect))[[1L]]
  first <- paste0(lines, "\n", collapse = "")
  # Where the decimal mark may be a comma, a point could group thousands.
  commas <- sep == ";" || identical(dialect$dec, ",") ||
    (sep != "," && has_text(first, ","))
  stray <- paste0("[^0-9\\", sep, if (!commas) ".", "\n]|(?<![0-9.])0[0-9]")
  if (any(has_pattern(utils::tail(lines, 100L), stray))) {
    return(NULL)
  }
  strays <- gregexpr(stray, text, perl = TRUE, useBytes = TRUE)[[1L]]
  rest <- if (max(strays) <= nchar(first, "bytes")) read_numbers(text, sep)
  if (length(rest)) list(text = first, rest = rest, sep = sep, stray = stray)
}

# NULL unless each line past the first gives one row of a few numbers.
read_numbers <- function(text, sep) {
  bytes <- charToRaw(text)
  lines <- length(byte_positions(bytes, "\n")) + !endsWith(text, "\n")
  columns <- tryCatch(nsbm_error = function(condition) NULL, fread_bytes(
    list(bytes), sep,
    header = FALSE, skip = first_lines, integer64 = "double", logical01 = FALSE
  ))
  whole <- NROW(columns) == lines - first_lines && length(columns) %in% 2:6
  if (whole && all(vapply(columns, is.numeric, NA)) && !anyNA(columns)) {
    unname(as.list(columns))
  }
}

# The `source` of the first lines with the rest below it, opened; or NULL unless
# that is an edge list whose ids are whole numbers.
open_joined <- function(source, long, wanted) {
  frame <- source$frame
  columns <- attr(frame, "file_columns")
  first <- lapply(frame, text_numbers)
  if (max(columns) != length(long$rest) || anyNA(unlist(first)) ||
    !identical(source$written$sep, long$sep) ||
    any(has_pattern(unlist(frame, use.names = FALSE), long$stray))) {
    return(NULL)
  }
  whole <- vapply(frame, function(x) all(has_pattern(x, "^[0-9]{1,9}$")), NA)
  first[whole] <- lapply(first[whole], as.integer)
  rest <- long$rest[columns]
  rows <- c(attr(frame, "file_rows"), first_lines + seq_along(rest[[1L]]))
  source$frame <- structure(list2DF(Map(c, first, rest)), file_rows = rows)
  source <- open_source(source, wanted)
  ids <- c(source$frame[c(source$plan$from, source$plan$to)], source$groups)
  if (source$plan$layout == "edges" && all(vapply(ids, is.integer, NA))) source
}
