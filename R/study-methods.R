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
  name <- names(methods)
  if (is.null(name)) name <- character(length(methods))
  name[is.na(name)] <- ""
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
  outcome <- list(error = NA_character_, warnings = character())
  start <- Sys.time()
  value <- withCallingHandlers(
    tryCatch(code, error = function(condition) {
      outcome$error <<- paste(conditionMessage(condition), collapse = " ")
      NULL
    }),
    warning = function(condition) {
      outcome$warnings <<- c(outcome$warnings, conditionMessage(condition))
      tryInvokeRestart("muffleWarning")
    }
  )
  seconds <- as.double(Sys.time() - start, units = "secs")
  c(outcome, list(value = value, seconds = seconds))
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
