# The constants of nomination_effects().
effect_options <- list(
  # Each sender's own log lambda is summed out on this grid of standard scores.
  grid = seq(-3.6, 3.6, by = 0.3),
  # More names than this would place a sender between two points of the grid.
  # They add next to nothing: the spread among senders is then the main error.
  most_names = 100,
  # Normal priors keep the estimates finite where a count is zero. Blocks of a
  # school lie within a factor of e^4 of their mean log B.
  block_sd = 2,
  # Per standard deviation of a term, and for the spread of log lambda: so wide
  # that they matter only when the data allow any value.
  effect_sd = 2.5,
  spread_sd = 1,
  first_spread = 0.3,
  # A term gets no number if the data leave this share of its prior variance.
  most_prior_share = 0.25,
  # With less of its variance inside communities, a term rests on a few nodes.
  least_inside = 0.1,
  # From this share of copied names, gaps in lambda are narrower by a tenth or
  # so.
  many_copies = 0.15,
  # How often noise is averaged over friends, to imitate an attribute that they
  # share, and the values of noise that fix its likeness to about 0.01.
  blurs = c(0, 1, 2, 4, 8),
  noise_values = 2e4,
  # So many for each node fix its standard deviation to a fifth.
  least_noises = 12,
  # Newton's method stops at this rise in log-likelihood, which is an error of
  # a thousandth of a standard error.
  least_rise = 1e-6,
  most_steps = 100L,
  most_cuts = 20L
)
