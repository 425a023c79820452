# Where a pooled fit is shown otherwise than any other: pairs across classes are
# impossible, so they are no findings.

#' @rdname summary.nsbm_fit
#' @export
print.nsbm_pooled <- function(x, ...) {
  fit <- open_fit(x, ties = FALSE)
  writeLines(describe_fit(fit))
  print_section(describe_homophily(fit))
  print_section(describe_ranks(fit))
  print_classes(fit)
  print_notes(engine_of(fit)$cautions(fit))
  invisible(x)
}

print_classes <- function(fit) {
  cat("\n")
  print(utils::head(fit$classes, print_most$blocks), row.names = FALSE)
  left <- nrow(fit$classes) - print_most$blocks
  if (left > 0L) cat("and", big_number(left), "more, all in `$classes`\n")
}

#' @rdname tidy.nsbm_fit
#' @method tidy nsbm_pooled
#' @export
tidy.nsbm_pooled <- function(x, ...) {
  terms <- NextMethod()
  x <- open_fit(x, ties = FALSE)
  class_of <- community_classes(x)
  class <- rep(NA_integer_, nrow(terms))
  if (!is.null(terms[["node"]])) {
    class <- class_of[x$labels[match(terms$node, names(x$labels))]]
  }
  if (!is.null(terms[["from"]])) {
    class <- data.table::fcoalesce(class, class_of[terms$from])
    class[which(class != class_of[terms$to])] <- NA
  }
  of_all <- terms$parameter %in% c("homophily", "rank")
  if (all(of_all)) {
    return(terms)
  }
  kept <- !is.na(class) | of_all
  member <- match(class[kept], class_of[x$labels])
  with_class_columns(terms[kept, ], x$network, member)
}
