# Drawing ties, for the simulators and for fits: independent ones, copies of
# other ties, and a cap on their number.

# A dgCMatrix in which pair (i, j) has the mean
# rates[i, labels[j]] * popularity[j]. It takes its names from `labels`.
sample_ties <- function(rates, labels, popularity, family, self_ties) {
  check_tie_count(rates, labels, popularity)
  slots <- run_core(
    "Drawing ties", cpp_sample_ties, rates, labels, as.double(popularity),
    poisson = family != "bernoulli", self_ties = self_ties, seed = draw_seed()
  )
  if (length(slots) == 0L) abort_too_many_ties()
  from_slots(slots, length(labels), names(labels))
}

check_tie_count <- function(rates, labels, popularity) {
  K <- ncol(rates)
  top <- max(rates) * max(1, popularity)
  if (!is.finite(top) || top > 1e100) {
    abort(
      "The parameters give a pair the mean ", format(top), ", and the limit ",
      "is 1e+100. Use less extreme values of `B`, `theta` or `lambda`.",
      class = "limit"
    )
  }
  if (length(labels)^2 <= limits$ties) {
    return(invisible())
  }
  sizes <- tabulate(labels, K)
  totals <- community_totals(popularity, labels, K)
  ties <- vapply(which(sizes > 0), function(l) {
    -sizes[l] * sum(expm1(-rates[, l] * (totals[l] / sizes[l])))
  }, numeric(1))
  if (sum(ties) > limits$ties) abort_too_many_ties()
}

# Refuses before the design is drawn. Invalid values are left to their own
# checks, and Poisson ties are not known from their total weight.
check_planned_ties <- function(n, avg_degree, family) {
  if (family == "bernoulli" && is_number(n) && is_number(avg_degree)) {
    possible <- n <= limits$nodes && avg_degree >= 0 && avg_degree < n
    if (possible && as.double(n) * avg_degree > limits$ties) {
      abort_too_many_ties()
    }
  }
}

abort_too_many_ties <- function() {
  abort(
    "The network would have more than ", big_number(limits$ties), " ties, ",
    "the most that a sparse matrix holds. Ask for fewer nodes or ties.",
    class = "limit"
  )
}

# Returned ties and shared friends ----

# c(returned, closure), from the simulators' arguments.
check_copying <- function(returned, closure) {
  chances <- c(
    returned = check_number(returned, min = 0, max = 1),
    closure = check_number(closure, min = 0, max = 1)
  )
  if (sum(chances) > 1 + 1e-9) {
    abort(
      "`returned` and `closure` add up to ", format(sum(chances)), ". They ",
      "are chances for the same name, so together they can be at most 1.",
      class = "argument"
    )
  }
  chances
}

# The independent ties `A`, with names copied as in src/core/simulate/
# copy_names.h. A name keeps its sender, its weight and the group of its target.
copy_names <- function(A, chances, groups = rep(1L, nrow(A)), unobserved = NULL,
                       imitating = FALSE, undirected = FALSE) {
  if (sum(chances) == 0) {
    return(A)
  }
  target <- run_core(
    "Drawing ties", cpp_copy_names, A, unobserved, groups,
    chances[["returned"]], chances[["closure"]], imitating, undirected,
    draw_seed()
  )
  sorted <- order(target, A@i, method = "radix")
  A@i <- A@i[sorted]
  A@x <- A@x[sorted]
  A@p <- c(0L, cumsum(tabulate(target + 1L, nrow(A))))
  A
}

# For simulate() and predict().
imitation_options <- list(
  # Rounds of independent draws that fill each node's list of names. Each brings
  # most of those that are missing.
  most_rounds = 30L,
  # The chances are tuned in so many steps, of which the later half are
  # averaged. A step draws networks until they hold `step_ties` in all, which
  # gives a transitivity of 0.2 to about 3%.
  steps = 10L,
  step_ties = 4000,
  most_networks = 10L,
  # With homophily, the least variance of a term over the ties by which its
  # shortfall is divided, which keeps steps small where few names cross.
  least_variance = 0.05,
  # With homophily, binary ties are drawn so many times too often, which reaches
  # any probability up to 0.993. Each community is named at most so many times.
  boost = 5,
  most_names = 2e7,
  # predict() learns from at most so many ties, and so many pairs without a tie
  # for each. More would not show in two digits of the five coefficients.
  sampled_ties = 10000L,
  controls = 5L,
  # What a shared friend counts for if no, one or both steps are mutual.
  path_weights = c(1, 1.5, 2)
)

# Caps ----
# A survey's cap on the number of names: list(most, prefer), or NULL for none.

check_cap <- function(max_names, prefer) {
  prefer <- check_choice(prefer, c("random", "own", "others"))
  if (!is_number(max_names) || max_names != Inf) {
    return(list(most = check_count(max_names), prefer = prefer))
  }
  if (prefer != "random") {
    abort(
      "`prefer` has no effect without a cap. Give `max_names` too.",
      class = "argument"
    )
  }
  NULL
}

# Whether a tie is listed before the rest, given whether it stays `inside` its
# sender's community.
listed_first <- function(inside, prefer) {
  switch(prefer,
    random = inside | TRUE,
    own = inside,
    others = !inside
  )
}

# Here `most` may also have a value for each node.
cap_names <- function(A, labels, cap) {
  from <- A@i + 1L
  first <- listed_first(labels[from] == labels[tie_targets(A)], cap$prefer)
  queue <- order(from, !first, stats::runif(length(from)))
  place <- sequence(ties_sent(A))
  A@x[queue[place > rep_len(cap$most, nrow(A))[from[queue]]]] <- 0
  Matrix::drop0(A)
}

# The means after the cap. Ties that are listed first compete only among
# themselves, and the rest share the places that are left.
capped_rates <- function(rates, labels, cap, family, self_ties) {
  inside <- col(rates) == labels
  sizes <- rep(tabulate(labels, ncol(rates)), each = length(labels))
  chance <- if (family == "poisson") -expm1(-rates) else pmin(rates, 1)
  ties <- chance * (sizes - (inside & !self_ties))
  first <- listed_first(inside, cap$prefer)
  listed_early <- expected_names(ties * first, chance, cap$most)
  listed_late <- expected_names(ties, chance, cap$most) - listed_early
  share <- function(listed, among) {
    offered <- rowSums(ties * among)
    among * ifelse(offered > 0, pmin(pmax(listed / offered, 0), 1), 1)
  }
  rates * (share(listed_early, first) + share(listed_late, !first))
}

# The mean of min(N, most) for each row, where N is the binomial count with the
# mean and variance of the row's ties. Its size need not be a whole number,
# hence pbeta() for its tails.
expected_names <- function(ties, chance, most) {
  expected <- rowSums(ties)
  p <- rowSums(ties * chance) / expected
  over <- which(p > 0 & expected / p > most)
  spare <- expected[over] / p[over] - most
  p <- pmin(p[over], 1)
  under <- stats::pbeta(p, most, spare, lower.tail = FALSE)
  expected[over] <- expected[over] * under +
    most * stats::pbeta(p, most + 1, spare)
  expected
}
