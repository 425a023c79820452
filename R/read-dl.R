# UCINET's DL language: a header of settings and lists of labels, then "data:"
# and one or more matrices, each a layer.

# Each format under its names and abbreviations.
dl_formats <- list(
  fullmatrix = c("fullmatrix", "fm", "full"), upperhalf = c("upperhalf", "uh"),
  lowerhalf = c("lowerhalf", "lh"),
  edgelist = c("edgelist1", "el1", "edgelist"),
  nodelist = c("nodelist1", "nl1", "nodelist"),
  counted = c("nodelist1b", "nl1b"), ranklist = c("ranklist1", "rl1"),
  edgearray = c("edgearray1", "ea1")
)

parse_dl <- function(text) {
  words <- split_words(text, paste0(
    "\"[^\"\n]*\"|", dl_keywords, "|[^\\s,=]+"
  ))
  end <- match(TRUE, has_pattern(words$text, "(?i)^data\\s*:$") & !words$quoted)
  if (is.na(end)) abort_format("DL", "it has no \"data:\".")
  header <- dl_header(words, end, nchar(text, "bytes"))
  layers <- if (header$format %in% names(dl_formats)[1:3]) {
    dl_matrices(words$text[-seq_len(end)], header)
  } else {
    dl_lists(words_after(words, end), header)
  }
  titles <- header$labels$matrix
  if (length(titles) == length(layers)) names(layers) <- titles
  stack_source(layers)
}

dl_keywords <- paste0(
  "(?i:\\bdata[ \t]*:|\\b(?:(?:row|col\\w*|level|matrix)[ \t]+)?",
  "labels?(?:[ \t]*:|(?:[ \t]+are)?[ \t]*=?[ \t]*embedded\\b[ \t]*:?))"
)

words_after <- function(words, end) {
  last <- words$first + words$count - 1L
  kept <- last > end
  words$first <- pmax(words$first, end + 1L)[kept]
  words$count <- last[kept] - words$first + 1L
  words$number <- words$number[kept]
  words
}

# The size `n`, the `count` of matrices, the `format`, whether the diagonal is
# `hollow`, the lists of `labels`, and the margins whose labels are `embedded`.
dl_header <- function(words, end, bytes) {
  at <- seq_len(end - 1L)
  lower <- replace(tolower(words$text[at]), words$quoted[at], "")
  keyword <- has_pattern(lower, paste0("^", dl_keywords, "$"))
  margin <- c(row = "row", col = "col", mat = "matrix", lev = "matrix")
  margin <- unname(margin[substr(lower, 1L, 3L)])
  margin[is.na(margin)] <- "both"
  embeds <- keyword & has_text(lower, "embedded")
  lists <- cumsum(keyword & !embeds)
  # Among labels, a setting shows only by the value that follows it.
  following <- c(lower[-1L], "")
  setting <- (lower %in% c("n", "nr", "nc", "nm", "format") & lists == 0L) |
    (lower == "format" & following %in% unlist(dl_formats)) |
    (lower == "diagonal" & following %in% c("present", "absent"))
  settings <- as.list(stats::setNames(following[setting], lower[setting]))
  header <- dl_settings(settings, bytes)
  listed <- which(lists > 0L & !keyword & !setting & !c(FALSE, setting)[at])
  owner <- margin[keyword & !embeds][lists[listed]]
  header$labels <- lapply(split(listed, owner), function(at) {
    # Some programs write a label a line, and leave one with spaces unquoted.
    fits <- length(at) %in% c(header$n, header$count)
    label <- if (fits) at else findInterval(at, words$first)
    unname(vapply(split(words$text[at], label), paste, "", collapse = " "))
  })
  embedded <- margin[embeds]
  header$embedded <- c(
    row = any(embedded != "col"), col = any(embedded != "row")
  )
  header
}

dl_settings <- function(settings, bytes) {
  sizes <- unlist(settings[c("n", "nr", "nc")])
  n <- declared_size(unname(c(sizes, NA)[1L]), "DL", bytes)
  stated <- c(settings[["format"]], "fullmatrix")[[1L]]
  columns <- declared_size(c(settings[["nc"]], n)[[1L]], "DL", bytes)
  if (columns != n || endsWith(stated, "2")) abort_two_modes(c(n, columns))
  format <- names(Filter(function(words) stated %in% words, dl_formats))
  count <- text_numbers(c(settings[["nm"]], "1")[[1L]])
  if (!length(format) || !count %in% seq_len(1e4)) {
    abort_format(
      "DL", "it needs a sound `nm`, and one of the formats ",
      toString(vapply(dl_formats, `[[`, "", 1L)), "."
    )
  }
  hollow <- identical(settings[["diagonal"]], "absent")
  list(n = n, count = count, format = format, hollow = hollow)
}

# The labels of the rows and of the columns; each may be NULL.
dl_margins <- function(header) {
  labels <- header$labels
  margins <- lapply(c("row", "col"), function(side) {
    if (is.null(labels[[side]])) labels[["both"]] else labels[[side]]
  })
  if (!all(lengths(margins) %in% c(0L, header$n))) {
    abort_format(
      "DL", "it needs a label for each of its ", count_of(header$n, "node"), "."
    )
  }
  margins
}

# UCINET writes a missing value as a full stop, "na" or 1E38.
dl_values <- function(text) {
  distinct <- unique(text)
  absent <- tolower(distinct) %in% c(".", "na") | text_numbers(distinct) >= 1e37
  replace(text, text %in% distinct[absent %in% TRUE], NA)
}

dl_matrices <- function(text, header) {
  n <- as.double(header$n)
  full <- header$format == "fullmatrix"
  cells <- (if (full) n^2 else n * (n + 1) / 2) - n * header$hollow
  size <- cells + n * sum(header$embedded)
  text <- text[!text %in% c("!", "|")]
  if (length(text) != size * header$count) {
    abort_format(
      "DL", count_of(n, "node"), " need ", big_number(size * header$count),
      " entries after \"data:\", and it has ", big_number(length(text)), "."
    )
  }
  lapply(seq_len(header$count), function(k) {
    dl_matrix(text[(k - 1) * size + seq_len(size)], header)
  })
}

# A matrix of text, with any labels as its names.
dl_matrix <- function(text, header) {
  n <- header$n
  margins <- dl_margins(header)
  # Filled column by column, this is the transpose.
  cells <- matrix("0", n, n)
  given <- switch(header$format,
    fullmatrix = !header$hollow | row(cells) != col(cells),
    upperhalf = lower.tri(cells, !header$hollow),
    lowerhalf = upper.tri(cells, !header$hollow)
  )
  if (header$embedded[["col"]]) {
    margins[[2L]] <- text[seq_len(n)]
    text <- text[-seq_len(n)]
  }
  if (header$embedded[["row"]]) {
    at <- cumsum(c(1L, colSums(given)[-n] + 1L))
    margins[[1L]] <- text[at]
    text <- text[-at]
  }
  cells[given] <- dl_values(text)
  half <- header$format != "fullmatrix"
  if (half) cells[t(given)] <- t(cells)[t(given)]
  x <- structure(t(cells), dimnames = margins)
  new_source("matrix", x = x, directed = !half)
}

# A line of "!" or "|" parts one matrix from the next.
dl_lists <- function(words, header) {
  lines <- seq_along(words$first)
  parting <- word_at(words, lines, 1L) %in% c("!", "|")
  layer <- (cumsum(parting) + 1L)[!parting]
  lines <- lines[!parting]
  ties <- dl_list_ties(words, lines, layer, header)
  if (max(ties$layer, 1L) > header$count ||
    (header$format != "edgearray" && sum(parting) + 1L < header$count)) {
    abort_format(
      "DL", "it must hold as many matrices as `nm` says, parted by \"!\"."
    )
  }
  nodes <- dl_list_nodes(ties, words$number[lines], header)
  kept <- split(seq_along(ties$row), factor(ties$layer, seq_len(header$count)))
  lapply(unname(kept), function(at) {
    graph_source(
      length(nodes$name), nodes$ends[at, , drop = FALSE], nodes["name"],
      if (!is.null(ties$weight)) list(weight = ties$weight[at]), TRUE
    )
  })
}

dl_list_ties <- function(words, lines, layer, header) {
  format <- header$format
  skip <- if (format %in% c("edgelist", "edgearray")) 2L else 1L
  most <- if (format == "edgelist") 3L else Inf
  check_word_counts(words, lines, "DL", skip, most)
  at <- word_positions(words, lines, skip)
  row <- findInterval(at, words$first[lines])
  place <- at - words$first[lines][row] - skip + 1L
  sender <- word_at(words, lines, 1L)
  if (format == "counted") {
    check_word_counts(words, lines, "DL", text_numbers(sender) + 1)
    sender <- as.character(sequence(rle(layer)$lengths))
  }
  if (skip == 1L) {
    return(list(
      from = sender[row], to = words$text[at], row = row, layer = layer[row],
      weight = if (format == "ranklist") place, senders = sender
    ))
  }
  weight <- dl_values(words$text[at])
  if (format == "edgelist") {
    weight <- if (length(at)) replace(rep("1", length(lines)), row, weight)
    row <- seq_along(lines)
  }
  list(
    from = sender[row], to = word_at(words, lines, 2L)[row], row = row,
    layer = if (format == "edgelist") layer else place, weight = weight
  )
}

# The `name` of each node, and the `ends` of the ties.
dl_list_nodes <- function(ties, numbers, header) {
  margins <- dl_margins(header)
  name <- Find(Negate(is.null), margins)
  ends <- c(ties$from, ties$to)
  n <- header$n
  if (any(header$embedded)) {
    # In the order of the file, in which a sender may also stand alone.
    seen <- c(ties$senders, rbind(ties$from, ties$to))
    seen <- seen[order(c(seq_along(ties$senders), rep(ties$row, each = 2L)))]
    name <- union(name, seen)
    # UCINET takes no notice of letter case.
    if (length(name) > n) name <- name[!duplicated(tolower(name))]
    if (length(name) > n) {
      more <- quoted(name[-seq_len(n)])
      warn("The DL file has more labels than its n: ", more, ".", class = "ids")
    }
    ends <- match_headings(unique(ends), name)[match(ends, unique(ends))]
  } else {
    ends <- numbered_nodes(ends, n, rep(numbers[ties$row], 2L), "DL")
    if (all(lengths(margins) > 0L)) {
      to <- length(ties$from) + seq_along(ties$to)
      ends[to] <- order(match_margins(name, margins[[2L]]))[ends[to]]
    }
  }
  # Numbers name the nodes that no label does.
  name <- utils::head(union(name, length(name) + 1:n), max(n, length(name)))
  list(name = name, ends = matrix(ends, ncol = 2L))
}
