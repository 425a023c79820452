# Ties that count both ways.

# Which ties the source states to be undirected, unless the user overrides it.
mutual_ties <- function(source) {
  stated <- if (!isTRUE(source$wanted$directed)) source$directed
  if (is.null(stated)) FALSE else !stated
}

# Gephi gives each tie a "Type", and others a flag. Returns the `column` among
# `columns` that does so and whether each tie is `directed`, or NULL.
stated_direction <- function(columns) {
  flagged <- heading_key(names(columns)) == "directed"
  for (column in seq_along(columns)) {
    words <- list("directed", c("undirected", "mutual"))
    if (flagged[[column]]) words <- list(c("1", "true"), c("0", "false"))
    states <- function(cells) {
      found <- tolower(distinct_ids(cells))
      length(found) > 0L && all(found %in% unlist(words))
    }
    cells <- columns[[column]]
    if (states(utils::head(cells, 100L)) && states(cells)) {
      directed <- !tolower(cell_text(cells)) %in% words[[2L]]
      return(list(column = column, directed = directed))
    }
  }
}

# `ties` has `from`, `to` and `weights`, which may be NULL. Adds the reverse of
# those that are `mutual`.
mirror_ties <- function(ties, mutual) {
  back <- if (any(mutual)) which(mutual & ties$from != ties$to)
  list(
    from = c(ties$from, ties$to[back]), to = c(ties$to, ties$from[back]),
    weights = c(ties$weights, ties$weights[back]),
    ranks = c(ties$ranks, ties$ranks[back])
  )
}

# Tables of undirected ties often list each both ways already, with one weight.
is_listed_both_ways <- function(ties, mutual) {
  at <- which(mutual & ties$from != ties$to)
  from <- ties$from[at]
  to <- ties$to[at]
  weights <- if (is.null(ties$weights)) at * 0 else ties$weights[at]
  sorted <- function(...) lapply(list(...), `[`, order(...))
  any(from == to[1L] & to == from[1L]) &&
    identical(sorted(from, to, weights), sorted(to, from, weights))
}

# A pair is tied if either names the other, by the larger weight. It is known if
# either answered, so only pairs remain missing, and no respondents.
make_undirected <- function(x) {
  absent <- which(!x$nodes$responded)
  check_dense(length(absent), length(absent), "Pairing the non-respondents")
  A <- symmetrise(unname_sparse(x$adjacency), larger = TRUE)
  A@Dimnames <- x$adjacency@Dimnames
  pairs <- as.matrix(expand.grid(absent, absent))
  if (!is.null(x$unobserved)) {
    open <- as.matrix(Matrix::summary(unname_sparse(x$unobserved))[1:2])
    back <- open[, 2:1, drop = FALSE]
    unknown <- open[, 2L] %in% absent | unname_sparse(x$unobserved)[back] == 1
    pairs <- unique(rbind(pairs, open[unknown, ], back[unknown, ]))
  }
  pairs <- pairs[pairs[, 1L] != pairs[, 2L], , drop = FALSE]
  x$nodes$responded <- TRUE
  undirected <- rebuilt(x, A, x$nodes, pair_matrix(pairs[, 1L], pairs[, 2L], A))
  undirected$reading <- x$reading
  if (!is.null(x[["ranks"]])) undirected <- set_aside(undirected, "the ranks")
  status <- paste("the status of", count_of(length(absent), "non-respondent"))
  if (length(absent)) set_aside(undirected, status) else undirected
}
