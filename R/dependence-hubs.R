# Nodes whose ties are no news, like a teacher whom everyone names. Through one
# of them everyone is a friend of a friend, which hides the true paths, and it
# would take a community for itself.

# As searched_nodes(), but without hubs and the nodes that only they connect.
searched_friends <- function(x, K) {
  kept <- searched_nodes(x, K)
  others <- kept & !is_hub(x$adjacency, sum(kept))
  if (sum(others) %in% c(0L, sum(kept))) {
    return(kept)
  }
  others[others] <- !is_isolated(among_nodes(x, others))
  if (sum(others) >= max(K, sum(kept) / 2)) others else kept
}

# A hub names, or is named by, most of the `n` nodes that have a tie. In a small
# class so may anyone, so it must also have far more ties than is usual.
is_hub <- function(A, n) {
  ties <- pmax(ties_sent(A), diff(A@p))
  ties > max(n / 2, dependence_options$hub_ties * length(A@x) / n)
}
