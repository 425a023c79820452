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
  # Newton's method stops at a gain in log posterior that moves no estimate by
  # more than a quarter of its standard error. Neither it nor iterative scaling
  # often needs ten steps.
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
