#' Choose the number of communities
#'
#' Hides a random share of the pairs of nodes, fits 1 to `max_k` communities to
#' the rest, and chooses the number that best predicts what was hidden. This
#' edge cross-validation is repeated, and the repeats vote (stability
#' selection). [nsbm()] and [nsbm_fit()] call it when `K` is not given.
#'
#' @section Methods:
#' * `"model"` clusters the training ties by their right singular vectors and
#'   estimates how each sender divides their ties among the communities, shrunk
#'   toward the habit of the sender's own community by whichever of five amounts
#'   predicts best. The loss is the negative log-likelihood of whom the held-out
#'   ties go to, for each tie. It is the default because it finds the true
#'   number at weaker signals than `"rank"` does;
#'   `vignette("simulation-study")` has the measurement.
#' * `"rank"` is the procedure that the paper uses. It predicts the held-out
#'   pairs from a truncated SVD of the training matrix. The loss is the squared
#'   error, as a share of the error of predicting no ties.
#' * `"likelihood"` holds nothing out, and compares fits of
#'   `nsbm_fit(method = "likelihood")`. The loss is minus a score: the log
#'   evidence over a single community, discounted as far as different starts end
#'   at different divisions. `vignette("methods")` has the formula. It is the
#'   one to use on sparse surveys, and the slowest on large networks. It tries
#'   one community and the numbers near the best. The others have the loss `NA`,
#'   as have those that leave a community empty. It takes no notice of
#'   `holdout`, `splits`, `repeats` and `stability`.
#'
#' @section Dependent ties:
#' Where names are returned and friends share friends, all three methods take
#' circles of friends for communities. Use `dependence = TRUE` there. Ties then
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
#'   [as_relations()], which imply `method = "likelihood"`.
#' @param max_k The largest number to try. The default is 10, or the number of
#'   nodes if that is smaller. With `dependence` it is the most that the limits
#'   in [nsbm-package] allow. A warning says when it is the answer.
#' @param method How candidates are scored: see "Methods".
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
#'   It implies `method = "likelihood"`.
#' @param homophily A formula of node attributes, as in [nsbm()], to count only
#'   the communities beyond them. It implies `method = "likelihood"` too.
#' @return A list of class `nsbm_selection`:
#' * `K`: the number chosen.
#' * `loss`: the loss of each number from 1 to `max_k`, over all splits. Smaller
#'   is better. The votes decide, so `K` need not have the least.
#' * `votes`: how many repeats chose each number.
#' * `method`, `degree_corrected`, `dependence`: as given.
#' * `plausible`: by likelihood, the numbers whose score or evidence is at most
#'   5 below that of `K`. With `dependence`, `loss` ends at the last number
#'   that has one.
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
  if (missing(method) && needs_likelihood(x, dependence, homophily)) {
    method <- "likelihood"
  }
  method <- check_choice(method, names(k_criteria()))
  x <- networks_to_fit(x, method)
  whole <- whole_network(x)
  note_if_pooled(whole)
  check_homophily(homophily, method)
  terms <- new_terms(homophily_frame(homophily, whole$nodes))
  x <- as_survey(x, terms, isTRUE(dependence))
  choose_k(
    x, max_k, method, degree_corrected, dependence,
    holdout, splits, repeats, stability
  )$selection
}

# The `selection`, and what a fit may start from, as `chosen`.
choose_k <- function(x, max_k, method, degree_corrected, dependence,
                     holdout = 0.1, splits = 3, repeats = NULL,
                     stability = "mode") {
  n <- most_communities(x)
  method <- check_choice(method, names(k_criteria()))
  dependence <- check_dependence(dependence, method)
  if (is.null(max_k)) max_k <- default_max_k(x, dependence)
  max_k <- check_k(max_k, n, "max_k")
  degree_corrected <- check_flag(degree_corrected)
  if (is.null(repeats)) {
    repeats <- min(20, ceiling(3e5 / length(x$adjacency@x)))
  }
  design <- list(
    max_k = max_k, method = method, degree_corrected = degree_corrected,
    holdout = check_number(holdout, 0.01, 0.5),
    splits = check_count(splits, max = 1000),
    repeats = check_count(repeats, max = 1000),
    stability = check_choice(stability, c("mode", "mean")),
    dependence = dependence
  )
  found <- k_criteria()[[method]]$compare(x, design)
  if (found$K == max_k) warn_at_max_k(max_k, n)
  list(selection = new_selection(found, design), chosen = found[["chosen"]])
}

# With dependence, as many as the likelihood method can take.
default_max_k <- function(x, dependence) {
  n <- most_communities(x)
  room <- limits$dense %/% max(nrow(x$adjacency), length(x$adjacency@x))
  min(n, if (dependence) max(1, min(limits$K, room)) else 10L)
}

# The methods of select_k(). `compare` returns the chosen `K`, the `loss` of
# each and, where repeats vote, their `choices`.
k_criteria <- function() {
  list(
    model = list(
      compare = function(x, design) cross_validate(x, design, score_model),
      title = "edge cross-validation of the nomination model",
      loss = "Held-out loss for each tie"
    ),
    rank = list(
      compare = function(x, design) cross_validate(x, design, score_rank),
      title = "edge cross-validation of the rank",
      loss = "Relative held-out squared error"
    ),
    likelihood = list(
      compare = function(x, design) {
        model <- new_specification(design$degree_corrected, design$dependence)
        evidence_losses(x, design$max_k, model)
      },
      title = "the evidence for likelihood fits", loss = "Negative log evidence"
    )
  )
}

warn_at_max_k <- function(max_k, n) {
  advice <- if (max_k < n) {
    "More communities may fit better: try a larger `max_k`."
  } else {
    "That is one for each node, so the network is too small to tell."
  }
  warn(
    "The choice, K = ", max_k, ", is the largest number tried. ", advice,
    class = "max_k"
  )
}

new_selection <- function(found, design) {
  candidates <- seq_along(found$loss)
  choices <- if (is.null(found[["choices"]])) found$K else found[["choices"]]
  fields <- list(
    K = as.integer(found$K),
    loss = stats::setNames(as.double(found$loss), candidates),
    votes = stats::setNames(tabulate(choices, max(candidates)), candidates),
    method = design$method, degree_corrected = design$degree_corrected,
    dependence = design$dependence
  )
  fields$plausible <- found$plausible
  new_result(fields, "nsbm_selection")
}
