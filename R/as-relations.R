#' Turn data into several relations
#'
#' A survey may ask several questions of the same people: who their friends are,
#' whom they go to for advice, whom they dislike. Each is a *relation*.
#' `as_relations()` reads them from memory or from a file, and [nsbm()] then
#' finds the communities that they share.
#'
#' # Forms of input
#'
#' * **A list** of anything that [as_nominations()] takes, or of paths of files.
#'   Elements without a name are called "relation1" and so on.
#' * **A long table**, or a graph, whose column `by` names each tie's relation.
#'   One called "relation", "type" or the like need not be given. Several
#'   columns in `by` each hold the ties of one relation, and 0 for no tie.
#' * **A three-way array**, or **a file of several networks**, such as those of
#'   UCINET and Pajek. Several names in `sheet` give a relation for each.
#' * **A wide survey**, with `to = list(friend = 2:4, advice = 5:7)`.
#' * **A roster question** or a matrix whose cells name relations. A cell such
#'   as "Advice,Support" holds two.
#' * **A signed scale**, such as -2 to 2, becomes the relations "positive" and
#'   "negative", whose weights are the sizes of the answers. `values` may be
#'   below 0 here, as in `c(Like = 1, Dislike = -1)`.
#' * **A signed graph**, whose edge attribute `sign` is 1 or -1, becomes the
#'   same two. If it also names each tie's relation, the sign says which of
#'   those are negative.
#'
#' # Nodes
#'
#' Nodes are matched by name, and keep the order in which they first appear. A
#' long table sorts them by id, as an edge list does. All relations get all
#' nodes and all attributes, but each keeps its own non-respondents. A node that
#' a relation lacks is one of those, with a warning, unless the relation was
#' read here from an edge list: then it named nobody.
#'
#' @param x Several networks in any of the forms below, or the path of a file.
#' @param by The column or edge attribute that names each tie's relation.
#' @param ... The other arguments of [as_nominations()] and, for files, of
#'   [read_nominations()]. They apply to every relation, but `to`, `weight` and
#'   `rank` may be lists that are named by relation.
#' @param negative The names of the relations that are dislikes. By default they
#'   are those with a word such as "dislike", "least", "conflict" or "avoid" in
#'   their names, unless a graph gives their `sign`. [nsbm()] finds each
#'   relation's direction for itself, so this matters only to [find_circles()],
#'   to plots and to [other packages][as_communities].
#' @return A named list of `nominations`, of class `nsbm_relations`. Each has
#'   the further field `negative`.
#' @seealso [nsbm_joint] for the fit, [subset.nsbm_relations()] for parts, and
#'   `vignette("relations")`.
#' @examples
#' survey <- data.frame(
#'   id = c("Ann", "Bo", "Cy", "Di"),
#'   friend1 = c("Bo", "Ann", "Di", "Cy"),
#'   friend2 = c("Cy", "", "Ann", ""),
#'   dislike = c("Di", "Cy", "", "Bo")
#' )
#' x <- as_relations(
#'   survey,
#'   to = list(friend = 2:3, dislike = 4), rank = list(friend = TRUE)
#' )
#' x
#' x$friend
#'
#' # The two sides of a double question are two relations. "Who comes to you"
#' # is not turned round: each relation's rows are those who answered it.
#' long <- data.frame(
#'   from = c("Ann", "Bo", "Bo", "Cy"), to = c("Bo", "Cy", "Ann", "Ann"),
#'   question = c("go_to", "go_to", "comes_to_me", "comes_to_me")
#' )
#' as_relations(long, by = "question")
#' @export
as_relations <- function(x, by = NULL, ..., negative = NULL) {
  if (missing(x)) abort("`x`, the networks, is missing.", class = "argument")
  asked <- parts_request(list(...), "relation")
  read <- read_picks(pick_relations(x, by, asked), asked$listed)
  if (is.null(names(read))) {
    abort(
      "`x` holds one network, which as_nominations() reads. To tell ",
      "relations apart, name their column in `by`, or their slots as in ",
      "`to = list(friend = 2:4, advice = 5:7)`.",
      class = "argument"
    )
  }
  check_nameless(read)
  relations <- read_relations(read, !is.list(x) || is.data.frame(x))
  check_negative(negative, names(relations))
  declared_signs(relations, negative)
}
