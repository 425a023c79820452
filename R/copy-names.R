# Returned ties and shared friends in simulated networks.

# c(returned, closure), from the simulators' arguments.
check_copying <- function(returned, closure) {
  chances <- c(
    returned = check_number(returned, min = 0, max = 1),
    closure = check_number(closure, min = 0, max = 1)
  )
  if (sum(chances) > 1 + 1e-9) {
    abort(
      "`returned` and `closure` add up to ", format(sum(chances)), ". They ",
      "are chances for the same name, so together they can be at most 1.",
      class = "argument"
    )
  }
  chances
}

# The independent ties `A`, with names copied as in src/core/simulate/
# copy_names.h. A name keeps its sender, its weight and the group of its target.
copy_names <- function(A, chances, groups = rep(1L, nrow(A)), unobserved = NULL,
                       imitating = FALSE, undirected = FALSE) {
  if (sum(chances) == 0) {
    return(A)
  }
  target <- run_core(
    "Drawing ties", cpp_copy_names, A, unobserved, groups,
    chances[["returned"]], chances[["closure"]], imitating, undirected,
    draw_seed()
  )
  sorted <- order(target, A@i, method = "radix")
  A@i <- A@i[sorted]
  A@x <- A@x[sorted]
  A@p <- c(0L, cumsum(tabulate(target + 1L, nrow(A))))
  A
}
