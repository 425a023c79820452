# Activity, popularity and B that match the ties under given ratios of
# homophily. src/core/posterior/margins.h has the model, in groups of nodes.
# Within a group, nodes keep the shares that they have without homophily. That
# is the maximum of the likelihood but for the few pairs that are unseen.

# `x` is from with_terms(), and `weights` stand for its ties. Self-ties are left
# out, since they would pass for homophily. Labels that were drawn come with the
# `counts` that each node sent into each community in that draw.
margin_groups <- function(x, weights, labels, counts = NULL) {
  A <- without_self_ties(weights)
  K <- max(labels)
  cell <- x$strata$stratum + length(x$strata$first) * (labels - 1)
  first <- which(!duplicated(cell))
  group <- match(cell, cell[first])
  total <- function(values) community_totals(values, group, length(first))
  nodes <- list(sent = Matrix::rowSums(A), received = weight_received(A))
  shares <- lapply(plain_margins(x, A, nodes), function(values) {
    values / pmax(total(values), .Machine$double.xmin)[group]
  })
  blocks <- sum(A@x)
  if (K > 1L) blocks <- community_totals(A@x, tie_blocks(A, labels, K), K * K)
  if (!is.null(counts)) {
    blocks <- drawn_blocks(matrix(blocks, K), labels, counts)
  }
  c(unseen_groups(x, group, shares), lapply(nodes, total), list(
    K = K, stratum = x$strata$stratum[first], label = unname(labels[first]),
    blocks = blocks, first = first, group = group, shares = shares, ties = A
  ))
}

# Each node's label is drawn by itself, so the `blocks` of those labels are too
# mixed. They keep their margins, and take the odds of the drawn `counts`.
drawn_blocks <- function(blocks, labels, counts) {
  drawn <- crossprod(as_membership(labels, nrow(blocks)), counts)
  drawn <- drawn[, seq_len(ncol(blocks)), drop = FALSE]
  if (sum(drawn) == 0) {
    return(c(blocks))
  }
  # A trace of the blocks makes sure that their margins can be matched.
  drawn <- drawn + homophily_options$trace * blocks * sum(drawn) / sum(blocks)
  # It warns if it stops a little short, which does no harm.
  c(suppressWarnings(stats::loglin(
    blocks, list(1L, 2L), drawn,
    fit = TRUE, eps = 1e-8, iter = homophily_options$most_rounds, print = FALSE
  ))$fit)
}

# What the nodes send and receive, had they all been able to name each other.
plain_margins <- function(x, A, nodes) {
  if (is.null(x$unobserved)) {
    return(nodes)
  }
  x$adjacency <- A
  one <- rep(1L, nrow(A))
  popularity <- moment_popularity(x, one, matrix(nodes$sent))
  exposure <- drop(block_exposure(x, one, 1L, popularity))
  activity <- ifelse(exposure > 0, nodes$sent / exposure, 0)
  list(sent = activity, received = popularity)
}

# The `unseen` share of the pairs from one group to another. A trace is left,
# so that drawn ties have somewhere to go, even in a community of one.
unseen_groups <- function(x, group, shares) {
  from <- to <- seq_along(group)
  if (!is.null(x$unobserved)) {
    others <- x$unobserved@i + 1L != tie_targets(x$unobserved)
    from <- c(from, x$unobserved@i[others] + 1L)
    to <- c(to, tie_targets(x$unobserved)[others])
  }
  pairs <- Matrix::sparseMatrix(
    group[from], group[to],
    x = shares$sent[from] * shares$received[to]
  )
  list(
    unseen_from = pairs@i + 1L, unseen_to = tie_targets(pairs),
    unseen = pairs@x * (1 - homophily_options$trace)
  )
}

# The groups' `activity` and `popularity`, and `B`, under the ratios of `terms`.
# Also the weight that is expected in the `unseen` pairs, and its `flows`
# through the strata's entries. Scaling may `start` from earlier margins.
scaled_margins <- function(terms, strata, groups, start = NULL) {
  if (is.null(start)) {
    start <- list(
      activity = groups$sent, popularity = groups$received,
      B = as.double(groups$blocks > 0)
    )
  }
  from <- groups$unseen_from
  to <- groups$unseen_to
  unseen <- groups$unseen *
    exp(pair_log_ratios(terms, groups$first[from], groups$first[to]))
  tolerance <- homophily_options$margin_tolerance / sqrt(sum(groups$sent) + 1)
  margins <- run_core(
    "Estimating", cpp_scale_margins, strata_matrices(terms, strata), groups,
    unseen, start, tolerance, homophily_options$most_rounds
  )
  blocks <- groups$label[from] + groups$K * (groups$label[to] - 1L)
  margins$unseen <- unseen * margins$activity[from] * margins$popularity[to] *
    margins$B[blocks]
  margins
}

# A function of the terms, which returns their margins with the log-likelihood
# as `value`, and for each term the weight that is `observed` in each kind of
# pair, and its `excess` over the expected. Each call starts where the last
# ended.
margin_scaler <- function(x, groups) {
  A <- groups$ties
  from <- A@i + 1L
  to <- tie_targets(A)
  observed <- lapply(x$terms, function(term) {
    kind_totals(term, node_kinds(term, from, to), A@x)
  })
  unseen_kinds <- lapply(
    x$terms, node_kinds,
    groups$first[groups$unseen_from], groups$first[groups$unseen_to]
  )
  totals <- unlist(groups[c("sent", "received", "blocks")], use.names = FALSE)
  margins <- NULL
  function(terms) {
    margins <<- scaled_margins(terms, x$strata, groups, margins)
    excess <- lapply(seq_along(terms), function(t) {
      observed[[t]] - flow_totals(terms[[t]], t, x$strata, margins$flows) +
        kind_totals(terms[[t]], unseen_kinds[[t]], margins$unseen)
    })
    logs <- lapply(terms, function(term) kind_table(term)$log_ratio)
    factors <- c(margins$activity, margins$popularity, margins$B)
    value <- sum(unlist(observed) * unlist(logs)) +
      sum((totals * log(factors))[totals > 0])
    c(margins, list(value = value, excess = excess, observed = observed))
  }
}

# Popularity without shrinkage, under the ratios of any terms that `x` has.
# `sums` are its block_sums(), if they are at hand.
plain_popularity <- function(x, labels,
                             sums = block_sums(A, labels, max(labels))) {
  A <- x$adjacency
  if (is.null(x$terms)) {
    return(moment_popularity(x, labels, sums))
  }
  groups <- margin_groups(x, A, labels)
  popularity <- scaled_margins(x$terms, x$strata, groups)$popularity
  relative_to_community(
    popularity[groups$group] * groups$shares$received, labels, groups$K
  )
}
