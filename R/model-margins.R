# Activity, popularity and B that match the ties under given ratios of
# homophily. src/core/posterior/margins.h has the model, in groups of nodes.
# Within a group, nodes keep the shares that they have without homophily. That
# is the maximum of the likelihood but for the few pairs that are unseen.

# `x` is from with_terms(), and `weights` stand for its ties. Self-ties are left
# out, since they would pass for homophily. Labels that were drawn come with the
# `counts` that each node sent into each community in that draw.
margin_groups <- function(x, weights, labels, counts = NULL) {
  A <- without_self_ties(weights)
  layout <- block_layout(labels, x$strata$class)
  cell <- x$strata$stratum + length(x$strata$first) * (layout$label - 1)
  first <- which(!duplicated(cell))
  group <- match(cell, cell[first])
  nodes <- cbind(Matrix::rowSums(A), weight_received(A))
  plain <- plain_margins(x, A, nodes)
  totals <- rowsum(cbind(nodes, plain), group, reorder = FALSE)
  dimnames(totals) <- NULL
  shares <- plain / pmax(totals[group, 3:4, drop = FALSE], .Machine$double.xmin)
  blocks <- sum(A@x)
  if (length(layout$places) > 1L) {
    block <- pair_blocks(layout, A@i + 1L, tie_targets(A))
    blocks <- community_totals(A@x, block, length(layout$places))
  }
  if (!is.null(counts)) {
    blocks <- drawn_blocks(blocks, layout$places, labels, counts)
  }
  c(lapply(layout[c("label", "width", "corner")], `[`, first), list(
    stratum = x$strata$stratum[first], table = layout$table,
    sent = totals[, 1L], received = totals[, 2L], blocks = blocks,
    unseen = unseen_pairs(x, group, first, shares),
    layout = layout, group = group, share_received = shares[, 2L], ties = A
  ))
}

# Only communities that meet in a class have a block, and `places` are those of
# the blocks in a K x K matrix. Each class has a square of them in the `table`.
# For each node: where that has its `corner`, its `width`, and the node's `label`
# within it.
block_layout <- function(labels, class) {
  if (is.null(class)) class <- rep(1L, length(labels))
  own <- communities_by_class(labels, class)
  first <- match(seq_len(max(own)), own)
  width <- tabulate(class[first])
  before <- (cumsum(width) - width)[class]
  corner <- (cumsum(width^2) - width^2)[class]
  width <- width[class]
  from <- first[sequence(width[first], before[first] + 1L)]
  to <- rep(first, width[first])
  place <- unname(labels[from] + max(labels) * (labels[to] - 1))
  places <- sort(unique(place))
  list(
    places = places, table = match(place, places), corner = as.integer(corner),
    width = width, label = own - before
  )
}

# For pairs of nodes of one class.
pair_blocks <- function(layout, from, to) {
  row <- layout$corner + layout$label
  layout$table[row[from] + (layout$width * (layout$label - 1L))[to]]
}

# Each node's label is drawn by itself, so the `totals` of the blocks at these
# `places` are too mixed. They keep their margins, and take the odds of the drawn
# `counts`.
drawn_blocks <- function(totals, places, labels, counts) {
  K <- max(labels)
  square <- function(values) replace(matrix(0, K, K), places, values)
  drawn <- crossprod(as_membership(labels, K), counts)[places]
  if (sum(drawn) == 0) {
    return(totals)
  }
  # A trace of the totals makes sure that their margins can be matched.
  drawn <- drawn + homophily_options$trace * totals * sum(drawn) / sum(totals)
  # It warns if it stops a little short, which does no harm.
  suppressWarnings(stats::loglin(
    square(totals), list(1L, 2L), square(drawn),
    fit = TRUE, eps = 1e-8, iter = homophily_options$most_rounds, print = FALSE
  ))$fit[places]
}

# What the nodes send and receive, had they all been able to name each other.
plain_margins <- function(x, A, nodes) {
  if (is.null(x$unobserved)) {
    return(nodes)
  }
  x$adjacency <- A
  one <- rep(1L, nrow(A))
  popularity <- moment_popularity(x, one, nodes[, 1L, drop = FALSE])
  exposure <- drop(block_exposure(x, one, 1L, popularity))
  cbind(ifelse(exposure > 0, nodes[, 1L] / exposure, 0), popularity)
}

# The share of the pairs `from` one group `to` another that is unseen: those of
# each node with itself, and then any that are unobserved. A trace is left, so
# that drawn ties have somewhere to go, even in a community of one.
unseen_pairs <- function(x, group, first, shares) {
  from <- to <- seq_along(first)
  share <- c(rowsum(shares[, 1L] * shares[, 2L], group, reorder = FALSE))
  if (!is.null(x$unobserved)) {
    one <- x$unobserved@i + 1L
    other <- tie_targets(x$unobserved)
    possible <- one != other & in_one_class(x$strata$class, one, other)
    pairs <- Matrix::drop0(Matrix::sparseMatrix(
      group[one], group[other],
      x = possible * shares[one, 1L] * shares[other, 2L]
    ))
    from <- c(from, pairs@i + 1L)
    to <- c(to, tie_targets(pairs))
    share <- c(share, pairs@x)
  }
  c(list(from = from, to = to), weighted_kinds(
    x$terms, first[from], first[to], share * (1 - homophily_options$trace)
  ))
}

# Pairs of nodes as the core's `RatioProducts`, each with its `weight`.
weighted_kinds <- function(terms, from, to, weight) {
  kinds <- lapply(terms, node_kinds, from, to)
  list(weight = weight, above = kinds, below = list())
}

# The groups' `activity` and `popularity`, and `B`, under the `terms`. Those come
# back with the ratios learnt for the `free` ones, and then for each category of
# the `factors`. Scaling may `start` from earlier margins. If the groups hold the
# pairs that were `named`, as learning needs, the `value` is the log-likelihood,
# with its `slope` in each term's log ratio.
fit_margins <- function(terms, strata, groups, start = NULL, free = integer(),
                        factors = integer()) {
  if (is.null(start)) {
    start <- list(
      activity = groups$sent, popularity = groups$received,
      B = as.double(groups$blocks > 0)
    )
  }
  limits <- vapply(terms[free], log_ratio_range, numeric(2L))
  found <- run_core(
    "Estimating", cpp_fit_margins, as.list(terms), strata, groups, start, free,
    limits, factors, homophily_options
  )
  for (t in free) terms[[t]]$log_ratio <- found$log_ratio[[t]]
  for (t in factors) terms[[t]]$own <- found$own[[t]]
  c(found, list(terms = terms))
}

log_ratio_range <- function(term) {
  homophily_options$log_range / max(1, term[["values"]])
}

# fit_margins() as a function of the terms, with their log-likelihood. Each call
# starts where the last ended.
margin_scaler <- function(x, groups) {
  A <- groups$ties
  groups$named <- weighted_kinds(x$terms, A@i + 1L, tie_targets(A), A@x)
  margins <- NULL
  function(terms, ...) {
    margins <<- fit_margins(terms, x$strata, groups, margins, ...)
    margins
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
  popularity <- fit_margins(x$terms, x$strata, groups)$popularity
  relative_to_community(
    popularity[groups$group] * groups$share_received,
    communities_by_class(labels, x$strata$class)
  )
}
