# Work that is done for each wave, relation or class, and messages that say
# which of those they are of. `what` is the word for one.

# Returns fun(item, ...) for each of the named `items`. An error says which it
# is of, and a remark too unless it is of all.
map_parts <- function(items, what, fun, ...) {
  done <- Map(function(item, at) {
    naming_errors(names(items)[at], what, holding_remarks(
      fun(item, ...), c("nsbm_warning", "nsbm_message")
    ))
  }, unclass(items), seq_along(items))
  repeat_remarks(lapply(done, `[[`, "remarks"), what, bare = TRUE)
  lapply(done, `[[`, "value")
}

# The same, with the values in join(values, what). An item or a value that is
# NULL is left out. A single item without a name gives its value alone.
answer_parts <- function(items, what, fun,
                         join = function(values, what) values) {
  if (is.null(names(items))) {
    return(fun(items[[1L]]))
  }
  values <- map_parts(Filter(Negate(is.null), items), what, fun)
  values <- Filter(Negate(is.null), values)
  if (length(values) > 0L) join(values, what)
}

naming_errors <- function(title, what, code) {
  withCallingHandlers(code, nsbm_error = function(condition) {
    condition$message <- in_parts(title, what, condition$message)
    stop(condition)
  })
}

# Gives each distinct one of the `remarks`, a list by part, once.
repeat_remarks <- function(remarks, what, bare = FALSE) {
  texts <- lapply(remarks, vapply, conditionMessage, "")
  remarks <- unlist(remarks, recursive = FALSE)[!duplicated(unlist(texts))]
  texts <- lapply(notes_by_part(texts, what, bare), list)
  give_remarks(Map(replace, remarks, "message", texts))
}

# Each distinct one of `notes`, a list by part, with the parts that have it. One
# that all have may be left `bare`, as are those of a part without a name.
notes_by_part <- function(notes, what, bare = FALSE) {
  texts <- as.character(unlist(notes, use.names = FALSE))
  part <- rep(seq_along(notes), lengths(notes))
  holders <- lapply(split(part, factor(texts, unique(texts))), unique)
  as.character(Map(function(own, note) {
    everywhere <- bare && length(own) == length(notes)
    in_parts(if (!everywhere) names(notes)[own], what, note)
  }, holders, unique(texts)))
}

in_parts <- function(titles, what, note) {
  if (length(titles) == 0L) {
    return(note)
  }
  paste0("In ", encodeString(what), " ", quoted(unique(titles), 3L), ": ", note)
}

# The relations or waves `i` of `x`, as a plain list.
some_parts <- function(x, i, what) {
  kept <- unclass(x)[i]
  if (!length(kept) || anyNA(names(kept))) {
    abort_argument("i", paste0("among the ", what, "s, ", quoted(names(x))), i)
  }
  kept
}
