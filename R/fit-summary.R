# What summary() finds in the fit of one network.

community_table <- function(fit) {
  groups <- factor(unname(fit$labels), seq_len(fit$K))
  quantile_of <- function(values, p) {
    vapply(
      split(unname(values), groups), stats::quantile, numeric(1), p,
      na.rm = TRUE, names = FALSE, USE.NAMES = FALSE
    )
  }
  received <- weight_received(fit$network$adjacency)
  data.frame(
    community = fit$communities, size = tabulate(groups, fit$K),
    respondents = tabulate(groups[fit$network$nodes$responded], fit$K),
    received = as.vector(tapply(received, groups, mean)),
    theta = quantile_of(fit$theta, 0.5),
    lambda_q1 = quantile_of(fit$lambda, 0.25),
    lambda_q3 = quantile_of(fit$lambda, 0.75)
  )
}

fit_remarks <- function(fit) {
  engine <- engine_for(fit)
  A <- fit$network$adjacency
  silent <- sum(ties_sent(A) == 0L & fit$network$nodes$responded)
  unplaced <- names(fit$labels)[fit$no_evidence]
  c(
    notes_by_part(
      lapply(fit$parts, engine$remarks), class_word(fit$network)
    ),
    if (silent > 0L) {
      paste0(
        count_of(silent, "respondent"), " named nobody, so their theta and ",
        "lambda rest on ", engine$silent_basis, "."
      )
    },
    if (length(unplaced) > 0L) {
      paste0(
        "No evidence for the label of ", count_of(length(unplaced), "node"),
        ": ", quoted(unplaced), "."
      )
    }
  )
}

# The sum of squares of the weight received, over its mean if every node spread
# its ties at random within each community. It assumes no law for the weights.
received_dispersion <- function(fit) {
  unit <- max(fit$network$adjacency@x)
  sums <- rowSums(vapply(class_parts(fit), function(part) {
    x <- part$network
    labels <- unname(part$labels)
    A <- unname_sparse(x$adjacency)
    sums <- block_sums(A, labels, part$K) / unit
    rates <- sums / pmax(block_exposure(x, labels, part$K), 1)
    excess <- weight_received(A) / unit - observers_total(x, rates, labels)
    c(sum(excess^2), sum((A@x / unit)^2), sum(sums * rates))
  }, numeric(3L)))
  allowed <- sums[[2L]] - sums[[3L]]
  if (allowed > 1e-10 * sums[[2L]]) sums[[1L]] / allowed else NA_real_
}

dispersion_note <- function(fit, dispersion) {
  df <- length(fit$labels) - fit$K
  beyond_chance <- df > 0L && dispersion * df > stats::qchisq(0.999, df)
  if (!fit$degree_corrected && isTRUE(dispersion > 2 && beyond_chance)) {
    paste0(
      "Ties received vary ", format(signif(dispersion, 2)), " times as much ",
      "as the model allows. Consider degree correction: ",
      "degree_corrected = TRUE."
    )
  }
}

# Which attributes the communities follow ----

attribute_options <- list(
  # An index below this shows in no figure, however many nodes there are.
  least_index = 0.05,
  shown = 3L
)

# A row for each attribute that divides the nodes, the closest first. The index
# is the mean over any classes.
followed_attributes <- function(fit) {
  parts <- class_parts(fit)
  names <- if (fit$K > 1L) attribute_names(fit$network$nodes) else character()
  index <- vapply(names, USE.NAMES = FALSE, function(name) {
    values <- fit$network$nodes[[name]]
    mean(vapply(parts, attribute_index, 1, values), na.rm = TRUE)
  }, 1)
  closest <- order(-index, na.last = NA)
  data.frame(attribute = names[closest], adjusted_rand = index[closest])
}

attribute_index <- function(fit, values) {
  if (NCOL(values) == 1L) values <- values[fit$at$nodes]
  groups <- attribute_groups(values, fit$K)
  known <- !is.na(groups)
  found <- max(0L, groups[known])
  # Names, and other values that few nodes share, are no grouping.
  if (found < 2L || found > sum(known) / 2) {
    return(NA_real_)
  }
  adjusted_rand(unname(fit$labels)[known], groups[known])
}

# Codes from 1, and NA where there is no value.
attribute_groups <- function(values, K) {
  if (!is.atomic(values) || NCOL(values) > 1L) {
    return(NA_integer_)
  }
  values <- in_bands(values, K)
  match(values, unique(values[!is_missing_label(values)]))
}

describe_followed <- function(followed) {
  if (nrow(followed) == 0L) {
    return(character())
  }
  close <- followed[followed$adjusted_rand >= attribute_options$least_index, ]
  if (nrow(close) == 0L) {
    return(paste(
      "By the adjusted Rand index, the communities follow none of the nodes'",
      "attributes. Many small ones may still lie inside an attribute's groups,",
      "which compare_labels() shows."
    ))
  }
  close <- utils::head(close, attribute_options$shown)
  each <- paste0(
    encodeString(close$attribute, quote = "\""),
    sprintf(" (%.2f)", close$adjusted_rand)
  )
  paste0(
    "By the adjusted Rand index, the communities follow most closely ",
    paste(each, collapse = ", then "), ". compare_labels() has the tables."
  )
}
