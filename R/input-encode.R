# Ids as numbers.

# Columns of ids as positions in one vector of `ids`, with NA for blanks, and
# the `order` of the ids. Only the distinct values are turned into text, which
# is what makes long lists fast.
encode_ids <- function(columns) {
  rows <- length(columns[[1L]])
  small <- vapply(columns, is_index, NA, rows, max = min(10 * rows, 1e8))
  if (all(small) && !length(unlist(lapply(columns, attributes)))) {
    return(encode_counts(columns))
  }
  what <- paste("Column", encodeString(names(columns), quote = "\""))
  coded <- Map(encode_column, columns, what)
  ids <- unique(unlist(lapply(coded, `[[`, "ids"), use.names = FALSE))
  ids <- ids[!is.na(ids)]
  positions <- lapply(coded, function(one) match(one$ids, ids)[one$position])
  list(ids = ids, order = order_ids(ids), positions = unname(positions))
}

# Numbers from 0 to not much more than the rows need no hashing.
encode_counts <- function(columns) {
  columns <- lapply(unname(columns), `+`, 1L)
  largest <- max(vapply(columns, max, 0L))
  used <- Reduce(`|`, lapply(columns, tabulate, largest), FALSE)
  position <- cumsum(used)
  list(
    ids = as.character(which(used) - 1L), order = seq_len(sum(used)),
    positions = lapply(columns, function(values) position[values])
  )
}

encode_column <- function(values, what) {
  # match() misreads bit64's integers, and `[` may drop what SPSS declares.
  opaque <- inherits(values, "integer64") || any(declared_missing(values))
  if (opaque || is.list(values) || is.array(values)) {
    values <- as_ids(values, what)
  }
  find <- if (is.character(values)) data.table::chmatch else match
  first <- find(values, values)
  distinct <- tabulate(first, length(first)) > 0L
  ids <- values[distinct]
  if (!names_are_plain(ids)) ids <- as_ids(ids, what)
  list(ids = ids, position = cumsum(distinct)[first])
}
