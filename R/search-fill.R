# A start for a K whose communities propagation leaves empty.

# Where each node has few ties, propagation blurs even plain communities, such
# as a ring of triangles. So if the best of the ranked `runs` leaves some empty,
# groups whose labels are held go first, provided that their one labelling has
# about as much evidence as all of that run's: within chance for each empty one,
# added as independent errors are.
with_held_groups <- function(network, K, runs) {
  held <- lapply(group_starts(network, K, 2L), function(start) {
    run <- held_run(network, start$labels, K)
    run$evidence <- with_numberings(run)
    c(run, list(kind = "held", joined = 0L, empty = 0L))
  })
  best <- held[[which.max(field_of(held, "evidence"))]]
  allowed <- chance_gap(best) * sqrt(runs[[1L]]$empty)
  is_near <- best$evidence > runs[[1L]]$evidence - allowed
  if (is_near) c(list(best), runs) else runs
}
