# Every constant that tunes a fit with dependence in R, with the reason for its
# value. Those of the core are in src/core/dependence/options.h and in
# PairOptions. inst/benchmarks/dependence.R shows what a change does.

dependence_options <- list(
  # The multiplier before any community is known. From about 1.6, surveys of
  # 100 nodes or fewer begin to show communities that are not there.
  least_multiplier = 1.4,
  # The least once K is given, which is that of two separate halves. With less,
  # a small class can look like one circle, and its communities merge.
  given_multiplier = 2,
  # Otherwise it is this many times the concentration() of the labels at hand.
  # That is above 1 since copies stray, so fresh names are more concentrated.
  multiplier = 1.2,
  # Past this the weights hardly change in a large network, and in a small one
  # they would take every triangle for news.
  most_multiplier = 3,
  # So many communities always reach it.
  concentrated_k = 8L,
  # No tie is surely a copy, and the search needs weights above 0.
  least_weight = 1 / 32,
  # A hub gives or gets this many times the mean number of names, which nobody
  # in a single class can.
  hub_ties = 10,
  # Below this share of copied names, ties are as good as independent.
  least_copied = 0.05,
  # Where more than this share of the pairs is tied, everyone is a friend of a
  # friend, and closure cannot be told from chance.
  most_density = 0.5,
  # From so many fresh names a sender, lambda shows clearly. A model without it
  # would then make communities of the strict and of the lax.
  many_names = 10,
  # The least share of the evidence that counts when all ties are discounted
  # alike. Clear communities alone make so many triangles that less would count.
  least_news = 1 / 3,
  # Closure is estimated too low, so the labels' probabilities are found with
  # its odds multiplied by this. At 1 simulated surveys are labelled less well,
  # and from 2 the fit understates its accuracy.
  closure_odds = 1.75,
  # A block's total has (1 - closure)^-power times the variance of independent
  # ties. A branching process gives 2, and the rest is for the low estimate.
  cascade_power = 3
)

# How hard to search: the first level whose `ties` exceed the network's.
#   sweeps, tolerance    For a start, which need only be ranked. In a large
#                        network a last run would leave threads idle, so the
#                        starts go to the final tolerance.
#   starts               For a given K; NA for search_until_repeated(). A run
#                        takes hundredths of a second in a school.
#   starts_after_choice  Those that are added to the ones that chose K.
#   refined              Whether their groups are refined, for ten times the
#                        cost.
#   draws                Of which names were fresh. Even four give the mean
#                        probability.
#   trees, embeddings    Each offers a start for every K: four in all, two for
#                        each of two threads. Faint communities in a large
#                        network show only in embeddings, so two must agree.
#   compared_from        Starts are compared on the nodes whose label is so
#                        probable. Among many nodes, the near ties that differ
#                        would outweigh the evidence for a community.
#   leaps                Whether K is sought from proposals, or from 2 upwards.
pair_efforts <- list(
  survey = list(
    ties = 5e4, sweeps = 20L, tolerance = 4e-3,
    starts = 12L, starts_after_choice = 2L,
    refined = TRUE, draws = 12L, trees = 3L, embeddings = 1L,
    compared_from = 0, leaps = FALSE
  ),
  large = list(
    ties = Inf, sweeps = 12L, tolerance = 1e-3,
    starts = NA, starts_after_choice = 0L,
    refined = FALSE, draws = 4L, trees = 2L, embeddings = 2L,
    compared_from = 0.6, leaps = TRUE
  )
)

pair_options <- list(
  # A draw begins at the answer and should not wander from it. Its doubt leaves
  # every label possible.
  draw_sweeps = 3L,
  draw_doubt = 0.02,
  # Two starts with a smaller adjusted Rand index lead nowhere.
  least_agreement = 0.05,
  # An embedding costs the square of its vectors. To choose K, more than the
  # cheap ones are found only if the trees are noise. Past the most, communities
  # are so many that they are small, and groups find them.
  cheap_vectors = 24L,
  most_vectors = 64L
)

choice_options <- list(
  # Smaller changes of the multiplier are not worth new weights.
  same_share = 0.05,
  # The share of its evidence that a division loses, for each community, if no
  # second start finds anything like it. A large survey has many fine divisions
  # that each fit a little better, but true communities are found again.
  unrepeated = 0.07,
  # A K that is not the best is still progress if the evidence rose by this
  # power of K, or by this share of the power for equal and separate
  # communities. Their evidence is in proportion to log(K) until all are apart.
  least_elasticity = 0.3,
  equal_share = 0.75,
  # Starts are prepared for so many numbers, and then for twice the last.
  first_width = 16L,
  # A leap goes on to `spare` times the communities that it has found, until it
  # has been to `least_spare` times as many.
  spare = 1.3,
  least_spare = 1.15,
  # Its runs give the starts for smaller K if they have this share of the best
  # evidence. Idle communities cost a hundredth or two.
  cleaned_share = 0.9,
  # A tree proposes no more communities once their likelihood rises by less than
  # this power of K. A thousand equal ones give three times as much.
  idle_elasticity = 0.05,
  # Trees are compared on at most so many nodes, which gives the adjusted Rand
  # index to within 0.01.
  compared_nodes = 5000L,
  # The runs that a fit starts from, once they have chosen K.
  kept_runs = 2L,
  # Communities average at least so many nodes. Fewer are one person's circle of
  # friends.
  least_size = 10,
  # Unconnected parts each claim a community if they have so many nodes, and
  # hold this share of all. A very sparse network falls into crumbs by chance
  # alone.
  least_part = 5,
  parts_share = 0.75,
  # Numbers of communities within this of the best log evidence are about as
  # good. It is odds of 150 to 1, since the evidence is only approximate.
  margin = 5,
  # Where lambda is modelled, starts are prepared for so many communities, and
  # for twice as many whenever that is the choice.
  first_max_k = 10L,
  # That search takes time in the cube of its choice, and past this many
  # communities propagation over pairs chooses instead.
  most_lambda_k = 40L
)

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
  # predict() learns from at most so many ties, and so many pairs without a tie
  # for each. More would not show in two digits of the five coefficients.
  sampled_ties = 10000L,
  controls = 5L,
  # What a shared friend counts for if no, one or both steps are mutual.
  path_weights = c(1, 1.5, 2)
)
