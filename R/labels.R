# Communities are numbered from most to least nominated per member. Element k
# of the result is the present number of the community that becomes number k.
# Equal communities keep the order of their first members.
community_order <- function(labels, A, K = max(labels)) {
  sizes <- tabulate(labels, K)
  received <- numeric(K)
  received[sizes > 0] <- rowsum(Matrix::colSums(unname_sparse(A)), labels)
  order(-signif(received / sizes, 12), match(seq_len(K), labels))
}

# Integer `labels` from 1 to K, renumbered and named as users get them.
public_labels <- function(labels, A) {
  stats::setNames(match(labels, community_order(labels, A)), rownames(A))
}

# Matrix copies the names into what it computes, which costs more than the sums.
unname_sparse <- function(A) {
  A@Dimnames <- list(NULL, NULL)
  A
}
