# Simulation studies: each method on each of many simulated networks.

#' Compare methods on simulated networks
#'
#' Draws `replications` networks at each setting, runs every method on each with
#' the true number of communities, and scores it against the truth.
#'
#' @section Built-in methods:
#' | Name | What it runs |
#' |---|---|
#' | `"moments"`, `"likelihood"` | [nsbm_fit()] with that `method` |
#' | `"right_sc"`, `"left_sc"`, `"symmetric_sc"` | the function of that name |
#' | `"right_ssc"`, `"left_ssc"`, `"symmetric_ssc"` | the same, spherical |
#' | `"right_smst"` | [right_smst()] |
#' | `"sbm"`, `"dcsbm"`, `"scbm"`, `"bbnam"` | [baseline_fit()] |
#' | `"bbnam_left"`, `"bbnam_symmetric"` | the same run of bbnam, other labels |
#'
#' @section Your own methods:
#' A method is a `function(x, K)`. It returns a vector of labels, or a list with
#' `labels` such as a fit. The relative error is scored for the results of
#' [nsbm_fit()] and [baseline_fit()], and for a list that also holds `mean`, an
#' n by n matrix. `x` is the simulated network with its truth, so an oracle can
#' be written too.
#'
#' @section Running in parallel:
#' With the packages future and future.apply installed, the work is spread over
#' the cores, hosts or scheduler that `future::plan()` names, for example by
#' `future::plan("multisession", workers = 4)`. Each worker needs nsbm installed
#' and runs one thread. After the same [set.seed()] the results are the same on
#' any plan, and without future. Progress is shown in interactive sessions, or
#' with `options(nsbm.progress = TRUE)`.
#'
#' @param settings Arguments for `generator`: a data frame with a row for each
#'   setting, or a named list of values, of which every combination is run. Wrap
#'   a value that is itself a vector or a matrix in `list()`.
#' @param methods Names of built-in methods, or a list of such names and named
#'   functions. A name on a built-in method relabels it.
#' @param replications The number of networks at each setting.
#' @param generator A function that draws a network with its true `labels`, such
#'   as [nsbm_simulate()] or [nomination_simulate()].
#' @return A data frame of class `nsbm_study`, with a row for each setting,
#'   replication and method. After the columns of `settings` come:
#' * `replication`, and `method` as named in `methods`.
#' * `accuracy`: see [cluster_accuracy()].
#' * `relative_error`: see [relative_error()]; `NA` for a method with no mean.
#' * `seconds`: the method's elapsed time.
#' * `error`: why the method failed on this network, else `NA`. One warning at
#'   the end counts the failures.
#' * `warning`: the warnings that `generator` and the method gave, else `NA`.
#' * `seed`: `set.seed()` with it and then `generator` draws the network again.
#' @seealso [plot.nsbm_study()], and `vignette("simulation-study")`.
#' @examples
#' set.seed(1)
#' by_degree <- function(x, K) {
#'   cut(rank(Matrix::colSums(x$adjacency), ties.method = "first"), K)
#' }
#' study <- nsbm_study(
#'   list(n = 200, avg_degree = 20, beta = c(0.1, 0.3, 0.5)),
#'   methods = list("moments", "dcsbm", by_degree = by_degree),
#'   replications = 2
#' )
#' aggregate(accuracy ~ beta + method, study, mean)
#' plot(study)
#' @export
nsbm_study <- function(settings = list(),
                       methods = c("moments", "likelihood", "sbm", "dcsbm"),
                       replications = 10, generator = nsbm_simulate) {
  if (!is.function(generator)) {
    abort_argument("generator", "a function", generator)
  }
  settings <- check_settings(settings, generator)
  methods <- check_methods(methods)
  replications <- check_count(replications, max = 1e6)
  setting <- rep(seq_len(nrow(settings)), each = replications)
  arguments <- lapply(seq_len(nrow(settings)), setting_arguments, settings)
  seeds <- draw_task_seeds(length(setting))
  rows <- map_tasks(
    "Running the study", arguments[setting], seeds, study_network,
    generator = generator, methods = methods
  )
  network <- rep(seq_along(setting), each = length(methods))
  study <- cbind(
    settings[setting[network], , drop = FALSE],
    replication = (network - 1L) %% replications + 1L,
    method = rep(names(methods), length(setting)),
    do.call(rbind, rows),
    seed = seeds[network]
  )
  rownames(study) <- NULL
  warn_of_failures(study)
  class(study) <- c("nsbm_study", "data.frame")
  structure(study, format_version = format_version)
}

study_columns <- c(
  "replication", "method", "accuracy", "relative_error", "seconds", "error",
  "warning", "seed"
)

# A data frame with a row for each setting.
check_settings <- function(settings, generator) {
  if (!is.list(settings)) {
    abort_argument("settings", "a data frame or a named list", settings)
  }
  if (length(settings) == 0L) {
    return(data.frame(row.names = 1L))
  }
  check_setting_names(names(settings), names(formals(generator)))
  if (any(lengths(settings) == 0L)) {
    abort("`settings` needs a value for each argument.", class = "argument")
  }
  if (is.data.frame(settings)) {
    wide <- vapply(settings, NCOL, 1L) > 1L
    if (any(wide)) {
      abort(
        "`settings` has several columns under ", quoted(names(settings)[wide]),
        ". Use a list with one value for each row.",
        class = "argument"
      )
    }
    return(as.data.frame(settings))
  }
  # A matrix or a function can only be meant as one value.
  values <- lapply(settings, function(value) {
    whole <- is.array(value) || is.function(value) || inherits(value, "Matrix")
    if (whole) list(value) else value
  })
  check_dense(prod(lengths(values)), 100, "Crossing `settings`")
  expand.grid(values, KEEP.OUT.ATTRS = FALSE, stringsAsFactors = FALSE)
}

check_setting_names <- function(given, known) {
  if (is.null(given) || !all(nzchar(given)) || anyDuplicated(given) > 0L) {
    abort("Each of `settings` needs a name of its own.", class = "argument")
  }
  unknown <- if (!"..." %in% known) setdiff(given, known)
  if (length(unknown) > 0L) {
    abort(
      "`settings` has ", quoted(unknown), ", but `generator` takes only ",
      quoted(known, Inf), ".",
      class = "argument"
    )
  }
  taken <- intersect(given, study_columns)
  if (length(taken) > 0L) {
    abort(
      "`settings` has ", quoted(taken), ", which the results need as a ",
      "column. Give that argument of `generator` another name.",
      class = "argument"
    )
  }
}

setting_arguments <- function(row, settings) {
  lapply(settings, function(column) {
    # expand.grid() turns text such as `family` into factors unasked.
    if (is.factor(column)) as.character(column[[row]]) else column[[row]]
  })
}

warn_of_failures <- function(study) {
  failed <- !is.na(study$error)
  if (any(failed)) {
    warn(
      big_number(sum(failed)), " of ", count_of(nrow(study), "run"),
      " failed, for ", quoted(unique(study$method[failed])),
      ". The column `error` has the reasons. The first: ",
      study$error[failed][[1L]],
      class = "study"
    )
  }
}

# Methods ----
# The methods of a study, and running and scoring them on one network.

built_in_methods <- list(
  moments = function(x, K) nsbm_fit(x, K, method = "moments"),
  likelihood = function(x, K) nsbm_fit(x, K, method = "likelihood"),
  right_sc = function(x, K) right_sc(x, K),
  right_ssc = function(x, K) right_sc(x, K, spherical = TRUE),
  right_smst = function(x, K) right_smst(x, K),
  left_sc = function(x, K) left_sc(x, K, spherical = FALSE),
  left_ssc = function(x, K) left_sc(x, K, spherical = TRUE),
  symmetric_sc = function(x, K) symmetric_sc(x, K, spherical = FALSE),
  symmetric_ssc = function(x, K) symmetric_sc(x, K, spherical = TRUE),
  sbm = function(x, K) baseline_fit(x, K, "sbm"),
  dcsbm = function(x, K) baseline_fit(x, K, "dcsbm"),
  scbm = function(x, K) baseline_fit(x, K, "scbm"),
  bbnam = function(x, K) baseline_fit(x, K, "bbnam")
)

# Methods that read other labels from the one slow run of bbnam.
bbnam_sides <- c(
  bbnam_left = "left_labels", bbnam_symmetric = "symmetric_labels"
)

# A named list of functions and names of built-in methods.
check_methods <- function(methods) {
  if (is.function(methods)) methods <- list(custom = methods)
  if (!is.vector(methods) || length(methods) == 0L) {
    abort_argument("methods", "names of methods or a list of them", methods)
  }
  methods <- as.list(methods)
  built_in <- !vapply(methods, is.function, NA)
  methods[built_in] <- lapply(methods[built_in], check_built_in)
  name <- filled_names(methods)
  plain <- built_in & !nzchar(name)
  name[plain] <- as.character(methods[plain])
  if (!all(nzchar(name)) || anyDuplicated(name) > 0L) {
    abort(
      "Each of `methods` needs a name of its own, as in ",
      "list(\"moments\", mine = function(x, K) ...).",
      class = "argument"
    )
  }
  stats::setNames(methods, name)
}

check_built_in <- function(method) {
  known <- c(names(built_in_methods), names(bbnam_sides))
  method <- check_choice(method, known, "methods")
  if (startsWith(method, "bbnam")) {
    need_package("sna", paste("The method", quoted(method)))
  }
  method
}

# A data frame with a row for each method.
study_network <- function(arguments, generator, methods) {
  drawn <- attempt(as_truth(do.call(generator, arguments, quote = TRUE)))
  if (!is.na(drawn$error)) {
    reason <- paste("The network could not be drawn:", drawn$error)
    return(study_row(error = rep(reason, length(methods))))
  }
  x <- drawn$value
  K <- length(unique(x$labels))
  # All methods start from one state, so adding one does not change the others.
  run <- function(method) keeping_seed(attempt(method(x, K)))
  bbnam <- if (any(methods %in% c("bbnam", names(bbnam_sides)))) {
    run(built_in_methods$bbnam)
  }
  rows <- lapply(methods, function(method) {
    outcome <- if (is.function(method)) {
      run(method)
    } else if (startsWith(method, "bbnam")) {
      with_side(bbnam, method)
    } else {
      run(built_in_methods[[method]])
    }
    score_outcome(outcome, x, drawn$warnings)
  })
  do.call(rbind, unname(rows))
}

as_truth <- function(x) {
  if (!is.list(x) || is.null(x[["labels"]])) {
    abort("`generator` must return a network that holds its true `labels`.")
  }
  x
}

with_side <- function(outcome, method) {
  if (method != "bbnam" && is.na(outcome$error)) {
    outcome$value$labels <- outcome$value[[bbnam_sides[[method]]]]
  }
  outcome
}

# Evaluates `code`, and keeps its error and warnings as text.
attempt <- function(code) {
  error <- NA_character_
  start <- Sys.time()
  held <- holding_remarks(tryCatch(code, error = function(condition) {
    error <<- paste(conditionMessage(condition), collapse = " ")
    NULL
  }), "warning")
  list(
    value = held$value, seconds = as.double(Sys.time() - start, units = "secs"),
    error = error, warnings = unlist(lapply(held$remarks, conditionMessage))
  )
}

score_outcome <- function(outcome, x, warnings) {
  row <- study_row(error = outcome$error, seconds = outcome$seconds)
  warnings <- unique(c(warnings, outcome$warnings))
  if (length(warnings) > 0L) row$warning <- paste(warnings, collapse = " ")
  if (!is.na(row$error)) {
    return(row)
  }
  tryCatch(
    {
      row$accuracy <- cluster_accuracy(outcome$value, x)
      row$relative_error <- score_mean(outcome$value, x)
    },
    error = function(condition) {
      row$error <<- paste(
        "The result could not be scored:", conditionMessage(condition)
      )
    }
  )
  row
}

score_mean <- function(result, x) {
  if (!inherits(result, c("nsbm_fit", "nsbm_baseline"))) {
    result <- if (is.list(result)) result[["mean"]]
  }
  if (is.null(result) || is.null(mean_factors(x))) {
    return(NA_real_)
  }
  relative_error(result, x)
}

study_row <- function(error, seconds = NA_real_) {
  data.frame(
    accuracy = NA_real_, relative_error = NA_real_, seconds = seconds,
    error = error, warning = NA_character_
  )
}
