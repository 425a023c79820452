# A network that was read with `within` pools classes, or schools, between which
# no tie is possible. `x$within` names the attributes that tell them apart.

# NULL unless there are several. Else the `nodes` of each by its title, and
# `what` the user calls one.
pooled_classes <- function(x) {
  within <- x[["within"]]
  if (is.null(within)) {
    return(NULL)
  }
  code <- class_codes(x)
  if (is.null(code)) {
    warn(
      "The attribute ", quoted(within), " no longer shows the groups of ",
      "`within`, so `x` is taken as one network.",
      class = "within"
    )
  } else if (max(code) > 1L) {
    nodes <- split(seq_along(code), code)
    first <- x$nodes[match(seq_along(nodes), code), within, drop = FALSE]
    ids <- lapply(unname(first), as_ids, "The column in `within`")
    names(nodes) <- make.unique(do.call(paste, c(ids, sep = ":")))
    return(list(nodes = nodes, what = class_word(x)))
  }
  NULL
}

class_word <- function(x) {
  paste(x$within, collapse = ":")
}

# Classes are numbered in the order of their first members. NULL if the user has
# removed the attributes, or changed them so that ties cross.
class_codes <- function(x) {
  within <- x$within
  if (!is.character(within) || !length(within) ||
    !all(within %in% names(x$nodes))) {
    return(NULL)
  }
  codes <- lapply(x$nodes[within], function(ids) match(ids, unique(ids)))
  code <- data.table::frankv(codes, ties.method = "dense")
  A <- x$adjacency
  if (all(code[A@i + 1L] == code[tie_targets(A)])) match(code, unique(code))
}

# For whatever cannot keep the classes apart.
note_if_pooled <- function(x) {
  classes <- pooled_classes(x)
  if (!is.null(classes)) {
    inform(
      "`x` pools ", length(classes$nodes), " networks, one for each ",
      quoted(classes$what), ", and is here taken as one, as if anyone could ",
      "name anyone. To keep them apart, use split(), or nsbm() without ",
      "`labels`.",
      class = "within"
    )
  }
}

# `table` after the columns of `within`, as they are for the `nodes`.
with_class_columns <- function(table, x, nodes) {
  within <- intersect(x[["within"]], names(x$nodes))
  table <- cbind(x$nodes[nodes, within, drop = FALSE], table)
  # The user's column gives way, so that programs find ours.
  names(table) <- rev(make.unique(rev(names(table))))
  rownames(table) <- NULL
  table
}

# Returns fun(task, ...) for each of `tasks`, which are named by their class.
# All begin with the generator as it is now, so that each class gets exactly
# what it would get alone. A warning is given once, with the classes it is of.
map_classes <- function(label, tasks, classes, fun, ...) {
  state <- generator_state()
  jobs <- Map(list, task = tasks, title = names(tasks))
  done <- map_tasks(
    label, jobs, draw_task_seeds(length(jobs)), run_class, fun, list(...),
    state, classes$what
  )
  repeat_remarks(lapply(done, `[[`, "remarks"), classes$what)
  lapply(done, `[[`, "value")
}

# Gives each distinct one of the `remarks`, a list by class, once.
repeat_remarks <- function(remarks, what, bare = FALSE) {
  texts <- lapply(remarks, vapply, conditionMessage, "")
  remarks <- unlist(remarks, recursive = FALSE)[!duplicated(unlist(texts))]
  Map(function(remark, text) {
    remark$message <- text
    if (inherits(remark, "warning")) warning(remark) else message(remark)
  }, remarks, notes_by_class(texts, what, bare))
}

run_class <- function(job, fun, arguments, state, what) {
  list2env(list(.Random.seed = state), globalenv())
  withCallingHandlers(
    holding_remarks(do.call(fun, c(list(job$task), arguments)), "nsbm_warning"),
    nsbm_error = function(condition) {
      condition$message <- in_classes(job$title, what, condition$message)
      stop(condition)
    }
  )
}

# Each distinct one of `notes`, a list by class, with the classes that have it.
# One that all have may be left `bare`.
notes_by_class <- function(notes, what, bare = FALSE) {
  everywhere <- if (bare) Reduce(intersect, notes)
  titles <- rep(names(notes), lengths(notes))
  notes <- unlist(notes, use.names = FALSE)
  vapply(unique(notes), USE.NAMES = FALSE, function(note) {
    if (note %in% everywhere) {
      return(note)
    }
    in_classes(unique(titles[notes == note]), what, note)
  }, "")
}

in_classes <- function(titles, what, note) {
  paste0("In ", encodeString(what), " ", quoted(titles, 3L), ": ", note)
}

# The class of each community of a fit. Any other than a pooled fit has one.
community_classes <- function(fit) {
  counts <- if (inherits(fit, "nsbm_pooled")) fit$classes$K else fit$K
  rep(seq_along(counts), counts)
}
