#' Fit the nomination stochastic block model
#'
#' Finds the communities of a network, and estimates how strongly they are
#' connected and how each node nominates. In the model, the tie from node `i` to
#' node `j` has the mean `theta[i] * B[labels[i], labels[j]]^lambda[i]`. Theta
#' is a node's propensity to nominate. Lambda is how closely it follows its
#' community's preferences: above 1 more strictly, below 1 less.
#'
#' @section Without a method:
#' The fit is the paper's, by moments, where that holds: at most 5% of the
#' counts from a respondent to a community are zero, or below a weight of 1.
#' Elsewhere it is [nsbm()], and a message of class `nsbm_message_method` says
#' why. The result is then that of [nsbm()] after the same [set.seed()], with
#' popularity and dependence unless you set them. `$method` says which it was.
#'
#' * Few communities hide the zeros. So where `K` is chosen or is 1, the names
#'   must also be enough for four communities, which takes eleven a respondent.
#' * What moments cannot do also gives [nsbm()]: relations, waves, labels with
#'   `NA`, `dependence = TRUE`, `homophily`, and any argument for likelihood.
#' * Any argument for moments stands for `method = "moments"`.
#'
#' @section Methods:
#' `"moments"` is the method of Li, Levina and Zhu (2023): [right_sc()], then
#' their Algorithm 3. It is very fast, but needs most nodes to name someone in
#' most communities. Counts of zero must be smoothed, which draws `B` towards 1;
#' the fit warns (class `nsbm_warning_sparse`) if that befell more than
#' 5% of the counts from a node to a community. On sparse surveys its
#' labels often fail too, and put most nodes in one community. The warning (then
#' also of class `nsbm_warning_lumped`) and the printed fit say so.
#'
#' `"likelihood"` suits sparse networks, such as surveys with a few names a
#' person. It sums the labels out by belief propagation and shrinks theta and
#' lambda by empirical Bayes, so its lambda is always positive. It also gives
#' membership probabilities, [confint()] and [logLik()]. It warns if it does not
#' converge, if the ties show fewer than `K` communities, and if nodes
#' follow the model so poorly that it keeps spectral labels. `print()` says how
#' well the best starts agree with the result: if they do not, the network has
#' several answers about as good.
#'
#' Isolates take no part in its search or in `B`. They have the communities'
#' shares as probabilities, and the largest as label. Up to `K` parts of the
#' network that have no tie between them are kept in different communities, if
#' each has at least a quarter of the nodes of an average community.
#'
#' Both methods keep the classes of `within` apart, as [nsbm()] describes.
#'
#' @section Arguments for moments:
#' * `smoothing`: how a node's mean tie to a community of size `n_l` is kept
#'   above zero. `"floor"` (the default) raises it to `floor`; `"add_one"` adds
#'   `1 / n_l`, as the tables of the journal article do.
#' * `floor`: by default `1 / n_l`, the worth of one tie of weight 1.
#' * `support`: `B[k, l]` is 0 unless `"any"` member of `k` (the default), or
#'   `"all"` of them (the rule as printed), named someone in `l`.
#' * `lambda_min`: a lower bound on lambda, at most 1 and by default `-Inf`.
#'   The other values shrink towards it to keep the community's mean at 1.
#'
#' The preprint's tables use `floor = 1e-5, lambda_min = 0`.
#'
#' @section Arguments for likelihood:
#' * `max_sweeps`: the most passes over the ties in the final run, by default
#'   200. A search for labels that needs more gives a warning.
#' * `tolerance`: the fit has converged when a sweep changes a node's
#'   probabilities by less than this on average, by default 0.001, and the
#'   evidence by less than this for each node or as a share of itself.
#' * `starts`: the number of runs from different starts. By default the search
#'   ends when none of its moves finds better labels. If `K` is chosen, `starts`
#'   is the least number of runs with that `K`.
#'
#' `vignette("methods", package = "nsbm")` describes the priors and algorithm.
#'
#' @section Identification:
#' By the paper's Proposition 2 the parameters are identified if `B` has ones on
#' its diagonal, theta is positive, lambda averages 1 in each community, and
#' each row of `B` has an entry other than 0 and 1. Fits keep the first three.
#' The last depends on the data, and a moments fit sets a community's lambda
#' to 1, with a warning of class `nsbm_warning_identification`, if
#' * it sends no ties to other communities, as when `K = 1`;
#' * its members disagree on whether they prefer their own community, and their
#'   mean preference is within three standard errors of none; or
#' * the estimated lambdas would reproduce its members' mean ties clearly worse
#'   than ones do (by 0.25 in relative squared error), as happens when entries
#'   of `B` above and below 1 cancel.
#'
#' @section Missing answers:
#' Non-respondents are placed by who names them. They do not count towards `B`,
#' and their theta, lambda and rates are `NA`. Unobserved pairs are left out of
#' a node's mean ties. A non-respondent whom nobody named is *unseen*, and takes
#' no part in the fit.
#'
#' @param x A network: anything that [as_nominations()] takes. Or the result of
#'   [as_relations()] or [as_waves()], which is fitted by likelihood.
#' @param K The number of communities. If neither `K` nor `labels` is given,
#'   [select_k()] chooses it.
#' @param labels Known communities, so that only the parameters are estimated:
#'   numbers, a factor, text, a result that holds `$labels`, or the name of a
#'   node attribute. Values with node names are matched by name, and may cover
#'   further nodes. The likelihood method infers those that are `NA` or lacking.
#' @param method `"moments"` or `"likelihood"`. By default the network decides:
#'   see "Without a method".
#' @param degree_corrected Whether each node also has a popularity, which
#'   multiplies the mean of every tie that it receives. Use it when some nodes
#'   are named far more often than others of their community. If it is
#'   left out, it is `TRUE` where the fit is [nsbm()], and else `FALSE`.
#' @param ... Arguments of the method, by their full names.
#' @param dependence Whether to allow for returned ties and friends of friends,
#'   as [nsbm()] describes. It needs the likelihood method. The labels then
#'   allow for popularity even without `degree_corrected`, since copying makes
#'   some nodes popular. If it is left out, it is `TRUE` where the fit is
#'   [nsbm()], and else `FALSE`.
#' @param homophily A formula of node attributes, such as `~ sex + race`, whose
#'   likeness draws names: see "Homophily" in [nsbm()]. Variables are looked for
#'   among the nodes, and then where the formula was written. It needs the
#'   likelihood method.
#' @return An object of class `nsbm_fit`, a list with:
#'   * `labels`: a named integer vector. Communities are numbered from most to
#'     least nominated per member. Given ones keep your order: that of a
#'     factor's levels, or else sorted.
#'   * `communities`: the name of each community: your own if `labels` was
#'     given, so that `communities[labels]` returns them, and else its number.
#'     These names are on `B` and `rates`.
#'   * `B`: K x K; rows nominate columns.
#'   * `theta`, `lambda`: named vectors. Do not test or regress them: to compare
#'     groups of nodes, use [nomination_effects()].
#'   * `rates`: n x K; the mean of a tie from each node to each community.
#'   * `popularity`: a named vector that averages 1 in each community, or `NULL`
#'     without degree correction.
#'   * `no_evidence`: for each node, whether the data say nothing on its label.
#'   * `unseen`: if there are any, the names of those who did not answer and
#'     whom nobody named. Their labels and parameters are `NA`.
#'   * `K`, `method`, `degree_corrected`: as fitted.
#'   * `family`: `"bernoulli"` if all weights are 1, `"poisson"` if they are
#'     whole numbers, and else `"weighted"`.
#'   * `network`: `x` as a `nominations`.
#'   * `selection`: the result of [select_k()], if that chose `K`.
#'   * `call`: the call that made it.
#'   * `settings`: what [update()][update.nsbm_fit] repeats. Its layout is
#'     internal.
#'   * With `dependence`, that flag and the `mechanisms` of [nsbm()].
#'   * For moments, `lambda_identified` for each community, the share of counts
#'     `floored`, and the `options` used. If the labels seem to have failed,
#'     `lumped` is the share of the nodes in the largest community.
#'   * For likelihood, `membership` (n x K probabilities), whether it
#'     `converged` and in how many `sweeps`, and the `log_likelihood` of
#'     [logLik()][logLik.nsbm_fit]. [confint()] reads `posterior`, whose layout
#'     is internal. It also has:
#'     * `specification`: whether the labels allow for `popularity` and for
#'       `dependence`, and any terms of `homophily`, which [nsbm()] describes.
#'     * `evidence`: the log Bayes factor of the weighted ties, and of any given
#'       labels, over a single community. Unknown labels, lambda, `B` and the
#'       communities' shares are integrated out.
#'     * `weight_power`: the power of the weights in the evidence; 0 ignores
#'       them.
#'     * `search`, unless the labels were given or `K` is 1: `starts`, a data
#'       frame with each start's `kind`, `evidence` and share of labels in
#'       `agreement` with the result; `fallback`, whether the fit kept spectral
#'       labels; and the number of communities that the ties have `shown`.
#' @references Li, T., Levina, E. and Zhu, J. (2023). Community models for
#'   networks observed through edge nominations. *Journal of Machine Learning
#'   Research* 24(282).
#' @seealso [nomination_effects()] to ask who names differently;
#'   [summary.nsbm_fit()], [connection_strength()] and
#'   [predict.nsbm_fit()] to read a fit; [nsbm_gof()] to check it.
#' @examples
#' set.seed(1)
#' x <- nsbm_simulate(n = 600, theta = 0.2, lambda_spread = 0.5)
#' fit <- nsbm_fit(x, K = 3)
#' fit
#' cluster_accuracy(fit$labels, x$labels)
#'
#' # Seven names each are too few for the paper's method.
#' survey <- nomination_simulate(n = 200, beta = 0.1, avg_degree = 7)
#' nsbm_fit(survey, K = 3)$method
#'
#' # Known communities keep their names.
#' year <- c("first", "second", "third")[x$labels]
#' nsbm_fit(x, labels = year, smoothing = "add_one")$B
#' @export
nsbm_fit <- function(x, K = NULL, labels = NULL,
                     method = c("moments", "likelihood"),
                     degree_corrected = FALSE, ..., dependence = FALSE,
                     homophily = NULL) {
  asked <- given_arguments(c("method", "degree_corrected", "dependence"))
  asked <- c(asked, list(...))
  fit <- fit_asked(x, K, labels, asked, homophily, tell_k = TRUE)
  with_call(fit, match.call(), quote(nsbm_fit))
}

# `asked` has the arguments of the model that the call named, but for
# `homophily`. A K that had to be chosen is told if `tell_k`.
fit_asked <- function(x, K, labels, asked, homophily, tell_k = FALSE) {
  obstacle <- likelihood_need(x, asked, homophily)
  if (is.null(obstacle)) asked$method <- method_asked(asked)
  if (is.null(asked[["method"]])) {
    found <- default_fit(x, K, labels, asked, homophily, obstacle)
  } else {
    model <- plain_model(asked, homophily)
    x <- networks_to_fit(x, model$method)
    found <- list(fit = fit_model(x, K, labels, model))
  }
  tell_choices(found$obstacle, if (tell_k) found$fit[["selection"]]$K)
  found$fit
}

# The `fit`, and the `obstacle` to the paper's method if there is one.
default_fit <- function(x, K, labels, asked, homophily, obstacle) {
  model <- survey_model(asked, homophily)
  x <- networks_to_fit(x, model$method)
  if (is.null(obstacle)) {
    trial <- try_moments(x, K, labels, plain_model(asked))
    obstacle <- trial$obstacle
  }
  if (is.null(obstacle)) {
    give_remarks(trial$remarks)
    fit <- trial$fit
  } else {
    fit <- fit_model(x, K, labels, model)
  }
  # So that update() decides again.
  fit$settings$asked <- asked[sort(as.character(names(asked)))]
  list(fit = fit, obstacle = obstacle)
}

# The `method` that was named, or "moments" if one of its arguments was.
method_asked <- function(asked) {
  if (!is.null(asked[["method"]])) {
    asked[["method"]]
  } else if (length(own_arguments(asked, "moments")) > 0L) {
    "moments"
  }
}

own_arguments <- function(asked, method) {
  intersect(names(asked), names(formals(engines()[[method]]()$options)))
}

# What in the call only the likelihood can do, or NULL. Like every obstacle it
# ends a sentence that begins "The paper's method".
likelihood_need <- function(x, asked, homophily) {
  options <- own_arguments(asked, "likelihood")
  if (!missing(x) && !is.na(part_word(x))) {
    "fits one network at a time"
  } else if (isTRUE(asked[["dependence"]])) {
    "takes ties as independent"
  } else if (!is.null(homophily)) {
    "has no homophily"
  } else if (length(options) > 0L) {
    paste0("has no `", options[[1L]], "`")
  }
}

# The moments `fit` of the network `x`, with the `remarks` that it held back. Or
# else the `obstacle` to it, and R's generator is as it was.
try_moments <- function(x, K, labels, model) {
  # Arguments that draw random numbers must do so before the state is saved.
  list(x, K, labels)
  state <- generator_state()
  trial <- holding_remarks(
    tryCatch(
      judged_moments(x, K, labels, model),
      # If the argument is at fault, the likelihood refuses it too.
      nsbm_error_labels = function(e) list(obstacle = "needs every label"),
      nsbm_error_k = function(e) list(obstacle = "cannot tell the nodes apart")
    ),
    c("nsbm_warning", "nsbm_message")
  )
  if (!is.null(trial$value$obstacle)) set_generator(state)
  c(trial$value, trial["remarks"])
}

judged_moments <- function(x, K, labels, model) {
  early <- if (is.null(labels) && is.null(K)) few_names(x)
  if (!is.null(early)) {
    return(list(obstacle = early))
  }
  fit <- fit_model(x, K, labels, model)
  one <- open_network_fit(fit)
  undivided <- !anyDuplicated(community_classes(one))
  obstacle <- c(if (undivided) few_names(x), many_zeros(one))[1L]
  if (is.null(obstacle)) list(fit = fit) else list(obstacle = obstacle)
}

many_zeros <- function(fit) {
  share <- mean(unlist(lapply(class_parts(fit), is_below_floor)))
  if (too_sparse(share)) {
    paste0(
      "is biased here, where ", format(round(100 * share, 1)), "% of the ",
      "counts from a respondent to a community are ",
      if (min(fit$network$adjacency@x) < 1) "below 1" else "zero"
    )
  }
}

# Cross-validation finds too few communities in a sparse network, and one or two
# hide its zeros. So where K is chosen or is 1, the names must be enough for
# `judging_k` communities, if each name went to any of them with equal chance.
few_names <- function(x) {
  A <- x$adjacency
  given <- tabulate(A@i + 1L, nrow(A))[x$nodes$responded]
  if (too_sparse(mean((1 - 1 / judging_k)^given))) {
    paste0(
      "needs more names than these respondents gave (",
      format(round(mean(given), 1)), " on average)"
    )
  }
}

# The least number at which ten names each, the usual cap of a survey, are few.
judging_k <- 4L

# Unlike `$floored`, this counts the blocks without any tie. Those hold most of
# the zeros when the labels lump nearly everyone together.
is_below_floor <- function(fit) {
  x <- fit$network
  sums <- block_sums(x$adjacency, fit$labels, fit$K)
  exposure <- block_exposure(x, fit$labels, fit$K, fit$popularity)
  sizes <- rep(tabulate(fit$labels, fit$K), each = nrow(sums))
  below <- sums * sizes < exposure * (1 - sqrt(.Machine$double.eps))
  below[exposure > 0]
}

# One message for all that the call left open.
tell_choices <- function(obstacle, K) {
  notes <- c(
    method = if (!is.null(obstacle)) {
      paste0("Using nsbm(), since the paper's method ", obstacle, ".")
    },
    k = if (!is.null(K)) {
      paste0(
        "Using K = ", K, ", chosen by select_k(). Give `K` to choose the ",
        "number of communities yourself."
      )
    }
  )
  if (length(notes) > 0L) {
    inform(paste(notes, collapse = " "), class = names(notes))
  }
}
