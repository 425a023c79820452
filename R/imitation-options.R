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
