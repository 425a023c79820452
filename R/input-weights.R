# What a weight or a rank may be, and which column holds the weights.

# Sums of squares of weights in this range neither overflow nor vanish.
weight_range <- c(1e-100, 1e100)

# NA passes, as a missing answer. `place(k)` says where weight k stands.
check_weights <- function(weights, place) {
  refuse <- function(bad, problem, advice, class = NULL) {
    bad <- which(bad)
    if (length(bad)) {
      abort(
        "Weights must not be ", problem, ", but ", place(bad[[1L]]), " has ",
        describe(weights[[bad[[1L]]]]),
        if (length(bad) > 1L) paste0(" (", big_number(length(bad)), " in all)"),
        ". ", advice,
        class = c(class, "weights")
      )
    }
  }
  refuse(is.nan(weights), "NaN", "Use NA for a missing answer.")
  refuse(is.infinite(weights), "infinite", "Use NA for a missing answer.")
  refuse(
    weights < 0, "negative",
    paste(
      "Read dislikes with as_relations(), give them the weight 0 in `values`,",
      "or list a code in `ignore`."
    ),
    "negative"
  )
  refuse(
    weights > weight_range[[2L]] | (weights > 0 & weights < weight_range[[1L]]),
    paste("above", weight_range[[2L]], "or below", weight_range[[1L]]),
    "Change their unit."
  )
}

# For as_relations(): the sizes of the weights that have the `sign` wanted.
signed_part <- function(weights, wanted) {
  if (is.null(wanted[["sign"]])) weights else pmax(wanted$sign * weights, 0)
}

# Whether inspect_sparse() found nothing that needs a closer look.
weights_are_plain <- function(found) {
  found$finite && found$smallest >= weight_range[[1L]] &&
    found$largest <= weight_range[[2L]]
}

pair_name <- function(from, to) {
  paste("the tie from", quoted(from), "to", quoted(to))
}

check_sparse_weights <- function(A) {
  check_weights(A@x, function(k) {
    name <- rownames(A)
    pair_name(name[[A@i[[k]] + 1L]], name[[findInterval(k - 1, A@p)]])
  })
}

# A first choice of rank 1 would weigh least. `A` is the network of `source`.
warn_of_ranks <- function(A, source) {
  said <- length(c(source$wanted$weight, source$wanted$values)) > 0L ||
    source$wanted$ranked
  open <- !said && !isS4(source[["x"]]) && max(A@x, 0) >= 2
  if (open) A <- Matrix::head(unname_sparse(A), guessing$glance)
  least <- if (isTRUE(source$plan$lone)) 2L else guessing$ranked
  if (open && are_ranks(A@x, A@i, least)) {
    warn(
      "The weights look like ranks, so a first choice of 1 weighs least. Set ",
      "`rank = TRUE`, or give each rank its weight in `values`.",
      class = "weights"
    )
  }
}

# At `least` so many senders have several `ranks`, nearly all from 1 up.
are_ranks <- function(ranks, senders, least = 2L) {
  sorted <- order(sender <- match(senders, senders), ranks)
  counts <- rle(sender[sorted])$lengths
  fits <- (ranks[sorted] == sequence(counts)) %in% TRUE
  misfits <- unique(rep(seq_along(counts), counts)[!fits])
  several <- sum(counts > 1L)
  several >= least && length(misfits) <= (1 - guessing$full) * several
}

warn_if_complete <- function(x) {
  n <- nrow(x$nodes)
  named <- ties_sent(x$adjacency)
  if (!is.null(x$unobserved)) named <- named + ties_sent(x$unobserved)
  if (n > 3L && all(named[x$nodes$responded] >= n - 1L)) {
    warn(
      "Everyone names everyone. If an answer means no tie, say so in ",
      "`values`. For a ranking of everybody, set `rank = TRUE`.",
      class = "weights"
    )
  }
}

# Ranks ----
# Ranks: the order in which each node gave its names. `x$ranks` has the entries
# of `x$adjacency`, with 1 for a first choice.

rank_column <- function(columns, taken) {
  headed <- heading_key(as.character(names(columns))) %in% c("rank", "choice")
  found <- setdiff(which(headed), taken)
  if (length(found) == 1L && holds_numbers(columns[[found]])) found
}

# The ranks in `columns`, one after another. `place` is as in column_weights().
column_ranks <- function(columns, wanted, place) {
  wanted$values <- NULL
  ranks <- tryCatch(
    column_weights(columns, wanted, place)$weights,
    nsbm_error_weights = function(condition) NaN
  )
  if (any(is.nan(ranks) | ranks <= 0 | ranks > limits$nodes, na.rm = TRUE)) {
    abort(
      "The ranks in ", quoted(names(columns), 3L), " must be numbers, from 1 ",
      "for a first choice. Leave a name without a rank blank, or list its ",
      "code in `ignore`.",
      class = "rank"
    )
  }
  ranks
}

# One for each cell of the frame's nominees, or NULL if the weights are the
# ranks or there are none.
slot_ranks <- function(source) {
  frame <- source$frame
  slots <- length(source$plan$to)
  if (is.null(source$ranks)) {
    ordered <- source$wanted$ranked && slots > 1L
    return(if (ordered) rep(as.double(seq_len(slots)), each = nrow(frame)))
  }
  check_per_slot(source$ranks, slots, "rank")
  column_ranks(source$ranks, source$wanted, cell_namer(frame))
}

check_per_slot <- function(columns, slots, name) {
  if (!length(columns) %in% c(0L, slots)) {
    abort(
      "`", name, "` must give one column for each of the ",
      count_of(slots, "column"), " in `to`.",
      class = "column"
    )
  }
}

# `ties` as in tie_nominations(), whose weights become its `ranks`.
ranked_ties <- function(ties) {
  if (is.null(ties$weights)) {
    abort(
      "`rank` is TRUE, but a plain list of ties has no order. Name the ",
      "column of ranks in `rank`.",
      class = "rank"
    )
  }
  replace(ties, c("ranks", "weights"), list(ties$weights, sign(ties$weights)))
}

# `x` with the ranks of those `ties`. A repeated name keeps its best, and one
# without a rank comes after the sender's last.
with_ranks <- function(x, ties) {
  A <- x$adjacency
  real <- is_tied(A, ties$from, ties$to)
  if (!is.null(ties$weights)) real <- real & (ties$weights > 0) %in% TRUE
  ranks <- ties$ranks[real]
  from <- ties$from[real]
  last <- numeric(nrow(A))
  rising <- order(ranks, na.last = NA)
  last[from[rising]] <- ranks[rising]
  ranks[is.na(ranks)] <- floor(last[from[is.na(ranks)]]) + 1
  cells <- from + nrow(A) * (ties$to[real] - 1)
  sorted <- order(cells, ranks)
  A@x <- ranks[sorted][!duplicated(cells[sorted])]
  replace(x, "ranks", list(A))
}

weights_as_ranks <- function(x) {
  if (is.null(x[["ranks"]])) {
    x$ranks <- x$adjacency
    x$adjacency@x[] <- 1
  }
  x
}

# The column of weights ----

# The position of the weights among `columns`, or NULL. It is the column called
# "weight" or the like, or that holds the answers in `values`; or else the only
# one that is not `taken`, if it holds numbers. `senders` has one id a row.
guess_weight <- function(columns, taken, senders, wanted) {
  headings <- as.character(names(columns))
  other <- setdiff(seq_along(columns), taken)
  found <- find_heading(headings, "weight", taken)
  if (!length(found) && length(wanted$values)) {
    explained <- vapply(columns[other], function(cells) {
      answers <- answer_key(distinct_ids(labelled_answers(cells, wanted)))
      any(answers %in% answer_key(names(wanted$values)))
    }, NA)
    if (sum(explained) == 1L) found <- other[explained]
  }
  if (length(found)) {
    return(found)
  }
  # Numbers to the left of the ids count the rows.
  lone <- other[other > min(taken, Inf) | !length(taken)]
  if (length(lone) == 1L && takes_as_weights(columns, lone, senders)) {
    return(lone)
  }
  timed <- vapply(columns[other], are_times, NA)
  warn_of_unused_weights(columns[other[!timed | identical(other, lone)]])
  NULL
}

takes_as_weights <- function(columns, column, senders) {
  cells <- columns[[column]]
  heading <- names(columns)[[column]]
  text <- cell_text(cells)
  other <- heading_key(heading) %in% heading_words$not_weight ||
    (mentions(heading, rank_headings) && are_ranks(text_numbers(text), senders))
  sparse <- mean(is.na(text)) >= 0.5
  if (any(other, sparse, !holds_numbers(cells), are_times(cells))) {
    return(FALSE)
  }
  took <- paste0("Took ", quoted(heading), " as the weights")
  advice <- ". Set `weight = FALSE` to count every tie as 1."
  if (mentions(heading, heading_words$not_weight)) {
    warn(took, ", but it may only describe the ties", advice, class = "weights")
  } else if (!are_default_headings(names(columns))) {
    inform(took, advice, class = "layout")
  }
  TRUE
}

# Years, or seconds or milliseconds since 1970, of about our time.
are_times <- function(cells) {
  numbers <- text_numbers(utils::head(some_ids(cells), guessing$glance))
  between <- function(start, end) isTRUE(all(numbers > start & numbers < end))
  between(1950, 2040) || between(4.7e8, 2.2e9) || between(4.7e11, 2.2e12)
}

# Numbers, or a yes and a no, that vary and do not just count the rows.
holds_amounts <- function(cells) {
  found <- distinct_ids(cells)
  counts <- length(found) == NROW(cells) && length(found) > 3L &&
    all(diff(text_numbers(found)) %in% 1)
  length(found) > 1L && !counts &&
    (holds_numbers(found) || all(tolower(found) %in% names(tick_words)))
}

warn_of_unused_weights <- function(columns) {
  # Some headings speak of a tie's time or kind, or of one of its ends.
  others <- c(
    heading_words$not_weight, layer_headings, group_headings, rank_headings,
    sure_headings$from, heading_words$to[1:9], "label"
  )
  has <- function(words) mentions(as.character(names(columns)), words)
  columns <- columns[!has(others) | has(c("weight", "strength", "tie"))]
  unused <- names(columns)[vapply(columns, holds_amounts, NA)]
  if (length(unused)) {
    warn(
      "Every row counts as a tie of weight 1, whatever ", quoted(unused),
      " may say. Name the column of weights in `weight`, or set it to FALSE.",
      class = "weights"
    )
  }
}

# `weight = FALSE` also makes ties of the rows whose weight is 0.
warn_of_zero_rows <- function(columns) {
  column <- find_heading(as.character(names(columns)), "weight")
  if (length(column) && "0" %in% answer_key(distinct_ids(columns[[column]]))) {
    warn(
      "With `weight = FALSE`, rows whose ", quoted(names(columns)[[column]]),
      " is 0 count as ties too. To leave them out, read the weights first, ",
      "and pass the result to `as_nominations(weight = FALSE)`.",
      class = "weights"
    )
  }
}

# A survey may follow each nominee with a strength.
warn_of_slot_weights <- function(headings, to) {
  for (run in numbered_runs(headings)) {
    if (length(run) == length(to) && !any(run %in% to) &&
      all(mentions(headings[run], c("weight", "strength", "closeness")))) {
      warn(
        "The columns ", quoted(headings[run], 3L), " became node attributes. ",
        "Name them in `weight` if they weigh the ties, or set it to FALSE.",
        class = "weights"
      )
    }
  }
}

# In a survey of one slot, "weight" could also be the respondent's own.
survey_weight <- function(headings, ends) {
  column <- setdiff(which(mentions(headings, c("weight", "strength"))), ends)
  column <- intersect(column, weight_headings(headings))[1L]
  if (!is.na(column)) {
    inform(
      "Took ", quoted(headings[[column]]), " as the weights of the ties. Set ",
      "`weight = FALSE` to keep it as a node attribute.",
      class = "layout"
    )
    column
  }
}
