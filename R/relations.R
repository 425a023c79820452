# Relations are a named list of `nominations` with the same nodes and the same
# attributes. Each says whether it is `negative`.

new_relations <- function(networks) {
  structure(networks, class = "nsbm_relations")
}

is_relations <- function(x) inherits(x, "nsbm_relations")

is_negative <- function(x) isTRUE(x[["negative"]])

# Returns fun(item, ...) for each of `items`, which are named by their relation
# or wave, as `what` says. An error says which it is of, and a remark too unless
# it is of all.
map_parts <- function(items, what, fun, ...) {
  done <- Map(function(item, at) {
    withCallingHandlers(
      holding_remarks(fun(item, ...), c("nsbm_warning", "nsbm_message")),
      nsbm_error = function(condition) {
        title <- names(items)[at]
        if (!is.null(title)) {
          condition$message <- in_classes(title, what, condition$message)
          stop(condition)
        }
      }
    )
  }, unclass(items), seq_along(items))
  repeat_remarks(lapply(done, `[[`, "remarks"), what, bare = TRUE)
  lapply(done, `[[`, "value")
}

# The relations or waves `i` of `x`, as a plain list.
some_parts <- function(x, i, what) {
  kept <- unclass(x)[i]
  if (!length(kept) || anyNA(names(kept))) {
    abort_argument("i", paste0("among the ", what, "s, ", quoted(names(x))), i)
  }
  kept
}

# One network with a tie wherever any of the relations has, which weighs as many
# as have it. A node responded if it did in any.
joined_network <- function(x) {
  x <- unname(unclass(x))
  A <- Reduce(merge_sparse, lapply(x, function(one) {
    A <- one$adjacency
    A@x[] <- 1
    A
  }))
  A@Dimnames <- x[[1L]]$adjacency@Dimnames
  nodes <- x[[1L]]$nodes
  nodes$responded <- Reduce(`|`, lapply(x, function(one) one$nodes$responded))
  joined <- new_nominations(A, nodes, never_observed(x))
  joined$within <- x[[1L]][["within"]]
  joined
}

# The respondents' pairs that no relation observed, or NULL.
never_observed <- function(x) {
  hidden <- Filter(Negate(is.null), lapply(x, `[[`, "unobserved"))
  if (length(hidden) == 0L) {
    return(NULL)
  }
  pairs <- Reduce(function(one, other) merge_sparse(one, other, TRUE), hidden)
  pairs@Dimnames <- x[[1L]]$adjacency@Dimnames
  unseen <- Reduce(`&`, lapply(x, is_unseen, pairs@i + 1L, tie_targets(pairs)))
  if (any(unseen)) some_ties(pairs, which(unseen))
}

is_unseen <- function(x, from, to) {
  !x$nodes$responded[from] | is_tied(x$unobserved, from, to)
}

# That of relations, or else the network itself.
as_one_network <- function(x) {
  if (is_relations(x)) joined_network(x) else x
}

# fun(x, ...), or of relations or waves the same with fun() of each network.
each_network <- function(x, fun, ...) {
  if (!inherits(x, c("nsbm_relations", "nsbm_waves"))) {
    return(fun(x, ...))
  }
  structure(lapply(x, each_network, fun, ...), class = class(x))
}

# The positive relations as one network of `likes`, and the negative ones as one
# of `dislikes`. Either may be lacking.
signed_networks <- function(x) {
  if (!is_relations(x)) {
    return(if (is_negative(x)) list(dislikes = x) else list(likes = x))
  }
  sign <- ifelse(vapply(x, is_negative, NA), "dislikes", "likes")
  lapply(split(unclass(x), sign), function(some) {
    if (length(some) == 1L) some[[1L]] else joined_network(some)
  })
}

# The likes, or the dislikes if there is nothing else.
main_network <- function(x) {
  signed <- signed_networks(x)
  if (is.null(signed$likes)) signed$dislikes else signed$likes
}

# For each relation, whether some node names another.
have_ties <- function(x) {
  vapply(x, function(one) {
    any(one$adjacency@i + 1L != tie_targets(one$adjacency))
  }, NA)
}
