# The ties that a wave could have kept from those before it.

# The ties of `A` among `nodes`, which `A` need not all have.
among_names <- function(A, nodes) {
  place <- match(A@Dimnames[[1L]], nodes)
  from <- place[A@i + 1L]
  to <- place[tie_targets(A)]
  both <- !is.na(from + to)
  Matrix::sparseMatrix(
    from[both], to[both],
    x = A@x[both], dims = rep(length(nodes), 2L), dimnames = list(nodes, nodes)
  )
}

# Gives each network the `earlier` ties that it could have kept: the latest
# answer for each pair, so a tie is remembered through a wave that is missed.
# revise(network, time, r) may then change relation number r of that wave.
with_earlier_ties <- function(x, revise = NULL) {
  people <- people_of(x)
  memory <- list()
  for (time in seq_along(x)) {
    parts <- relations_in(x[[time]])
    for (r in seq_along(parts)) {
      key <- paste0("of ", names(parts)[r])
      recalled <- recall_ties(memory[[key]], parts[[r]], people)
      parts[[r]]$earlier <- recalled$earlier
      if (!is.null(revise)) parts[[r]] <- revise(parts[[r]], time, r)
      memory[[key]] <- remember_ties(recalled$rest, parts[[r]], people)
    }
    one <- !is_relations(x[[time]])
    x[[time]] <- if (one) parts[[1L]] else new_relations(parts)
  }
  x
}

# Of the ties in `memory`, those that `x` answers for are `earlier`. A network
# without a tie is taken to answer for none of them, which are then the `rest`.
recall_ties <- function(memory, x, people) {
  if (is.null(memory) || !have_ties(list(x))) {
    return(list(rest = memory))
  }
  place <- match(people, x$nodes$name)
  from <- place[memory@i + 1L]
  to <- place[tie_targets(memory)]
  seen <- !is.na(from + to)
  seen[seen] <- !is_unseen(x, from[seen], to[seen])
  earlier <- among_names(some_ties(memory, which(seen)), x$nodes$name)
  list(
    rest = some_ties(memory, which(!seen)),
    earlier = if (any(seen)) unname_sparse(earlier)
  )
}

remember_ties <- function(rest, x, people) {
  own <- among_names(Matrix::drop0(without_self_ties(x$adjacency)), people)
  own@x[] <- 1
  if (is.null(rest)) {
    return(own)
  }
  memory <- merge_sparse(rest, own)
  memory@Dimnames <- own@Dimnames
  memory
}
