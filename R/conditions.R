# Errors, warnings and messages, and the words that they and printed output use.
# Messages are pasted, never interpolated, so that users' text stays text.
# `class` is a short cause: "k" gives the class `nsbm_error_k`.

new_condition <- function(kind, class, ...) {
  prefix <- paste0("nsbm_", kind)
  structure(
    list(message = paste0(...), call = NULL),
    class = c(sprintf("%s_%s", prefix, class), prefix, kind, "condition")
  )
}

abort <- function(..., class = NULL) {
  stop(new_condition("error", class, ...))
}

warn <- function(..., class = NULL) {
  warning(new_condition("warning", class, ...))
}

inform <- function(..., class = NULL) {
  message(new_condition("message", class, ..., "\n"))
}

need_package <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    abort(
      purpose, " needs the package ", package, ". Install it with ",
      "install.packages(\"", package, "\").",
      class = "package"
    )
  }
}

# The `value` of `code`, and as `remarks` the warnings and messages of those
# `classes` that it would have given.
holding_remarks <- function(code, classes = c("nsbm_warning", "nsbm_message")) {
  remarks <- list()
  hold <- function(condition) {
    if (inherits(condition, classes)) {
      remarks <<- c(remarks, list(condition))
      warned <- inherits(condition, "warning")
      tryInvokeRestart(if (warned) "muffleWarning" else "muffleMessage")
    }
  }
  value <- withCallingHandlers(code, warning = hold, message = hold)
  list(value = value, remarks = remarks)
}

give_remarks <- function(remarks) {
  for (remark in remarks) {
    if (inherits(remark, "warning")) warning(remark) else message(remark)
  }
}

# Numbers, lists and values in words ----

big_number <- function(n) {
  formatC(n, format = "f", digits = 0, big.mark = ",", decimal.mark = ".")
}

# "1 node", "1,200 nodes"
count_of <- function(n, singular, plural = paste0(singular, "s")) {
  paste(big_number(n), if (n == 1) singular else plural)
}

# Rounded down, so that "100%" means all.
percent <- function(share) {
  paste0(floor(100 * share + 1e-9), "%")
}

nearest_percent <- function(share) {
  ifelse(is.na(share), "", paste0(round(100 * share), "%"))
}

# "2.1 (1.5 to 2.9)"
estimate_text <- function(texts) {
  paste0(texts[[1L]], " (", texts[[2L]], " to ", texts[[3L]], ")")
}

# The lines of a table of named `columns` of text. The first is flush left.
text_table <- function(columns) {
  sides <- c("left", rep("right", length(columns) - 1L))
  columns <- Map(function(cells, heading, side) {
    format(c(heading, cells), justify = side)
  }, columns, names(columns), sides)
  do.call(paste, c("", unname(columns), sep = "  "))
}

# "1, 2 and 3", or "1, 2, 3, 4, 5 and 7 more"
list_of <- function(items, most = 5L, last = "and") {
  if (length(items) > most) {
    rest <- paste(big_number(length(items) - most), "more")
    items <- c(items[seq_len(most)], rest)
  }
  n <- length(items)
  if (n < 2L) {
    return(paste(items, collapse = ""))
  }
  paste(paste(items[-n], collapse = ", "), last, items[n])
}

# As list_of(), for users' text: quoted, with control characters escaped.
quoted <- function(items, most = 5L, last = "and") {
  shown <- seq_len(min(length(items), most))
  items <- as.character(items)
  items[shown] <- encodeString(items[shown], quote = "\"")
  list_of(items, most, last)
}

# What was found in place of a valid argument.
describe <- function(value) {
  if (is.null(value)) {
    return("NULL")
  }
  if (!is.atomic(value) || is.object(value) || is.array(value)) {
    return(paste("an object of class", quoted(class(value)[1L])))
  }
  if (length(value) != 1L) {
    return(paste(count_of(length(value), "value"), "of type", typeof(value)))
  }
  if (is.character(value)) quoted(value) else format(value, digits = 15)
}

as_utf8 <- function(text, what) {
  # Valid UTF-8 of no declared encoding is taken as such in every locale.
  undeclared <- Encoding(text) != "latin1"
  valid <- validUTF8(text)
  if (any(undeclared & !valid) && l10n_info()[["UTF-8"]]) {
    abort(
      what, " holds text that is not valid UTF-8, such as ",
      quoted(iconv(text[undeclared & !valid][[1L]], "", "ASCII", "byte")),
      ". Convert it with iconv(), or read the file with read_nominations().",
      class = "encoding"
    )
  }
  if (length(text)) Encoding(text)[undeclared & valid] <- "UTF-8"
  enc2utf8(text)
}

# "3,000 of the 100,000 nodes", or NULL if that is all of them.
part_of <- function(part, whole, noun) {
  if (part < whole) paste(big_number(part), "of the", count_of(whole, noun))
}

name_communities <- function(names) {
  listed <- if (all(grepl("^[0-9]+$", names))) list_of(names) else quoted(names)
  paste(if (length(names) == 1L) "community" else "communities", listed)
}

print_notes <- function(notes) {
  if (length(notes) > 0L) {
    writeLines(c("", strwrap(paste("*", notes), exdent = 2)))
  }
}

# NULL unless several numbers of communities are plausible.
plausible_note <- function(plausible) {
  if (length(plausible) > 1L) {
    paste0(
      "The data support K = ", list_of(plausible, length(plausible), "or"),
      " about equally. Check that your findings hold for each."
    )
  }
}

# A file's text is searched as bytes, which is fast and the same in any locale.
has_text <- function(text, part) {
  has_pattern(text, paste0("\\Q", part, "\\E"))
}

has_pattern <- function(text, pattern) {
  grepl(pattern, text, perl = TRUE, useBytes = TRUE)
}

replace_bytes <- function(text, pattern, replacement) {
  gsub(pattern, replacement, text, perl = TRUE, useBytes = TRUE)
}
