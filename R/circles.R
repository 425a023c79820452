#' Find the circles of friends, and each person's place
#'
#' Circles are the finest groups that the ties support: a handful of people who
#' name each other. Unlike the communities of [nsbm()] they take every tie at
#' face value, so they describe the network and test nothing. Even random ties
#' have circles.
#'
#' A tie has one mean inside a circle and another between circles. The search
#' takes turns to find the likeliest circles and to estimate those two means
#' (Newman 2016), and keeps the best of several runs, so there is no number or
#' resolution to choose. `vignette("classrooms")` goes from a form to a picture,
#' and compares the circles with other methods' groups.
#'
#' Weights count, with the largest reined in if a few would outweigh the rest.
#' Self-ties do not. Non-respondents are placed by who names them, but single
#' unobserved pairs count as untied. In a network that was read with `within`,
#' each class gets the circles that it would get alone. The same names and seed
#' give the same result, in whatever order the nodes come.
#'
#' Of several relations, the positive ones are added up. Negative ones have two
#' means of their own, of which that inside a circle is at most half the other,
#' so a dislike always counts against sharing a circle. Ranks do not count, but
#' where over half of all pairs are ranked the later ones are no ties.
#'
#' @section Roles:
#' They follow the members, liaisons and isolates of Richards and Rice (1981),
#' which Ennett and Bauman (1993) applied to schools. A tie is *mutual* if each
#' of the two named the other. The first role that fits is given:
#' * `"unseen"`: did not answer, and was named by nobody in any relation. They
#'   may never have been asked, and the others' circles and roles are as
#'   without them.
#' * `"isolate"`: answered, named nobody, and was named by nobody.
#' * `"bridge"`: is a member of one circle and has a mutual tie in another, or
#'   has mutual ties in two.
#' * `"member"`: is in a circle, and is named in it, unless none of its other
#'   members answered.
#' * `"fringe"`: is named by few. That is by one person at most, or less than
#'   half as often as the average of those in the class who have a tie.
#' * `"floater"`: anyone else. More than a few name them, but no circle holds
#'   them, as when their names come from all over the class.
#'
#' The ties of a non-respondent cannot be seen to be mutual, so they are never
#' a bridge.
#'
#' @param x A network: anything that [as_nominations()] takes, relations or
#'   waves. Or a result of [nsbm()] or [nsbm_fit()], within whose
#'   communities the circles then lie.
#' @return An object of class `nsbm_circles`, a list with:
#'   * `labels`: a named integer vector, in the order of the nodes. Circles are
#'     numbered from the largest down, and under `within` class by class in the
#'     order of the names. Someone who is in no circle has a number of their
#'     own, and the unseen have the last.
#'   * `K`: how many numbers there are.
#'   * `roles`: a named factor.
#'   * `community`: for a fit, each node's community, as a factor.
#'   * `network`: `x` as a `nominations`, or its positive relations as one.
#'   * `dislikes`: the same of any negative relations.
#'
#'   Each wave that has a positive tie has its own, as [nsbm_results].
#' @references Ennett, S. T. and Bauman, K. E. (1993). Peer group structure and
#'   adolescent cigarette smoking: a social network analysis. *Journal of Health
#'   and Social Behavior* 34(3), 226-236.
#'
#'   Newman, M. E. J. (2016). Equivalence between modularity optimization and
#'   maximum likelihood methods for community detection. *Physical Review E* 94,
#'   052315.
#'
#'   Richards, W. D. and Rice, R. E. (1981). The NEGOPY network analysis
#'   program. *Social Networks* 3(3), 215-223.
#' @seealso [augment()][tidy.nsbm_circles] for a row a person, and
#'   [plot()][plot.nsbm_circles] for the sociogram. [compare_labels()] and
#'   [as_communities()] take circles too.
#' @examples
#' set.seed(1)
#' x <- read_nominations(system.file("extdata/class.csv", package = "nsbm"))
#' circles <- find_circles(x)
#' circles
#' head(augment(circles))
#' plot(circles)
#' @export
find_circles <- function(x) {
  if (missing(x)) abort("`x`, the network, is missing.", class = "argument")
  communities <- list(NULL)
  if (is_fit(x)) {
    fit <- open_fit(x)
    communities <- wave_labels(fit)
    x <- fit$network
  }
  x <- open_survey(x)
  waves <- Map(list, wave = waves_in(x), community = communities)
  liked <- vapply(waves_in(x), function(wave) {
    any(have_ties(Filter(Negate(is_negative), relations_in(wave))))
  }, NA)
  # With no such wave, the first says why.
  waves <- waves[if (any(liked)) liked else 1L]
  answer_parts(waves, "wave", function(own) {
    wave_circles(own$wave, own$community)
  }, new_results)
}

wave_circles <- function(networks, community) {
  signed <- signed_networks(each_network(networks, leading_ranks))
  x <- signed$likes
  if (is.null(x)) {
    abort(
      "Circles are made of positive ties, but every relation is negative. If ",
      "that is wrong, list the negative ones in as_relations().",
      class = "no_ties"
    )
  }
  check_has_ties(x)
  bounds <- if (is.null(community)) integer(nrow(x$nodes)) else community
  unseen <- x$nodes$name %in% unseen_people(networks)
  labels <- circles_by_name(signed, as.integer(bounds), unseen)
  named <- function(values) stats::setNames(values, x$nodes$name)
  fields <- list(
    labels = named(labels), K = max(labels),
    roles = named(node_roles(x, labels, unseen)),
    community = if (!is.null(community)) named(community), network = x
  )
  fields$dislikes <- signed$dislikes
  new_result(fields, "nsbm_circles")
}

# The search takes the nodes in the order of their names, so that the order of
# the rows cannot matter. It does not see the `unseen`.
circles_by_name <- function(signed, bounds, unseen) {
  sorted <- name_order(signed$likes$nodes$name)
  known <- sorted[!unseen[sorted]]
  found <- circles_by_class(lapply(signed, keep_nodes, known), bounds[known])
  c(found, max(found) + seq_len(sum(unseen)))[order(c(known, which(unseen)))]
}

# No circle crosses the `bounds`, which hold a number for each node.
circles_by_class <- function(signed, bounds) {
  x <- new_relations(signed)
  classes <- survey_classes(x)
  task <- function(part, nodes) c(unclass(part), list(bounds = bounds[nodes]))
  found <- map_classes("Finding circles", x, classes, task, circle_labels)
  bound_labels(found, classes$cells, vapply(found, max, 1L))
}

# For the `likes`, any `dislikes` and the `bounds` of a `task`. Isolates would
# only thin the ties between circles, so they are left out. See circles.h in
# the core.
circle_labels <- function(task) {
  tied <- !is_isolated(task$likes)
  first <- seq_along(tied)
  if (any(tied)) {
    likes <- circle_weights(task$likes, tied)
    dislikes <- some_ties(likes, integer())
    if (!is.null(task$dislikes)) dislikes <- circle_weights(task$dislikes, tied)
    A <- ties_inside(likes, task$bounds[tied])
    labels <- run_core(
      "Finding circles", cpp_find_circles, A, dislikes,
      task$likes$nodes$responded[tied], c(sum(likes@x), sum(dislikes@x)),
      draw_seed()
    )
    # A move can cut a circle in two, and its parts are then better apart.
    A <- ties_inside(A, labels)
    root <- run_core("Finding circles", cpp_component_roots, A)
    first[tied] <- which(tied)[1L + root]
  }
  match(first, order(-tabulate(first)))
}

# The ties of `x` between different nodes that are `kept`, with a mean of 1.
circle_weights <- function(x, kept) {
  x$adjacency <- Matrix::drop0(without_self_ties(x$adjacency))
  x$ranks <- NULL
  x <- among_nodes(x, kept)
  A <- x$adjacency
  if (length(A@x) > 0L) A <- powered_weights(x, weight_powers(x)[[1L]])
  A@x <- A@x / mean(A@x)
  A
}

ties_inside <- function(A, labels) {
  A@x[labels[A@i + 1L] != labels[tie_targets(A)]] <- 0
  Matrix::drop0(A)
}

# Users can edit the result.
open_circles <- function(circles, name = deparse(substitute(circles))) {
  force(name)
  circles <- open_result(circles, "nsbm_circles", name)
  circles$network <- validate_nominations(circles$network)
  n <- nrow(circles$network$nodes)
  if (!is.null(circles[["dislikes"]])) {
    circles$dislikes <- validate_nominations(circles$dislikes)
  }
  sizes <- c(length(circles[["community"]]), nrow(circles[["dislikes"]]$nodes))
  K <- circles[["K"]]
  whole <- is_number(K) && is_index(unname(circles$labels), n, 1L, min(K, n)) &&
    max(circles$labels) == K && length(circles[["roles"]]) == n &&
    all(sizes %in% c(0L, n))
  if (!whole) {
    abort("`", name, "` is not as find_circles() made it.", class = "damaged")
  }
  circles
}

# Roles, as ?find_circles defines them ----

role_names <- c("member", "bridge", "fringe", "isolate", "floater", "unseen")

# The ties between two different nodes: `from`, `to`, and whether `mutual`.
listed_pairs <- function(x) {
  A <- x$adjacency
  from <- A@i + 1L
  to <- tie_targets(A)
  others <- from != to
  list(
    from = from[others], to = to[others],
    mutual = is_tied(A, to, from)[others]
  )
}

node_roles <- function(x, labels, unseen) {
  n <- length(labels)
  responded <- x$nodes$responded
  ties <- listed_pairs(x)
  in_circle <- tabulate(labels)[labels] > 1L
  inside <- labels[ties$from] == labels[ties$to]
  named <- tabulate(ties$to[inside], n) > 0L
  unheard <- tabulate(labels[responded], n)[labels] == responded
  member <- in_circle & (named | unheard)
  reaching <- ties$mutual & in_circle[ties$to] & !inside
  from <- ties$from[reaching]
  again <- duplicated(from + as.double(n) * labels[ties$to[reaching]])
  role <- ifelse(named_by_few(x, ties), "fringe", "floater")
  role[member] <- "member"
  role[member + tabulate(from[!again], n) > 1L] <- "bridge"
  role[responded & is_isolated(x)] <- "isolate"
  role[unseen] <- "unseen"
  factor(role, role_names)
}

# By one person at most, or less than half as often as the average of those in
# the class who have a tie. Even where nearly everyone names everyone, that is
# by fewer than half of them.
named_by_few <- function(x, ties) {
  received <- tabulate(ties$to, nrow(x$nodes))
  class <- cell_classes(x)
  total <- function(values) rowsum(as.double(values), class)[class]
  received <= 1L | 2 * received * total(!is_isolated(x)) < total(received)
}
