# Which search finds the labels of a network with dependent ties. Propagation
# over pairs weighs each tie, but has no lambda and no direction. The likelihood
# method's own search has both, and can only discount all ties alike. That
# suits networks in which few names are copied, and those in which each node
# gives so many that all ties lie in triangles.

# The result of one of two searches, each of which returns `labels` for `x`:
# `by_pairs(copied)`, given the shares of copied names, or
# `by_lambda(news, earlier)`, given the share of the ties' evidence that counts
# and any earlier result. Communities make triangles too, so only the labels can
# show that the ties were independent after all. Their `mechanisms` are added.
# `by_lambda()` returns NULL if it would need too many communities.
route_search <- function(x, by_pairs, by_lambda) {
  A <- x$adjacency
  explained <- function(found) {
    if (!is.null(found)) {
      c(found, list(mechanisms = mechanisms_given(A, found$labels)))
    }
  }
  copied <- copied_shares(A, dependence_options$least_multiplier)
  dependent <- !is_negligible(copied) && !is_dense(A)
  paired <- dependent && has_few_names(A, copied)
  found <- explained(if (paired) {
    by_pairs(copied)
  } else {
    by_lambda(overall_news(A, dependent), NULL)
  })
  if (is.null(found)) {
    return(explained(by_pairs(copied)))
  }
  independent <- dependent && is_negligible(found$mechanisms)
  again <- if (independent) by_lambda(1, found)
  if (is.null(again)) found else explained(again)
}

is_negligible <- function(copied) {
  sum(copied) < dependence_options$least_copied
}

has_few_names <- function(A, copied) {
  sent <- ties_sent(A)
  (1 - sum(copied)) * mean(sent[sent > 0L]) < dependence_options$many_names
}

# As in quasi-likelihood, and on the cautious view that there are no
# communities. The likelihood method allows for returns by itself.
overall_news <- function(A, dependent) {
  if (!dependent) {
    return(1)
  }
  copied <- mechanisms_given(A, rep(1L, nrow(A)))
  max(1 / design_effect(copied), dependence_options$least_news)
}

discounted <- function(x, news) {
  x$news <- news
  x
}
