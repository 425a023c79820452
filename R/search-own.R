# Whether a relation has clear communities of its own that the joint ones miss.

# For each relation of the survey `x`, given its weighted `network` and the
# joint `labels`.
have_own_communities <- function(network, x, labels) {
  unlist(Map(function(relation, part) {
    alone <- joint_network(part, list(replace(relation, "distinct", 1)))
    alone$dependence <- network$dependence
    has_own_communities(with_start_weights(alone), part, labels)
  }, network$relations, relations_of(x)))
}

# Clear communities of any number give a clear division in two. A faint relation
# also finds another than the joint fit, but is unsure of it. So the joint
# labels must foretell it far worse than the relation claims to know it, and it
# must keep its evidence once closure is allowed for.
has_own_communities <- function(network, x, labels) {
  tied <- !is_isolated(x)
  is_missed <- function(own, claimed) {
    table <- code_table(labels[tied], own[tied], max(labels), 2L) / sum(tied)
    guessed <- max(colSums(table))
    sum(pmax(table[, 1L], table[, 2L])) - guessed < (claimed - guessed) / 2
  }
  starts <- start_source(network)("symmetric", 2L)
  if (length(starts) == 0L || !is_missed(starts[[1L]]$labels, 1)) {
    return(FALSE)
  }
  sweeps <- search_options$own_sweeps
  run <- propagate(network, starts, 2L, max_sweeps = sweeps)[[1L]]
  claimed <- mean(run$probability[tied])
  claimed > search_options$clear && is_missed(run$labels, claimed) &&
    least_evidence(run, cautious_network(x, network)) > chance_gap(run)
}

own_note <- function(relations) {
  if (length(relations) > 0L) {
    paste0(
      "The joint communities miss clear ones in ", quoted(relations), ". Fit ",
      if (length(relations) > 1L) "each" else "it", " alone, or try a larger K."
    )
  }
}
