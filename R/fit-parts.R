# How a verb goes through a fit: network by network, and in each class by class.

# fun() of each of a fit's `estimates`. Those of waves, and of relations, are in
# lists by their names, or in what join(values, "wave") makes of such a list.
by_network <- function(estimates, fun, ...) {
  answer_parts(estimates, "wave", function(wave) {
    if (any(lengths(wave) > 0L)) answer_parts(wave, "relation", fun, ...)
  }, ...)
}

# The estimates of all networks that have a tie, end to end. Any names join
# those of the wave and the relation.
network_fits <- function(fit) {
  waves <- lapply(fit$estimates, Filter, f = Negate(is.null))
  fits <- do.call(c, unname(waves))
  titles <- Filter(length, list(rep(names(waves), lengths(waves)), names(fits)))
  if (length(titles) > 0L) names(fits) <- do.call(paste, c(titles, sep = ": "))
  fits
}

# The parts inside which any pair is possible. Labels that span the classes have
# one fit, which is cut here.
class_parts <- function(fit) {
  if (is.null(fit[["spans_classes"]])) {
    return(fit$parts)
  }
  x <- fit$network
  nodes <- survey_classes(x)$cells
  Map(function(network, nodes) {
    part <- with_rows(fit, nodes)
    part$posterior$terms <- terms_among(fit[["posterior"]][["terms"]], nodes)
    part$at <- list(nodes = nodes, communities = seq_len(fit$K))
    replace(part, "network", list(network))
  }, split_nodes(x, nodes), nodes)
}

# One matrix from fun() of each of the `parts` of a fit, whose `rows` are for
# its "nodes" or its "communities". It is sparse if the fit's own are.
bound_parts <- function(fit, parts, rows, fun) {
  titles <- list(nodes = names(fit$labels), communities = fit$communities)
  titles <- unname(titles[c(rows, "communities")])
  blocks <- lapply(parts, fun)
  is_whole <- identical(lapply(blocks, dim), list(lengths(titles)))
  if (is_whole && is.matrix(fit$B)) {
    return(array(blocks[[1L]], lengths(titles), titles))
  }
  at <- function(side) lapply(parts, function(part) part$at[[side]])
  bound <- bound_blocks(blocks, at(rows), at("communities"), titles)
  if (is.matrix(fit$B)) as.matrix(bound) else bound
}

# Two columns with the pairs of communities that share a class, as in c(B).
block_pairs <- function(fit) {
  class <- community_classes(fit)
  size <- tabulate(class)[class]
  cbind(sequence(size, match(class, class)), rep(seq_along(class), size))
}

node_parameters <- function(fit) {
  c("theta", "lambda", if (fit$degree_corrected) "popularity")
}

# What the ratios of homophily warn of.
ratio_cautions <- function(fit) {
  notes <- function(one) homophily_cautions(one[["homophily"]])
  by_network(fit$estimates, notes, function(notes, what) {
    notes_by_part(notes, what, bare = TRUE)
  })
}
