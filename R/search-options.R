# Every constant that tunes the search in R, with the reason for its value.
# Those of the core are in src/core/bp/options.h and search/options.h.

search_options <- list(
  # Up to so many ties, the search has its full effort: a school of 2,000.
  full_effort = 1.2e4,
  # Starts at full effort. Schools have many divisions of about equal evidence,
  # and stopping at the first that is found twice loses 0.004 against grade.
  starts = 12L,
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
  # An unconnected part is large from this share of an average community. A
  # smaller one gets a community of its own only if the likelihood wants that.
  large_part = 1 / 3,
  # Two labellings are the same if they differ in less than this share of an
  # average community. One that merges or splits a community differs in half.
  same_share = 0.25,
  # The runs that are averaged at full effort, and their sweeps. Six times as
  # many, or three times as long, move the accuracy by under 0.005; one run
  # overstates it by 0.07. The estimates draw the labels half as often.
  draws = 8L,
  short_sweeps = 2L,
  # The chance that a known node is so atypical that its ties say nothing. One
  # such node then cannot name a community at odds above about 50 K to 1.
  atypical = 0.02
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
  # The sweeps for that evidence, which start near the answer. Fifty choose the
  # same.
  sweeps = 4L,
  # The first number tried is this many times the proposed one. Without spare
  # communities, a cut into hundreds joins some true ones and splits others.
  spare = 1.3,
  # At full effort, numbers within this of the best are tried. Three do no
  # better on schools, and one misses three communities that name one way.
  reach = 2L,
  # Numbers within this of the best log evidence are about as good. It is odds
  # of 150 to 1, since the evidence is only approximate.
  margin = 5
)
