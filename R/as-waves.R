#' Turn data into waves
#'
#' A survey that is repeated gives a network for each *wave*. `as_waves()` reads
#' them from memory or from files, and [nsbm()] then follows the communities
#' through time.
#'
#' # Forms of input
#'
#' * **A list**, in the order of time, of anything that [as_nominations()] or
#'   [as_relations()] takes, or of paths of files. Elements without a name are
#'   called "wave1" and so on.
#' * **A long table**, or a graph, whose column `by` names each tie's wave. One
#'   called "wave", "round", "year" or the like need not be given. Waves follow
#'   a factor's levels, or are sorted if they differ only in a number or a date
#'   that begins with the year. Others keep the order of the rows.
#' * **A three-way array**, or **a file of several networks**. Several names in
#'   `sheet` give a wave for each.
#' * **A wide survey**, with `to = list(autumn = 2:4, spring = 5:7)`. If a
#'   column tells the waves apart, such a list names relations instead.
#'
#' # Who was there
#'
#' People are matched by name, and keep the order in which they first appear.
#' One who is not among a wave's nodes was *absent*: they had not joined, had
#' left, or skipped the wave, and nobody could name them. A *non-respondent* was
#' there and could be named, but gave no answer.
#'
#' * **An edge list** shows only who has a tie. To say more, give `nodes` a row
#'   for each person in each wave that they were there, with the wave's column,
#'   and `responded = FALSE` for non-respondents. Or give a list of rosters.
#' * **One roster** for all waves puts everyone in each wave of an edge list or
#'   survey. Those whom a matrix or a graph lacks are still absent.
#' * **Siena's codes** in matrices are read, with a message: a row or column of
#'   10 is an absent node, any other 10 or 9 a missing answer, and 11 a tie.
#'
#' A wave that lacks an attribute altogether takes it from the nearest wave that
#' has it for that person, an earlier one first.
#'
#' @param x Several networks in any of the forms below, or the path of a file.
#' @param by The column or edge attribute that names each tie's wave.
#' @param ... The other arguments of [as_nominations()] and, for files, of
#'   [read_nominations()]. They apply to every wave.
#' @param relation,negative If each wave holds several relations, the arguments
#'   `by` and `negative` of [as_relations()].
#' @return A named list of `nominations`, or of relations, of class
#'   `nsbm_waves`. Each has only the nodes that were there.
#' @seealso [nsbm_panel] for the fit, [subset.nsbm_waves()] for parts, and
#'   `vignette("relations")`.
#' @examples
#' ties <- data.frame(
#'   from = c("Ann", "Bo", "Cy", "Ann", "Bo", "Di"),
#'   to = c("Bo", "Ann", "Ann", "Di", "Ann", "Bo"), wave = rep(1:2, each = 3)
#' )
#' as_waves(ties)
#'
#' # Cy did not leave, but gave no answer.
#' roster <- data.frame(
#'   name = c("Ann", "Bo", "Cy", "Ann", "Bo", "Cy", "Di"),
#'   wave = c(1, 1, 1, 2, 2, 2, 2), responded = seq_len(7) != 6
#' )
#' as_waves(ties, nodes = roster)
#'
#' # An invented survey, with a row for each form and two questions.
#' file <- system.file("extdata/year-group.csv", package = "nsbm")
#' as_waves(file, to = list(friend = 6:11, dislike = 12:13))
#' @export
as_waves <- function(x, by = NULL, ..., relation = NULL, negative = NULL) {
  if (missing(x)) abort("`x`, the networks, is missing.", class = "argument")
  asked <- parts_request(list(...), "wave")
  nodes <- asked$wanted$nodes
  asked$wanted["nodes"] <- list(if (!is_network_list(nodes)) nodes)
  waves <- pick_waves(x, by, relation, asked)
  read <- read_waves(with_rosters(waves, nodes, by, asked), asked$wanted)
  titles <- unique(unlist(lapply(read, names)))
  check_negative(negative, titles)
  parts <- Map(list, read = read, one_table = field_of(waves, "one_table"))
  networks <- map_parts(parts, "wave", function(part) {
    # On a signed scale, a wave may happen to have no answer below 0.
    if (is.null(names(part$read)) && "negative" %in% titles) {
      names(part$read) <- "positive"
    }
    if (is.null(names(part$read))) {
      return(part$read[[1L]]$x)
    }
    declared_signs(read_relations(part$read, part$one_table), negative)
  })
  with_all_attributes(in_people_order(validate_waves(networks)))
}

# For each wave, what read_wave() gives, once Siena's codes are read.
read_waves <- function(waves, wanted) {
  held <- holding_remarks(
    map_parts(waves, "wave", read_wave), "nsbm_warning_code"
  )
  read <- held$value
  all <- do.call(c, unname(read))
  check_nameless(lapply(read, `[[`, 1L))
  is_siena <- all(field_of(all, "grid")) && !any(10:11 %in% wanted$values) &&
    has_siena_codes(lapply(all, `[[`, "x"))
  if (!is_siena) {
    lapply(held$remarks, warning)
    return(read)
  }
  inform(
    "Read Siena's codes: a node whose row or column is all 10 is absent, any ",
    "other 10 or 9 is a missing answer, and 11 is a tie. If they are weights, ",
    "say so as in `values = c(\"10\" = 10)`.",
    class = "code"
  )
  lapply(read, lapply, function(one) {
    replace(one, "x", list(without_siena_codes(one$x)))
  })
}
