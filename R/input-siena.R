# The codes of Siena's matrices: 9 for a missing answer, 10 for a pair that
# cannot be tied, and 11 for one that must be. A node that can be tied to nobody
# is absent.

# Whether the `networks`, taken together, hold 10 or 11 as codes.
has_siena_codes <- function(networks) {
  weights <- unlist(lapply(networks, function(x) x$adjacency@x))
  any(10:11 %in% siena_codes(weights, unique(weights)))
}

without_siena_codes <- function(x) {
  A <- x$adjacency
  n <- nrow(A)
  from <- A@i + 1L
  to <- tie_targets(A)
  barred <- A@x == 10 & from != to
  A@x[A@x == 11] <- 1
  A@x[A@x %in% 9:10] <- NA
  tied <- !is.na(A@x) & from != to
  absent <- tabulate(c(from[tied], to[tied]), n) == 0L &
    pmax(tabulate(from[barred], n), tabulate(to[barred], n)) == n - 1L
  if (!is.null(x$unobserved)) A <- merge_sparse(A, NA * x$unobserved)
  A@Dimnames <- x$adjacency@Dimnames
  x$adjacency <- A
  x["unobserved"] <- list(NULL)
  x <- keep_read(x, which(!absent))
  answered <- split_missing(x$adjacency, x$nodes$responded)
  x$nodes$responded <- answered$nodes$responded
  ties <- c("adjacency", "unobserved")
  replace(x, ties, answered[ties])
}
