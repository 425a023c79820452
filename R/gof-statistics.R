# The spread, reciprocity and transitivity that nsbm_gof() compares.

# A row for the data, then one for each simulation.
rewired_statistics <- function(fit, nsim, most_paths = counted_paths) {
  x <- fit$network
  run_core(
    "Simulating networks", cpp_gof, x$adjacency, x$unobserved, fit$labels,
    fit$K, fit$degree_corrected, nsim, most_paths,
    seed = draw_seed()
  )
}

# The same for networks from `draw()`.
drawn_statistics <- function(fit, nsim, draw) {
  force(draw)
  progress <- new_progress("Simulating networks")
  on.exit(progress$close())
  simulated <- vapply(seq_len(nsim), function(network) {
    progress$update(network / nsim)
    network_statistics(draw())
  }, numeric(3L))
  rbind(network_statistics(fit$network$adjacency), t(simulated))
}

network_statistics <- function(A) {
  drop(run_core(
    "Counting triangles", cpp_gof, A, NULL, rep(1L, nrow(A)), 1L, FALSE, 0L,
    counted_paths,
    seed = draw_seed()
  ))
}

# Enough for a transitivity of 0.001 to within 1%.
counted_paths <- 1e7
