# Every constant that tunes the likelihood method in R, with the reason for its
# value. Those of the core are in src/core/bp/options.h and posterior/options.h.
# inst/benchmarks/accuracy.R shows what a change does.

# What users may set.
likelihood_options <- function(..., max_sweeps = 200, tolerance = 1e-3,
                               starts = NULL) {
  check_no_dots(...)
  list(
    max_sweeps = check_count(max_sweeps),
    tolerance = check_number(tolerance, min = 0, max = 1),
    starts = if (!is.null(starts)) check_count(starts, max = 1000)
  )
}

# How weights become evidence.
weight_options <- list(
  # The most distinct weights. The core tabulates powers of B for each, so more
  # are binned; 48 tables stay in the cache for the usual K.
  levels = 48L,
  # The least dispersion that is believed, which caps the inverse temperature.
  # Binary ties reach 0.25 at a density of 3/4, past which the Poisson form is
  # too poor to lean on. Other weights may be nearly exact, hence 0.01.
  least_binary_dispersion = 0.25,
  least_dispersion = 0.01,
  # Weights are counts if their dispersion, in units of the least of them, is
  # below this: 1, with room for the variation that communities add.
  count_dispersion = 1.25,
  # Powers to try on other weights, from as they are to nearly all equal. Each
  # costs a search, so only the first two that pass `most_skew` are tried.
  powers = c(1, 0.5, 0.25, 0.1),
  most_powers = 2L,
  # E(w^3) E(w) / E(w^2)^2 is 1 for equal weights and 1.5 for exponential ones.
  # With heavier tails than that, a few ties would decide the labels.
  most_skew = 1.6,
  # The least unit of a binary tie in the estimates. It holds from a density of
  # 1/2, and stops dense blocks from making sparse ones look certain.
  least_binary_unit = 0.5
)

# Where the search begins.
start_options <- list(
  # The share of a node's probability that is spread over all communities, so
  # that its ties can still move it.
  doubt = 0.1,
  # Added to each block's total and size, as by Jeffreys's prior, so that an
  # empty block has a finite log B.
  pseudo_count = 0.5,
  # Searches among groups run so many at a time, each on a thread. The number is
  # fixed, so that results do not depend on the threads.
  group_searches = 2L,
  # A start needs only rough singular vectors, and is not worth a long wait.
  svd_tolerance = 0.02,
  svd_restarts = 100L,
  # For level_start(). `signal` is the least degree * contrast^2, where 0.5 is
  # the threshold of detection: well past it, and twice as far from random
  # labels, which have no lead to grow from. B is held for `held_sweeps`, long
  # enough for labels to spread over a small-world network before B is learnt
  # from them; random labels must first find a direction.
  spectral = list(signal = 1.2, held_sweeps = 6L),
  random = list(signal = 2.4, held_sweeps = 15L),
  # At a contrast of 1, ties between communities would be impossible.
  most_contrast = 0.9
)

# How hard to search: the first level whose `work` exceeds that of one sweep,
# which is K * (K * ties + 25 * nodes).
#   sweeps         For each run. Small networks settle more slowly.
#   least_starts   A spectral start and groups; then one that learns its B.
#   most_starts    Local optima abound in surveys of up to a few thousand, where
#                  a run takes hundredths of a second.
#   unsure_starts  The most where labels stay unsure: there is little to find.
#   findings       The starts that must end at the best labels to stop early
#                  (one more if the search is rugged),
#   trusts_clear   unless it is enough that the communities are clear.
#   refined_degree Groups are refined below so many ties a node. In denser
#                  networks that costs many runs, and propagation does as well.
#   rounds         The most rounds of changes to the best labels.
#   patience       They end once so many in a row have brought nothing.
search_efforts <- list(
  small = list(
    work = 1e5, sweeps = 60L, least_starts = 3L, most_starts = 16L,
    unsure_starts = 16L, findings = 3L, trusts_clear = FALSE,
    refined_degree = Inf, rounds = 10L, patience = 2L
  ),
  survey = list(
    work = 2e6, sweeps = 30L, least_starts = 3L, most_starts = 16L,
    unsure_starts = 7L, findings = 2L, trusts_clear = FALSE,
    refined_degree = 15, rounds = 10L, patience = 3L
  ),
  large = list(
    work = Inf, sweeps = 30L, least_starts = 2L, most_starts = 6L,
    unsure_starts = 5L, findings = 2L, trusts_clear = TRUE,
    refined_degree = 0, rounds = 3L, patience = 1L
  )
)

search_options <- list(
  # A node's own update costs about as much, for each community, as this many
  # products on a tie, because it takes logarithms for each value of lambda.
  node_work = 25,
  # A start need only be ranked, so it stops at three times the final tolerance.
  tolerance = 3e-3,
  # A search is rugged if it has not settled after `first_starts`, although the
  # labels of its best run have a mean probability above `sure`. School surveys
  # give 0.8 to 0.95, and networks without detectable communities under 0.65.
  first_starts = 4L,
  sure = 0.7,
  # A community is empty below this share of an average one, unless some node
  # is sure to be in it. The prior on the shares keeps a few members in each.
  empty_share = 0.05,
  # Communities are clear if their confusion() is below this. A merged or split
  # community gives nearly 1.
  clear_confusion = 0.08,
  # An unconnected part is large from this share of an average community. A
  # smaller one gets a community of its own only if the likelihood wants that.
  large_part = 1 / 3,
  # A round of changes has so many crossings with runs that differ from the
  # best, and so many merge and split moves. On school surveys a crossing raises
  # the evidence two or three times as often as a move.
  far_mates = 2L,
  moves = 1L,
  # A smaller rise of the evidence is within what stopping a run early costs.
  least_rise = 2,
  # Two labellings are the same if they differ in less than this share of an
  # average community. One that merges or splits a community differs in half.
  same_share = 0.25,
  # print() reports on so many of the best starts, and cautions unless two of
  # them agree with the result on this share of the labels.
  reported_starts = 3L,
  firm_agreement = 0.9,
  # In select_k(), the sweeps for each K's best start, enough to average
  # probabilities that circle; and how many K may fail to improve in a row,
  # since the search can miss the best labels of any one.
  select_sweeps = 80L,
  select_patience = 3L,
  # Its most starts for each K. It makes no changes to the best labels, which
  # gain far less than a true community does.
  select_starts = 8L,
  # The sweeps for the log-likelihood, which start at the fit's probabilities
  # and learn nothing. With the labels held, the second is exact.
  free_sweeps = 20L,
  held_sweeps = 3L,
  # The K at which select_k() picks the power of the weights. Any small one
  # shows which power carries communities.
  select_power_k = 3L,
  # The logarithm of the Dirichlet's concentration in free_evidence(), from
  # senders that name one community each to senders that are all alike.
  log_concentration = c(-2, 12)
)

# From labels to estimates.
estimate_options <- list(
  # Labels are drawn until there are about `drawn_nodes` in all, since the
  # chance of a single draw averages out over nodes, but at most `most_draws`
  # times, which leaves an eighth of its variance.
  drawn_nodes = 4000,
  most_draws = 8,
  # The one shape of popularity's gamma prior is sure enough from this many
  # nodes. Its logarithm ranges from all ties at a few nodes to no variation.
  popularity_sample = 5e3,
  log_shape = c(-4, 9),
  # Nodes that a sender could have named in a community: above 0, for the log.
  least_exposure = 0.01,
  # The prior variance of log B counts as if two more blocks had a variance of
  # 1, as in the core's PriorOptions.
  variance_guess_weight = 2,
  # Newton's method stops at a gain in log posterior that moves no estimate by
  # more than a quarter of its standard error. It seldom needs ten steps.
  least_rise = 0.03,
  most_steps = 30L,
  # A step that fails is cut to a third, at most ten times.
  step_cut = 3,
  most_cuts = 10L,
  # In a large network, steps are taken on a sample: at least so many senders,
  # so many for each entry of B, and one in so many. They end so near the peak
  # that `final_steps` on all senders reach it.
  sampled_senders = 10000L,
  senders_a_block = 50,
  longest_stride = 10L,
  final_steps = 3L,
  # The precision of the logarithm of lambda's prior mean. It only fixes a scale
  # that is not identified, here to within 5%, and the estimates are rescaled.
  scale_precision = 400,
  # rescale_preferences() is one step of an iteration, so B is never taken as
  # surer than its correction over this.
  correction_trust = 3,
  # benchmark_community() takes a few linearised steps, each of at most a third
  # of a posterior standard deviation, so that no lambda moves by more than one.
  # Its ridge, a tenth of the total, stops a chase after a total that lambda
  # barely moves.
  benchmark_steps = 3L,
  benchmark_ridge = 10,
  # Labels are certain if their mean probability is above this.
  certain = 0.999,
  # A block's fitted total then stays within `block_slack` of the observed one,
  # from `full_block` ties on. That leaves shrinkage some room, and more in
  # smaller blocks, whose densities are mostly noise. Scaling stops at steps
  # that do not show in three digits, which takes a few unless blocks pull
  # apart.
  block_slack = 0.05,
  full_block = 20,
  scaling_steps = 100L,
  least_scaling = 1e-4,
  # The relative error of the part of log B that rests on doubtful labels. In
  # nine simulated designs, of degree 5 to 50, any value from 0.1 to 0.2 gave
  # 95% intervals that covered 91 to 98%; this is the middle.
  model_doubt = 0.15,
  # The least variance of a binary tie over its mean in a strength's interval,
  # so that a nearly full block keeps some width.
  least_binary_noise = 0.1
)

# Lambda has two priors, because the two stages ask different things of it. The
# search multiplies by B^lambda for every tie, block and sweep, and needs only
# to tell strict senders from lax ones: it uses eight values, one vector
# register (src/core/bp/lambda_grid.h). The estimates are made once, and their
# intervals need a density: they use this histogram. Both are learnt from the
# network, and both start near a gamma distribution of shape 2 and mean 1.
lambda_prior_options <- list(
  # Cells are even in log(lambda + offset), so narrower near 0, where a small
  # change matters most. At 12, a B of 0.5 is already 0.0002.
  cells = 30L,
  offset = 0.35,
  largest = 12,
  shape = 2,
  # Penalties on the log weights' departure from that gamma. Third differences
  # are held firmly, which keeps the density smooth. Second differences, which
  # are its spread, and the weights themselves are held only enough to make the
  # information invertible.
  smoothness = 1000,
  spread = 0.2,
  level = 1e-5
)
