# Every constant of the model in R, with the reason for its value. The priors
# are in src/core/model/options.h. inst/benchmarks shows what a change does.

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
