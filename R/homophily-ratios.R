# The ratios of homophily that users see, and how sure they are. They describe
# all names at their face value, as B does.

# Returns the `terms` with their ratios, and the `report` for `$homophily`.
# `given` marks the labels that the user gave. The likeliest labels would follow
# the attributes too closely, so the ratios are averaged over the draws, and
# their variances combined by Rubin's rule. The draws lean on the search's own
# ratios, so the distance between the two answers counts as error too.
estimate_homophily <- function(x, found, given, degree_corrected) {
  status <- term_faults(x$terms)
  same <- coincides(x$terms, found$labels, given)
  status[status == "" & same] <- "communities"
  free <- status == ""
  groups <- label_groups(x, found, all(given))
  learnt <- learn_ratios(x, groups$drawn[[1L]], degree_corrected, free)
  x$terms <- learnt$terms
  ratios_of <- function(groups) {
    field_of(learn_ratios(x, groups, FALSE, free)$terms, "log_ratio")
  }
  ratios <- do.call(cbind, c(
    list(field_of(x$terms, "log_ratio")), lapply(groups$drawn[-1L], ratios_of)
  ))
  variance <- rowSums((ratios - rowMeans(ratios))^2) /
    max(ncol(ratios) - 1L, 1L) * (1 + 1 / ncol(ratios))
  if (!is.null(groups$likeliest)) {
    variance <- variance + (ratios_of(groups$likeliest) - rowMeans(ratios))^2
  }
  if (any(free)) {
    variance[free] <- variance[free] + ratio_variances(learnt, which(free))
  }
  status[free] <- ifelse(is.na(variance[free]), "vague", "estimated")
  status[vapply(x$terms, is_at_limit, NA)] <- "extreme"
  error <- replace(sqrt(variance), status != "estimated", NA)
  terms <- with_log_ratios(x$terms, TRUE, rowMeans(ratios))
  list(terms = terms, report = homophily_report(terms, error, status))
}

# The margin_groups() of the labels that were `drawn`, and of the `likeliest`.
# Labels that are `certain` are their own one draw. A returned tie counts for
# less, as it is seen twice.
label_groups <- function(x, found, certain) {
  A <- unname_sparse(x$adjacency)
  returned <- returned_beyond_chance(A, x$strata$class)
  A@x <- A@x / count_unit(x, found$labels) / (1 + returned)
  groups <- function(labels, counts = NULL) margin_groups(x, A, labels, counts)
  if (certain || is.null(found$drawn_labels) || max(found$labels) == 1L) {
    return(list(drawn = list(groups(found$labels))))
  }
  list(drawn = drawn_rows(found, groups), likeliest = groups(found$labels))
}

# The variances of the common ratios, or NA where the ties say too little.
# A small step in one ratio, with all margins matched again, gives its
# information and each tie's score: how much the log of the tie's mean moves.
#
# Returns, triangles and a node's own tastes all join ties that share a node. So
# the sandwich sums over such pairs of ties (Aronow, Samii and Assenova 2015,
# Political Analysis 23, 564). It is noisy in a class, and 0 where no name
# crosses, so the variance is never less than the model's.
ratio_variances <- function(learnt, free) {
  terms <- common_ratios(learnt$terms)
  step <- homophily_options$derivative_step
  peak <- learnt$scaler(terms)
  ties <- scored_ties(learnt$groups)
  moved <- lapply(free, function(t) {
    stepped <- with_log_ratios(terms, t, terms[[t]]$log_ratio + step)
    margins <- learnt$scaler(stepped)
    slopes <- peak$slope - margins$slope
    rise <- function(name) log(margins[[name]] / peak[[name]]) / step
    score <- pair_slopes(terms[[t]], ties$from, ties$to) +
      rise("activity")[ties$sender] + rise("popularity")[ties$target] +
      rise("B")[ties$block]
    list(information = slopes[free] / step, score = ties$weight * score)
  })
  information <- matrix(field_of(moved, "information"), length(free))
  precision <- homophily_options$ratio_sd^-2
  model <- safe_inverse(
    (information + t(information)) / 2 + diag(precision, length(free))
  )
  influence <- matrix(field_of(moved, "score"), ncol = length(free)) %*% model
  variance <- pmax(diag(model), apply(influence, 2L, dyadic_variance, ties))
  vague <- diag(model) * precision > effect_options$most_prior_share
  replace(variance, vague, NA)
}

is_at_limit <- function(term) {
  any(abs(term$log_ratio / log_ratio_range(term) - 1) < 1e-6)
}

# The ties between two nodes, with the groups and block of each, and the
# position of the tie `back`, or of one past the last.
scored_ties <- function(groups) {
  A <- Matrix::drop0(groups$ties)
  from <- A@i + 1L
  to <- tie_targets(A)
  cell <- function(from, to) from + nrow(A) * (to - 1)
  list(
    from = from, to = to, weight = A@x, nodes = nrow(A),
    sender = groups$group[from], target = groups$group[to],
    block = pair_blocks(groups$layout, from, to),
    back = match(cell(to, from), cell(from, to), length(from) + 1L)
  )
}

# The nodes' sums count each pair twice. The influences add up to 0, which takes
# off the variance the share of all pairs of ties that are `joined`.
dyadic_variance <- function(influence, ties) {
  by_node <- community_totals(influence, ties$from, ties$nodes) +
    community_totals(influence, ties$to, ties$nodes)
  by_pair <- sum(influence * (influence + c(influence, 0)[ties$back]))
  degree <- tabulate(c(ties$from, ties$to), ties$nodes)
  joined <- min(sum((degree / length(influence))^2), 1 / 2)
  (sum(by_node^2) - by_pair) / (1 - joined)
}

# `terms` has a row for each term, and `categories` one for each category that
# has a ratio of its own.
homophily_report <- function(terms, error, status) {
  unit <- field_of(terms, "unit")
  log_ratio <- replace(field_of(terms, "log_ratio"), is.na(error), NA)
  is_number <- vapply(terms, is_number_term, NA)
  table <- data.frame(
    term = field_of(terms, "name"),
    kind = ifelse(is_number, "number", "factor"),
    estimate = log_ratio / unit, std.error = error / unit, status = status,
    missing = vapply(terms, function(term) {
      sum(term$code > length(term$share))
    }, 1L),
    spread = ifelse(is_number, unit, NA),
    rounding = unit * vapply(terms, function(term) max(0, term$rounding), 1)
  )
  list(terms = table, categories = category_table(terms[!is.na(error)]))
}

category_table <- function(terms) {
  terms <- Filter(function(term) any(term[["own"]] != 0), terms)
  sizes <- lapply(terms, function(term) tabulate(term$code, length(term$own)))
  each <- function(name) rep(field_of(terms, name), lengths(sizes))
  data.frame(
    term = as.character(each("name")),
    category = as.character(field_of(terms, "categories")),
    nodes = as.integer(unlist(sizes)),
    estimate = as.double(each("log_ratio") + field_of(terms, "own"))
  )
}

# Learning ---------------------------------------------------------------------

# The ratios of homophily, given the labels. The `groups` hold weights with the
# variance of counts. Terms that are not `free` keep a ratio of 1, and ratios
# for single `categories` are learnt on request. Returns the `terms` with their
# ratios, and the `groups` and their `scaler`.
learn_ratios <- function(x, groups, categories, free) {
  scaler <- margin_scaler(x, groups)
  terms <- common_ratios(x$terms)
  for (t in which(!free)) terms[[t]]$log_ratio <- 0
  # Of two categories, either's own ratio is the other's unpopularity.
  several <- categories & free & lengths(lapply(terms, `[[`, "own")) > 2L
  terms <- scaler(terms, which(free), which(several))$terms
  list(terms = terms, groups = groups, scaler = scaler)
}

# Margins ----------------------------------------------------------------------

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
# For each node: where that has its `corner`, its `width`, and the node's
# `label` within it.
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
# `places` are too mixed. They keep their margins, and take the odds of the
# drawn `counts`.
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

# The groups' `activity` and `popularity`, and `B`, under the `terms`. Those
# come back with the ratios learnt for the `free` ones, and then for each
# category of the `factors`. Scaling may `start` from earlier margins. If the
# groups hold the pairs that were `named`, as learning needs, the `value` is the
# log-likelihood, with its `slope` in each term's log ratio.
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

# Shares by attribute ----------------------------------------------------------

# With homophily, the communities' shares may depend on the attributes. Were
# they the same for all, a community of mostly girls would be unlikely in
# itself, and its ties would be put down to homophily.
#
# For each term in turn, a share is multiplied by a factor for the node's level.
# The factors have a gamma prior that is learnt, so they stay at 1 unless the
# labels show otherwise. Classes differ in the same way, as one of mostly girls
# does where the communities are the sexes.

# From the probabilities of the labels: the `log_shares`, strata by communities,
# what integrating the factors out would `cost`, and the `evidence` for them.
attribute_shares <- function(x, membership) {
  counts <- rowsum(membership, x$strata$stratum)
  size <- rowSums(counts)
  shares <- outer(rep(1, length(size)), proportions(colSums(counts) + 1))
  cost <- evidence <- 0
  for (code in node_codes(x)) {
    level <- code[x$strata$first]
    observed <- rowsum(counts, level)
    expected <- rowsum(size * shares, level)
    prior <- gamma_prior(observed, expected)
    factors <- (observed + prior$shape) / (expected + prior$shape)
    evidence <- evidence + prior$log_likelihood + sum(expected)
    cost <- cost - prior$log_likelihood +
      sum(observed * log(factors) - expected * factors)
    shares <- shares * factors[as.character(level), , drop = FALSE]
    shares <- shares / rowSums(shares)
  }
  list(log_shares = unname(log(shares)), cost = cost, evidence = evidence)
}

# For Poisson counts whose means are `expected` times a gamma factor of mean 1:
# its likeliest `shape`, and the `log_likelihood` but for a constant.
gamma_prior <- function(observed, expected) {
  likelihood <- function(log_shape) {
    a <- exp(log_shape)
    sum(
      lgamma(observed + a) - lgamma(a) + a * log_shape -
        (observed + a) * log(expected + a)
    )
  }
  range <- c(-1, 1) * estimate_options$log_range
  top <- stats::optimize(likelihood, range, maximum = TRUE)
  list(shape = exp(top$maximum), log_likelihood = top$objective)
}
