# The ratios of homophily that users see, and how sure they are. They describe
# all names at their face value, as B does.

# Returns the `terms` with their ratios, and the `report` for `$homophily`.
# `given` marks the labels that the user gave. The likeliest labels would follow
# the attributes too closely, so the ratios are averaged over the draws, and
# their variances combined by Rubin's rule. The draws lean on the search's own
# ratios, so the distance between the two answers counts as error too.
estimate_homophily <- function(x, found, given, degree_corrected) {
  status <- term_faults(x$terms)
  same <- coincides(x$terms, found$labels, given)
  status[status == "" & same] <- "communities"
  free <- status == ""
  groups <- label_groups(x, found, all(given))
  learnt <- learn_ratios(x, groups$drawn[[1L]], degree_corrected, free)
  x$terms <- learnt$terms
  ratios_of <- function(groups) {
    field_of(learn_ratios(x, groups, FALSE, free)$terms, "log_ratio")
  }
  ratios <- do.call(cbind, c(
    list(field_of(x$terms, "log_ratio")), lapply(groups$drawn[-1L], ratios_of)
  ))
  variance <- rowSums((ratios - rowMeans(ratios))^2) /
    max(ncol(ratios) - 1L, 1L) * (1 + 1 / ncol(ratios))
  if (!is.null(groups$likeliest)) {
    variance <- variance + (ratios_of(groups$likeliest) - rowMeans(ratios))^2
  }
  if (any(free)) {
    variance[free] <- variance[free] + ratio_variances(learnt, which(free))
  }
  status[free] <- ifelse(is.na(variance[free]), "vague", "estimated")
  status[vapply(x$terms, is_at_limit, NA)] <- "extreme"
  error <- replace(sqrt(variance), status != "estimated", NA)
  terms <- with_log_ratios(x$terms, TRUE, rowMeans(ratios))
  list(terms = terms, report = homophily_report(terms, error, status))
}

# The margin_groups() of the labels that were `drawn`, and of the `likeliest`.
# Labels that are `certain` are their own one draw. A returned tie counts for
# less, as it is seen twice.
label_groups <- function(x, found, certain) {
  A <- unname_sparse(x$adjacency)
  returned <- returned_beyond_chance(A, x$strata$class)
  A@x <- A@x / count_unit(x, found$labels) / (1 + returned)
  groups <- function(labels, counts = NULL) margin_groups(x, A, labels, counts)
  if (certain || is.null(found$drawn_labels) || max(found$labels) == 1L) {
    return(list(drawn = list(groups(found$labels))))
  }
  list(drawn = drawn_rows(found, groups), likeliest = groups(found$labels))
}

# The variances of the common ratios, or NA where the ties say too little.
# A small step in one ratio, with all margins matched again, gives its
# information and each tie's score: how much the log of the tie's mean moves.
#
# Returns, triangles and a node's own tastes all join ties that share a node. So
# the sandwich sums over such pairs of ties (Aronow, Samii and Assenova 2015,
# Political Analysis 23, 564). It is noisy in a class, and 0 where no name
# crosses, so the variance is never less than the model's.
ratio_variances <- function(learnt, free) {
  terms <- common_ratios(learnt$terms)
  step <- homophily_options$derivative_step
  peak <- learnt$scaler(terms)
  ties <- scored_ties(learnt$groups)
  moved <- lapply(free, function(t) {
    stepped <- with_log_ratios(terms, t, terms[[t]]$log_ratio + step)
    margins <- learnt$scaler(stepped)
    slopes <- peak$slope - margins$slope
    rise <- function(name) log(margins[[name]] / peak[[name]]) / step
    score <- pair_slopes(terms[[t]], ties$from, ties$to) +
      rise("activity")[ties$sender] + rise("popularity")[ties$target] +
      rise("B")[ties$block]
    list(information = slopes[free] / step, score = ties$weight * score)
  })
  information <- matrix(field_of(moved, "information"), length(free))
  precision <- homophily_options$ratio_sd^-2
  model <- safe_inverse(
    (information + t(information)) / 2 + diag(precision, length(free))
  )
  influence <- matrix(field_of(moved, "score"), ncol = length(free)) %*% model
  variance <- pmax(diag(model), apply(influence, 2L, dyadic_variance, ties))
  vague <- diag(model) * precision > effect_options$most_prior_share
  replace(variance, vague, NA)
}

is_at_limit <- function(term) {
  any(abs(term$log_ratio / log_ratio_range(term) - 1) < 1e-6)
}

# The ties between two nodes, with the groups and block of each, and the
# position of the tie `back`, or of one past the last.
scored_ties <- function(groups) {
  A <- Matrix::drop0(groups$ties)
  from <- A@i + 1L
  to <- tie_targets(A)
  cell <- function(from, to) from + nrow(A) * (to - 1)
  list(
    from = from, to = to, weight = A@x, nodes = nrow(A),
    sender = groups$group[from], target = groups$group[to],
    block = pair_blocks(groups$layout, from, to),
    back = match(cell(to, from), cell(from, to), length(from) + 1L)
  )
}

# The nodes' sums count each pair twice. The influences add up to 0, which takes
# off the variance the share of all pairs of ties that are `joined`.
dyadic_variance <- function(influence, ties) {
  by_node <- community_totals(influence, ties$from, ties$nodes) +
    community_totals(influence, ties$to, ties$nodes)
  by_pair <- sum(influence * (influence + c(influence, 0)[ties$back]))
  degree <- tabulate(c(ties$from, ties$to), ties$nodes)
  joined <- min(sum((degree / length(influence))^2), 1 / 2)
  (sum(by_node^2) - by_pair) / (1 - joined)
}

# `terms` has a row for each term, and `categories` one for each category that
# has a ratio of its own.
homophily_report <- function(terms, error, status) {
  unit <- field_of(terms, "unit")
  log_ratio <- replace(field_of(terms, "log_ratio"), is.na(error), NA)
  is_number <- vapply(terms, is_number_term, NA)
  table <- data.frame(
    term = field_of(terms, "name"),
    kind = ifelse(is_number, "number", "factor"),
    estimate = log_ratio / unit, std.error = error / unit, status = status,
    missing = vapply(terms, function(term) {
      sum(term$code > length(term$share))
    }, 1L),
    spread = ifelse(is_number, unit, NA),
    rounding = unit * vapply(terms, function(term) max(0, term$rounding), 1)
  )
  list(terms = table, categories = category_table(terms[!is.na(error)]))
}

category_table <- function(terms) {
  terms <- Filter(function(term) any(term[["own"]] != 0), terms)
  sizes <- lapply(terms, function(term) tabulate(term$code, length(term$own)))
  each <- function(name) rep(field_of(terms, name), lengths(sizes))
  data.frame(
    term = as.character(each("name")),
    category = as.character(field_of(terms, "categories")),
    nodes = as.integer(unlist(sizes)),
    estimate = as.double(each("log_ratio") + field_of(terms, "own"))
  )
}
