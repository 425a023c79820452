#' Choose the number of communities
#'
#' Gives the number that [nsbm_fit()] chooses after the same [set.seed()]. Where
#' the paper's method holds, that is the choice of `method = "model"`. Elsewhere
#' it is the choice of [nsbm()]: `"likelihood"`, with popularity and dependence
#' unless you set them. By any method, classes that were pooled by `within` each
#' get their own number, and `K` is the total.
#'
#' @section Methods:
#' The first two hide a random share of the pairs of nodes, fit 1 to `max_k`
#' communities to the rest, and choose the number that best predicts what was
#' hidden. This edge cross-validation is repeated, and the repeats vote
#' (stability selection).
#'
#' * `"model"` clusters the training ties by their right singular vectors and
#'   estimates how each sender divides their ties among the communities, shrunk
#'   toward the habit of the sender's own community by whichever of five amounts
#'   predicts best. The loss is the negative log-likelihood of whom the held-out
#'   ties go to, for each tie. It finds the true
#'   number at weaker signals than `"rank"` does;
#'   `vignette("simulation-study")` has the measurement.
#' * `"rank"` is the procedure that the paper uses. It predicts the held-out
#'   pairs from a truncated SVD of the training matrix. The loss is the squared
#'   error, as a share of the error of predicting no ties.
#' * `"likelihood"` holds nothing out, and compares fits of
#'   `nsbm_fit(method = "likelihood")`. The loss is minus a score: the log
#'   evidence over a single community, divided by `K^0.1`.
#'   `vignette("methods")` has the whole search. It is the one to use on sparse
#'   surveys. It tries one community and the numbers near the best. The others
#'   have the loss `NA`, as have those that leave a community empty. It ignores
#'   `holdout`, `splits`, `repeats` and `stability`.
#'
#' @section Dependent ties:
#' Where names are returned and friends share friends, all three methods take
#' circles of friends for communities, unless `dependence` is `TRUE`. Ties then
#' count as in [nsbm()], and a division must also keep some evidence under the
#' weights that would suit a network without communities.
#'
#' @section What is held out:
#' The two directions of a pair are held out together, so a reciprocated tie
#' cannot give its partner away. The pairs are never listed: a pair without a
#' tie enters the loss by its chance of being held out, and the cost is linear
#' in the ties. Unobserved pairs and the rows of non-respondents are never
#' scored. The unit of the weights does not matter.
#'
#' @inheritSection nsbm_study Running in parallel
#'
#' @param x A network: anything that [as_nominations()] takes. Or relations from
#'   [as_relations()], which need the likelihood.
#' @param max_k The largest number to try. The default is 10, or the number of
#'   nodes if that is smaller. With `dependence` it is the most that the limits
#'   in [nsbm-package] allow. A warning says when it is the answer.
#' @param method How candidates are scored: see "Methods". By default the
#'   network decides, but `holdout`, `splits`, `repeats` or `stability` stands
#'   for `"model"`.
#' @param degree_corrected Whether each node has a popularity of its own, as in
#'   [nsbm_fit()]. Without it, levels of popularity count as communities. The
#'   rank is the same either way.
#' @param holdout The share of pairs that a split holds out.
#' @param splits The number of splits whose losses are added up for one vote.
#' @param repeats The number of votes. Large networks vary little from split to
#'   split, so the default falls from 20, up to 15,000 ties, to 1 from 300,000.
#' @param stability Whether the answer is the most frequent vote (the smaller
#'   number in a draw) or the rounded mean of the votes.
#' @param dependence Whether to allow for returned ties and friends of friends.
#'   It needs the likelihood.
#' @param homophily A formula of node attributes, as in [nsbm()], to count only
#'   the communities beyond them. It needs the likelihood too.
#' @return A list of class `nsbm_selection`:
#' * `K`: the number chosen.
#' * `loss`: the loss of each number from 1 to `max_k`, over all splits. Smaller
#'   is better. The votes decide, so `K` need not have the least.
#' * `votes`: how many repeats chose each number.
#' * `method`, `degree_corrected`, `dependence`: as used.
#' * `plausible`: by likelihood, the numbers that score about as well as `K`,
#'   which another seed might choose. With `dependence`, `loss` ends at the last
#'   number that was tried.
#' * `classes`: if they were chosen class by class, the number in each. Only
#'   their total then has a loss.
#'
#' `print()` and `plot()` return it invisibly.
#' @references Li, T., Levina, E. and Zhu, J. (2020). Network cross-validation
#'   by edge sampling. *Biometrika* 107(2), 257-276.
#' @examples
#' set.seed(1)
#' x <- nsbm_simulate(n = 300, K = 3, beta = 0.2, avg_degree = 30)
#' choice <- select_k(x, max_k = 5, repeats = 3)
#' choice
#' plot(choice)
#' @export
select_k <- function(x, max_k = NULL,
                     method = c("model", "rank", "likelihood"),
                     degree_corrected = FALSE, holdout = 0.1, splits = 3,
                     repeats = NULL, stability = c("mode", "mean"),
                     dependence = FALSE, homophily = NULL) {
  if (missing(method)) {
    asked <- given_arguments(c("degree_corrected", "dependence"))
    obstacle <- likelihood_need(x, asked, homophily)
    design <- given_arguments(c("holdout", "splits", "repeats", "stability"))
    if (!is.null(obstacle) || length(design) == 0L) {
      return(default_selection(x, max_k, asked, homophily, obstacle))
    }
  }
  method <- check_choice(method, names(k_criteria()))
  x <- networks_to_fit(x, method)
  check_homophily(homophily, method)
  selection_of(
    x, max_k, method, degree_corrected, dependence, homophily,
    holdout, splits, repeats, stability
  )
}

# The `...` are the further arguments of choose_k().
selection_of <- function(x, max_k, method, degree_corrected, dependence,
                         homophily, ...) {
  seen <- seen_part(x, homophily)
  classes <- survey_classes(seen$x)
  if (!is.null(max_k)) check_k(max_k, sum(lengths(classes$cells)), "max_k")
  task <- function(part, cells) {
    list(x = part, homophily = frame_among(seen$homophily, cells))
  }
  design <- list(
    method = method, degree_corrected = degree_corrected,
    dependence = dependence, ...
  )
  selections <- map_classes(
    "Choosing K", seen$x, classes, task, class_selection, max_k, design
  )
  joined_parts(selections, pooled_selection)
}

# NULL for a class without a tie.
class_selection <- function(task, max_k, design) {
  if (sum(count_ties(waves_in(task$x))) > 0L) {
    x <- sorted_part(task$x, task$homophily, isTRUE(design$dependence))$survey
    if (!is.null(max_k)) max_k <- min(max_k, most_communities(x))
    do.call(choose_k, c(list(x, max_k), design))$selection
  }
}

fit_selection <- function(fit) {
  if (is.null(fit[["classes"]])) {
    return(fit$selection)
  }
  titles <- names(survey_classes(fit$network)$cells)
  selections <- lapply(fit$fits, `[[`, "selection")[titles]
  pooled_selection(stats::setNames(selections, titles))
}

# The numbers in all classes, and their total, which alone has a loss.
pooled_selection <- function(selections) {
  counts <- vapply(selections, function(own) c(own$K, 1L)[[1L]], 1L)
  chosen <- Filter(Negate(is.null), selections)
  loss <- sum(vapply(chosen, function(own) own$loss[[own$K]], 1))
  found <- list(K = sum(counts), loss = c(rep(NA, sum(counts) - 1L), loss))
  replace(new_selection(found, chosen[[1L]]), "classes", list(counts))
}

# What default_fit() would choose.
default_selection <- function(x, max_k, asked, homophily, obstacle) {
  model <- survey_model(asked, homophily)
  x <- networks_to_fit(x, model$method)
  if (!is.null(max_k)) check_k(max_k, nrow(cell_table(x)), "max_k")
  if (is.null(obstacle)) {
    plain <- plain_model(asked)
    trial <- try_moments(x, NULL, NULL, c(plain, list(max_k = max_k)))
    if (is.null(trial$obstacle)) {
      # The other remarks of a fit are on its estimates.
      is_limit <- vapply(trial$remarks, inherits, NA, "nsbm_warning_max_k")
      give_remarks(trial$remarks[is_limit])
      return(fit_selection(trial$fit))
    }
  }
  selection_of(
    x, max_k, engine_for(model)$k_method, model$degree_corrected,
    model$dependence, homophily
  )
}

#' Show a choice of the number of communities
#'
#' `print()` lists each candidate that has a loss, or the number in each pooled
#' class. `plot()` draws the losses and fills the chosen point. Where several
#' repeats voted, both show the votes. For pooled classes it draws how many have
#' each number.
#'
#' @param x The result of [select_k()].
#' @param ... For `plot()`, arguments of [graphics::plot.default()], such as
#'   `main` or `ylim`.
#' @return `x`, invisibly.
#' @examples
#' set.seed(1)
#' x <- nsbm_simulate(n = 300, K = 3, beta = 0.2, avg_degree = 30)
#' plot(select_k(x, max_k = 5, repeats = 3))
#' @export
plot.nsbm_selection <- function(x, ...) {
  x <- open_result(x, "nsbm_selection")
  if (!is.null(x[["classes"]])) {
    frame <- list(
      height = table(factor(x$classes, seq_len(max(x$classes)))),
      xlab = "Number of communities", ylab = "Classes"
    )
    frame <- utils::modifyList(frame, list(...))
    do.call(graphics::barplot, frame, quote = TRUE)
    return(invisible(x))
  }
  candidates <- seq_along(x$loss)
  frame <- list(
    x = candidates, y = x$loss, type = "b", xaxt = "n",
    xlab = "Number of communities", ylab = k_criteria()[[x$method]]$loss
  )
  do.call(graphics::plot, utils::modifyList(frame, list(...)), quote = TRUE)
  ticks <- if (length(candidates) <= 30L) candidates else pretty(candidates)
  graphics::axis(1L, at = ticks)
  colour <- community_colours(1L)
  graphics::abline(v = x$K, lty = 3L, col = colour)
  graphics::points(x$K, x$loss[[x$K]], pch = 19L, cex = 1.5, col = colour)
  if (sum(x$votes) > 1L) {
    voted <- candidates[x$votes > 0L]
    votes <- vapply(x$votes[voted], count_of, "", "vote")
    graphics::mtext(votes, side = 3L, line = 0.2, at = voted, cex = 0.7)
  }
  invisible(x)
}

#' @rdname plot.nsbm_selection
#' @export
print.nsbm_selection <- function(x, ...) {
  x <- open_result(x, "nsbm_selection")
  cat(
    "K = ", x$K, ", chosen by ", k_criteria()[[x$method]]$title,
    if (x$degree_corrected) ", with degree correction",
    if (isTRUE(x$dependence)) ", allowing for dependent ties", "\n\n",
    sep = ""
  )
  if (!is.null(x[["classes"]])) {
    cat("That is the total of these numbers, each chosen by itself:\n")
    print(x$classes)
    return(invisible(x))
  }
  table <- data.frame(K = seq_along(x$loss), loss = x$loss, votes = x$votes)
  if (sum(x$votes) == 1L) table$votes <- NULL
  print(table[!is.na(x$loss), ], row.names = FALSE, digits = 5L)
  print_notes(plausible_note(x$plausible))
  invisible(x)
}
