# How far the names of each layer keep to the communities. It rests on a table
# of `blocks`, so that those of pooled classes can be stacked. For each band of
# `rank`, and each `row` of senders and community of targets, that has
#   ties      their weight, averaged over the draws of the labels,
#   count     what they are worth as independent ties with known labels,
#   exposure  the popularity of those who could have been named,
#   inside    whether the two communities are one, and `log_b` between them.

# For the relation `x`, whose layers `found` has, and the `fields` of its fit.
layer_blocks <- function(x, found, fields) {
  K <- ncol(found$membership)
  ranks <- if (is.null(x[["bands"]])) 1 else x$bands
  draws <- seq_len(ncol(found$drawn_labels))
  width <- K * length(ranks)
  ties <- Reduce(`+`, lapply(draws, function(draw) {
    counts <- found$drawn_counts[, (draw - 1L) * width + seq_len(width)]
    by_community(counts, found$drawn_labels[, draw], K)
  })) / length(draws)
  senders <- fields$posterior$senders
  exposure <- by_community(senders$exposure, senders$labels, K)
  log_b <- log(fields$B)
  variance <- fields$posterior$unit * max(1, fields$posterior$design_effect) *
    (1 + returned_beyond_chance(x$adjacency))
  known <- reliability(found$membership[found$searched, , drop = FALSE])
  data.frame(
    rank = rep(ranks, each = K^2), row = seq_len(K), ties = c(ties),
    count = c(ties) * known^2 / variance, exposure = c(pmax(exposure, 1e-9)),
    inside = c(diag(K) == 1), log_b = c(replace(log_b, !is.finite(log_b), 0))
  )
}

# The share of the variance of the labels that their probabilities explain. Each
# end of a tie keeps so much of its information.
reliability <- function(membership) {
  chance <- sum(colMeans(membership)^2)
  max((mean(rowSums(membership^2)) - chance) / max(1 - chance, 1e-9), 1e-3)
}

# The blocks of a fit, or of all its classes.
blocks_of <- function(fits) {
  blocks <- lapply(unname(fits), function(fit) fit$posterior$blocks)
  before <- cumsum(c(0L, field_of(fits, "K")))
  do.call(rbind, Map(function(table, before) {
    if (!is.null(table)) replace(table, "row", table$row + before)
  }, blocks, before[seq_along(blocks)]))
}

# If a name goes to a block with a chance in proportion to its exposure times
# exp(beta * `feature`): beta's `estimate` and `std.error`. A weak prior keeps
# them finite. Both are NA where the feature tells no blocks apart.
block_coefficient <- function(blocks, feature) {
  row <- data.table::frankv(blocks[c("rank", "row")], ties.method = "dense")
  total <- function(values) rowsum(values, row)[row]
  sent <- total(blocks$count)
  prior <- homophily_options$ratio_sd^-2
  beta <- 0
  for (step in seq_len(estimate_options$most_steps)) {
    chance <- blocks$exposure * exp(beta * feature)
    chance <- chance / total(chance)
    centred <- feature - total(chance * feature)
    information <- sum(sent * chance * centred^2)
    move <- (sum(blocks$count * centred) - prior * beta) / (information + prior)
    beta <- beta + max(min(move, 1), -1)
    if (abs(move) < 1e-6) break
  }
  known <- if (information > 1e-9) 1 else NA
  known * c(estimate = beta, std.error = 1 / sqrt(information + prior))
}

# The rise in log-likelihood from knowing the communities.
block_gain <- function(blocks) {
  row <- data.table::frankv(blocks[c("rank", "row")], ties.method = "dense")
  share <- function(values) values / rowsum(values, row)[row]
  terms <- blocks$gain * log(share(blocks$count) / share(blocks$exposure))
  sum(terms[blocks$count > 0])
}

# A fit's `$ranks`, from the `blocks` of the relation `x`. B describes all its
# names, so they have the power 1.
rank_table <- function(x, blocks) {
  if (is.null(x[["ranks"]]) || length(unique(blocks$rank)) < 2L) {
    return(NULL)
  }
  ranks <- sort(unique(blocks$rank))
  band <- findInterval(pmax(x$ranks@x, 1), ranks, all.inside = FALSE)
  last <- vapply(split(floor(x$ranks@x), factor(band, seq_along(ranks))), max, 1, 0)
  of_all <- block_coefficient(blocks, blocks$log_b)[["estimate"]]
  parts <- unname(split(blocks, blocks$rank))
  powers <- vapply(parts, function(part) {
    block_coefficient(part, part$log_b) / c(of_all, abs(of_all))
  }, numeric(2L))
  data.frame(
    rank = paste0(big_number(ranks), ifelse(
      last > ranks, paste(" to", big_number(last)), ""
    )),
    ties = tabulate(band, length(ranks)),
    inside = vapply(parts, inside_share, 1), t(powers), row.names = NULL
  )
}

inside_share <- function(blocks) {
  sum(blocks$ties[blocks$inside]) / sum(blocks$ties)
}

# A joint fit's `$relations`, from the list of the `blocks` of each and its
# `fits`.
relation_table <- function(blocks, fits, own) {
  ratios <- vapply(unname(blocks), function(own) {
    block_coefficient(own, as.double(own$inside))
  }, numeric(2L))
  gain <- vapply(unname(blocks), block_gain, 1)
  clear <- abs(ratios[1L, ]) > stats::qnorm(0.975) * ratios[2L, ]
  data.frame(
    relation = names(fits),
    ties = vapply(unname(fits), function(fit) network_counts(fit$network)$ties, 1L),
    inside = vapply(unname(blocks), inside_share, 1), t(ratios),
    direction = ifelse(
      clear %in% TRUE, ifelse(ratios[1L, ] > 0, "within", "between"), "none"
    ),
    share = if (sum(gain) > 1e-9) gain / sum(gain) else NA_real_,
    own_communities = own
  )
}
