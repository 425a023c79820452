# What the parsers of graph formats share: words, and nodes from ids and labels.

# Cuts text into the words that `pattern` matches. Returns their `text` without
# quotes, whether each was `quoted`, and for each line that has words its
# `number`, its `first` word and their `count`.
split_words <- function(text, pattern = "\"[^\"\n]*\"|[^\\s,]+") {
  found <- from_reader("text", {
    gregexpr(pattern, text, perl = TRUE, useBytes = TRUE)[[1L]]
  })
  ends <- (found + attr(found, "match.length") - 1L)[found > 0L]
  starts <- found[found > 0L]
  bytes <- charToRaw(text)
  mark <- charToRaw("\"")
  quoted <- bytes[starts] == mark & bytes[ends] == mark & ends > starts
  Encoding(text) <- "bytes"
  words <- character()
  if (length(starts)) words <- substring(text, starts + quoted, ends - quoted)
  Encoding(words) <- "UTF-8"
  lines <- rle(findInterval(starts, byte_positions(bytes, "\n")) + 1L)
  list(
    text = words, quoted = quoted, number = lines$values,
    first = cumsum(lines$lengths) - lines$lengths + 1L, count = lines$lengths
  )
}

# Word `k` of each of `lines`, or NA.
word_at <- function(words, lines, k) {
  at <- words$first[lines] + k - 1L
  words$text[replace(at, k > words$count[lines], NA)]
}

# The positions of the words of `lines`, past the first `skip` of each.
word_positions <- function(words, lines, skip = 0L) {
  sequence(pmax(words$count[lines] - skip, 0L), words$first[lines] + skip)
}

abort_format <- function(format, ...) {
  abort("The file cannot be read as ", format, ": ", ..., class = "file")
}

# Each of `lines` must have from `least` to `most` words.
check_word_counts <- function(words, lines, format, least, most = least) {
  count <- words$count[lines]
  bad <- which(!(count >= least & count <= most) %in% TRUE)[1L]
  if (!is.na(bad)) {
    abort_format(
      format, "line ", big_number(words$number[lines][[bad]]), " has too ",
      if ((count > most)[bad] %in% TRUE) "many" else "few", " values."
    )
  }
}

abort_two_modes <- function(size = NULL) {
  abort(
    "The file holds a two-mode network",
    sprintf(" of %s rows and %s columns", size[1L], size[2L]),
    ". In a network of nominations, senders and nominees are the same people.",
    class = "square"
  )
}

# The number of nodes that a file of `bytes` declares in `word`. A slip in it
# must not fill the memory.
declared_size <- function(word, format, bytes) {
  n <- text_numbers(word)
  if (!isTRUE(n >= 1 && n == round(n))) {
    abort_format(format, "it must state its number of nodes.")
  }
  check_size(n, "nodes")
  if (n > 1e6 + 100 * bytes) {
    abort_format(
      format, "it declares ", count_of(n, "node"), " in only ",
      count_of(bytes, "byte"), "."
    )
  }
  as.integer(n)
}

# The nodes that `text` gives by number. `lines` says where each stands.
numbered_nodes <- function(text, n, lines, format) {
  distinct <- unique(text)
  numbers <- text_numbers(distinct)
  valid <- (numbers >= 1 & numbers <= n & numbers == round(numbers)) %in% TRUE
  if (!all(valid)) {
    bad <- distinct[!valid][[1L]]
    abort_format(
      format, "line ", big_number(lines[[match(bad, text)]]), " must give ",
      "nodes as numbers from 1 to ", big_number(n), ", but has ",
      if (is.na(bad)) "too few" else quoted(bad), "."
    )
  }
  as.integer(numbers)[match(text, distinct)]
}

# A graph whose nodes have `ids` and further `nodes` attributes, and whose ties
# join the ids in `ends`. An id that only ties mention is a node too.
linked_graph <- function(ids, nodes, ends, ties, directed, format) {
  if (anyNA(c(ids, ends)) || anyDuplicated(ids)) {
    abort_format(
      format, "each node needs an id of its own, and each tie both its ends."
    )
  }
  ids <- union(ids, as.vector(t(ends)))
  nodes <- lapply(nodes, `[`, seq_along(ids))
  graph_source(
    length(ids), matrix(match(ends, ids), ncol = 2L), name_nodes(nodes, ids),
    ties, directed
  )
}

# The first of name, label and id that tells all nodes apart names them, or else
# `ids`. An id that only repeats these is no attribute.
name_nodes <- function(nodes, ids) {
  offered <- intersect(c("name", "label", "id"), names(nodes))
  chosen <- Find(function(field) are_node_names(nodes[[field]]), offered)
  name <- if (is.null(chosen)) ids else cell_text(nodes[[chosen]])
  if (identical(cell_text(nodes[["id"]]), ids)) chosen <- c(chosen, "id")
  c(list(name = name), nodes[!names(nodes) %in% chosen])
}

# Columns from entries that each give one `field` of one of `count` owners.
# `convert(text, entries)` types a column, given the entries that it came from.
entry_columns <- function(owner, field, text, count, convert) {
  entries <- split(seq_along(field), factor(field, unique(field)))
  if (as.double(count) * length(entries) > 1e7 + 20 * length(field)) {
    abort(
      "The file gives ", count_of(length(entries), "attribute"),
      " that hardly any node or tie has.",
      class = "limit"
    )
  }
  lapply(entries, function(at) {
    convert(text[at][match(seq_len(count), owner[at])], at)
  })
}

# igraph leaves out of its `text` a weight that is missing, and others one of 1.
fill_weights <- function(ties, text) {
  column <- find_heading(as.character(names(ties)), "weight")
  absent <- if (length(column)) is.na(ties[[column]]) & !is.nan(ties[[column]])
  by_igraph <- "(Created by|Creator\\s+\")\\s*igraph"
  if (any(absent) && !has_pattern(substr(text, 1L, 4096L), by_igraph)) {
    inform(
      count_of(sum(absent), "tie has", "ties have"), " no ",
      quoted(names(ties)[[column]]), ", which was taken as 1.",
      class = "layout"
    )
    ties[[column]][absent] <- 1
  }
  ties
}

decode_entities <- function(text) {
  at <- which(has_text(text, "&"))
  pattern <- "&(quot|amp|apos|lt|gt|#[0-9]{1,7}|#x[0-9A-Fa-f]{1,6});"
  named <- c(quot = "34", amp = "38", apos = "39", lt = "60", gt = "62")
  found <- gregexpr(pattern, text[at])
  entities <- regmatches(text[at], found)
  regmatches(text[at], found) <- lapply(entities, function(x) {
    body <- sub("^x", "0x", gsub("[&#;]", "", x))
    code <- as.numeric(data.table::fcoalesce(unname(named[body]), body))
    letters <- intToUtf8(replace(code, code < 1 | code > 1114111, NA), TRUE)
    ifelse(is.na(letters), x, letters)
  })
  text
}

# What does not fit its declared type stays text.
typed_values <- function(cells, types) {
  text <- cell_text(cells)
  typed <- if (all(types %in% c("int", "long", "float", "double"))) {
    suppressWarnings(as.numeric(text))
  } else if (all(types %in% "boolean")) {
    match(tolower(text), c("false", "0", "true", "1")) > 2L
  }
  lost <- is.na(typed) & !tolower(text) %in% c(NA, "na", "nan")
  if (is.null(typed) || any(lost)) cells else replace(typed, is.na(typed), NA)
}
