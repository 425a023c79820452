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
