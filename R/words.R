# Numbers, lists and values as they appear in messages and printed output.

big_number <- function(n) {
  formatC(n, format = "f", digits = 0, big.mark = ",")
}

# "1 node", "1,200 nodes"
count_of <- function(n, singular, plural = paste0(singular, "s")) {
  paste(big_number(n), if (n == 1) singular else plural)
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
