# Every constant that tunes the search in R, with the reason for its value.
# Those of the core are in src/core/bp/options.h and search/options.h.

search_options <- list(
  # A run scores its evidence over this power of K. A large school has many fine
  # divisions that each fit a little better. At 0.03 schools get one community
  # more, and Dutch classes lose 0.02 against sex.
  parsimony = 0.1,
  # What the cautious evidence must exceed, since closure is estimated too low.
  # At 0, three surveys of 50 nodes in ten show communities that are not there.
  least_evidence = 1.5,
  # A lead in log evidence that is more than chance. It is odds of 150 to 1,
  # since the evidence is only approximate.
  margin = 5,
  # A start need only be ranked, so it stops sooner than the last run. From a
  # tolerance of 0.012 faint communities are given up while they still grow.
  sweeps = c(groups = 6L, rough = 50L),
  tolerance = 6e-3,
  # A move may change K by one for each so many communities. One at a time, 200
  # communities take seven times as many runs.
  stride = 16L,
  # Singular vectors are tried where closure explains less than `least_closure`
  # of the ties, and among `few_ties`, where they cost little. Schools have from
  # 0.14 to 0.4, and independent ties none. Two more kinds are tried while the
  # labels' mean probability is below `sure_labels`.
  sure_labels = 0.9,
  least_closure = 0.1,
  few_ties = 500,
  # A start needs only rough singular vectors: exact ones label no better. They
  # cost the square of their number, and past the most, communities are so small
  # that groups find them.
  svd_tolerance = 0.02,
  most_vectors = 24L,
  # A community is filled if some node has more than this probability of it.
  # Where the ties say nothing, each of two communities gets about a half.
  sure = 0.75,
  # The least posterior weight of the K that was asked for. It shows in no
  # probability, but leaves each node a likeliest label.
  least_weight = 1e-9,
  # In roots of the number of nodes.
  chance_gap = 2,
  # Less than this share of an average community is slight: as the difference of
  # two labellings, where a merger or a split makes half, and as an unconnected
  # part, which gets a community of its own only if the likelihood wants that.
  slight_share = 0.25,
  # Up to so many ties, a fit has its full effort: a school of 2,000.
  full_effort = 1.2e4,
  # The most runs of a given K at full effort. With one round of moves, schools
  # lose 0.014 against grade.
  starts = 8L,
  # The runs that are averaged at full effort, and their sweeps. With half as
  # many the reference survey loses 0.005, and six times as many gain no more.
  # One run overstates the accuracy by 0.07. The estimates draw the labels half
  # as often. The cautious evidence takes as few sweeps, since it starts near
  # the answer.
  draws = 8L,
  short_sweeps = 2L,
  # The ratios are learnt again until no log ratio moves by more than `still`, a
  # third of a school's standard error. Communities that follow an attribute in
  # 85% of their members need about so many rounds.
  relearning_rounds = 12L,
  still = 0.02,
  # Starts divide each tie by this power of its ratio. At 1 the few ties across
  # categories outweigh the rest, and faint communities lose 0.02 of accuracy.
  thinning = 0.5,
  # So many communities show which power of the weights, and which layers, carry
  # any number of them.
  telling_k = 3L,
  # At full effort, the layers' emphasis is guessed from so many pairs of
  # relations, and so many guesses get a run.
  pairs = 12L,
  guesses = 4L,
  # For starts, no layer counts for less than this share of the firmest, so that
  # a node whose ties are all in the others still joins some group.
  least_emphasis = 0.02,
  # Communities of a relation's own are reported only if clear: if its labels
  # have this mean probability. Those need few sweeps.
  clear = 0.85,
  own_sweeps = 3L,
  # The chance that a known node is so atypical that its ties say nothing. One
  # such node then cannot name a community at odds above about 50 K to 1.
  atypical = 0.02,
  # The amounts of noise in known labels that are weighed, evenly up to 1.
  noise_steps = 20L
)
