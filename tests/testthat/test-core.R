test_that("the default number of threads respects the limits set for it", {
  withr::local_options(nsbm.threads = NULL)
  withr::local_envvar(OMP_THREAD_LIMIT = NA, `_R_CHECK_LIMIT_CORES_` = NA)
  expect_equal(default_threads(cores = 6), 6)
  expect_equal(default_threads(cores = 64), 8)
  withr::local_envvar(`_R_CHECK_LIMIT_CORES_` = "TRUE")
  expect_equal(default_threads(cores = 6), 2)
  withr::local_envvar(OMP_THREAD_LIMIT = "1")
  expect_equal(thread_count(), 1)
  withr::local_options(nsbm.threads = 3)
  expect_equal(thread_count(), 3)
  withr::local_options(nsbm.threads = 0)
  expect_error(thread_count(), "nsbm.threads", class = "nsbm_error")
})

test_that("progress is silent in reports", {
  # Under this option testthat's expectations would load knitr.
  knitting <- list(knitr.in.progress = TRUE, nsbm.progress = NULL)
  expect_false(withr::with_options(knitting, shows_progress(at_prompt = TRUE)))
  withr::local_options(knitr.in.progress = NULL, nsbm.progress = NULL)
  expect_true(shows_progress(at_prompt = TRUE))
  expect_false(shows_progress(at_prompt = FALSE))
})

test_that("a progress bar names its task", {
  withr::local_options(nsbm.progress = TRUE, cli.progress_show_after = 0)
  for (done in c(-1, 0.5)) {
    shown <- capture_messages({
      progress <- new_progress("Counting sheep")
      progress$update(done)
      progress$close()
    })
    expect_match(shown, "Counting sheep", all = FALSE)
  }
})

# The accurate solver takes minutes not to converge on a long chain.
endless_call <- "
  n <- 3e5
  chain <- Matrix::sparseMatrix(c(2:n, 1:(n - 1)), c(1:(n - 1), 2:n), x = 1)
  right_sc(chain, 3, solver = 'accurate')
"

# Runs `code` in a new R process, and returns what it prints.
run_in_new_r <- function(code, shell_setup = "") {
  script <- withr::local_tempfile(fileext = ".R")
  writeLines(c(
    paste0(".libPaths(", deparse1(.libPaths()), ")"),
    "library(nsbm); options(nsbm.threads = 2)",
    "threads <- function() length(dir('/proc/self/task'))",
    "works <- function() identical(right_sc(diag(2:1), 2)$K, 2L)",
    "before <- threads()", code,
    "cat('', threads() == before, works())"
  ), script)
  rscript <- shQuote(file.path(R.home("bin"), "Rscript"))
  command <- paste(shell_setup, rscript, shQuote(script))
  system(command, intern = TRUE, timeout = 120)
}

test_that("an interrupt stops the core and leaves no thread", {
  skip_on_cran()
  skip_on_os(c("windows", "mac", "solaris"))
  # A job in the background ignores the signal, and so would its children.
  heeding <- "env --default-signal=INT"
  skip_if(system(paste(heeding, "true"), ignore.stderr = TRUE) != 0L, "old env")
  output <- run_in_new_r(c(
    "system(paste('(sleep 1; kill -INT', Sys.getpid(), ')'), wait = FALSE)",
    "tryCatch({", endless_call, "}, interrupt = function(e) cat('stopped'))"
  ), shell_setup = heeding)
  expect_equal(output, "stopped TRUE TRUE")
})

test_that("a failed allocation is an error that leaves R usable", {
  skip_on_cran()
  skip_on_os(c("windows", "mac", "solaris"))
  skip_if(Sys.getenv("NSBM_SANITIZED") == "true", "no cap under a sanitizer")
  # The result fits under the cap, and the solver's basis does not.
  output <- run_in_new_r(c(
    "A <- Matrix::sparseMatrix(1:3, 2:4, x = 1, dims = c(1e6, 1e6))",
    "tryCatch(right_sc(A, 100), nsbm_error_memory = function(e) cat('full'))"
  ), shell_setup = "ulimit -v 2000000; OPENBLAS_NUM_THREADS=1")
  expect_equal(output, "full TRUE TRUE")
})

test_that("sizes past the limits are refused within a small memory", {
  skip_on_cran()
  skip_on_os(c("windows", "mac", "solaris"))
  skip_if(Sys.getenv("NSBM_SANITIZED") == "true", "no cap under a sanitizer")
  calls <- c(
    "nsbm_simulate(1e8)", "nomination_simulate(1e8)", "nsbm_simulate(1e7, 500)",
    "right_sc(A, 500)", "nsbm_fit(A, 500, method = 'likelihood')",
    "as_nominations(new('dgTMatrix', Dim = rep(200000000L, 2)))"
  )
  output <- run_in_new_r(c(
    "A <- Matrix::sparseMatrix(1:3, 2:4, x = 1, dims = c(1e6, 1e6))",
    paste0("tryCatch(", calls, ", nsbm_error_limit = function(e) cat('.'))")
  ), shell_setup = "ulimit -v 2000000; OPENBLAS_NUM_THREADS=1")
  expect_equal(output, "...... TRUE TRUE")
})

test_that("a task depends on its seed alone, and leaves the generator be", {
  use_seed(1)
  before <- .Random.seed
  found <- map_tasks("", 1:2, c(7L, 9L), function(task) runif(task))
  expect_identical(.Random.seed, before)
  expect_identical(found[[2]], withr::with_seed(9, runif(2)))
})

test_that("a two-worker cluster gives the sequential results, on one thread", {
  skip_if_not_installed("future.apply")
  withr::local_options(nsbm.threads = 2)
  # A helper in the user's workspace has to travel with their method.
  assign("nsbm_test_helper", function(n, K) sample(K, n, TRUE), globalenv())
  withr::defer(rm("nsbm_test_helper", envir = globalenv()))
  guess <- function(x, K) nsbm_test_helper(length(x$labels), K)
  environment(guess) <- globalenv()
  run <- function() {
    use_seed(1, .rng_kind = "L'Ecuyer-CMRG")
    x <- nsbm_simulate(n = 120, avg_degree = 15)
    study <- nsbm_study(
      list(n = 90, avg_degree = 10, beta = c(0.1, 0.4)),
      list("moments", "scbm", guess = guess), 2
    )
    study$seconds <- NULL
    list(study, select_k(x, 5, repeats = 2), runif(1))
  }
  sequential <- run()
  local_cluster()
  expect_identical(expect_silent(run()), sequential)

  ticks <- 0
  state <- withCallingHandlers(
    map_tasks("", 1:6, 1:6, function(task) c(Sys.getpid(), thread_count())),
    nsbm_task_done = function(condition) ticks <<- ticks + 1
  )
  state <- do.call(rbind, state)
  expect_length(setdiff(state[, 1], Sys.getpid()), 2)
  expect_identical(state[, 2], rep(1L, 6))
  expect_identical(ticks, 6)
  expect_identical(thread_count(), 2L)
})

test_that("a user's method finds on a worker what the caller has attached", {
  skip_if_not_installed("future.apply")
  withr::local_package("Matrix")
  withr::local_package("tools")
  by_degree <- function(x, K) {
    stopifnot(do.call("file_ext", list("a.csv")) == "csv")
    1L + (colSums(x$adjacency) > rowSums(x$adjacency))
  }
  environment(by_degree) <- globalenv()
  run <- function() {
    use_seed(1)
    design <- list(n = 90, K = 2, avg_degree = 10)
    nsbm_study(design, list(by_degree = by_degree), 3)$accuracy
  }
  sequential <- run()
  expect_false(anyNA(sequential))
  local_cluster()
  expect_identical(expect_silent(run()), sequential)
})

test_that("what users' functions need is found wherever the functions lie", {
  skip_if_not_installed("future")
  assign("nsbm_test_value", 1, globalenv())
  withr::defer(rm("nsbm_test_value", envir = globalenv()))
  outer <- local(envir = new.env(parent = globalenv()), {
    inner <- function() nsbm_test_value
    function() inner()
  })
  functions <- users_functions(list(1, list(list(outer), sum, nsbm_simulate)))
  expect_identical(functions, list(outer))
  expect_identical(workspace_needs(functions), list(nsbm_test_value = 1))
})

test_that("one progress bar follows the tasks, which show none of their own", {
  withr::local_options(nsbm.progress = TRUE)
  before <- cli::cli_progress_num()
  seen <- map_tasks("Counting", 1:2, 1:2, function(task) {
    c(cli::cli_progress_num() - before, shows_progress())
  })
  expect_equal(seen[[2]], c(1, FALSE))
  expect_identical(cli::cli_progress_num(), before)
})

test_that("the tasks of a task do not move the bar", {
  shares <- numeric()
  recording <- map_tasks
  environment(recording) <- list2env(parent = environment(map_tasks), list(
    new_progress = function(task) {
      list(update = function(done) shares <<- c(shares, done), close = list)
    }
  ))
  recording("Outer", 1:2, 1:2, function(task) map_tasks("Inner", 1:3, 1:3, c))
  expect_identical(shares, c(0.5, 1))
})
