# A fit's `$ranks`, as a table and in words.

# `level` is NULL for no intervals.
ranks_table <- function(fit, level) {
  if (is.null(fit[["ranks"]])) {
    abort(
      "The fit has no ranks. Read them with `rank` in as_nominations(), and ",
      "fit by likelihood, as nsbm() does.",
      class = "argument"
    )
  }
  rank_table(fit$network, blocks_of(fit), level)
}

tidy_ranks <- function(fit, level) {
  table <- ranks_table(fit, level)
  data.frame(term = paste0("rank[", table$rank, "]"), parameter = "rank", table)
}

# Empty without ranks, or without communities for them to keep to.
describe_ranks <- function(fit) {
  if (all(is.na(fit[["ranks"]]$estimate))) {
    return(character())
  }
  table <- fit$ranks
  ends <- round(as.matrix(table[c("estimate", "conf.low", "conf.high")]), 2) + 0
  powers <- apply(ends, 1L, function(one) estimate_text(sprintf("%.2f", one)))
  c(
    "Each rank follows B to a power: 1 is as all names, and 0 is no preference",
    text_table(list(
      rank = table$rank, ties = big_number(table$ties),
      inside = nearest_percent(table$inside), "power (95%)" = powers
    ))
  )
}
