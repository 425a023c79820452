# A fit's `$homophily`, as tables and in words.

# A row for each term: its log ratio, and the interval at `level` unless that is
# NULL.
homophily_table <- function(fit, level) {
  if (is.null(fit[["homophily"]])) {
    abort(
      "The fit has no homophily. Add it as in update(fit, homophily = ~ sex). ",
      describe_attributes(fit$network$nodes),
      class = "argument"
    )
  }
  with_interval(fit$homophily$terms[c("term", "estimate", "std.error")], level)
}

# Of a `table` with an `estimate` and its `std.error`.
with_interval <- function(table, level) {
  if (!is.null(level)) {
    reach <- stats::qnorm((1 + level) / 2) * table$std.error
    table$conf.low <- table$estimate - reach
    table$conf.high <- table$estimate + reach
  }
  table
}

# Empty without homophily.
describe_homophily <- function(fit) {
  if (is.null(fit[["homophily"]])) {
    return(character())
  }
  terms <- fit$homophily$terms
  table <- homophily_table(fit, 0.95)
  lines <- lapply(seq_len(nrow(terms)), function(t) {
    c(
      strwrap(describe_term(terms[t, ], table[t, ]), indent = 2, exdent = 4),
      strwrap(
        describe_categories(fit$homophily$categories, terms$term[[t]]),
        indent = 4, exdent = 4
      )
    )
  })
  net <- c(
    "popularity", if (nrow(terms) > 1L) "each other",
    if (fit$K > 1L) "the communities"
  )
  lacking <- terms[terms$missing > 0L, ]
  lacking <- sprintf(
    "%s of %s", big_number(lacking$missing), encodeString(lacking$term)
  )
  c(
    paste0("Homophily (95% intervals), net of ", list_of(net), ":"),
    unlist(lines),
    if (length(lacking) > 0L) paste("  Missing values:", list_of(lacking))
  )
}

describe_term <- function(term, row) {
  name <- encodeString(term$term)
  if (is.na(row$estimate)) {
    return(paste0(name, ": not identified"))
  }
  step <- if (term$kind == "number") difference_step(term$spread) else 1
  ends <- unlist(row[c("estimate", "conf.low", "conf.high")])
  ratios <- ratio_text(step * ends)
  subject <- if (term$kind == "number") {
    sprintf("For each difference of %s in %s, names go", step_text(step), name)
  } else {
    paste("Names go to the same", name)
  }
  sprintf(
    "%s %s times as often (%s to %s)",
    subject, ratios[[1L]], ratios[[2L]], ratios[[3L]]
  )
}

# The power of ten in which differences are best told: 1 for ages in years, and
# 10,000 for incomes.
difference_step <- function(spread) {
  10^floor(log10(3 * spread))
}

step_text <- function(step) {
  vapply(step, format, "", big.mark = ",", decimal.mark = ".", scientific = 4L)
}

# Two digits, or two decimals if some are near 1.
ratio_text <- function(log_ratio) {
  ratio <- exp(log_ratio)
  decimals <- 1 - floor(log10(ratio))
  if (min(ratio) < 1.5) decimals[ratio < 10] <- pmax(decimals[ratio < 10], 2)
  ifelse(
    ratio < 1e-4 | ratio >= 1e6, sprintf("%.1e", ratio),
    sprintf("%.*f", as.integer(pmin(pmax(decimals, 0), 6)), ratio)
  )
}

# The largest categories.
describe_categories <- function(categories, term) {
  own <- categories[categories$term == term, ]
  if (nrow(own) == 0L) {
    return(character())
  }
  own <- own[order(-own$nodes), ]
  each <- paste(ratio_text(own$estimate), "for", encodeString(own$category))
  paste("By category,", list_of(each, 6L))
}

# Why some terms have no number, or a rough one.
homophily_cautions <- function(report) {
  if (is.null(report)) {
    return(character())
  }
  terms <- report$terms
  reasons <- c(
    constant = "it does not tell any pairs of nodes apart.",
    communities = paste(
      "it coincides with the communities, so `B` holds both. Use K = 1 for",
      "its ratio without them."
    ),
    vague = paste(
      "it follows from the other terms and the communities, or too few names",
      "bear on it."
    ),
    extreme = paste(
      "its values lie too far apart. Make any code for no answer NA, or try",
      "its logarithm, or a factor of bands."
    )
  )
  unknown <- terms$status %in% names(reasons)
  coarse <- which(
    abs(terms$estimate) * terms$rounding > homophily_options$most_rounding
  )
  c(
    sprintf(
      "Homophily in %s is not identified: %s",
      encodeString(terms$term[unknown], quote = "\""),
      reasons[terms$status[unknown]]
    ),
    sprintf(
      paste(
        "Names fall off with %s faster than its rounded values can show, so",
        "its ratio is rough. Try it as a factor of narrow bands."
      ),
      encodeString(terms$term[coarse], quote = "\"")
    )
  )
}
