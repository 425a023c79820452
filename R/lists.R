# One field of each of several runs, draws or terms, end to end.
field_of <- function(items, name) {
  unlist(lapply(items, `[[`, name))
}
