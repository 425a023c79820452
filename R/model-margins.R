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
  total <- function(values) community_totals(values, group, length(first))
  nodes <- list(sent = Matrix::rowSums(A), received = weight_received(A))
  shares <- lapply(plain_margins(x, A, nodes), function(values) {
    values / pmax(total(values), .Machine$double.xmin)[group]
  })
  block <- pair_blocks(layout, A@i + 1L, tie_targets(A))
  blocks <- community_totals(A@x, block, length(layout$places))
  if (!is.null(counts)) {
    blocks <- drawn_blocks(blocks, layout$places, labels, counts)
  }
  c(
    unseen_groups(x, group, shares), lapply(nodes, total),
    lapply(layout[c("label", "width", "corner")], `[`, first),
    list(
      stratum = x$strata$stratum[first], table = layout$table, blocks = blocks,
      layout = layout, first = first, group = group, shares = shares, ties = A
    )
  )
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
    one <- x$unobserved@i + 1L
    other <- tie_targets(x$unobserved)
    kept <- one != other & in_one_class(x$strata$class, one, other)
    from <- c(from, one[kept])
    to <- c(to, other[kept])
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
  blocks <- pair_blocks(groups$layout, groups$first[from], groups$first[to])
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
    popularity[groups$group] * groups$shares$received,
    communities_by_class(labels, x$strata$class)
  )
}
