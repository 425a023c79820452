# Several nominees in one cell.

# A space is last and needs more evidence, since names hold spaces too.
cell_separators <- c(";", ",", "|", "\n", "/", "&", " and ", " ")

# The parts of each cell, trimmed. A blank cell has one blank part, and a cell
# that is one of the codes to `ignore`, such as "n/a", stays whole. Where most
# `known` people hold the separator, as in "Ash, Pia", parts go two by two.
split_cell <- function(cells, separator, ignore = NULL, known = NULL) {
  text <- unbracketed(cells, known)
  if (isTRUE(mean(has_text(known, separator)) > 0.5)) {
    pair <- paste0("(?s)(.+?\\Q", separator, "\\E.+?)\\Q", separator, "\\E")
    text <- gsub(pair, "\\1\037", text, perl = TRUE)
    separator <- "\037"
  }
  parts <- strsplit(text, separator, fixed = TRUE)
  parts[cells %in% ignore] <- cells[cells %in% ignore]
  text <- trim_spaces(as.character(unlist(parts)))
  cell <- rep(seq_along(cells), lengths(parts))
  filled <- !text %in% c("", NA)
  kept <- filled | !(duplicated(cell) | cell %in% cell[filled])
  list(text = text[kept], cell = cell[kept])
}

# Programs write a list as [2, 3] or ["Ann", "Bo"].
unbracketed <- function(cells, known) {
  lists <- has_pattern(cells, "^\\[.*\\]$") & !cells %in% known
  marks <- "^\\[ *[\"']?|[\"']? *\\]$|[\"'](?=,)|(?<=,) *[\"']"
  replace(cells, lists, gsub(marks, "", cells[lists], perl = TRUE))
}

# The separator at which `cells` fall into people who are `known`, or NULL.
guess_split <- function(cells, known) {
  cells <- cells[!cells %in% known]
  if (length(cells) && all(unbracketed(cells, NULL) != cells)) {
    return(",")
  }
  for (separator in cell_separators) {
    joined <- cells[grepl(separator, cells, fixed = TRUE)]
    spaced <- separator == " "
    if (length(joined) > spaced) {
      share <- mean(split_cell(joined, separator, NULL, known)$text %in% known)
      if (share > (if (spaced) guessing$nearly_all else 0.5)) {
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
  worded <- Filter(is_worded, lapply(columns, utils::head, guessing$sample))
  cells <- unique(unlist(lapply(worded, as.character), use.names = FALSE))
  alone <- !has_pattern(cells, "[;,|\n/& ]|^\\[")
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
