# Every constant of the likelihood's model and estimates in R, with the reason
# for its value. The priors of the search are in src/core/model/options.h.
# inst/benchmarks shows what a change does.

# How weights become evidence.
weight_options <- list(
  # The least dispersion that is believed, which caps what a tie counts for.
  # Binary ties reach 0.25 at a density of 3/4, past which the Poisson form is
  # too poor to lean on. Other weights may be nearly exact, hence 0.01.
  least_binary_dispersion = 0.25,
  least_dispersion = 0.01,
  # Weights are counts if their dispersion, in units of the least of them, is
  # below this: 1, with room for the variation that communities add.
  count_dispersion = 1.25,
  # E(w^3) E(w) / E(w^2)^2 is 1 for equal weights and 1.5 for exponential ones.
  # With heavier tails than that, a few ties would decide the labels.
  most_skew = 1.6,
  # The least unit of a binary tie in the estimates. It holds from a density of
  # 1/2, and stops dense blocks from making sparse ones look certain.
  least_binary_unit = 0.5
)

dependence_options <- list(
  # How many times likelier a fresh name is than by popularity alone. Real
  # schools are labelled best at 3: 0.01 better than at 2, or at 6.
  multiplier = 3,
  # The same for the cautious weights. At 2, three in four surveys of 150 nodes
  # show communities that are not there.
  cautious_multiplier = 1.4,
  # Closure is estimated too low, so the labels' probabilities are found with
  # its odds multiplied by this. At 1 they overstate the accuracy by 0.02.
  closure_odds = 1.4,
  # The sizes of a community below which ties keep most of their face value. The
  # search and the evidence take it as half the network, so that all K have the
  # same weights. At 18 for the search, small schools lose 0.03 against grade.
  # At 10 for the evidence, one class in six shows no communities, and at 25
  # most surveys of 50 nodes show false ones. At 25 the probabilities overstate
  # the accuracy among 30 nodes by 0.08.
  small_size = c(search = 36, evidence = 18, probability = 9),
  # How steeply that sets in. At 2, no size discounts little enough in a class
  # of 25 and also enough among 50 nodes.
  small_power = 4,
  # No tie is surely a copy, and the search needs weights above 0.
  least_weight = 1 / 32,
  # A hub gives or gets this many times the mean number of names, which nobody
  # in a single class can.
  hub_ties = 10,
  # Where more than this share of the pairs is tied, everyone is a friend of a
  # friend, and closure cannot be told from chance.
  most_density = 0.5,
  # A block's total has (1 - closure)^-power times the variance of independent
  # ties. A branching process gives 2, and the rest is for the low estimate.
  cascade_power = 3
)

relation_options <- list(
  # So many ranks each have a power, as many as most surveys ask for. Later ones
  # share it in bands that grow by this factor, since the time grows with them.
  single_ranks = 12L,
  band_growth = 1.5
)

homophily_options <- list(
  # A number is rounded to some levels. Several numbers share a grid of about so
  # many points, since the time grows with it.
  number_grid = 400,
  least_levels = 8L,
  most_levels = 64L,
  # Outliers lie beyond a gap of this many times the range of the other values.
  outlier_gap = 3,
  # So many levels are not halved any further, which would save little work.
  leaf_levels = 6L,
  # The prior of a log ratio, for a number per standard deviation. It keeps the
  # estimate finite where no name crosses, and moves that of a class by 0.02.
  ratio_sd = 5,
  # Of a category's log ratio about the common one. Races in schools differ by
  # about so much.
  category_sd = 0.5,
  # No pair's log ratio for one term passes these, so that products of them stay
  # within single precision.
  log_range = c(-60, 20),
  # Where rounding moves a pair's log ratio by more than this on average, the
  # estimate is a tenth or more too weak.
  most_rounding = 0.2,
  # In standard errors, roughly: how closely margins are matched, and ratios
  # found. Margins take over a hundred rounds only if hardly any name crosses.
  margin_tolerance = 1e-4,
  least_slope = 5e-3,
  most_rounds = 1000L,
  # Of drawing the missing values. Each passes them on by one more tie.
  guessing_rounds = 10L,
  # A share that moves no estimate, but keeps every table of totals possible.
  trace = 1e-3,
  # On a log ratio, from one tie. It only scales the optimiser's first steps.
  usual_information = 0.15,
  # In a log ratio, for derivatives: small against its curvature, and large
  # against the margins' tolerance.
  derivative_step = 0.01
)

# From labels to estimates.
estimate_options <- list(
  # What all nodes share is learnt, or first approached, on a sample: so many
  # nodes, and for B at least so many for each of its entries. That halves the
  # time of the estimates at 100,000 nodes.
  sampled_nodes = 5000L,
  senders_a_block = 50,
  # The logarithm of a prior's shape is sought within this of 0, which is from
  # all ties at a few nodes to no variation.
  log_range = 10,
  # Of level_factors(), which need only be near.
  level_rounds = 4L,
  # Nodes that a sender could have named in a community: above 0, for the log.
  least_exposure = 0.01,
  # Newton's method stops at this gain in log posterior for each row of B,
  # which moves its estimates by at most a quarter of a standard error. Neither
  # it nor iterative scaling often needs ten steps.
  least_rise = 0.03,
  most_steps = 100L,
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
  # Labels are certain if two draws of them agree on more than this share.
  certain = 0.998,
  # With certain labels a block's fitted total stays within `block_slack` of the
  # observed one, from `full_block` ties on. That leaves shrinkage some room,
  # and more in smaller blocks, whose densities are mostly noise. Scaling stops
  # at steps that do not show in three digits, which takes a few unless blocks
  # pull apart.
  block_slack = 0.05,
  full_block = 20,
  least_scaling = 1e-4,
  # The relative error of the part of log B that rests on doubtful labels. In
  # nine simulated designs, of degree 5 to 50, any value from 0.1 to 0.2 gave
  # 95% intervals that covered 91 to 98%; this is the middle.
  model_error = 0.15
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
  # are held tightly, which keeps the density smooth. Second differences, which
  # are its spread, and the weights themselves are held only enough to make the
  # information invertible.
  smoothness = 1000,
  spread = 0.2,
  level = 1e-5,
  # The most that lambda_restraint() adds to that. At 0.1, dropping 1% of the
  # pupils can still move the log B between the sexes of a school by 0.13.
  restraint = 1
)
