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

# 1 to sum(sizes), cut into runs of these sizes.
consecutive <- function(sizes) {
  Map(function(size, last) last - size + seq_len(size), sizes, cumsum(sizes))
}

# A number from 1 for each distinct row of a list of `columns`, in their order.
group_codes <- function(columns) {
  data.table::frankv(columns, ties.method = "dense")
}

# One table from named `tables`, whose names are in the column `heading`.
stack_tables <- function(tables, heading) {
  stacked <- data.table::rbindlist(unname(tables), fill = TRUE)
  columns <- c(list(rep(names(tables), vapply(tables, nrow, 1L))), stacked)
  # The user's column gives way, so that programs find ours.
  headings <- make.unique(c(heading, names(stacked)))
  list2DF(stats::setNames(columns, headings))
}
