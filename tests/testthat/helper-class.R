# Cliques of these `sizes` as a named matrix, with more `mutual` pairs and
# one-way `named` ties, each a matrix of two columns, among `n` nodes.
cliques <- function(sizes, mutual = NULL, named = NULL, n = sum(sizes)) {
  group <- c(rep(seq_along(sizes), sizes), -seq_len(n - sum(sizes)))
  A <- 1 * outer(group, group, "==")
  A[rbind(mutual, mutual[, 2:1], named)] <- 1
  diag(A) <- 0
  structure(A, dimnames = rep(list(paste0("p", seq_len(n))), 2L))
}

ring_of_cliques <- function(K, size) {
  last <- size * seq_len(K)
  cliques(rep(size, K), cbind(last, last %% (K * size) + 1))
}

# Groups of these `sizes`, whose pairs are tied with the chances given.
tied_groups <- function(sizes, inside = 0.9, across = 0.05) {
  group <- rep(seq_along(sizes), sizes)
  chance <- ifelse(outer(group, group, "=="), inside, across)
  diag(chance) <- 0
  1 * (array(stats::runif(length(chance)), dim(chance)) < chance)
}

# Class "a" has two groups and "b" three. The roster mixes the classes.
pooled_survey <- function() {
  sizes <- list(a = c(9, 11), b = c(8, 8, 8))
  of_each <- function(fun) do.call(rbind, Map(fun, names(sizes), sizes))
  ties <- of_each(function(class, sizes) {
    ties <- which(tied_groups(sizes, 0.8) > 0, arr.ind = TRUE)
    data.frame(class = class, from = ties[, 1L], to = ties[, 2L])
  })
  nodes <- of_each(function(class, sizes) {
    group <- rep(seq_along(sizes), sizes)
    data.frame(class = class, id = seq_along(group), group = group)
  })
  as_nominations(ties, within = "class", nodes = nodes[order(nodes$id), ])
}

expect_groups <- function(labels, truth) {
  labels <- unname(labels)
  testthat::expect_equal(
    match(labels, unique(labels)), match(truth, unique(truth))
  )
}
