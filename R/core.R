# Running work: calls into the C++ core, with the user's options for threads and
# solver and a progress bar; the seeds that they take; and tasks in parallel.

# Calls `routine(..., control)`. `task` labels the progress bar.
run_core <- function(task, routine, ...) {
  progress <- new_progress(task)
  on.exit(progress$close())
  control <- list(threads = thread_count(), progress = progress$update)
  withCallingHandlers(
    routine(..., control = control),
    `std::bad_alloc` = function(condition) {
      abort(task, " ran out of memory.", class = "memory")
    }
  )
}

thread_count <- function() {
  chosen <- getOption("nsbm.threads")
  if (is.null(chosen)) {
    return(default_threads())
  }
  check_count(chosen, max = 1024, name = "options(nsbm.threads)")
}

default_threads <- function(cores = available_cores()) {
  checking <- tolower(Sys.getenv("_R_CHECK_LIMIT_CORES_"))
  omp_limit <- strtoi(Sys.getenv("OMP_THREAD_LIMIT"), 10L)
  # The sparse products are bound by memory, so many threads gain little.
  min(
    8L, cores,
    if (!checking %in% c("", "false")) 2L,
    if (isTRUE(omp_limit >= 1L)) omp_limit
  )
}

# Remembered, because detectCores() starts a shell.
available_cores <- local({
  cores <- NULL
  function() {
    if (is.null(cores)) {
      allowed <- if (.Platform$OS.type == "unix") parallel::mcaffinity()
      found <- if (length(allowed)) length(allowed) else parallel::detectCores()
      cores <<- max(1L, found, na.rm = TRUE)
    }
    cores
  }
})

# A bar that appears only once work has taken a while, and never in a report.
# `update()` takes the share done, or a negative number if that is unknown.
new_progress <- function(task) {
  owner <- environment()
  bar <- NULL
  show_from <- proc.time()[["elapsed"]] +
    getOption("cli.progress_show_after", 2)
  update <- function(done) {
    if (!shows_progress()) {
      return(invisible())
    }
    if (is.null(bar)) {
      total <- if (done < 0) NA else 1000
      bar <<- cli::cli_progress_bar(
        task,
        format = if (done < 0) "{cli::pb_spin} {cli::pb_name}{cli::pb_elapsed}",
        total = total, auto_terminate = FALSE, .auto_close = FALSE,
        .envir = owner
      )
    }
    # The core already paces its reports, and cli's own timer would skip some.
    cli::cli_progress_update(
      set = round(1000 * max(done, 0)), id = bar,
      force = proc.time()[["elapsed"]] >= show_from
    )
  }
  close <- function() {
    if (!is.null(bar)) cli::cli_progress_done(bar)
  }
  list(update = update, close = close)
}

shows_progress <- function(at_prompt = interactive()) {
  default <- at_prompt && !isTRUE(getOption("knitr.in.progress"))
  isTRUE(getOption("nsbm.progress", default))
}

default_solver <- function() {
  check_choice(
    getOption("nsbm.solver", "auto"), c("auto", "accurate"),
    name = "options(nsbm.solver)"
  )
}

# Seeds ----
# All randomness comes from R's generator.

# 52 bits from R's generator, so that the core follows set.seed().
draw_seed <- function() {
  sum(floor(stats::runif(2L) * 2^26) * c(2^26, 1))
}

draw_task_seeds <- function(n) {
  sample.int(.Machine$integer.max, n)
}

generator_state <- function() {
  if (is.null(globalenv()$.Random.seed)) stats::runif(1L)
  globalenv()$.Random.seed
}

set_generator <- function(state) {
  list2env(list(.Random.seed = state), globalenv())
}

# Evaluates `code`, then puts R's generator back.
keeping_seed <- function(code) {
  state <- generator_state()
  on.exit(set_generator(state))
  code
}

# Tasks ----
# Independent random tasks, spread over the user's future::plan() if there is
# one. Each task is seeded by itself, so where it runs cannot change its result.

# Returns fun(task, ...) for each of `tasks`, each run after set.seed() with its
# element of `seeds`. The caller's generator is left as it was found.
map_tasks <- function(label, tasks, seeds, fun, ...) {
  jobs <- Map(
    function(task, seed) list(task = task, seed = seed, label = label),
    tasks, seeds
  )
  progress <- new_progress(label)
  on.exit(progress$close())
  done <- 0L
  tick <- function(condition) {
    # A task may run tasks of its own, as a study of select_k() does.
    if (identical(condition$label, label)) {
      done <<- done + 1L
      progress$update(min(1, done / length(jobs)))
    }
  }
  withCallingHandlers(
    keeping_seed(map_jobs(jobs, fun, list(...))),
    nsbm_task_done = tick
  )
}

map_jobs <- function(jobs, fun, arguments) {
  settings <- list(nsbm.progress = FALSE, nsbm.solver = default_solver())
  if (!has_parallel_plan()) {
    return(lapply(jobs, run_job, fun, arguments, RNGkind(), settings))
  }
  # The plan already gives each core a worker.
  settings$nsbm.threads <- 1L
  need_package("future.apply", "Running on a future::plan()")
  # The network is meant to travel, however large, unless the user set a limit.
  old <- options(
    future.globals.maxSize = getOption("future.globals.maxSize", Inf)
  )
  on.exit(options(old))
  tasks <- unique(lapply(jobs, `[[`, "task"))
  functions <- users_functions(list(arguments, tasks))
  future.apply::future_lapply(
    jobs, run_job, fun, arguments, RNGkind(), settings,
    if (length(functions) > 0L) .packages(),
    future.seed = NULL, future.globals = workspace_needs(functions),
    future.packages = "nsbm",
    # Several chunks a worker, in mixed order, as some settings take far longer.
    future.scheduling = structure(4, ordering = "random")
  )
}

# What `functions` take from the workspace. future does not look for functions
# inside lists.
workspace_needs <- function(functions) {
  used <- unlist(lapply(functions, function(fun) {
    names(future::getGlobalsAndPackages(fun, envir = environment(fun))$globals)
  }))
  # Anything defined elsewhere travels in the function's own environment.
  workspace <- names(globalenv())
  mget(workspace[workspace %in% used], globalenv())
}

# Gives a worker the caller's search path, since reading a function does not
# show all that it takes from there: S4 generics such as Matrix's colSums(), or
# functions named in text. A host may lack a package that no task needs.
attach_packages <- function(packages) {
  for (package in rev(setdiff(packages, .packages()))) {
    if (requireNamespace(package, quietly = TRUE)) {
      suppressPackageStartupMessages(attachNamespace(package))
    }
  }
}

users_functions <- function(value) {
  if (is.list(value)) {
    return(unlist(lapply(unclass(value), users_functions), use.names = FALSE))
  }
  if (typeof(value) == "closure" && !isNamespace(environment(value))) {
    list(value)
  }
}

# Loading future is slow, and needless unless it has been told of a plan.
has_parallel_plan <- function() {
  told <- isNamespaceLoaded("future") || !is.null(getOption("future.plan")) ||
    nzchar(Sys.getenv("R_FUTURE_PLAN"))
  told && requireNamespace("future", quietly = TRUE) &&
    !inherits(future::plan(), "sequential")
}

run_job <- function(job, fun, arguments, kind, settings, packages = NULL) {
  attach_packages(packages)
  result <- keeping_seed(with_settings(settings, {
    # R warns each time that a user's old "Rounding" sampler is chosen.
    suppressWarnings(set.seed(job$seed, kind[[1L]], kind[[2L]], kind[[3L]]))
    do.call(fun, c(list(job$task), arguments))
  }))
  # future passes an immediateCondition on while the worker is still busy.
  signalCondition(structure(
    list(message = "", call = NULL, label = job$label),
    class = c("nsbm_task_done", "immediateCondition", "condition")
  ))
  result
}

with_settings <- function(settings, code) {
  old <- options(settings)
  on.exit(options(old))
  code
}
