# The network's sparse matrix, from base matrices, tables, the classes of
# Matrix, or a list of ties between numbered nodes.

matrix_nominations <- function(A, wanted, recoded = FALSE) {
  build <- if (is.matrix(A)) dense_nominations else sparse_nominations
  x <- build(A, wanted, recoded)
  if (wanted$ranked) x <- weights_as_ranks(x)
  x <- with_roster(x, wanted, nameless = all(lengths(dimnames(A)) == 0L))
  if (isFALSE(wanted$weight)) drop_weights(x) else x
}

# A clean dgCMatrix is read once, and none of its slots is copied. `recoded`
# says that `values` and `ignore` have been applied.
sparse_nominations <- function(A, wanted, recoded = FALSE) {
  found <- inspect_sparse(A)
  A <- name_margins(A)
  values <- if (!recoded) answer_meanings(wanted)
  codes <- setdiff(text_numbers(wanted$ignore), NA)
  if (0 %in% codes || !identical(recode_numbers(0, values), 0)) {
    abort(
      "0 means no tie in this matrix, so neither `ignore` nor `values` can ",
      "give it another meaning.",
      class = "argument"
    )
  }
  if (weights_are_plain(found) && !length(c(values, wanted[["sign"]]))) {
    warn_of_matrix_codes(A, found$largest, wanted)
    return(new_nominations(A))
  }
  ignored <- if (recoded) 0 else sum(A@x %in% codes)
  A@x <- signed_part(recode_numbers(A@x, values), wanted)
  check_sparse_weights(A)
  warn_of_matrix_codes(A, max(A@x, 0, na.rm = TRUE), wanted)
  note_ignored(split_missing(A), ignored)
}

note_ignored <- function(x, count) {
  phrase <- paste(count_of(count, "value"), "listed in `ignore`")
  if (count == 0) x else set_aside(x, phrase)
}

# `x` is `recoded` if it comes from square_weights().
dense_nominations <- function(x, wanted, recoded = FALSE) {
  n <- check_square(dim(x))
  cells <- x
  plain <- (is.numeric(x) || is.logical(x)) && !length(wanted$values)
  if (!plain && !recoded) {
    recoded <- TRUE
    columns <- split(as.vector(x), rep(seq_len(n), each = n))
    cells <- square_weights(columns, wanted, function(k, column) {
      paste0("row ", k, ", column ", column)
    })
  }
  stored <- which(is.na(cells) | cells != 0) - 1
  check_size(length(stored), "ties")
  A <- Matrix::sparseMatrix(
    stored %% n + 1, stored %/% n + 1,
    x = as.double(cells[stored + 1]), dims = c(n, n), dimnames = dimnames(x)
  )
  ignored <- if (recoded) attr(cells, "ignored") else 0
  note_ignored(sparse_nominations(A, wanted, recoded), ignored)
}

# In a matrix NA is a missing answer, unless the other cells are ticks. The
# attribute "ignored" counts the cells that are listed in `ignore`.
square_weights <- function(columns, wanted, place) {
  n <- length(columns)
  cells <- grid_weights(columns, cbind(seq_len(n), seq_len(n)), wanted, place)
  text <- if (length(wanted$ignore)) lapply(unname(columns), cell_text)
  attr(cells, "ignored") <- sum(unlist(text) %in% wanted$ignore)
  blanks <- c("", if (attr(cells, "ticked")) NA)
  fill_blanks(cells, vapply(columns, `%in%`, logical(n), blanks), wanted)
}

# The matrix in a frame whose column `labels`, if any, names the rows.
frame_cells <- function(frame, labels, wanted) {
  rows <- if (.row_names_info(frame) > 0L) rownames(frame)
  if (length(labels)) {
    rows <- as_ids(frame[[labels]], "The column of row labels")
  }
  columns <- as.list(frame)[setdiff(seq_along(frame), labels)]
  headings <- names(columns)
  check_square(c(nrow(frame), length(columns)), "The matrix")
  cells <- square_weights(columns, wanted, cell_namer(frame))
  if (are_default_headings(names(frame))) headings <- NULL
  shuffled <- length(labels) && isTRUE(is.unsorted(text_numbers(rows)))
  if (shuffled && is.null(headings)) {
    warn(
      "The rows are not in the order of their numbers, and the columns, which ",
      "have no headings, were taken to follow them. If not, add a header.",
      class = "layout"
    )
  }
  # Row numbers left over from sorting or subsetting name no nodes.
  numbered <- !length(labels) && !is.character(attr(frame, "row.names"))
  if (numbered && is.null(margin_order(rows, headings))) rows <- NULL
  dimnames(cells) <- list(rows, headings)
  cells
}

# Gives both margins the same names, with the columns in the order of the rows.
name_margins <- function(A) {
  name <- side_names(A@Dimnames)
  if (all(lengths(name) > 0L) && !identical(name[[1L]], name[[2L]])) {
    # Inside the brackets, S4 dispatch would strip an error of its class.
    position <- match_margins(name[[1L]], name[[2L]])
    A <- unname_sparse(A)[, position, drop = FALSE]
  }
  name <- Find(length, c(name, list(as.character(seq_len(nrow(A))))))
  A@Dimnames <- list(name, name)
  A
}

side_names <- function(margins) {
  checked <- function(ids, what) if (length(ids)) as_node_names(ids, what)
  Map(checked, margins, paste("the", c("row", "column"), "names of `x`"))
}

match_margins <- function(rows, columns) {
  position <- margin_order(rows, columns)
  if (is.null(position)) {
    abort(
      "The rows and columns of `x` must name the same nodes, but only the ",
      "rows have ", quoted(setdiff(rows, columns)), " and only the columns ",
      "have ", quoted(setdiff(columns, rows)), ". Correct the names, or ",
      "remove those of the columns if they are in the order of the rows.",
      class = "names"
    )
  }
  position
}

# The column of each row, or NULL. read.csv() turns a heading 101 into X101,
# as.data.frame() invents V1, V2, ..., and headings may be in any letter case.
margin_order <- function(rows, columns) {
  if (length(rows) != length(columns)) {
    return(NULL)
  }
  for (spell in list(identity, make.names, tolower)) {
    position <- match(spell(rows), spell(columns))
    if (!anyNA(position) && !anyDuplicated(position)) {
      return(position)
    }
  }
  if (are_default_headings(columns)) seq_along(rows)
}

# table(from, to) has no row for someone who named nobody, and no column for
# someone whom nobody named.
square_table <- function(x) {
  sides <- side_names(list(rownames(x), colnames(x)))
  if (!all(lengths(sides))) {
    return(unclass(x))
  }
  name <- union(sides[[1L]], sides[[2L]])
  if (length(name) > nrow(x)) name <- sort_ids(name)
  check_dense(length(name), length(name), "A table of these nodes")
  cells <- matrix(0L, length(name), length(name), dimnames = list(name, name))
  cells[match(sides[[1L]], name), match(sides[[2L]], name)] <- x
  cells
}

# Lists of ties ----

# `ties` has `from` and `to`, which are positions in `name`, and `weights`,
# which is NULL if all are 1, and NA for a pair left unanswered. It may have
# `ranks`.
tie_nominations <- function(ties, name, wanted, responded = TRUE) {
  from <- ties$from
  to <- ties$to
  check_size(length(from), "ties")
  weights <- if (is.null(ties$weights)) rep(1, length(from)) else ties$weights
  weights <- signed_part(weights, wanted)
  largest <- max(weights, 0)
  found <- list(finite = !is.na(largest), smallest = min(weights, 1))
  if (!weights_are_plain(c(found, largest = largest))) {
    check_weights(weights, function(k) pair_name(name[from[k]], name[to[k]]))
  }
  warn_of_weight_codes(weights, max(weights, 0, na.rm = TRUE), wanted)
  if (!is.null(ties$weights)) ties$weights <- weights
  if (wanted$ranked && is.null(ties$ranks)) {
    ties <- ranked_ties(ties)
    weights <- ties$weights
  }
  n <- length(name)
  if (is.na(largest)) {
    # A pair listed both with and without a weight counts as answered.
    pair <- (from - 1) * n + to
    weights[is.na(weights) & pair %in% pair[!is.na(weights)]] <- 0
  }
  A <- Matrix::sparseMatrix(from, to, x = weights, dims = c(n, n))
  repeats <- length(from) - length(A@x)
  if (repeats > 0) {
    inform(
      count_of(repeats, "nomination repeats", "nominations repeat"),
      " an earlier one. Repeated nominations were added up.",
      class = "repeats"
    )
  }
  A@Dimnames <- list(name, name)
  x <- split_missing(A, responded)
  if (wanted$ranked) with_ranks(x, ties) else x
}

note_unused <- function(x, columns, kind = "column") {
  if (length(columns) > 1L) kind <- paste0(kind, "s")
  if (length(columns)) set_aside(x, kind, " ", quoted(columns)) else x
}

# The network of a named dgCMatrix in which NA marks a missing answer.
# `responded` is FALSE for nodes already known not to have answered.
split_missing <- function(A, responded = TRUE) {
  n <- nrow(A)
  entries <- which(is.na(A@x))
  from <- A@i[entries] + 1L
  to <- findInterval(entries - 1, A@p)
  if (length(entries)) A@x[entries] <- 0
  if (min(A@x, 1) == 0) A <- Matrix::drop0(A)
  # Surveys rarely ask about oneself, so the diagonal tells nothing here.
  asked <- from != to
  blank <- tabulate(from[asked], n) == n - 1L & n > 1L & ties_sent(A) == 0L
  x <- new_nominations(A)
  x$nodes$responded <- responded & !blank
  scattered <- asked & x$nodes$responded[from]
  x["unobserved"] <- list(pair_matrix(from[scattered], to[scattered], A))
  x
}

# Ties that count both ways ----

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

# Siena ----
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
