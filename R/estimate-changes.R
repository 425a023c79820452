# Whether keeping to one's own community, or homophily, changed between waves.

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

# Those of each of the `fits` of waves, and of each of its relations.
wave_ratios <- function(fits) {
  stack_tables(lapply(fits, function(fit) {
    if (inherits(fit, "nsbm_joint")) {
      stack_tables(lapply(fit$fits, log_ratios), "relation")
    } else {
      log_ratios(fit)
    }
  }), "wave")
}

# A fit's `$changes`: each ratio against that of the last wave that had it. The
# two estimates share the names that were kept, and so that part of the later
# one's variance.
change_table <- function(fits, level = 0.95) {
  ratios <- wave_ratios(fits)
  keys <- intersect(c("relation", "parameter", "term"), names(ratios))
  kind <- data.table::frankv(ratios[keys], ties.method = "dense")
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
