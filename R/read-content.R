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
