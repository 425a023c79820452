# How far the names of each layer keep to the communities. It rests on a table
# of `blocks`, so that those of pooled classes can be stacked. For each band of
# `rank`, and each `row` of senders and community of targets, that has
#   ties      their weight, averaged over the draws of the labels,
#   count     what they are worth as independent ties with known labels,
#   distinct  the share of that which other relations do not repeat,
#   exposure  the popularity of those who could have been named,
#   inside    whether the two communities are one, and `log_b` between them.

# For the relation `x`, whose layers `found` has, and the `fields` of its fit.
layer_blocks <- function(x, found, fields, distinct) {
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
    (1 + returned_beyond_chance(x$adjacency, x$strata$class))
  known <- reliability(found$membership[found$searched, , drop = FALSE])
  data.frame(
    rank = rep(ranks, each = K^2), row = seq_len(K), ties = c(ties),
    count = c(ties) * known^2 / variance, distinct = distinct,
    exposure = c(pmax(exposure, 1e-9)), inside = c(diag(K) == 1),
    log_b = c(replace(log_b, !is.finite(log_b), 0))
  )
}

# The share of the variance of the labels that their probabilities explain. Each
# end of a tie keeps so much of its information.
reliability <- function(membership) {
  chance <- sum(colMeans(membership)^2)
  max((mean(rowSums(membership^2)) - chance) / max(1 - chance, 1e-9), 1e-3)
}

# The blocks of a fit, or of all its classes.
blocks_of <- function(fit) {
  fits <- unname(fit[["fits"]])
  if (is.null(fits)) {
    return(fit$posterior$blocks)
  }
  before <- cumsum(c(0L, field_of(fits, "K")))
  tables <- Map(function(table, before) {
    if (!is.null(table)) replace(table, "row", table$row + before)
  }, lapply(fits, blocks_of), before[seq_along(fits)])
  as.data.frame(data.table::rbindlist(tables))
}

# A number for the blocks that one sender chooses among at one rank.
choice_sets <- function(blocks) {
  group_codes(blocks[c("rank", "row")])
}

# If a name goes to a block with a chance in proportion to its exposure times
# exp(beta * `feature`): beta's `estimate`, `std.error` and any interval at
# `level`. A weak prior keeps them finite. The interval is that of the
# likelihood ratio, since a few names that all stay inside bound beta on one
# side only. All are NA where the feature tells no blocks apart.
block_coefficient <- function(blocks, feature, level = NULL) {
  set <- choice_sets(blocks)
  sent <- rowsum(blocks$count, set)
  prior <- homophily_options$ratio_sd^-2
  mass <- function(beta) {
    blocks$exposure * exp(pmax(pmin(beta * feature, 300), -300))
  }
  height <- function(beta) {
    beta * sum(blocks$count * feature) - prior * beta^2 / 2 -
      sum(sent * log(rowsum(mass(beta), set)))
  }
  reach <- 8 / sqrt(prior)
  top <- stats::optimize(height, c(-reach, reach), maximum = TRUE, tol = 1e-7)
  beta <- top$maximum
  chance <- mass(beta) / rowsum(mass(beta), set)[set]
  centred <- feature - rowsum(chance * feature, set)[set]
  information <- sum(sent[set] * chance * centred^2)
  result <- c(estimate = beta, std.error = 1 / sqrt(information + prior))
  if (!is.null(level)) {
    least <- top$objective - stats::qchisq(level, 1) / 2
    ends <- vapply(c(conf.low = -1, conf.high = 1), function(side) {
      above <- function(step) height(beta + side * step) - least
      side * stats::uniroot(above, c(0, reach), extendInt = "downX")$root
    }, 1)
    result <- c(result, beta + ends)
  }
  if (information > 1e-9) result else result * NA
}

# The rise in log-likelihood from knowing the communities, beyond chance.
block_gain <- function(blocks) {
  set <- choice_sets(blocks)
  share <- function(values) values / rowsum(values, set)[set]
  terms <- blocks$count * log(share(blocks$count) / share(blocks$exposure))
  # Each block but one of a set gains a half, or less if it has few names.
  expected <- rowsum(blocks$count, set)[set] * share(blocks$exposure)
  by_chance <- pmin(expected, (1 - share(blocks$exposure)) / 2)
  terms <- ifelse(blocks$count > 0, terms, 0) - by_chance
  max(sum(blocks$distinct * terms), 0)
}

# A fit's `$ranks`, from the `blocks` of the relation `x`. B describes all its
# names, so they have the power 1.
rank_table <- function(x, blocks, level = 0.95) {
  if (is.null(x[["ranks"]]) || length(unique(blocks$rank)) < 2L) {
    return(NULL)
  }
  ranks <- sort(unique(blocks$rank))
  band <- findInterval(pmax(x$ranks@x, 1), ranks)
  by_band <- split(floor(x$ranks@x), factor(band, seq_along(ranks)))
  last <- vapply(by_band, max, 1, 0)
  # B is an estimate from these names, so this is about 1.
  of_all <- block_coefficient(blocks, blocks$log_b)[["estimate"]]
  if (isTRUE(of_all <= 0)) of_all <- NA
  parts <- unname(split(blocks, blocks$rank))
  powers <- lapply(parts, function(part) {
    block_coefficient(part, part$log_b, level) / of_all
  })
  data.frame(
    rank = paste0(big_number(ranks), ifelse(
      last > ranks, paste(" to", big_number(last)), ""
    )),
    ties = tabulate(band, length(ranks)),
    inside = vapply(parts, inside_share, 1), do.call(rbind, powers),
    row.names = NULL
  )
}

inside_share <- function(blocks) {
  sum(blocks$ties[blocks$inside]) / sum(blocks$ties)
}

# A joint fit's `$relations`, from its `fits`.
relation_table <- function(fits) {
  blocks <- lapply(unname(fits), blocks_of)
  ratios <- relation_ratios(fits, 0.95)
  gain <- vapply(blocks, block_gain, 1)
  is_told <- 2 * sum(gain) > stats::qchisq(0.95, 1)
  direction <- rep("none", length(fits))
  direction[which(ratios$conf.low > 0)] <- "within"
  direction[which(ratios$conf.high < 0)] <- "between"
  ties <- unname(count_ties(lapply(fits, `[[`, "network")))
  data.frame(
    relation = names(fits), ties = ties,
    inside = vapply(blocks, inside_share, 1), direction = direction,
    share = if (is_told) gain / sum(gain) else NA_real_,
    own_communities = vapply(unname(fits), function(fit) {
      isTRUE(fit[["own_communities"]])
    }, NA),
    ratios
  )
}

relation_ratios <- function(fits, level) {
  as.data.frame(do.call(rbind, lapply(unname(fits), function(fit) {
    blocks <- blocks_of(fit)
    block_coefficient(blocks, as.double(blocks$inside), level)
  })))
}

# People by steps: the chance of a move that the chain assumed, before it heard
# of the person's ties.
move_priors <- function(found) {
  K <- nrow(found$flows)
  chances <- vapply(consecutive(rep(K, ncol(found$moved))), function(step) {
    sizes <- rowSums(found$flows[, step, drop = FALSE]) + 1e-9
    staying <- found$transitions[cbind(seq_len(K), step)]
    1 - sum(sizes * staying) / sum(sizes)
  }, 1)
  matrix(rep(chances, each = nrow(found$moved)), nrow(found$moved))
}
