# The terms of `homophily`. A term is one attribute, as a list of:
#   name       as the formula writes it
#   code       each node's level; the one after the last means a missing value
#   share      each level's share of the nodes that have a value
#   log_ratio  for the same category, or for a difference of one `unit`
# A factor also has its `categories`, and for each the log of its `own` ratio
# over the common one. A number has the `values` of its levels, in units, and
# the mean error of `rounding` to them.

# A list with a column for each term of the user's formula: a factor, or
# numbers. NULL stays NULL, and so does a list that update() passes on.
homophily_frame <- function(formula, nodes) {
  if (is.null(formula) || inherits(formula, "nsbm_term_frame")) {
    return(formula)
  }
  frame <- formula_frame(formula, nodes, "homophily")
  uses <- attr(attr(frame, "terms"), "factors") > 0L
  columns <- lapply(seq_len(ncol(uses)), function(term) {
    term_column(Map(term_variable, frame, names(frame))[uses[, term]])
  })
  names(columns) <- apply(uses, 2L, function(used) {
    paste(names(frame)[used], collapse = ":")
  })
  new_term_frame(columns, deparse1(formula))
}

# The formula is kept as text, since a fit holds no environment.
new_term_frame <- function(columns, formula) {
  structure(columns, formula = formula, class = "nsbm_term_frame")
}

frame_among <- function(frame, nodes) {
  if (!is.null(frame)) {
    new_term_frame(lapply(frame, `[`, nodes), attr(frame, "formula"))
  }
}

term_variable <- function(values, name) {
  if (inherits(values, "POSIXlt")) values <- as.POSIXct(values)
  if (!is.atomic(values) || NCOL(values) > 1L || is.complex(values)) {
    abort_term(name, "is neither one category nor one number for each node")
  }
  if (is.factor(values) || typeof(values) %in% c("character", "logical")) {
    coded <- encode_partial_labels(c(values), name)
    return(factor(coded$codes, seq_along(coded$names), coded$names))
  }
  values <- as.double(values)
  if (any(is.infinite(values))) {
    abort_term(name, "has infinite values. Make those NA")
  }
  values
}

# An interaction is the same category in all its variables.
term_column <- function(variables) {
  if (length(variables) == 1L) {
    return(variables[[1L]])
  }
  if (!all(vapply(variables, is.factor, NA))) {
    abort_term(
      paste(names(variables), collapse = ":"),
      "combines a number with another attribute. Only factors can be combined"
    )
  }
  code <- data.table::frankv(variables, ties.method = "dense", na.last = "keep")
  first <- match(seq_len(max(0L, code, na.rm = TRUE)), code)
  titles <- do.call(paste, c(unname(lapply(variables, `[`, first)), sep = ":"))
  factor(code, seq_along(first), make.unique(titles))
}

abort_term <- function(name, problem) {
  abort("In `homophily`, ", quoted(name), " ", problem, ".", class = "formula")
}

# The terms of a homophily_frame(), with ratios of 1. Numbers share the levels
# that there is room for.
new_terms <- function(frame) {
  if (is.null(frame)) {
    return(NULL)
  }
  options <- homophily_options
  numbers <- max(1L, sum(vapply(frame, is.double, NA)))
  most <- floor(options$number_grid^(1 / numbers))
  most <- min(max(most, options$least_levels), options$most_levels)
  unname(Map(function(values, name) {
    term <- if (is.factor(values)) {
      factor_levels(values)
    } else {
      number_levels(values, most)
    }
    count <- tabulate(term$code, max(1L, term$code, na.rm = TRUE))
    term$code[is.na(term$code)] <- length(count) + 1L
    share <- if (sum(count) > 0L) count / sum(count) else 1
    c(term, list(name = name, share = share, log_ratio = 0))
  }, frame, names(frame)))
}

factor_levels <- function(values) {
  used <- which(tabulate(values, nlevels(values)) > 0L)
  list(
    code = match(as.integer(values), used), unit = 1,
    categories = levels(values)[used], own = numeric(max(1L, length(used)))
  )
}

# Half the breaks are quantiles, which resolve where most nodes are. Half are
# evenly spaced, which keeps outliers from pulling at their neighbours.
number_levels <- function(values, most) {
  known <- !is.na(values)
  breaks <- sort(unique(values[known]))
  if (length(breaks) < 2L) {
    code <- match(values, breaks)
    return(list(code = code, unit = 1, values = 0, rounding = 0))
  }
  # In this order no difference overflows.
  largest <- max(abs(breaks))
  values <- values / largest
  breaks <- breaks / largest
  if (length(breaks) > most) {
    steps <- (seq_len(most %/% 2L) - 1L) / (most %/% 2L)
    breaks <- c(
      stats::quantile(values[known], steps, names = FALSE),
      breaks[[1L]] + steps * diff(range(breaks))
    )
  }
  bin <- findInterval(values, sort(breaks))
  code <- match(bin, sort(unique(bin)))
  means <- community_means(values[known], code[known], max(code[known]))
  unit <- stats::sd(values[known])
  list(
    code = code, unit = unit * largest, values = (means - means[[1L]]) / unit,
    rounding = mean(abs(values - means[code])[known]) / unit
  )
}

is_number_term <- function(term) {
  !is.null(term[["values"]])
}

terms_among <- function(terms, kept) {
  if (is.null(terms)) {
    return(NULL)
  }
  lapply(terms, function(term) {
    term$guess <- term[["guess"]][kept]
    replace(term, "code", list(term$code[kept]))
  })
}

# Ratios -----------------------------------------------------------------------

# Pairs of a term's levels fall into a few `kinds` that share a ratio, which
# src/core/model/ratios.h computes.

# For pairs of levels. A number has a kind for each. A factor has, in order:
# different categories; the same, for each; one value missing, for each category
# of the other; and both missing.
pair_kinds <- function(term, one, other) {
  unknown <- length(term$share) + 1L
  if (is_number_term(term)) {
    return(one + unknown * (other - 1L))
  }
  kind <- 1L + one * (one == other)
  missing <- which(one == unknown | other == unknown)
  kind[missing] <- unknown + pmin(one[missing], other[missing])
  kind
}

node_kinds <- function(term, from, to) {
  pair_kinds(term, term$code[from], term$code[to])
}

# For each kind, its `log_ratio` and the `slope` of that in the term's own.
kind_table <- function(term) {
  cpp_kind_table(term)
}

# For pairs of nodes: 1 for the same category, or the difference.
pair_slopes <- function(term, from, to) {
  kind_table(term)$slope[node_kinds(term, from, to)]
}

# The `terms` without the categories' own ratios.
common_ratios <- function(terms) {
  for (t in seq_along(terms)) {
    if (!is_number_term(terms[[t]])) terms[[t]]$own[] <- 0
  }
  terms
}

with_log_ratios <- function(terms, free, values) {
  terms[free] <- Map(replace, terms[free], "log_ratio", values)
  terms
}

log_ratio_range <- function(term) {
  homophily_options$log_range / max(1, term[["values"]])
}

# Terms that cannot be estimated -----------------------------------------------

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
