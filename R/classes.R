# A network that was read with `within` pools classes, or schools, between which
# no tie is possible. `within` names the attributes that tell them apart. A
# class is a property of a cell, since people change class. Whatever is done
# class by class is one split_survey(), one map_classes() and one bind.

# The `cells` of each class by its title, and `what` the user calls one. A
# single class has no title.
survey_classes <- function(x) {
  within <- within_of(x)
  code <- class_codes(x)
  if (is.null(code) && !is.null(within)) {
    warn(
      "The attribute ", quoted(within), " no longer shows the groups of ",
      "`within`, so `x` is taken as one network.",
      class = "within"
    )
  }
  if (max(1L, code) == 1L) {
    return(list(cells = list(seq_len(sum(lengths(cells_by_wave(x)))))))
  }
  cells <- split(seq_along(code), code)
  first <- cell_table(x)[match(seq_along(cells), code), within, drop = FALSE]
  ids <- lapply(unname(first), as_ids, "The column in `within`")
  names(cells) <- make.unique(do.call(paste, c(ids, sep = ":")))
  list(cells = cells, what = class_word(x))
}

within_of <- function(x) {
  all_networks(x)[[1L]][["within"]]
}

class_word <- function(x) {
  paste(within_of(x), collapse = ":")
}

# Classes are numbered in the order of their first cells. NULL without `within`,
# or if the user has removed its attributes, or changed them so that ties cross.
class_codes <- function(x) {
  within <- within_of(x)
  cells <- if (is.character(within) && length(within) > 0L) cell_table(x)
  if (is.null(cells) || !all(within %in% names(cells))) {
    return(NULL)
  }
  codes <- lapply(cells[within], function(ids) match(ids, unique(ids)))
  code <- group_codes(codes)
  inside <- Map(function(networks, own) {
    vapply(networks, function(one) {
      A <- one$adjacency
      all(code[own][A@i + 1L] == code[own][tie_targets(A)])
    }, NA)
  }, networks_in(x), cells_by_wave(x))
  if (all(unlist(inside))) match(code, unique(code))
}

# The same, with all cells in one class if there are none.
cell_classes <- function(x) {
  code <- class_codes(x)
  if (is.null(code)) rep(1L, sum(lengths(cells_by_wave(x)))) else code
}

# `table` after the columns of `within`, as they are for these `cells` of `x`.
with_class_columns <- function(table, x, cells) {
  all <- cell_table(x)
  within <- intersect(within_of(x), names(all))
  table <- cbind(all[cells, within, drop = FALSE], table)
  # The user's column gives way, so that programs find ours.
  names(table) <- rev(make.unique(rev(names(table))))
  rownames(table) <- NULL
  table
}

# Returns fun(task(part, cells), ...) for each of the `classes` of `x`, given
# its part of `x` and the positions of its cells. Only what task() returns
# travels to a worker. All begin with the generator as it is now, so that each
# class gets exactly what it would get alone. A warning is given once, with its
# classes.
map_classes <- function(label, x, classes, task, fun, ...) {
  if (length(classes$cells) == 1L) {
    return(list(fun(task(x, classes$cells[[1L]]), ...)))
  }
  state <- generator_state()
  tasks <- Map(task, split_survey(x, classes$cells), classes$cells)
  jobs <- Map(list, task = tasks, title = names(tasks))
  done <- map_tasks(
    label, jobs, draw_task_seeds(length(jobs)), run_class, fun, list(...),
    state, classes$what
  )
  repeat_remarks(lapply(done, `[[`, "remarks"), classes$what)
  lapply(done, `[[`, "value")
}

run_class <- function(job, fun, arguments, state, what) {
  set_generator(state)
  naming_errors(job$title, what, holding_remarks(
    do.call(fun, c(list(job$task), arguments)), "nsbm_warning"
  ))
}

# The labels of all cells, from the `labels` of each class's `cells`. They count
# on from one class to the next, which has so many `K`.
bound_labels <- function(labels, cells, K) {
  before <- rep(cumsum(K) - K, lengths(cells))
  unname(bound_values(labels, cells) + before[order(unlist(cells))])
}

bound_values <- function(values, cells) {
  unlist(values, use.names = FALSE)[order(unlist(cells, use.names = FALSE))]
}

# A sparse matrix with each of the matrices in `blocks` at its `rows` and
# `columns`. Those that overlap are added.
bound_blocks <- function(blocks, rows, columns, titles) {
  place <- function(at, side) {
    places <- Map(function(block, own) own[side(block)], blocks, at)
    as.integer(unlist(places, use.names = FALSE))
  }
  Matrix::sparseMatrix(
    place(rows, row), place(columns, col),
    x = as.double(unlist(blocks, use.names = FALSE)), dims = lengths(titles),
    dimnames = titles
  )
}

# "7b:2", for classes that have so many `K`.
class_communities <- function(titles, K) {
  paste0(rep(titles, K), ":", sequence(K))
}

# The class of each community of a result. Unless it is pooled, there is one.
community_classes <- function(result) {
  counts <- result[["classes"]]$K
  if (is.null(counts)) rep(1L, result$K) else rep(seq_along(counts), counts)
}
