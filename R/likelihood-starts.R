# Where the search for labels begins.

# The kinds of start, in the order in which they are tried:
#   groups             small groups, merged by likelihood
#   right, symmetric   spectral labels, with B learnt from them or held level
#   refined groups     groups, and then merge and split moves among them
#   random             random labels
# Groups find many, unequal or unconnected communities. Spectral and random
# starts find faint ones, and those that do not prefer themselves.
start_kind <- function(attempt, refined) {
  first <- c("right, level", "groups", "right", "symmetric, level", "symmetric")
  if (refined) {
    "refined groups"
  } else if (attempt <= length(first)) {
    first[[attempt]]
  } else if (attempt %% 2L == 0L) {
    "groups"
  } else {
    "random"
  }
}

# `get()` gives a start of any kind for a search with K up to `max_k`, and
# `spectral()` the labels of an embedding. Each is computed when first needed.
start_source <- function(network, max_k) {
  embed <- list(right = embed_right, symmetric = embed_symmetric)
  kept <- new.env(parent = emptyenv())
  once <- function(key, value) {
    if (!exists(key, kept, inherits = FALSE)) assign(key, value, kept)
    kept[[key]]
  }
  spectral <- function(side, K) {
    points <- once(side, embed[[side]](network$working, max_k)$vectors)
    once(paste(side, K), start_labels(points, K))
  }
  next_groups <- function(kind, search) {
    key <- paste(kind, search$K)
    if (length(kept[[key]]) == 0L) {
      kept[[key]] <- group_labels(search, kind == "refined groups")
    }
    on.exit(kept[[key]][[1L]] <- NULL)
    kept[[key]][[1L]]
  }
  get <- function(kind, search) {
    K <- search$K
    if (endsWith(kind, "groups")) {
      return(start_from(network, next_groups(kind, search), K))
    }
    labels <- if (kind != "random") spectral(sub(",.*", "", kind), K)
    if (is.null(labels)) {
      random <- sample(rep_len(seq_len(K), nrow(network$working)))
      return(level_start(start_from(network, random, K), network, TRUE))
    }
    start <- start_from(network, labels, K)
    if (endsWith(kind, "level")) level_start(start, network, FALSE) else start
  }
  list(get = get, spectral = spectral)
}

# A list of labels from independent searches, the likeliest first. Each begins
# with groups that lie within one `parent`.
group_labels <- function(search, refined,
                         parent = rep(1L, nrow(search$network$working)),
                         searches = start_options$group_searches) {
  run_core(
    "Finding starts", cpp_search_groups, search$network, parent, search$K,
    searches, refined, draw_seed()
  )
}

embed_right <- function(A, K) {
  rough_svd(even_senders(A), K)
}

# Uses the ties in both directions, which the sparsest networks need.
embed_symmetric <- function(A, K) {
  rough_svd(normalised_pairs(A), K)
}

normalised_pairs <- function(A) {
  A <- symmetrise(A)
  degree <- weight_received(A)
  scale <- 1 / sqrt(degree + mean(degree))
  A@x <- A@x * scale[A@i + 1L] * rep.int(scale, diff(A@p))
  A
}

# Zeros if the vectors do not converge, for the search has other starts.
rough_svd <- function(A, K) {
  tryCatch(
    truncated_svd(
      A, K, start_options$svd_tolerance,
      solver = "fast", max_restarts = start_options$svd_restarts
    ),
    nsbm_error_convergence = function(condition) {
      list(vectors = matrix(0, nrow(A), K), values = numeric(K))
    }
  )
}

# NULL if the points do not fall into K groups.
start_labels <- function(points, K, rough = FALSE) {
  split_directions(points[, seq_len(K), drop = FALSE], K, rough)
}

# `doubt` is the share of each node's probability that is spread evenly.
soft_labels <- function(labels, K, doubt = start_options$doubt) {
  membership <- matrix(doubt / K, length(labels), K)
  membership[cbind(seq_along(labels), labels)] <- 1 - doubt + doubt / K
  membership
}

start_from <- function(network, labels, K, doubt = start_options$doubt) {
  list(
    membership = soft_labels(labels, K, doubt),
    log_b = block_log_b(network$working, labels, K)
  )
}

# Log B as the blocks' mean ties give it.
block_log_b <- function(A, labels, K) {
  extra <- start_options$pseudo_count
  totals <- matrix(community_totals(A@x, tie_blocks(A, labels, K), K * K), K)
  sizes <- tabulate(labels, K)
  log_mean <- log(totals + extra) - rep(log(sizes + extra), each = K)
  log_mean - diag(log_mean)
}

# A B learnt from poor labels tends to merge communities. This start holds all
# entries off the diagonal at one value b for a while: their mean, but at least
# as far from 1 as belief propagation needs. With a `contrast` of
# (1 - b) / (1 + (K - 1) b), and `degree` ties sent and as many received, labels
# spread only past the Kesten-Stigum threshold, 2 * degree * contrast^2 > 1
# (Decelle et al. 2011).
level_start <- function(start, network, random) {
  options <- start_options[[if (random) "random" else "spectral"]]
  K <- nrow(start$log_b)
  degree <- network$inverse_temperature * sum(network$working@x) /
    nrow(network$working)
  contrast <- min(start_options$most_contrast, sqrt(options$signal / degree))
  least <- log((1 + (K - 1) * contrast) / (1 - contrast))
  seen <- if (random) -least else sum(start$log_b) / (K * (K - 1))
  level <- if (seen > 0) max(seen, least) else min(seen, -least)
  start$log_b <- level * (1 - diag(K))
  start$held_sweeps <- options$held_sweeps
  start
}
