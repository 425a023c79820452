# Matrix Market: a banner, a line of sizes, and the entries. Matrix::readMM()
# would refuse the banner with one "%" that some archives write.

parse_market <- function(text) {
  banner <- tolower(split_lines(trimws(substr(text, 1L, 2^16), "left"))[[1L]])
  states <- function(word) has_pattern(banner, paste0("\\s", word, "\\b"))
  if (!states("coordinate") || states("complex") || states("skew")) {
    abort_format(
      "Matrix Market", "only real numbers in coordinates make a network. Try ",
      "Matrix::readMM(), and pass the result to as_nominations()."
    )
  }
  words <- split_words(replace_bytes(text, "(?m)^[ \t]*%.*", ""))
  sizes <- word_at(words, 1L, 1:3)
  bytes <- nchar(text, "bytes")
  size <- vapply(sizes[1:2], declared_size, 0L, "Matrix Market", bytes)
  if (size[[1L]] != size[[2L]]) abort_two_modes(size)
  lines <- seq_along(words$first)[-1L]
  if (!text_numbers(sizes[[3L]]) %in% length(lines)) {
    abort_format(
      "Matrix Market", "it announces ", quoted(sizes[[3L]]),
      " entries, and has ", big_number(length(lines)), "."
    )
  }
  ends <- c(word_at(words, lines, 1L), word_at(words, lines, 2L))
  numbers <- rep(words$number[lines], 2L)
  ends <- numbered_nodes(ends, size[[1L]], numbers, "Matrix Market")
  check_word_counts(words, lines, "Matrix Market", words$count[2L])
  weights <- word_at(words, lines, 3L)
  graph_source(
    size[[1L]], matrix(ends, ncol = 2L), NULL,
    if (!states("pattern") && !all(is.na(weights))) list(value = weights),
    directed = !states("(symmetric|hermitian)")
  )
}
