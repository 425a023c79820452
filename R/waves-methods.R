#' Look at waves, and take parts of them
#'
#' These do for each wave what they do for one network. `x[1:2]` keeps some of
#' the waves, and `x[[1]]` is one as a `nominations`, or as relations.
#'
#' @inheritParams subset.nominations
#' @param x Waves, from [as_waves()].
#' @param subset A condition on the nodes' attributes, which each person may
#'   meet in some waves and not in others.
#' @param i The names or positions of waves.
#' @return `subset()` and `[` give waves, and `split()` a named list of them. A
#'   part leaves out the waves in which it has nobody. `as.data.frame()` and
#'   `tidy()` have a row for each tie of each `wave`, and `glance()` one for
#'   each wave. `print()` returns `x` invisibly.
#' @examples
#' file <- system.file("extdata/year-group.csv", package = "nsbm")
#' x <- as_waves(file, to = 6:11)
#' subset(x, sex == "girl")
#' names(split(x, "club"))
#' head(as.data.frame(x))
#' @export
subset.nsbm_waves <- function(x, subset, ...) {
  x <- validate_waves(x)
  check_no_dots(...)
  if (missing(subset)) {
    return(x)
  }
  keep <- nodes_that_meet(substitute(subset), cell_table(x), parent.frame())
  keep_cells(x, keep, take_part)
}

take_part <- function(x, nodes) take_parts(x, list(nodes))[[1L]]

#' @rdname subset.nsbm_waves
#' @export
split.nsbm_waves <- function(x, f, drop = FALSE, ...) {
  x <- validate_waves(x)
  check_no_dots(...)
  if (missing(f)) f <- NULL
  cells <- cell_table(x)
  if (is.atomic(f) && length(f) > 1L && !all(f %in% names(cells))) {
    people <- people_of(x)
    f <- align_to_nodes(f, people, length(people), "f")
    f <- f[match(cells$name, people)]
  }
  lapply(node_groups(f, cells), keep_cells, x = x, keep = take_part)
}

#' @rdname subset.nsbm_waves
#' @export
`[.nsbm_waves` <- function(x, i) {
  new_waves(some_parts(x, i, "wave"))
}

#' @rdname subset.nsbm_waves
#' @export
# nolint start: object_name_linter. The names of these arguments are R's.
as.data.frame.nsbm_waves <- function(x, row.names = NULL, optional = FALSE,
                                     ...) {
  # nolint end
  stack_tables(lapply(open_waves(x), as.data.frame), "wave")
}

#' @rdname subset.nsbm_waves
#' @method tidy nsbm_waves
#' @export
tidy.nsbm_waves <- function(x, ...) {
  ignore_dots(...)
  as.data.frame(x)
}

#' @rdname subset.nsbm_waves
#' @method glance nsbm_waves
#' @export
glance.nsbm_waves <- function(x, ...) {
  ignore_dots(...)
  stack_tables(lapply(open_waves(x), glance), "wave")
}

#' @rdname subset.nsbm_waves
#' @export
print.nsbm_waves <- function(x, ...) {
  waves <- open_waves(x)
  relations <- unique(unlist(lapply(lapply(waves, relations_in), names)))
  traits <- attribute_names(cell_table(waves))
  aside <- lapply(waves, function(wave) {
    unique(as.character(field_of(relations_in(wave), "set_aside")))
  })
  writeLines(c(
    paste(
      count_of(length(waves), "wave"), "of",
      count_of(length(people_of(waves)), "person", "people")
    ),
    describe_attendance(waves),
    if (length(relations)) paste("Relations:", quoted(relations, 8L)),
    if (length(traits)) {
      paste("Node attributes:", encodeString(list_of(traits, 8L)))
    },
    strwrap(
      sprintf("Set aside: %s", notes_by_class(aside, "wave", bare = TRUE)),
      exdent = 2L
    )
  ))
  invisible(x)
}

# Who was there in each wave. One who skipped it was there before and after.
describe_attendance <- function(x) {
  present <- presence_of(x)
  first <- max.col(present, "first")
  last <- max.col(present, "last")
  counts <- list(
    present = colSums(present),
    respondents = vapply(x, function(wave) {
      sum(as_one_network(wave)$nodes$responded)
    }, 1L),
    ties = count_wave_ties(x),
    joined = c(0L, tabulate(first, length(x))[-1L]),
    left = tabulate(last + 1L, length(x)),
    skipped = colSums(matrix(attendance(present) == "skipped", nrow(present)))
  )
  shown <- seq_along(counts) <= 3L | vapply(counts, sum, 1) > 0
  text_table(c(
    list(wave = encodeString(names(x))), lapply(counts[shown], big_number)
  ))
}
