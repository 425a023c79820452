# The ties that a wave could have kept from those before it. A tie that is kept
# is a copy, and no fresh name. Whether an `earlier` tie was kept tells of the
# communities in its own way, which src/core/bp/survival.h has.

# Gives each network of `x` the `earlier` ties that it could have kept: the
# latest answer for each pair, so a tie is remembered through a wave that is
# missed. revise(network, time, r) may then change relation number r of that
# wave.
with_earlier_ties <- function(x, revise = NULL) {
  waves <- recall_waves(lapply(waves_in(x), relations_in), revise)
  networks <- unlist(waves, recursive = FALSE)
  done <- 0L
  each_network(x, function(network) networks[[done <<- done + 1L]])
}

# The same for a list of `waves`, each a list of its relations.
recall_waves <- function(waves, revise = NULL) {
  people <- Reduce(union, lapply(waves, function(wave) wave[[1L]]$nodes$name))
  memory <- list()
  for (time in seq_along(waves)) {
    for (r in seq_along(waves[[time]])) {
      key <- paste0("of ", names(waves[[time]])[r])
      network <- waves[[time]][[r]]
      recalled <- recall_ties(memory[[key]], network, people)
      network$earlier <- recalled$earlier
      if (!is.null(revise)) network <- revise(network, time, r)
      waves[[time]][[r]] <- network
      if (time < length(waves)) {
        memory[[key]] <- remember_ties(recalled$rest, network, people)
      }
    }
  }
  waves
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

# For each stored tie of the relation `x`, or none if it has no earlier ties.
kept_ties <- function(x) {
  if (is.null(x[["earlier"]])) {
    return(logical())
  }
  is_tied(x$earlier, x$adjacency@i + 1L, tie_targets(x$adjacency))
}

# The earlier ties of `x`, `from` and `to`, and whether each was `kept`.
earlier_fates <- function(x) {
  from <- x$earlier@i + 1L
  to <- tie_targets(x$earlier)
  list(from = from, to = to, kept = is_tied(x$adjacency, from, to))
}

# What a kept tie counts for as a name: the chance that its pair would have got
# a new one anyway. That is about a fifth in a class, and little in a school.
kept_weight <- function(x) {
  size <- mean(class_sizes(x$strata$class, nrow(x$nodes)))
  new <- sum(!kept_ties(x)) / max(sum(x$nodes$responded), 1) / size
  anyway <- 1 - exp(-dependence_options$multiplier * new)
  max(anyway, dependence_options$least_weight)
}

# The pairs that could not have got a new name, or NULL. An earlier pair stays
# open as far as a kept tie still counts, or the likelihood would have no bound.
barred_pairs <- function(x) {
  earlier <- x[["earlier"]]
  if (is.null(earlier)) {
    return(x$unobserved)
  }
  earlier@x[] <- 1 - kept_weight(x)
  if (is.null(x$unobserved)) earlier else merge_sparse(x$unobserved, earlier)
}

# `OldTies` in src/core/bp/survival.h, for relations that are each so
# `distinct`. NULL if there are none.
old_ties <- function(relations, distinct) {
  tables <- Map(function(x, r) {
    if (!is.null(x[["earlier"]])) {
      old <- earlier_fates(x)
      list(
        one = pmin(old$from, old$to), other = pmax(old$from, old$to),
        relation = rep(r, length(old$kept)), kept = old$kept,
        weight = distinct[[r]] * fate_weights(x, old$from, old$to, old$kept)
      )
    }
  }, unname(relations), seq_along(relations))
  ties <- data.table::rbindlist(tables)
  if (nrow(ties) > 0L) lapply(ties, `[`, order(ties$one, ties$other))
}

# The two ties of a mutual pair tend to be kept or dropped together, and count
# as correlated observations do.
fate_weights <- function(x, from, to, kept) {
  mutual <- is_tied(x$earlier, to, from)
  back <- is_tied(x$adjacency, to[mutual], from[mutual])
  share <- mean(back)
  together <- (mean(kept[mutual] & back) - share^2) / (share * (1 - share))
  1 / (1 + mutual * if (is.finite(together)) max(together, 0) else 1)
}

# The share of the names of `x` that are kept, beyond the earlier ties that the
# `labels` and popularity would have made again.
kept_share <- function(x, labels) {
  A <- x$adjacency
  if (is.null(x[["earlier"]])) {
    return(0)
  }
  old <- earlier_fates(x)
  sent <- ties_sent(A)
  shares <- sent / pmax(class_totals(sent, x$strata$class), 1)
  times <- block_excess(A, labels, x$strata$class)
  anyway <- shares[old$from] * diff(A@p)[old$to] *
    times[cbind(labels[old$from], labels[old$to])]
  missed <- max(sum(exp(-anyway)), 1e-9)
  max(1 - sum(!old$kept) / missed, 0) * length(old$kept) / length(A@x)
}
