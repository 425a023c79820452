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
