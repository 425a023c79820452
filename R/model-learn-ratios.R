# The ratios of homophily, given the labels. They maximise the Poisson
# likelihood with a factor for each sender, each target and each block, as glm()
# would, under weak priors. The common ratios come first, so that they do not
# depend on the categories' own, which are then shrunk towards them.

# The `groups` hold weights with the variance of counts. Terms that are not
# `free` keep a ratio of 1. Returns the `terms` with their ratios, the `common`
# ones without those of the `categories`, and the `groups` and their `scaler`.
learn_ratios <- function(x, groups, categories, free) {
  scaler <- margin_scaler(x, groups)
  terms <- Map(function(term, free) {
    if (!is_number_term(term)) term$own[] <- 0
    replace(term, "log_ratio", free * term$log_ratio)
  }, x$terms, free)
  common <- terms <- learn_common(terms, which(free), scaler, sum(groups$sent))
  # Of two categories, either's own ratio is the other's unpopularity.
  several <- which(free & lengths(lapply(terms, `[[`, "own")) > 2L)
  if (categories && length(several) > 0L) {
    terms <- learn_categories(terms, several, scaler)
  }
  list(terms = terms, common = common, groups = groups, scaler = scaler)
}

learn_common <- function(terms, free, scaler, weight) {
  if (length(free) == 0L) {
    return(terms)
  }
  limits <- vapply(terms[free], log_ratio_range, numeric(2L))
  values <- climb_posterior(
    field_of(terms[free], "log_ratio"), homophily_options$ratio_sd,
    weight * homophily_options$usual_information, limits[1L, ], limits[2L, ],
    function(values) {
      terms <- with_log_ratios(terms, free, values)
      margins <- scaler(terms)
      list(value = margins$value, slope = common_slopes(terms, margins)[free])
    }
  )
  with_log_ratios(terms, free, values)
}

log_ratio_range <- function(term) {
  homophily_options$log_range / max(1, term[["values"]])
}

with_log_ratios <- function(terms, free, values) {
  terms[free] <- Map(replace, terms[free], "log_ratio", values)
  terms
}

common_slopes <- function(terms, margins) {
  unlist(Map(function(term, excess) {
    sum(excess * kind_table(term)$slope)
  }, terms, margins$excess))
}

learn_categories <- function(terms, free, scaler) {
  owner <- rep(free, lengths(lapply(terms[free], `[[`, "own")))
  with_own <- function(values) {
    own <- lapply(split(values, owner), list)
    replace(terms, free, Map(replace, terms[free], "own", own))
  }
  of_categories <- function(terms, totals) {
    unlist(Map(category_slopes, terms[free], totals[free]))
  }
  inside <- of_categories(terms, scaler(terms)$observed)
  limit <- min(abs(homophily_options$log_range))
  with_own(climb_posterior(
    numeric(length(owner)), homophily_options$category_sd,
    inside * homophily_options$usual_information, -limit, limit,
    function(values) {
      terms <- with_own(values)
      margins <- scaler(terms)
      list(value = margins$value, slope = of_categories(terms, margins$excess))
    }
  ))
}

# The peak of a log-likelihood times a normal prior about 0. `score()` returns
# the former's `value` and `slope`, and `information` is a guess of its
# curvature. It stops at a small part of a standard error.
climb_posterior <- function(start, prior_sd, information, lower, upper, score) {
  last <- NULL
  at <- function(values) {
    if (!identical(values, last$values)) {
      last <<- c(score(values), list(values = values))
    }
    last
  }
  error <- 1 / sqrt(information + prior_sd^-2)
  stats::optim(
    start, function(values) sum(values^2) / prior_sd^2 / 2 - at(values)$value,
    function(values) values / prior_sd^2 - at(values)$slope,
    method = "L-BFGS-B", lower = lower, upper = upper,
    control = list(
      parscale = rep_len(error, length(start)), factr = 0,
      pgtol = homophily_options$least_slope
    )
  )$par
}

# For each term, "constant" if it tells no two pairs apart, "extreme" if it has
# outliers, and else "".
term_faults <- function(terms) {
  vapply(terms, function(term) {
    sizes <- tabulate(term$code, length(term$share))
    if (sum(sizes > 0L) < 2L || !is_number_term(term) && all(sizes < 2L)) {
      return("constant")
    }
    if (has_outliers(term)) "extreme" else ""
  }, "")
}

is_usable <- function(terms) {
  term_faults(terms) == ""
}

# Whether a few values lie far beyond the rest, as a code for no answer does.
# Their pairs alone would decide the ratio.
has_outliers <- function(term) {
  values <- term[["values"]]
  if (length(values) < 3L) {
    return(FALSE)
  }
  low <- seq_len(which.max(diff(values)))
  share <- sum(term$share[low])
  rest <- diff(range(if (share > 1 / 2) values[low] else values[-low]))
  rest > 0 && min(share, 1 - share) < most_strays &&
    max(diff(values)) > homophily_options$outlier_gap * rest
}

# Whether each term is all but constant within the communities, so that B says
# what it would. `given` marks the labels that the user gave.
coincides <- function(terms, labels, given = logical(length(labels))) {
  vapply(terms, function(term) {
    known <- term$code <= length(term$share)
    any(known) &&
      rests_on_strays(matrix(term$code[known]), labels[known], given[known])
  }, NA)
}
