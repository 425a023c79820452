# Labels: their order and names, and how far two sets of them agree.

# Communities are numbered from most to least nominated per member. Element k
# of the result is the present number of the community that becomes number k.
# Equal communities keep the order of their first members.
community_order <- function(labels, A, K = max(labels)) {
  received <- signif(community_means(weight_received(A), labels, K), 12)
  if (!anyDuplicated(received)) {
    return(order(-received))
  }
  order(-received, match(seq_len(K), labels))
}

# Integer `labels` from 1 to K, renumbered and named as users get them.
public_labels <- function(labels, A) {
  stats::setNames(order(community_order(labels, A))[labels], rownames(A))
}

# The name of each community of a fit, a clustering or a baseline.
community_titles <- function(result) {
  titles <- result[["communities"]]
  if (is.null(titles)) as.character(seq_len(result$K)) else titles
}

has_own_names <- function(result) {
  !identical(community_titles(result), as.character(seq_len(result$K)))
}

as_cluster <- function(labels, result) {
  factor(unname(labels), seq_len(result$K), community_titles(result))
}

# For each cell, whether the user gave its label.
is_label_given <- function(fit) {
  known <- fit$settings[["known"]]
  if (is.null(known)) logical(length(fit$labels)) else known
}

# Whether the search found all of a fit's labels.
has_searched_labels <- function(fit) {
  !is.null(fit[["search"]]) && !any(is_label_given(fit))
}

# Whether each column is constant within communities but for a few nodes, and
# not merely rare. Estimated labels misplace as many, so the few are trusted
# only if most of their labels were `given`.
rests_on_strays <- function(columns, labels, given) {
  differing <- function(groups, rows = TRUE) {
    unusual <- function(own) length(own) - max(tabulate(match(own, own)))
    vapply(seq_len(ncol(columns)), function(j) {
      sum(vapply(split(columns[rows, j], groups[rows]), unusual, 1))
    }, 1)
  }
  inside <- differing(labels)
  inside < pmin(most_strays * length(labels), differing(0L * labels) / 4) &
    differing(labels, given) <= inside / 2
}

# Even clear communities have up to this share of their nodes misplaced.
most_strays <- 0.05

# The probabilities of labels that are certain.
as_membership <- function(labels, K) {
  membership <- matrix(0, length(labels), K)
  membership[cbind(seq_along(labels), labels)] <- 1
  membership
}

# That of each cell's label, which is NA for the unseen.
label_probability <- function(fit) {
  seen <- which(!is.na(fit$labels))
  chances <- fit$membership[cbind(seen, fit$labels[seen])]
  replace(rep(NA_real_, length(fit$labels)), seen, chances)
}

# The share of nodes on which two sets of codes agree, under the best matching.
agreement <- function(one, other) {
  counts <- cross_counts(one, other)
  best <- matching_order(counts)
  sum(counts[cbind(seq_along(best), best)]) / length(one)
}

# The adjusted Rand index (Hubert and Arabie 1985): 1 for the same division, and
# 0 on average for unrelated ones.
adjusted_rand <- function(one, other) {
  # Only the cells in use are numbered, as the whole table can be vast.
  cells <- one + max(one) * (other - 1)
  cells <- match(cells, cells)
  pairs <- function(sizes) sum(sizes * (sizes - 1)) / 2
  margins <- c(pairs(tabulate(one)), pairs(tabulate(other)))
  by_chance <- prod(margins) / max(pairs(length(one)), 1)
  room <- mean(margins) - by_chance
  if (room > 0) (pairs(tabulate(cells)) - by_chance) / room else 1
}

# The table of two sets of codes, with no more rows than columns.
cross_counts <- function(rows, cols) {
  if (max(rows) > max(cols)) {
    return(cross_counts(cols, rows))
  }
  K <- max(rows)
  if (K > limits$K) {
    abort(
      "`labels` and `truth` both have more than ", big_number(limits$K),
      " communities, which is the limit.",
      class = "limit"
    )
  }
  check_dense(K, max(cols), "Matching the communities")
  counts <- code_table(rows, cols, K, max(cols))
  # The matching takes cubic time, and a row's partner is always among its K
  # largest counts.
  useful <- apply(counts, 1L, function(row) order(-row)[seq_len(K)])
  counts[, unique(c(useful)), drop = FALSE]
}

code_table <- function(rows, cols, height, width) {
  matrix(tabulate(rows + height * (cols - 1L), height * width), height)
}

# The column that goes with each row of a table of `overlap`.
matching_order <- function(overlap) {
  as.integer(clue::solve_LSAP(overlap, maximum = TRUE))
}

# A measurement as a factor of up to `count` bands of about equal size. Others
# are unchanged.
in_bands <- function(values, count) {
  measured <- is.numeric(values) || inherits(values, c("Date", "POSIXct"))
  distinct <- if (measured) sort(unique(as.double(values)))
  if (length(distinct) <= max(count, most_groups)) {
    return(values)
  }
  place <- match(as.double(values), distinct)
  # Equal values go by their middle rank, so that a value which most nodes
  # share, such as no absences, does not take the rest into its band.
  sizes <- tabulate(place)
  band <- ceiling(count * (cumsum(sizes) - sizes / 2) / sum(sizes))
  ends <- function(last) {
    values[match(which(!duplicated(band, fromLast = last)), place)]
  }
  titles <- band_titles(ends(FALSE), ends(TRUE))
  stats::setNames(factor(band[place], unique(band), titles), names(values))
}

# "150 to 162", with as many digits as keep the bands apart.
band_titles <- function(low, high) {
  for (digits in 3:15) {
    text <- lapply(list(low, high), function(ends) {
      if (!is.numeric(ends)) {
        return(format(ends))
      }
      formatC(as.double(ends), digits = digits, format = "fg", width = 1)
    })
    if (!any(text[[1L]][-1L] == text[[2L]][-length(high)])) break
  }
  ranges <- paste(text[[1L]], "to", text[[2L]])
  make.unique(ifelse(text[[1L]] == text[[2L]], text[[1L]], ranges))
}

# Numbers with more values than this are measurements.
most_groups <- 20L
