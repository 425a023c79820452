# The search for communities, and for their number. It keeps one best run. Each
# move makes a start, a few sweeps of propagation follow, and the run replaces
# the best if it scores higher. vignette("methods") has the same in words.

# Of between `fewest` and `most` communities in `x`, which is weighted as
# `network`. The search is returned with all its `runs` and the `best`. Where K
# is chosen, that is at first a single community, whose score is 0.
find_communities <- function(network, x, fewest, most, starts = NULL) {
  search <- list(
    network = with_parts(network), x = x, fewest = fewest, most = most,
    runs = list(), best = if (fewest == 1L) list(K = 1L, score = 0)
  )
  with_starts(search, starts)
}

# When no move is left, all are made again from new groups, until there are so
# many `starts` at the best K. By default that is only for a given K, which has
# had few, and ends once the best labels are repeated.
with_starts <- function(search, starts = NULL) {
  progress <- new_progress("Searching")
  on.exit(progress$close())
  repeat {
    progress$update(-1)
    done <- length(runs_at(search, current_k(search)))
    moves <- if (!is.null(search$groups)) next_moves(search)
    # One for each of two threads.
    room <- min(2L, starts - done)
    moves <- utils::head(moves[!names(moves) %in% search$made], max(room, 0L))
    if (length(moves) > 0L) {
      search$made <- c(search$made, names(moves))
      search <- with_runs(search, runs_from(search, moves))
    } else if (done < wanted_starts(search, starts)) {
      search$groups <- new_groups(search$network, search$fewest, search$most)
      search$made <- character()
    } else {
      return(replace(search, "cautious", NULL))
    }
  }
}

wanted_starts <- function(search, starts) {
  if (!is.null(starts)) {
    starts
  } else if (is.null(search$groups)) {
    1L
  } else if (search$fewest == 1L || is_repeated(search)) {
    0L
  } else {
    scaled_count(search_options$starts, search$network)
  }
}

# The moves that are worth making now, the most promising first.
next_moves <- function(search) {
  best <- search$best
  K <- current_k(search)
  chosen <- search$fewest < search$most
  at <- function(kinds, K, from = NULL) new_moves(search, kinds, K, from)
  if (length(search$made) == 0L || is.null(best)) {
    plain <- !chosen && lacks_triangles(search$network)
    return(c(at(c("right", "left"), K[plain]), at("groups", K + 0:1)))
  }
  dropping <- if (chosen) dropping_empty(search)
  if (!all(names(dropping) %in% search$made)) {
    return(dropping)
  }
  alike <- c(
    at("relearnt", K[follows_attribute(search$x, best)], best),
    at("heedless", (K + 0:1)[may_follow_attribute(search$x, best)])
  )
  repeated <- is_repeated(search)
  if (repeated && !chosen) {
    return(alike)
  }
  # Faint communities may show only at their own number.
  afresh <- K + as.integer(repeated):(1L + (best$K == 1L))
  c(
    alike, at("by wave", if (is_restless(search$network, best)) afresh),
    at(vector_kinds(search), afresh),
    at("groups", (K + 0:1)[best$K == 1L | !chosen]),
    at("crossed", (K + chosen + 0:1)[has_more(search)], best),
    merging(search, K), merging(search, K - 1L),
    # Rivals to average over, where they cost little.
    at(c("groups", "crossed"), K[wants_rivals(search, repeated)], best)
  )
}

dropping_empty <- function(search) {
  leader <- leading_run(search$runs)
  if (leader$filled < leader$K && !shows_little(leader)) {
    new_moves(search, "merged", leader$filled - 0:1, leader)
  }
}

merging <- function(search, K) {
  above <- Filter(function(run) run$K > K, search$runs)
  if (length(above) > 0L) new_moves(search, "merged", K, leading_run(above))
}

wants_rivals <- function(search, repeated) {
  search$best$K > 1L && !repeated && search_effort(search$network) == 1
}

# Whether the best communities may divide further: not if a run with more found
# just those, and left the rest empty.
has_more <- function(search) {
  best <- search$best
  best$K > 1L && !any(vapply(search$runs, function(run) {
    run$K > best$K && run$filled == best$K &&
      same_labels(run$labels, best$labels)
  }, NA))
}

# Each is made once, so its name says all that could make it worth another try.
new_moves <- function(search, kinds, K, from) {
  # A given K is also sought with one to spare.
  most <- search$most
  if (search$fewest == most) most <- most + (most < max(search$network$node))
  K <- K[K >= max(2L, search$fewest) & K <= most]
  kinds <- intersect(kinds, names(start_makers))
  kind <- rep(kinds, length(K))
  K <- rep(as.integer(K), each = length(kinds))
  moves <- Map(function(kind, K) list(kind = kind, K = K, from = from), kind, K)
  stats::setNames(moves, paste(kind, K, sum(from$K), recycle0 = TRUE))
}

# The number around which moves are made.
current_k <- function(search) {
  if (search$fewest == search$most || is.null(search$groups)) {
    search$most
  } else if (length(search$runs) == 0L) {
    search$groups$sets[[1L]]$K
  } else {
    max(2L, search$best$K)
  }
}

# Singular vectors cost several times what groups do. They are for what groups
# cannot see: communities that are faint, or do not prefer themselves.
vector_kinds <- function(search) {
  best <- search$best
  network <- search$network
  options <- search_options
  wanted <- shows_little(best) || lacks_triangles(network) ||
    network$ties < options$few_ties
  if (wanted && best$K <= options$most_vectors) {
    is_sure <- best$K > 1L && mean(best$probability) > options$sure_labels
    c("right", "left", if (!is_sure) c("directed", "symmetric"))
  }
}

# Without friends of friends, small groups of well-tied nodes are mostly chance.
# One such relation or wave is enough to blur them. Kept ties are no new names.
lacks_triangles <- function(network) {
  closure <- unlist(lapply(network$waves, function(wave) {
    old <- wave$old_ties
    Map(function(relation, r) {
      new <- length(relation$first) - sum(old$kept[old$relation == r])
      sum(relation$cautious_origins$closure) / max(new, 1)
    }, wave$relations, seq_along(wave$relations))
  }))
  min(closure) < search_options$least_closure
}

# Whether three runs have ended at the best labels, or two in a very large
# network. One that was crossed with them proves nothing.
is_repeated <- function(search) {
  best <- search$best
  again <- function(run) {
    run$kind != "crossed" && same_labels(run$labels, best$labels)
  }
  enough <- min(3L, scaled_count(search_options$starts, search$network))
  length(Filter(again, runs_at(search, best$K))) >= enough
}

# Runs and their scores --------------------------------------------------------

# Beside what propagate() gives, a run has its `kind` of `start`, and how many
# communities it has `filled`.
runs_from <- function(search, moves) {
  starts <- make_starts(search, moves)
  again <- vapply(starts, function(start) isTRUE(start$relearnt), NA)
  rough <- vapply(starts, function(start) isTRUE(start$rough), NA)
  sweeps <- search_options$sweeps[1L + rough]
  runs <- starts
  runs[!again] <- propagate(
    search$network, starts[!again], field_of(starts[!again], "K"),
    max_sweeps = sweeps[!again]
  )
  runs[again] <- lapply(starts[again], relearn, search$network, search$x)
  Map(function(run, start) {
    run$evidence <- with_numberings(run)
    own <- list(kind = start$kind, start = start$labels)
    c(run, own, filled = count_filled(run))
  }, runs, starts)
}

# A run scores its evidence over K^0.1. Where K is chosen, that is its
# supported_evidence(), which takes another run. So the best run's `discount`
# stands in, unless other labels might beat it.
with_runs <- function(search, runs) {
  best <- search$best
  runs <- lapply(runs, scored, min(1, best$discount), search)
  rival <- vapply(runs, function(run) {
    search$fewest == 1L && run$score > best$score &&
      !(run$K == best$K && same_labels(run$labels, best$labels))
  }, NA)
  if (any(rival)) {
    if (is.null(search$cautious)) {
      search$cautious <- cautious_network(search$x, search$network)
    }
    discounts <- discounts_of(runs[rival], search)
    runs[rival] <- Map(scored, runs[rival], discounts, list(search))
  }
  for (run in Filter(function(run) run$K <= search$most, runs)) {
    if (is.null(best) || run$score > best$score) best <- run
  }
  # It is slow to learn, so later runs go on from the best.
  if (isTRUE(best$evidence > 0)) {
    search$network$lambda_prior <- best$lambda_prior
  }
  search$best <- best
  search$runs <- c(search$runs, runs)
  search
}

scored <- function(run, discount, search) {
  run$discount <- discount
  run$score <- discount * run$evidence / run$K^search_options$parsimony
  # Evidence cannot choose between an attribute and communities that coincide
  # with it. A given K goes to those, unless others show more.
  if (search$fewest > 1L && any(coincides(search$x$terms, run$labels))) {
    run$score <- max(run$score, chance_gap(run))
  }
  if (!can_win(search, run)) run$score <- -Inf
  run
}

discounts_of <- function(runs, search) {
  allowance <- search_options$least_evidence
  own <- vapply(runs, is_relearnt, NA)
  support <- numeric(length(runs))
  support[!own] <- supported_evidence(runs[!own], search$cautious, allowance)
  support[own] <- vapply(runs[own], function(run) {
    cautious <- cautious_network(search$x, run$network)
    supported_evidence(list(run), cautious, allowance)
  }, 1)
  support / field_of(runs, "evidence")
}

# No run wins by joining unconnected parts. Where K is chosen it must also fill
# its communities, and they must be more than an attribute of homophily.
can_win <- function(search, run) {
  keeps_parts(run$labels, search$network, run$K) && (search$fewest > 1L ||
    run$filled == run$K && !is_attribute(search$x$terms, run$labels))
}

# The run that would be best if its empty communities were dropped.
leading_run <- function(runs) {
  filled <- pmax(field_of(runs, "filled"), 1L)
  scale <- filled^search_options$parsimony
  runs[[which.max(field_of(runs, "evidence") / scale)]]
}

runs_at <- function(search, K) {
  Filter(function(run) run$K == K, search$runs)
}

# Where each node has few ties, propagation blurs even plain communities, such
# as a ring of triangles. So if the best of the `runs` of a given K leaves some
# empty, the groups are held as they are, provided that their one labelling has
# about as much evidence as all of that run's: within chance for each empty one,
# added as independent errors are.
with_held_groups <- function(search, runs) {
  best <- runs[[1L]]
  pieces <- list(search$groups$sets[[1L]]$labels)
  labels <- assembled(search$network, pieces, best$K)[[1L]]
  held <- held_run(search$network, labels, best$K)
  held$evidence <- with_numberings(held)
  held <- c(held, kind = "held", filled = count_filled(held))
  allowed <- chance_gap(held) * sqrt(best$K - best$filled)
  if (held$evidence > best$evidence - allowed) c(list(held), runs) else runs
}
