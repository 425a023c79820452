# Choosing the number of communities by a given method.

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
  # Cross-validation takes a single network, and may send it to other processes.
  by_splits <- function(score) {
    function(x, design) {
      cross_validate(x$waves[[1L]]$relations[[1L]], design, score)
    }
  }
  list(
    model = list(
      compare = by_splits(score_model),
      title = "edge cross-validation of the nomination model",
      loss = "Held-out loss for each tie"
    ),
    rank = list(
      compare = by_splits(score_rank),
      title = "edge cross-validation of the rank",
      loss = "Relative held-out squared error"
    ),
    likelihood = list(
      compare = function(x, design) {
        model <- new_specification(design$degree_corrected, design$dependence)
        evidence_losses(guessed(x), design$max_k, model)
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

# By the evidence --------------------------------------------------------------

# The number of communities, by one criterion. Of the runs for K communities,
# let E be the log evidence of the best over a single community, E0 the lesser
# of that and its evidence under the cautious weights, less a constant, and s
# its stability(). A single community scores 0, and
#
#   score(K) = E^(1 - a) E0^a (1 - min(1, c K) (1 - s)),
#
# or E0 if that is not above 0. A K has no score if the best run leaves a
# community empty. `cautious` is NULL without dependence, where E0 is E.
k_score <- function(runs, cautious) {
  best <- runs[[1L]]
  K <- nrow(best$log_b)
  if (best$empty > 0L) {
    return(NA_real_)
  }
  support <- supported_evidence(best, cautious)
  if (support <= 0) {
    return(support)
  }
  at_stake <- min(1, choice_options$unrepeated * K)
  support * (1 - at_stake * (1 - stability(runs)))
}

# Stability is there to favour coarser divisions. So a K with less evidence than
# a smaller one scores at least that much less.
capped_scores <- function(score, evidence) {
  scored <- which(!is.na(score))
  replace(score, scored, vapply(scored, function(K) {
    better <- scored[scored <= K & evidence[scored] >= evidence[[K]]]
    min(score[better] - (evidence[better] - evidence[[K]]))
  }, numeric(1L)))
}

# For select_k(). Beside `K` and the `loss` of each number it returns the
# `plausible` ones, which are about as good as the best, and what a fit can
# start from, as `chosen`.
evidence_losses <- function(x, max_k, specification) {
  check_likelihood_cells(x, max_k)
  searched <- searched_cells(x, 2L, specification$dependence)
  x <- among_cells(x, searched)
  max_k <- min(max_k, most_communities(x))
  telling <- min(max_k, search_options$telling_k)
  network <- clearest_network(x, specification, telling)
  tried <- try_numbers(network, x, max_k)
  if (!is.null(x$terms)) {
    tried <- try_followers(tried, network, x, specification)
  }
  score <- tried$score
  K <- which.max(score)
  near_best <- function(value) value > value[[K]] - choice_options$margin
  rivals <- K > 1L & score > 0 & near_best(tried$evidence)
  # With dependence, `max_k` is by default a thousand.
  if (specification$dependence) max_k <- max(which(!is.na(score)))
  list(
    K = K, loss = -score[seq_len(max_k)],
    plausible = which(near_best(score) | rivals),
    chosen = list(
      network = if (length(tried$runs)) network, runs = tried$runs,
      searched = searched
    )
  )
}

# Communities that follow an attribute closely show only once its ratio is net
# of them. So where little else shows, the number that is chosen without
# homophily is tried too. And where the best labels follow one, there may be a
# further community, which must then lead them by more than chance.
try_followers <- function(tried, network, x, specification) {
  max_k <- length(tried$score)
  if (shows_little(tried$runs)) {
    plain <- with_survey_terms(x, NULL)
    heedless <- weighted_network(plain, specification, network$power)
    heedless <- with_start_weights(heedless, network[["emphasis"]])
    labels <- try_numbers(heedless, plain, max_k)$runs[[1L]]$labels
    if (is.null(labels)) {
      return(tried)
    }
    lead <- followers_score(network, x, labels) - max(tried$score, na.rm = TRUE)
    return(with_lead(tried, max(labels), lead))
  }
  best <- tried$runs[[1L]]
  K <- nrow(best$log_b) + 1L
  if (K > max_k || !follows_attribute(x, best$labels)) {
    return(tried)
  }
  further <- heedless_labels(with_parts(network, K), K)
  lead <- followers_score(network, x, further) -
    followers_score(network, x, best$labels) - chance_gap(best)
  with_lead(tried, K, lead)
}

# `tried` with K in the `lead`, if that is above 0, and no runs to start from.
with_lead <- function(tried, K, lead) {
  if (isTRUE(lead > 0)) {
    tried$score[[K]] <- max(tried$score, na.rm = TRUE) + lead
    tried$evidence[[K]] <- max(tried$evidence, 0, na.rm = TRUE) + lead
    tried["runs"] <- list(NULL)
  }
  tried
}

# The `score` and `evidence` of each number that is tried, and the `runs` of the
# best. Runs start from the cuts of two merge trees. With communities to spare,
# propagation leaves none that joins two true ones, so the labels of the largest
# number so far give better trees than small groups do.
try_numbers <- function(network, x, max_k) {
  score <- evidence <- c(0, rep(NA_real_, max_k - 1L))
  tried <- 1L
  runs_of <- vector("list", max_k)
  progress <- new_progress("Choosing K")
  on.exit(progress$close())
  # Not before the first runs, which take the most memory.
  delayedAssign("cautious", cautious_network(x, network))
  reach <- max(1L, round(choice_options$reach * search_effort(network)))
  grown <- merged <- group_trees(network, 1L, max_k)
  proposed <- proposed_k(merged)
  source <- start_source(network, with_spare(proposed) + reach)
  while (!is.na(K <- next_k(tried, which.max(score), proposed, reach, max_k))) {
    progress$update(-1)
    if (count_leaves(grown) < K) grown <- group_trees(network, K, K)
    trees <- if (count_leaves(merged) >= K) merged else grown
    runs <- runs_for_k(network, K, trees, source, K > max(tried))
    score[[K]] <- k_score(runs, cautious)
    evidence[[K]] <- runs[[1L]]$evidence
    score <- capped_scores(score, evidence)
    runs_of[[K]] <- runs
    # It is slow to learn, and should favour no K by having had more sweeps.
    if (evidence[[K]] > 0) network$lambda_prior <- runs[[1L]]$lambda_prior
    if (K > max(tried) || K == proposed && is.na(score[[K]])) {
      merged <- merge_trees(network, lapply(runs[1:2], `[[`, "labels"))
      proposed <- min(proposed_k(merged), count_filled(runs[[1L]]))
    }
    fewer <- fewest_filled(runs, max(evidence, na.rm = TRUE))
    if (fewer > 1L && fewer < K) proposed <- min(proposed, fewer)
    tried <- c(tried, K)
  }
  list(score = score, evidence = evidence, runs = runs_of[[which.max(score)]])
}

# Among the `runs` whose evidence is within chance of the `best`. One that needs
# fewer communities for it shows that the others may only have split true ones.
fewest_filled <- function(runs, best) {
  near <- field_of(runs, "evidence") > best - chance_gap(runs[[1L]])
  nrow(runs[[1L]]$log_b) - max(0L, field_of(runs, "empty")[near])
}

# Trees see only communities that prefer themselves. Rough starts are added
# where they find none or lead apart, and for the `largest` number so far, whose
# labels give the trees for all below it.
runs_for_k <- function(network, K, trees, source, largest) {
  network <- with_parts(network, K)
  starts <- as_starts(lapply(trees, cut_tree, K), "groups")
  rough <- if (largest) source(rough_kinds(network, list(), K), K)
  # These take longest, and at first the most memory. So the two kinds take
  # turns: the threads end together, and their peaks do not meet.
  starts <- c(rough, starts)[order(c(seq_along(rough), seq_along(starts)))]
  runs <- ranked_runs(network, starts, K)
  wanted <- largest || runs[[1L]]$evidence <= 0 || is_unstable(runs)
  while (wanted && length(runs) < search_options$starts / 2) {
    starts <- source(rough_kinds(network, runs, K), K)
    if (length(starts) == 0L) break
    runs <- ranked_runs(network, starts, K, runs)
  }
  runs
}

# First a number with communities to spare, then the one that is `proposed`, and
# then all within `reach` of the `best`. NA once those are all `tried`.
next_k <- function(tried, best, proposed, reach, max_k) {
  known <- max(best, proposed)
  enough <- known * sqrt(search_options$spare)
  wanted <- c(
    if (proposed < max(tried)) proposed,
    if (max(tried) < enough) min(with_spare(known), max_k),
    proposed, best + outer(c(1L, -1L), seq_len(reach))
  )
  as.integer(setdiff(wanted[wanted >= 1L & wanted <= max_k], tried)[1L])
}

# Two trees of `width` or more small groups, and of more while they propose to
# keep all.
group_trees <- function(network, width, max_k) {
  repeat {
    trees <- merge_trees(network, list(NULL, NULL), width)
    leaves <- count_leaves(trees)
    if (leaves >= max_k || proposed_k(trees) < leaves) {
      return(trees)
    }
    width <- min(max_k, with_spare(leaves))
  }
}

count_leaves <- function(trees) {
  min(lengths(lapply(trees, `[[`, "cuts")))
}

proposed_k <- function(trees) {
  min(which.max(trees[[1L]]$values), count_leaves(trees))
}
