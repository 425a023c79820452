# One field of each of several runs, draws or terms, end to end.
field_of <- function(items, name) {
  unlist(lapply(items, `[[`, name))
}

# Up to `most` of 1 to n, evenly spread but in step with no pattern of the
# nodes. It draws no random numbers, so it never moves the user's seed.
spread_sample <- function(n, most) {
  if (n <= most) {
    return(seq_len(n))
  }
  edges <- floor(seq(0, n, length.out = most + 1L))
  edges[-1L] - floor(golden_fractions(most) * diff(edges))
}

golden_fractions <- function(n) {
  (seq_len(n) * (sqrt(5) - 1) / 2) %% 1
}
