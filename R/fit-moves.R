# What a fit says of the steps from wave to wave: how many people move, where
# to, and whether the way they name has changed.

# Each row of a step's `flows` over its sum. That of an empty community is NA.
transition_chances <- function(flows) {
  totals <- Matrix::rowSums(flows)
  shares <- 1 / replace(totals, totals < 1e-3, NA)
  if (is.matrix(flows)) {
    return(flows * shares)
  }
  flows@x <- flows@x * shares[flows@i + 1L]
  flows
}

# Pairs of communities in different classes are left out, unless someone moved.
transition_table <- function(fit) {
  inside <- block_pairs(fit)
  stack_tables(lapply(fit$flows, function(flows) {
    pairs <- unique(rbind(inside, Matrix::which(flows > 0, arr.ind = TRUE)))
    pairs <- pairs[order(pairs[, 1L], pairs[, 2L]), , drop = FALSE]
    data.frame(
      from = as_cluster(pairs[, 1L], fit), to = as_cluster(pairs[, 2L], fit),
      people = flows[pairs], estimate = transition_chances(flows)[pairs]
    )
  }), "step")
}

# A fit's `$steps`, from the probabilities that people `moved`, and their
# `prior`.
step_table <- function(moved, prior, present, level = 0.95) {
  before <- present[, -ncol(present), drop = FALSE]
  after <- present[, -1L, drop = FALSE]
  count <- function(cells) as.integer(colSums(cells))
  shares <- vapply(seq_len(ncol(moved)), function(step) {
    stayed <- !is.na(moved[, step])
    pooled_share(moved[stayed, step], prior[stayed, step], level)
  }, c(estimate = 0, conf.low = 0, conf.high = 0))
  data.frame(
    step = as.character(colnames(moved)), stayed = count(before & after),
    left = count(before & !after), joined = count(after & !before),
    t(shares)
  )
}

# Pooled classes each have a `prior` and a share of their own. Their intervals
# are added side by side (Zou and Donner 2008, Statistics in Medicine 27, 1693).
pooled_share <- function(p, prior, level) {
  if (length(p) == 0L) {
    return(rep(NA_real_, 3L))
  }
  classes <- split(seq_along(p), match(prior, prior))
  reach <- vapply(classes, function(own) {
    share <- share_moved(p[own], prior[own], level)
    (share[-1L] - share[[1L]]) * length(own) / length(p)
  }, numeric(2L))
  pmin(pmax(mean(p) + c(0, -1, 1) * c(0, sqrt(rowSums(reach^2))), 0), 1)
}

# The mean of the probabilities `p` of a move, with the interval of the
# likelihood ratio. A person's odds over their `prior` odds are the likelihood
# ratio of their move.
share_moved <- function(p, prior, level) {
  # A single community has a prior of 0, and there nobody moved.
  prior <- pmin(pmax(prior, 1e-6), 1 - 1e-6)
  height <- function(share) {
    chances <- share * p / prior + (1 - share) * (1 - p) / (1 - prior)
    sum(log(pmax(chances, 1e-300)))
  }
  top <- stats::optimize(height, 0:1, maximum = TRUE, tol = 1e-8)
  above <- function(share) {
    height(share) - top$objective + stats::qchisq(level, 1) / 2
  }
  ends <- vapply(0:1, function(end) {
    if (above(end) >= 0) {
      return(end)
    }
    stats::uniroot(above, sort(c(top$maximum, end)), tol = 1e-8)$root
  }, 1)
  c(mean(p), range(ends, mean(p)))
}

# The log ratios of a fit of one network: that of the sender's own community,
# and those of homophily.
log_ratios <- function(fit) {
  blocks <- blocks_of(fit)
  own <- block_coefficient(blocks, as.double(blocks$inside))
  terms <- fit[["homophily"]]$terms
  data.frame(
    parameter = c("community", rep("homophily", NROW(terms))),
    term = c("community", terms$term),
    estimate = c(own[["estimate"]], terms$estimate),
    std.error = c(own[["std.error"]], terms$std.error),
    kept = c(fit[["mechanisms"]], kept = 0)[["kept"]]
  )
}

# A fit's `$changes`: each ratio against that of the last wave that had it. The
# two estimates share the names that were kept, and so that part of the later
# one's variance.
change_table <- function(estimates, level = 0.95) {
  ratios <- by_network(estimates, log_ratios, stack_tables)
  keys <- intersect(c("relation", "parameter", "term"), names(ratios))
  kind <- group_codes(ratios[keys])
  rows <- seq_along(kind)
  last <- stats::ave(rows, kind, FUN = function(own) c(NA, own[-length(own)]))
  after <- ratios[!is.na(last), ]
  before <- ratios[last[!is.na(last)], ]
  change <- after$estimate - before$estimate
  shared <- after$kept * pmin(after$std.error, before$std.error)^2
  error <- sqrt(after$std.error^2 + before$std.error^2 - 2 * shared)
  reach <- stats::qnorm((1 + level) / 2) * error
  data.frame(
    step = sprintf("%s to %s", before$wave, after$wave), after[keys],
    before = before$estimate, after = after$estimate, estimate = change,
    std.error = error, p.value = 2 * stats::pnorm(-abs(change) / error),
    conf.low = change - reach, conf.high = change + reach, row.names = NULL
  )
}

# Returns and closure are shares of the new names, and `kept` is one of those
# that follow an earlier wave.
wave_mechanisms <- function(fit) {
  fits <- network_fits(fit)
  counts <- lengths(lapply(fit$estimates, Filter, f = Negate(is.null)))
  is_later <- seq_along(fits) > counts[counts > 0L][[1L]]
  shares <- vapply(fits, `[[`, numeric(3L), "mechanisms")
  ties <- count_ties(lapply(fits, `[[`, "network"))
  new <- ties * (1 - shares["kept", ])
  c(
    drop(shares[c("returned", "closure"), , drop = FALSE] %*% new) / sum(new),
    kept = sum(ties * shares["kept", ]) / max(sum(ties[is_later]), 1)
  )
}

likely_movers <- function(fit) {
  x <- fit$network
  labels <- by_wave(fit$labels, presence_of(x), places_of(x))
  at <- which(fit$moved > 1 / 2, arr.ind = TRUE)
  at <- at[order(-fit$moved[at]), , drop = FALSE]
  data.frame(
    name = rownames(fit$moved)[at[, 1L]], step = colnames(fit$moved)[at[, 2L]],
    from = fit$communities[labels[at]],
    to = fit$communities[labels[cbind(at[, 1L], at[, 2L] + 1L)]],
    probability = fit$moved[at]
  )
}

# For whatever the user's `request` needs waves for.
check_steps <- function(fit, request) {
  if (length(fit$flows) == 0L) {
    abort(
      request, " needs a fit of several waves: see as_waves().",
      class = "argument"
    )
  }
}
