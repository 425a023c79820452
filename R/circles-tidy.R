#' Circles as data frames
#'
#' `augment()` gives a row for each person, `tidy()` a row for each circle, and
#' `glance()` one row. `print()` lists the members of up to 20 circles, and who
#' has which other role. It counts the unseen apart.
#'
#' @param x A result of [find_circles()].
#' @inheritParams tidy.nsbm_fit
#' @return
#' `augment()` adds to `data`, or replaces in it:
#' * `.cluster`: the community, if the circles are those of a fit;
#' * `.circle` and `.role`, as factors;
#' * `.mutual`, `.sent`, `.received`: the numbers of mutual ties, names given
#'   and names received, whatever their weights and without self-ties. The first
#'   two are `NA` for a non-respondent;
#' * `.dislikes`, if there is a negative relation: how many others name them in
#'   one.
#'
#' `tidy()` has the circles of two or more people. After any columns of `within`
#' and the community as `cluster` come `circle`, its `size`, the `ties` and
#' `mutual` pairs inside it, and the share of its members' names that stay
#' `inside`.
#'
#' `glance()` has the numbers of `nodes`, `respondents`, `ties` and `circles` of
#' two or more, the share of names `inside` a circle, and how many are a
#' `member`, `bridge`, on the `fringe`, an `isolate`, a `floater` or `unseen`.
#' @examples
#' set.seed(1)
#' x <- read_nominations(system.file("extdata/class.csv", package = "nsbm"))
#' circles <- find_circles(x)
#' tidy(circles)
#' glance(circles)
#' subset(augment(circles), .role != "member")
#' @method tidy nsbm_circles
#' @export
tidy.nsbm_circles <- function(x, ...) {
  circles <- open_circles(x)
  ignore_dots(...)
  labels <- unname(circles$labels)
  ties <- listed_pairs(circles$network)
  inside <- labels[ties$from] == labels[ties$to]
  count <- function(chosen) tabulate(labels[ties$from[chosen]], circles$K)
  first <- match(seq_len(circles$K), labels)
  table <- list2DF(Filter(Negate(is.null), list(
    cluster = unname(circles[["community"]][first]),
    circle = as_cluster(seq_len(circles$K), circles),
    size = tabulate(labels), ties = count(inside),
    mutual = count(inside & ties$mutual) %/% 2L,
    inside = count(inside) / count(seq_along(inside))
  )))
  kept <- table$size > 1L
  with_class_columns(table[kept, ], circles$network, first[kept])
}

#' @rdname tidy.nsbm_circles
#' @method augment nsbm_circles
#' @export
augment.nsbm_circles <- function(x, data = NULL, by = NULL, ...) {
  circles <- open_circles(x)
  ignore_dots(...)
  nodes <- circles$network$nodes
  ties <- listed_pairs(circles$network)
  given <- function(from) {
    replace(tabulate(from, nrow(nodes)), !nodes$responded, NA)
  }
  columns <- list(
    .cluster = circles[["community"]],
    .circle = as_cluster(circles$labels, circles), .role = circles$roles,
    .mutual = given(ties$from[ties$mutual]), .sent = given(ties$from),
    .received = tabulate(ties$to, nrow(nodes))
  )
  if (!is.null(circles[["dislikes"]])) {
    disliked <- listed_pairs(circles$dislikes)$to
    columns$.dislikes <- tabulate(disliked, nrow(nodes))
  }
  add_node_columns(columns, nodes, data, by)
}

#' @rdname tidy.nsbm_circles
#' @method glance nsbm_circles
#' @export
glance.nsbm_circles <- function(x, ...) {
  circles <- open_circles(x)
  ignore_dots(...)
  labels <- unname(circles$labels)
  ties <- listed_pairs(circles$network)
  data.frame(
    network_counts(circles$network),
    circles = sum(tabulate(labels) > 1L),
    inside = mean(labels[ties$from] == labels[ties$to]),
    as.list(table(circles$roles))
  )
}

#' @rdname tidy.nsbm_circles
#' @export
print.nsbm_circles <- function(x, ...) {
  circles <- open_circles(x)
  counts <- glance(circles)
  name <- names(circles$labels)
  members <- split(name, circles$labels)
  members <- utils::head(members[lengths(members) > 1L], circles_printed)
  known <- circles$roles != "unseen"
  places <- list(
    "Bridges" = name[circles$roles == "bridge"],
    "Floaters" = name[circles$roles == "floater"],
    "On the fringe" = name[circles$roles == "fringe"],
    "Isolates" = name[circles$roles == "isolate"],
    "Did not answer" = name[known & !circles$network$nodes$responded],
    "Unseen" = name[!known]
  )
  writeLines(c(
    paste0(
      count_of(counts$circles, "circle"), " among ",
      count_of(sum(known), "node"),
      if (counts$circles > 0L) {
        paste0(", with ", percent(counts$inside), " of the names inside them")
      }
    ),
    if (!all(known)) {
      paste(
        "Not counted:", big_number(sum(!known)),
        "unseen, who did not answer and whom nobody named"
      )
    },
    name_lines(members),
    if (counts$circles > length(members)) {
      left <- big_number(counts$circles - length(members))
      paste("and", left, "more, all in tidy()")
    },
    name_lines(places[lengths(places) > 0L])
  ))
  invisible(x)
}

circles_printed <- 20L

# A heading and the first names for each of `lists`, wrapped between names.
name_lines <- function(lists) {
  headings <- format(sprintf("%s:", names(lists)))
  lines <- Map(function(heading, names) {
    shown <- encodeString(utils::head(names, 12L))
    left <- length(names) - length(shown)
    if (left > 0L) shown <- c(shown, paste("and", big_number(left), "more"))
    lines <- wrap_phrases(shown, getOption("width") - nchar(heading) - 1L)
    paste(format(c(heading, character(length(lines) - 1L))), lines)
  }, headings, lists)
  if (length(lines) > 0L) c("", unlist(lines, use.names = FALSE))
}
