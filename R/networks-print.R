# What was understood of a network, relations or waves.

#' @rdname subset.nominations
#' @export
print.nominations <- function(x, ...) {
  network <- validate_nominations(x)
  A <- network$adjacency
  name <- network$nodes$name
  responded <- network$nodes$responded
  self <- Matrix::diag(unname_sparse(A)) > 0
  some <- function(chosen) {
    if (any(chosen)) {
      paste0(big_number(sum(chosen)), " (", quoted(name[chosen], 3L), ")")
    }
  }
  facts <- list(
    "Read as" = wrap_phrases(as.character(network[["reading"]]), 56L),
    "Weights" = describe_weights(A@x),
    "Ranks" = describe_range(slot_of(network[["ranks"]], "x")),
    "Self-ties" = big_number(sum(self)),
    "Non-respondents" = c(some(!responded), "0")[[1L]],
    "Named nobody" = some(responded & ties_sent(A) == 0L),
    "Named by nobody" = some(diff(A@p) == self),
    "Unobserved pairs" = if (!is.null(network$unobserved)) {
      big_number(length(network$unobserved@x))
    },
    "Node attributes" = encodeString(list_of(names(network$nodes)[-(1:2)], 8L)),
    "Planted communities" = if (is.numeric(x[["labels"]])) {
      big_number(max(x$labels))
    },
    "Set aside" = as.character(network$set_aside)
  )
  facts <- Filter(function(fact) any(nzchar(fact)), facts)
  headings <- unlist(Map(
    function(heading, count) c(paste0(heading, ":"), character(count - 1L)),
    names(facts), lengths(facts)
  ))
  writeLines(c(
    paste(
      "Nominations:", count_of(nrow(A), "node"), "and",
      count_of(length(A@x), "tie")
    ),
    paste(" ", format(headings), unlist(facts))
  ))
  invisible(x)
}

describe_weights <- function(weights) {
  total <- if (length(weights) && min(weights) < max(weights)) {
    paste(", in total", four_digits(sum(weights)))
  }
  paste0(describe_range(weights), total)
}

describe_range <- function(values) {
  if (length(values)) {
    ends <- vapply(unique(range(values)), four_digits, "")
    paste0(if (length(ends) == 1L) "all ", paste(ends, collapse = " to "))
  }
}

four_digits <- function(value) {
  format(value, digits = 4L, big.mark = ",", decimal.mark = ".")
}

# Joined by semicolons, on lines that break only between phrases.
wrap_phrases <- function(phrases, width) {
  Reduce(function(lines, phrase) {
    last <- length(lines)
    if (last > 0L && nchar(lines[[last]]) + nchar(phrase) + 2L <= width) {
      replace(lines, last, paste0(lines[[last]], "; ", phrase))
    } else {
      c(lines, phrase)
    }
  }, phrases, character())
}

#' @rdname subset.nominations
#' @export
print.nsbm_relations <- function(x, ...) {
  relations <- validate_relations(x)
  nodes <- relations[[1L]]$nodes
  rows <- lapply(relations, function(one) {
    A <- one$adjacency
    c(
      ties = big_number(length(A@x)),
      respondents = big_number(sum(one$nodes$responded)),
      sign = if (one$negative) "negative" else "positive",
      weights = c(describe_range(A@x), "")[[1L]],
      ranks = c(describe_range(slot_of(one[["ranks"]], "x")), "")[[1L]]
    )
  })
  table <- do.call(rbind, unname(rows))
  rownames(table) <- paste0("  ", encodeString(names(relations)))
  writeLines(paste(
    count_of(length(relations), "relation"), "among",
    count_of(nrow(nodes), "node")
  ))
  used <- colSums(table != "") > 0L
  print(table[, used, drop = FALSE], quote = FALSE, right = TRUE)
  writeLines(describe_extras(relations))
  invisible(x)
}

#' @rdname subset.nominations
#' @export
print.nsbm_waves <- function(x, ...) {
  waves <- open_waves(x)
  relations <- unique(unlist(lapply(lapply(waves, relations_in), names)))
  writeLines(c(
    paste(
      count_of(length(waves), "wave"), "of",
      count_of(length(people_of(waves)), "person", "people")
    ),
    describe_attendance(waves),
    if (length(relations)) paste("Relations:", quoted(relations, 8L)),
    describe_extras(waves)
  ))
  invisible(x)
}

# The attributes of relations or waves, and what each set aside.
describe_extras <- function(x) {
  traits <- attribute_names(cell_table(x))
  aside <- lapply(x, function(part) field_of(all_networks(part), "set_aside"))
  aside <- notes_by_part(aside, part_word(x), bare = TRUE)
  c(
    if (length(traits) > 0L) {
      paste("Node attributes:", encodeString(list_of(traits, 8L)))
    },
    strwrap(sprintf("Set aside: %s", aside), exdent = 2L)
  )
}

# Who was there in each wave. One who skipped it was there before and after.
describe_attendance <- function(x) {
  present <- presence_of(x)
  first <- max.col(present, "first")
  last <- max.col(present, "last")
  counts <- list(
    present = colSums(present),
    respondents = vapply(x, function(wave) sum(wave_nodes(wave)$responded), 1L),
    ties = count_ties(x),
    joined = c(0L, tabulate(first, length(x))[-1L]),
    left = tabulate(last + 1L, length(x)),
    skipped = colSums(matrix(attendance(present) == "skipped", nrow(present)))
  )
  shown <- seq_along(counts) <= 3L | vapply(counts, sum, 1) > 0
  text_table(c(
    list(wave = encodeString(names(x))), lapply(counts[shown], big_number)
  ))
}
