# The full matrices of UCINET's DL format. igraph reads only those of zeros and
# ones, and none with the row and column labels that UCINET itself writes.

dl_parts <- function(text) {
  parts <- list(
    header = replace_bytes(text, "(?is)\\bdata\\s*:.*", ""),
    data = replace_bytes(text, "(?is)\\A.*?(\\bdata\\s*:|\\z)", "")
  )
  if (has_pattern(parts$header, "(?i)\\bnm[\\s=]+([2-9]|1[0-9])")) {
    abort_several_graphs()
  }
  parts
}

dl_words <- function(text) {
  found <- gregexpr("\"[^\"]*\"|[^,\\s]+", text, perl = TRUE, useBytes = TRUE)
  words <- replace_bytes(regmatches(text, found)[[1L]], "^\"|\"$", "")
  Encoding(words) <- "UTF-8"
  words
}

# The words that follow `key` in the header, up to the next list of labels.
dl_field <- function(header, key) {
  end <- "(?:\\b(?:(?:row|col\\w*|level|matrix) +)?labels\\s*:.*)?\\z"
  pattern <- paste0("(?is)\\A.*?", key, "(.*?)", end)
  if (has_pattern(header, pattern)) {
    dl_words(replace_bytes(header, pattern, "\\1"))
  }
}

abort_dl <- function(...) {
  abort("The file cannot be read as a DL matrix: ", ..., class = "file")
}

# A matrix of text, with any labels as its names.
dl_matrix <- function(parts) {
  header <- parts$header
  n <- text_numbers(c(dl_field(header, "\\bn[rc]?[\\s=]+"), "")[[1L]])
  partial <- has_pattern(header, "(?i)[=\\s](upperhalf|lowerhalf|blockmatrix)")
  if (!isTRUE(n >= 1 && n == round(n)) || partial) {
    abort_dl("it needs a size `n`, and the format fullmatrix.")
  }
  embedded <- has_pattern(header, "(?i)labels\\s+embedded")
  hollow <- has_pattern(header, "(?i)diagonal[\\s=]+absent")
  words <- dl_words(parts$data)
  expected <- n * (n - hollow + 2 * embedded)
  if (length(words) != expected) {
    abort_dl(
      count_of(n, "node"), " need ", big_number(expected), " entries after ",
      "\"data:\", and it has ", big_number(length(words)), "."
    )
  }
  margins <- dl_labels(header, n)
  if (embedded) {
    rows <- n + 1 + (seq_len(n) - 1) * (n - hollow + 1)
    margins <- list(words[rows], words[seq_len(n)])
    words <- words[-c(seq_len(n), rows)]
  }
  cells <- matrix("0", n, n)
  cells[!hollow | row(cells) != col(cells)] <- words
  structure(t(cells), dimnames = margins)
}

dl_labels <- function(header, n) {
  rows <- dl_field(header, "(?:\\brow +|(?<=[\\n0-9]) *)labels\\s*:")
  columns <- dl_field(header, "\\bcol\\w* +labels\\s*:")
  if (!all(lengths(list(rows, columns)) %in% c(0, n))) {
    abort_dl("it needs a label for each of its ", count_of(n, "node"), ".")
  }
  list(rows, columns)
}
