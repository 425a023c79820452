# Each node names so many others, one after another. `between` is B at each
# rank. The entries are the ranks.
ranked_names <- function(labels, between) {
  n <- length(labels)
  t(vapply(seq_len(n), function(i) {
    ranks <- numeric(n)
    for (rank in seq_along(between)) {
      chance <- ifelse(labels == labels[[i]], 1, between[[rank]]) * (ranks == 0)
      ranks[[sample.int(n, 1L, prob = replace(chance, i, 0))]] <- rank
    }
    ranks
  }, numeric(n)))
}

plain_names <- function(labels, between, names) {
  sign(ranked_names(labels, rep(between, names)))
}

# No relation alone shows the communities well.
faint_relations <- function(labels) {
  as_relations(list(
    friend = plain_names(labels, 0.2, 3), advice = plain_names(labels, 0.25, 3),
    noise = plain_names(labels, 1, 5), dislike = plain_names(labels, 8, 3)
  ))
}

clear_relations <- function(n = 40) {
  labels <- rep_len(1:2, n)
  as_relations(
    list(
      friend = ranked_names(labels, c(0.02, 0.02, 0.1, 0.1, 0.3)),
      dislike = plain_names(labels, 10, 3)
    ),
    rank = list(friend = TRUE),
    nodes = data.frame(name = seq_len(n), side = labels, odd = seq_len(n) %% 3)
  )
}

# Ties written "friend:a>b", with "=2" for a weight other than 1 and "#2" for a
# rank.
expect_relations <- function(x, ...) {
  ties <- as.data.frame(x)
  weight <- ifelse(ties$weight == 1, "", paste0("=", ties$weight))
  rank <- ifelse(is.na(ties$rank), "", paste0("#", ties$rank))
  relation <- if (!is.null(ties$relation)) paste0(ties$relation, ":")
  written <- paste0(relation, ties$from, ">", ties$to, weight, rank)
  testthat::expect_setequal(written, c(...))
}
