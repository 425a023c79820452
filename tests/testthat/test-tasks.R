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
