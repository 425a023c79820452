# The conclusion of a check of fit, in words.

gof_titles <- c(
  spread = "Spread of ties received", reciprocity = "Reciprocity",
  transitivity = "Transitivity", block_totals = "Block totals"
)

gof_verdict <- function(statistics, fit) {
  failed <- statistics[!statistics$fits, ]
  if (nrow(failed) == 0L) {
    return("The model fits: the network passes every check.")
  }
  c(
    paste0(
      "The model does not fit the network's ",
      list_of(tolower(gof_titles[failed$statistic])), "."
    ),
    vapply(seq_len(nrow(failed)), function(row) {
      explain_failure(failed[row, ], fit, "spread" %in% failed$statistic)
    }, character(1))
  )
}

explain_failure <- function(found, fit, uneven) {
  higher <- found$observed > found$expected
  than <- paste0(
    if (higher) " more" else " less", " than the model allows (",
    format(found$observed, digits = 3), " against ",
    format(found$expected, digits = 3), ")."
  )
  advice <- engine_of(fit)$misfit_advice
  if (uneven && !fit$degree_corrected) {
    advice[["transitivity"]] <- " Uneven popularity alone can cause this."
  }
  subject <- c(
    spread = "Ties received vary", reciprocity = "Ties are returned",
    transitivity = "Nodes name their nominees' nominees"
  )
  if (found$statistic != "block_totals") {
    return(paste0(
      subject[[found$statistic]], than, if (higher) advice[[found$statistic]]
    ))
  }
  misplaced <- paste0(
    "The estimates misplace ", round(100 * found$observed), "% of the weight ",
    "between communities."
  )
  paste(c(misplaced, engine_of(fit)$poor_totals), collapse = " ")
}

# NULL unless block totals fit although they lie outside the simulated range.
allowance_note <- function(statistics) {
  found <- statistics[statistics$statistic == "block_totals", ]
  outside <- found$observed < found$lower || found$observed > found$upper
  if (found$fits && outside) {
    paste(
      "Block totals lie outside the simulations and still fit. Estimates are",
      "smoothed, so this check fails only if the share of weight that they",
      "misplace is more than", block_allowance, "above the simulations."
    )
  }
}

# The share of weight that smoothing may misplace without failing the check.
block_allowance <- 0.05
