# Every constant that tunes the search in R, with the reason for its value.
# Those of the core are in src/core/bp/options.h and search/options.h.

search_options <- list(
  # Up to so many ties, the search has its full effort: a school of 2,000.
  full_effort = 1.2e4,
  # The most starts at full effort. With half as many, fits of a school from
  # three seeds agree on 0.03 fewer of the labels.
  starts = 12L,
  # The crossings of a search among groups, at full effort. Without them a run
  # on a school loses 0.03 against grade, and the whole fit about 0.01.
  crossings = 8L,
  # A start with communities to spare has this many times as many. Without it, a
  # cut into hundreds joins some true communities and splits others, and sizes
  # from 600 to 50 are labelled 0.02 less well.
  spare = 1.3,
  # A start need only be ranked, so it stops sooner than the last run. From a
  # tolerance of 0.012 faint communities are given up while they still grow.
  sweeps = 50L,
  tolerance = 6e-3,
  # Below this stability a division is not known even in outline. Schools give
  # about 0.7, and noise about 0.1.
  least_stability = 0.4,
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
  # In roots of the number of nodes. If a run with an empty community always
  # came last, a large one would be halved to make up for one too small to see.
  chance_gap = 2,
  # Less than this share of an average community is slight: as the difference of
  # two labellings, where a merger or a split makes half, and as an unconnected
  # part, which gets a community of its own only if the likelihood wants that.
  slight_share = 0.25,
  # The runs that are averaged at full effort, and their sweeps. Six times as
  # many, or three times as long, move the accuracy by under 0.005; one run
  # overstates it by 0.07. The estimates draw the labels half as often. The
  # cautious evidence takes as few sweeps, since it starts near the answer.
  draws = 8L,
  short_sweeps = 2L,
  # With homophily: the log evidence that is more than chance, for labels that
  # follow an attribute or for one division over another.
  least_gain = 3,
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
  # The guesses of the layers' emphasis that get a run, at full effort.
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

# For k_score(), and for the numbers that are tried.
choice_options <- list(
  # The share of its evidence that a division loses, for each community, if no
  # other start finds anything like it. A large school has many fine divisions
  # that each fit a little better. Against grade, 0 and 0.07 both lose 0.01.
  unrepeated = 0.04,
  # The exponent of the cautious evidence. At 0, a third of the surveys of 200
  # nodes get too many communities, and at 1 schools lose 0.03 against grade.
  caution = 0.2,
  # What the cautious evidence must exceed, since closure is estimated too low.
  # At 0, three surveys of 50 nodes in ten show communities that are not there.
  least_evidence = 1.5,
  # At full effort, numbers within this of the best are tried. Three do no
  # better on schools, and one misses three communities that name one way.
  reach = 2L,
  # Numbers within this of the best log evidence are about as good. It is odds
  # of 150 to 1, since the evidence is only approximate.
  margin = 5
)
