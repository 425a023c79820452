# The evidence for each number of communities, by propagation over pairs.
#
# Each K is tested against the best smaller one, under the weights that suit
# that one, and the gains add up to the `full` evidence. Weights that suited the
# larger K would count the triangles inside its communities in its favour. The
# choice is by the `firm` evidence, which is less where the starts disagree.
#
# A `ladder` holds both for each K, with the `rungs` that were the best in their
# time, the largest K that has `reached` a gain, and the `offers` of starts.
# dependence-climb.R decides which K are tried.

new_ladder <- function(x, least_k, max_k) {
  plain <- clearest_network(x, min(max_k, search_options$select_power_k))
  first <- list(
    K = 1L, starts = list(rep(1L, nrow(x$adjacency))), carried = 0,
    network = fresh_network(plain, dependence_options$least_multiplier)
  )
  firm <- replace(rep(NA_real_, max_k), 1L, ifelse(least_k == 1L, 0, NA))
  list(
    effort = pair_effort(x$adjacency), plain = plain,
    sharp = fresh_network(plain, dependence_options$most_multiplier),
    least_k = least_k, rungs = list(first), reached = least_k,
    firm = firm, full = firm, tried = seq_len(max_k) < max(least_k, 2L),
    width = min(max_k, least_k - 1L + choice_options$first_width)
  )
}

# The last best among the numbers below `K`.
top_rung <- function(ladder, K = Inf) {
  Find(function(rung) rung$K < K, ladder$rungs, right = TRUE)
}

# Makes new offers if those at hand will not do for K. They come from the
# `sharp` weights, under which small communities show best.
with_offers <- function(ladder, K) {
  ladder$sharp <- with_parts(ladder$sharp, K)
  offers <- ladder$offers
  fits <- !is.null(offers) && offers$width == ladder$width &&
    offers$parts == max(ladder$sharp$part) && has_cut(offers$trees, K)
  if (!fits) {
    ladder$width <- max(ladder$width, K)
    ladder$offers <- start_offers(ladder$sharp, ladder$width)
  }
  ladder
}

# From the `trees` if they reach K, and else from the starts on offer. The
# labels at which the best runs ended are left in `ladder$last`.
try_k <- function(ladder, K, trees = ladder$cleaned) {
  if (length(trees) > 0L && has_cut(trees, K)) {
    starts <- lapply(trees, cut_tree, K)
  } else {
    ladder <- with_offers(ladder, K)
    starts <- offered_starts(ladder$offers, K)
  }
  below <- top_rung(ladder, K)
  runs <- ranked_runs(with_parts(below$network, K), starts, K)
  kept <- utils::head(runs, choice_options$kept_runs)
  ends <- stats::setNames(lapply(kept, `[[`, "labels"), field_of(kept, "kind"))
  full <- below$carried + runs[[1L]]$evidence
  ladder$last <- list(ends = ends, full = full, faults = runs[[1L]]$faults)
  ladder$tried[[K]] <- TRUE
  firm <- min(full, full * firmness(runs, K, ladder$effort$compared_from))
  faulty <- K > ladder$least_k && runs[[1L]]$faults > 0L
  if (faulty || isTRUE(firm <= ladder$firm[[K]])) {
    return(ladder)
  }
  ladder$full[[K]] <- full
  ladder$firm[[K]] <- firm
  best <- which.max(ladder$firm) == K
  if (best) {
    rung <- new_rung(runs[[1L]], full, below$network, ladder)
    ladder$rungs <- c(ladder$rungs, list(rung))
  }
  if (best || is_progress(ladder$full, ladder$reached, K)) {
    ladder$reached <- max(ladder$reached, K)
  }
  ladder
}

# The share of the best run's evidence that counts.
firmness <- function(runs, K, compared_from) {
  compared <- label_probability(runs[[1L]]) >= compared_from
  if (!any(compared)) compared <- TRUE
  repeated <- vapply(runs[-1L], function(run) {
    adjusted_rand(run$labels[compared], runs[[1L]]$labels[compared])
  }, numeric(1L))
  1 - min(choice_options$unrepeated * K, 1) * (1 - max(repeated, 0))
}

is_progress <- function(evidence, from, to) {
  elasticity <- min(
    choice_options$least_elasticity, choice_options$equal_share / log(from)
  )
  isTRUE(evidence[[to]] > max(evidence[[from]], 0) * (to / from)^elasticity)
}

# A new best, with the `network` whose weights suit it. `carried` turns evidence
# under those weights into full evidence.
new_rung <- function(run, full, network, ladder) {
  multiplier <- multiplier_for(ladder$plain$adjacency, run$labels)
  suits <- function(network) {
    abs(multiplier / network$multiplier - 1) <= choice_options$same_share
  }
  if (!suits(network)) {
    network <- ladder$sharp[names(network)]
    if (!suits(network)) network <- fresh_network(ladder$plain, multiplier)
    run <- carry_on(network, run)
  }
  list(
    K = ncol(run$membership), network = network, carried = full - run$evidence,
    starts = ladder$last$ends
  )
}
