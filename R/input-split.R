# Several nominees in one cell.

# A space is last and needs more evidence, since names hold spaces too.
cell_separators <- c(";", ",", "|", "\n", "/", "&", " and ", " ")

# The parts of each cell, trimmed. A blank cell has one blank part, and a cell
# that is one of the codes to `ignore`, such as "n/a", stays whole.
split_cell <- function(cells, separator, ignore = NULL) {
  parts <- strsplit(cells, separator, fixed = TRUE)
  parts[cells %in% ignore] <- cells[cells %in% ignore]
  text <- trim_spaces(as.character(unlist(parts)))
  cell <- rep(seq_along(cells), lengths(parts))
  filled <- !text %in% c("", NA)
  kept <- filled | !(duplicated(cell) | cell %in% cell[filled])
  list(text = text[kept], cell = cell[kept])
}

# The separator at which `cells` fall into people who are `known`, or NULL.
guess_split <- function(cells, known) {
  cells <- cells[!cells %in% known]
  for (separator in cell_separators) {
    joined <- cells[grepl(separator, cells, fixed = TRUE)]
    spaced <- separator == " "
    if (length(joined) > spaced) {
      share <- mean(split_cell(joined, separator)$text %in% known)
      if (share > (if (spaced) 0.8 else 0.5)) {
        return(separator)
      }
    }
  }
}

# The separator of the nominees in `columns`, or NULL if each cell holds one.
# Someone named alone in a cell is as good as a sender.
find_split <- function(columns, senders, wanted) {
  if (!is.null(wanted$split)) {
    return(if (!isFALSE(wanted$split)) wanted$split)
  }
  worded <- Filter(is_worded, lapply(columns, utils::head, 2e4))
  cells <- unique(unlist(lapply(worded, as.character), use.names = FALSE))
  alone <- !has_pattern(cells, "[;,|\n/& ]")
  if (all(alone)) {
    return(NULL)
  }
  roster <- if (is.list(wanted$nodes)) wanted$nodes else list(wanted$nodes)
  listed <- unlist(lapply(roster, distinct_ids), use.names = FALSE)
  known <- c(distinct_ids(senders), some_ids(cells[alone]), listed)
  separator <- guess_split(some_ids(cells[!alone]), known)
  if (!is.null(separator)) {
    inform(
      "Split the nominees in a cell at ", quoted(separator), ". Set ",
      "`split = FALSE` to keep each cell whole.",
      class = "layout"
    )
  }
  separator
}
