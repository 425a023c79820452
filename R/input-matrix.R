# Networks from base matrices, tables and the classes of Matrix.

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

matrix_nominations <- function(A, wanted, recoded = FALSE) {
  build <- if (is.matrix(A)) dense_nominations else sparse_nominations
  x <- build(A, wanted, recoded)
  if (wanted$ranked) x <- weights_as_ranks(x)
  x <- with_roster(x, wanted, nameless = all(lengths(dimnames(A)) == 0L))
  if (isFALSE(wanted$weight)) drop_weights(x) else x
}
