# The search for labels: belief propagation from several starts, and then from
# changes to the best of them.

# A search holds the state of its `best` run, and its `runs` from best to worst,
# each with its `kind` of start, likeliest `labels` and `evidence`. A run that
# has `faults` comes after all that have fewer: it joins unconnected parts, or
# leaves communities empty and so saves the penalty for their B.
add_run <- function(search, start, kind) {
  # The distribution of lambda is slow to learn, and hardly depends on labels.
  if (kind == "change") start$lambda_weight <- search$best$lambda_weight
  state <- propagate(
    search$network, start, search$effort$sweeps, search_options$tolerance
  )
  state$labels <- likeliest(state$membership)
  state$kind <- kind
  run <- c(
    state[c("kind", "labels", "evidence")],
    list(faults = count_faults(state, search$network$part))
  )
  runs <- c(list(run), search$runs)
  rank <- order(field_of(runs, "faults"), -field_of(runs, "evidence"))
  search$runs <- runs[rank]
  if (rank[[1L]] == 1L) search$best <- state
  search
}

count_faults <- function(state, part) {
  count_joined(state$labels, part) + count_empty(state$membership)
}

# Communities with next to no members, and none for certain.
count_empty <- function(membership) {
  least <- search_options$empty_share * nrow(membership) / ncol(membership)
  small <- membership[, colSums(membership) < least, drop = FALSE]
  sum(colSums(small > search_options$sure) == 0L)
}

# Tries one start after another, until enough have ended at the best labels.
# `starts` is from start_source().
#
# Where ties follow the model, the first few starts agree, or else all are
# unsure. In real surveys they end sure of different labels. Such a search is
# `rugged`: it goes on with refined groups, and then changes the best labels.
run_starts <- function(network, K, starts, effort) {
  search <- list(
    network = with_parts(network, K), K = K, effort = effort, rugged = FALSE
  )
  for (attempt in seq_len(effort$most_starts)) {
    kind <- start_kind(attempt, search$rugged && effort$refines)
    search <- add_run(search, starts$get(kind, search), kind)
    settled <- is_settled(search)
    if (attempt == search_options$first_starts && !settled) {
      search$rugged <- certainty(search$best$membership) > search_options$sure
    }
    if (has_enough_starts(search, settled)) break
  }
  search
}

has_enough_starts <- function(search, settled) {
  effort <- search$effort
  tried <- length(search$runs)
  limit <- if (search$rugged) effort$most_starts else effort$unsure_starts
  tried >= effort$least_starts && (settled || tried >= limit)
}

# Two starts from the same spectral labels are one finding.
is_settled <- function(search) {
  best <- search$best
  if (search$effort$trusts_clear &&
    confusion(best$membership) < search_options$clear_confusion) {
    return(TRUE)
  }
  again <- function(run) same_labels(run$labels, best$labels)
  sources <- sub(",.*", "", field_of(Filter(again, search$runs), "kind"))
  repeated <- duplicated(sources) & sources %in% c("right", "symmetric")
  sum(!repeated) >= search$effort$findings + search$rugged
}

# Changes the best labels, round after round, while the evidence rises.
improve_search <- function(search) {
  failures <- 0L
  for (round in seq_len(search$effort$rounds * search$rugged)) {
    before <- search$best$evidence
    for (labels in changed_labels(search)) {
      start <- start_from(search$network, labels, search$K)
      search <- add_run(search, start, "change")
    }
    rose <- search$best$evidence > before + search_options$least_rise
    failures <- if (rose) 0L else failures + 1L
    if (failures == search$effort$patience) break
  }
  search
}

# Crossings of the best labels with those of other good runs, and labels in
# which one community is split and two are merged. A crossing merges anew the
# groups that both its parents keep together (Ovelgonne and Geyer-Schulz 2013).
changed_labels <- function(search) {
  best <- search$best$labels
  others <- lapply(search$runs[-1L], `[[`, "labels")
  near <- vapply(others, same_labels, NA, best)
  mates <- c(utils::head(others[near], 1L), some_of_first(others[!near]))
  crossings <- lapply(mates, function(mate) {
    both <- best + search$K * (mate - 1L)
    group_labels(search, search$effort$refines, both)[[1L]]
  })
  moves <- run_core(
    "Finding starts", cpp_split_and_merge, search$network, best, draw_seed()
  )
  changed <- c(crossings, utils::head(moves, search_options$moves))
  Filter(function(labels) agreement(labels, best) < 1, changed)
}

# A few items, with the earlier ones more likely.
some_of_first <- function(items) {
  size <- min(length(items), search_options$far_mates)
  if (size > 0L) {
    items[sample.int(length(items), size, prob = 1 / seq_along(items))]
  }
}

# How hard to search, by the size of the network. `starts` is the user's number.
search_effort <- function(A, K, starts = NULL) {
  work <- K * (K * as.double(length(A@x)) + search_options$node_work * nrow(A))
  effort <- Find(function(level) work < level$work, search_efforts)
  degree <- length(A@x) / nrow(A)
  effort$refines <- degree < effort$refined_degree
  if (!is.null(starts)) effort[c("least_starts", "most_starts")] <- starts
  effort
}

# Runs the starts under each power of the weights, and keeps the search in which
# the communities stand out most. It adds the first `spectral` labels.
search_weights <- function(x, K, degree_corrected, effort,
                           powers = weight_powers(x)) {
  found <- lapply(powers, function(power) {
    network <- working_network(x, degree_corrected, power)
    starts <- start_source(network, K)
    search <- run_starts(network, K, starts, effort)
    c(search, list(spectral = starts$spectral("right", K)))
  })
  if (length(found) == 1L) {
    return(found[[1L]])
  }
  rise <- function(one) one$best$evidence - null_evidence(one$network)
  found[[which.max(vapply(found, rise, numeric(1L)))]]
}
