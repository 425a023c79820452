# Where a run begins. A start is a list of `labels`, or of `pieces` from which
# the core assembles them. A `rough` one may be little better than chance. A
# `level` one begins with one value of B between all communities, not that of
# its labels.

# For each kind of move, a function of the search, K, and the run that it comes
# `from`. It returns a start, or NULL if there is none.
start_makers <- list(
  # Small groups, merged by likelihood. The two sets of them take turns.
  groups = function(search, K, from) {
    turn <- 1L + (K + !is.null(from)) %% 2L
    list(pieces = search$groups$sets[[turn]]$labels)
  },
  # A run's communities are cut along the groups, and put together again.
  crossed = function(search, K, from) {
    groups <- search$groups$sets[[1L + K %% 2L]]$labels
    pieces <- from$labels + from$K * groups
    list(pieces = pieces, reach = 1L, relearnt = is_relearnt(from))
  },
  merged = function(search, K, from) {
    list(pieces = from$labels, reach = -1L, relearnt = is_relearnt(from))
  },
  # Who names a node, and whom it names.
  right = function(search, K, from) vector_start(search$network, "right", K),
  left = function(search, K, from) {
    vector_start(search$network, "left", K, level = FALSE)
  },
  directed = function(search, K, from) {
    vector_start(search$network, "right", K, level = FALSE)
  },
  symmetric = function(search, K, from) {
    vector_start(search$network, "symmetric", K)
  },
  "by wave" = function(search, K, from) start_by_wave(search$network, K),
  # With homophily: a run's labels, and groups that take no notice of it.
  relearnt = function(search, K, from) {
    list(labels = from$labels, relearnt = TRUE)
  },
  heedless = function(search, K, from) {
    network <- with_start_weights(search$network, thinning = 0)
    pieces <- small_groups(network, K, K)[[1L]]$labels
    list(labels = assembled(network, list(pieces), K)[[1L]], relearnt = TRUE)
  }
)

# Among very many communities, one that is assembled may go on past its K in the
# direction of its `reach`, as far as the rough evidence rises.
make_starts <- function(search, moves) {
  starts <- Filter(length, lapply(unname(moves), function(move) {
    start <- start_makers[[move$kind]](search, move$K, move$from)
    if (!is.null(start)) c(start, move[c("kind", "K")])
  }))
  pieces <- lapply(starts, `[[`, "pieces")
  own <- which(lengths(pieces) > 0L)
  K <- vapply(starts[own], `[[`, 1L, "K")
  reach <- vapply(starts[own], function(start) sum(start$reach), 1L)
  end <- K + reach * K %/% search_options$stride
  end <- pmin(pmax(end, search$fewest), pmax(K, search$most))
  labels <- assembled(search$network, pieces[own], pmin(K, end), pmax(K, end))
  starts[own] <- Map(function(start, labels, fewest) {
    replace(start, c("labels", "K"), list(labels, max(labels, fewest)))
  }, starts[own], labels, pmin(K, end))
  starts
}

# Groups -----------------------------------------------------------------------

# Its `sets` are made when a move first needs them: in a dense network they take
# longer than all else.
new_groups <- function(network, fewest, most) {
  force(list(network, fewest, most))
  groups <- new.env(parent = emptyenv())
  delayedAssign(
    "sets", small_groups(network, fewest, most),
    assign.env = groups
  )
  groups
}

# Two sets of `labels`, each with the `K` that it proposes. A person is in one
# group in all waves. src/core/search/group_search.h has the algorithms.
small_groups <- function(network, fewest, most) {
  sets <- run_core(
    "Finding starts", cpp_propose, linked(network), max(2L, fewest), most,
    draw_seed()
  )
  lapply(sets, function(set) list(labels = set$groups[network$node], K = set$K))
}

# Labels from each of `pieces`, for between `fewest` and `most` communities.
assembled <- function(network, pieces, fewest, most = fewest) {
  if (length(pieces) == 0L) {
    return(list())
  }
  part <- large_parts(network, min(fewest))[network$node]
  run_core(
    "Finding starts", cpp_assemble, linked(network, network$cell_weights, part),
    pieces, fewest, most, draw_seed()
  )
}

# What the core takes of the `network`.
linked <- function(network, weights = network$weights,
                   part = integer(nrow(weights))) {
  list(
    weights = weights, part = part, degree_corrected = network$degree_corrected,
    slot = stored_slot(network$store, "links", weights)
  )
}

# Singular vectors -------------------------------------------------------------

# Clusters of the nodes' directions in the vectors of that `side`, or NULL if
# those do not tell K groups apart.
vector_start <- function(network, side, K, level = TRUE) {
  if (K <= nrow(network$weights)) {
    labels <- split_directions(start_vectors(network, side, K), K, rough = TRUE)
    if (!is.null(labels)) {
      list(labels = labels[network$node], rough = TRUE, level = level)
    }
  }
}

# From the singular vectors of each wave by itself.
start_by_wave <- function(network, K) {
  labels <- unlist(Map(function(wave, rows) {
    own <- if (length(rows) > K) vector_start(by_itself(wave), "symmetric", K)
    if (length(own)) own$labels else rep_len(seq_len(K), length(rows))
  }, network$waves, wave_rows(network)))
  start <- chained_start(network, steady_labels(network, labels, K), K)
  c(start, list(rough = TRUE, level = TRUE))
}

# They stay with the network, and there is one more for the next move.
start_vectors <- function(network, side, K) {
  A <- network$weights
  found <- network$vectors
  if (side == "left") {
    return(as.matrix(A %*% start_vectors(network, "right", K)))
  }
  if (NCOL(found[[side]]) < K) {
    A <- if (side == "right") even_senders(A) else normalised_pairs(A)
    count <- min(K + 1L, nrow(A))
    found[[side]] <- tryCatch(
      truncated_svd(A, count, search_options$svd_tolerance, "fast")$vectors,
      # The search has other starts.
      nsbm_error_convergence = function(condition) matrix(0, nrow(A), count)
    )
  }
  found[[side]][, seq_len(K), drop = FALSE]
}

normalised_pairs <- function(A) {
  A <- symmetrise(A)
  degree <- weight_received(A)
  scale <- 1 / sqrt(degree + mean(degree))
  A@x <- A@x * scale[A@i + 1L] * rep.int(scale, diff(A@p))
  A
}

# Parts of a network that no tie connects --------------------------------------

# The search keeps large ones apart. Without popularity the likelihood would
# rather join two villages, to set a third's leaders apart.

# Adds each node's `part`, numbered from the largest.
with_parts <- function(network) {
  root <- 1L + run_core("Finding starts", cpp_component_roots, network$weights)
  replace(network, "part", list(match(root, order(-tabulate(root)))))
}

# The same for up to K parts that are not slight, and 0 elsewhere.
large_parts <- function(network, K) {
  part <- network$part
  large <- sum(tabulate(part) >= search_options$slight_share * length(part) / K)
  part * (part <= min(large, K))
}

# Whether each has a main community of its own.
keeps_parts <- function(labels, network, K) {
  part <- large_parts(network, K)[network$node]
  own <- part > 0L
  max(part) < 2L ||
    !anyDuplicated(likeliest(code_table(part[own], labels[own], max(part), K)))
}

# Homophily --------------------------------------------------------------------

# The search begins with the ratios that a single community shows. If the
# communities follow an attribute, those ratios hold some of their ties. So the
# ratios, and the shares by attribute, are then learnt again from the labels.

is_relearnt <- function(run) !is.null(run[["network"]])

follows_attribute <- function(x, run) {
  !is.null(x$strata) && run$K > 1L && !is_relearnt(run) &&
    attribute_shares(x, as_membership(run$labels, run$K))$evidence >
      search_options$margin
}

# Communities that follow one closely show only once its ratio is net of them.
may_follow_attribute <- function(x, run) {
  !is.null(x$terms) && (is_relearnt(run) || shows_little(run))
}

# Whether the `labels` say no more than one of the `terms` does.
is_attribute <- function(terms, labels) {
  any(coincides(terms, labels), vapply(terms, function(term) {
    known <- term$code <= length(term$share)
    any(known) &&
      rests_on_strays(matrix(labels[known]), term$code[known], FALSE)
  }, NA))
}

# EM from a `start`, with a run for its E step. The last run is returned, with
# the `network` of its ratios.
relearn <- function(start, network, x, known = NULL) {
  run <- c(certain_run(start$labels, start$K), evidence = -Inf)
  ratios <- function() {
    unlist(lapply(network_terms(network), field_of, "log_ratio"))
  }
  for (round in seq_len(search_options$relearning_rounds)) {
    before <- list(evidence = run$evidence, ratios = ratios())
    network <- network_given(network, x, run)
    run <- propagate(
      network, list(run), start$K, known,
      membership = TRUE, draws = 1L
    )[[1L]]
    if (!is.null(known)) run$membership <- hold_known(run$membership, known)
    rise <- (run$evidence - before$evidence) / length(run$labels)
    moved <- max(0, abs(ratios() - before$ratios))
    if (rise < search_options$tolerance && moved < search_options$still) break
  }
  run$membership <- NULL
  c(run, list(network = network))
}
