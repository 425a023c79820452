# How much search a network's size allows.

# From 1 in a school down towards 0. Starts, crossings and draws shrink with
# it, so a search takes about the same time until only its least steps are left.
search_effort <- function(network) {
  min(1, search_options$full_effort / length(network$adjacency@x))
}

# `count` at full effort, and else fewer, but always even: runs go two at a
# time, one for each of two threads.
scaled_count <- function(count, network) {
  2L * as.integer(max(1, round(count * search_effort(network) / 2)))
}

most_starts <- function(network) {
  scaled_count(search_options$starts, network)
}
