#' Show what was understood of a network
#'
#' @param x A `nominations`, from [as_nominations()] or [read_nominations()].
#' @param ... Not used.
#' @return `x`, invisibly.
#' @examples
#' print(as_nominations(rbind(c(NA, 2, 1), c(1, NA, NA), c(NA, NA, NA))))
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
