# A fit in words: the lines above its tables, and the cautions below them.

describe_fit <- function(fit) {
  kind <- c(bernoulli = "binary", poisson = "counts", weighted = "weighted")
  what <- part_word(fit$network)
  counts <- network_counts(seen_survey(fit))
  absent <- counts$nodes - counts$respondents
  c(
    paste0(
      "Nomination stochastic block model",
      if (!is.na(what)) paste(" of", count_of(length(fit$network), what)), ", ",
      if (is.na(what) && fit$degree_corrected) "degree-corrected, ",
      "fitted by ", fit$method
    ),
    paste0(
      if (what %in% "wave") {
        count_of(counts$nodes, "person", "people")
      } else {
        count_of(counts$nodes, "node")
      },
      if (absent > 0L) paste0(" (", count_of(absent, "non-respondent"), ")"),
      ", ", count_of(counts$ties, "tie"),
      sprintf(" (%s)", kind[fit[["family"]]]),
      ", ", count_of(fit$K, "community", "communities")
    ),
    describe_unseen(fit), describe_specification(fit[["specification"]]),
    if (length(fit[["joint"]]) > 1L) {
      paste("The labels are those that", quoted(fit$joint), "share")
    },
    if (!is.null(fit[["wave"]])) {
      paste("The labels are those of wave", quoted(fit$wave), "in a panel")
    },
    describe_mechanisms(fit[["mechanisms"]]), describe_labels(fit),
    describe_relations(fit)
  )
}

# How they were found.
describe_labels <- function(fit) {
  what <- quoted(class_word(fit$network))
  classes <- NROW(fit[["classes"]])
  if (classes > 0L) {
    return(paste(
      "Each", what, "is fitted by itself:", big_number(classes), "in all"
    ))
  }
  c(
    if (isTRUE(fit[["spans_classes"]])) {
      paste("Names stay inside each", what, "and all share one B")
    },
    engine_for(fit)$describe(fit)
  )
}

# The lines that describe() has for each of the network_fits(), under any name.
titled_lines <- function(fits, describe) {
  lines <- Filter(length, lapply(fits, describe))
  titles <- sprintf("%s:", encodeString(as.character(names(lines))))
  unlist(Map(function(own, at) {
    c(if (at > 1L) "", stats::na.omit(titles[at]), own)
  }, lines, seq_along(lines)), use.names = FALSE)
}

describe_relations <- function(fit) {
  table <- fit[["relations"]]
  if (NROW(table) == 0L) {
    return(character())
  }
  known <- !is.na(table$estimate)
  ratios <- vapply(seq_len(nrow(table)), function(r) {
    ends <- unlist(table[r, c("estimate", "conf.low", "conf.high")])
    if (known[[r]]) estimate_text(ratio_text(ends)) else ""
  }, "")
  shares <- do.call(rbind, lapply(fit$fits, `[[`, "mechanisms"))
  c(
    "", text_table(c(
      list(
        relation = encodeString(table$relation), ties = big_number(table$ties)
      ),
      if (any(known)) {
        list(
          tells = nearest_percent(table$share), direction = table$direction,
          "ratio (95%)" = ratios
        )
      },
      lapply(as.data.frame(shares), nearest_percent)
    )),
    if (any(known)) {
      strwrap(paste(
        "\"tells\" is the relation's share of what is known of the",
        "communities. The ratio compares a name's chance of going to a member",
        "of one's own with that of going to an outsider."
      ))
    }
  )
}

# Empty without ranks, or without communities for them to keep to.
describe_ranks <- function(fit) {
  if (all(is.na(fit[["ranks"]]$estimate))) {
    return(character())
  }
  table <- fit$ranks
  ends <- round(as.matrix(table[c("estimate", "conf.low", "conf.high")]), 2) + 0
  powers <- apply(ends, 1L, function(one) estimate_text(sprintf("%.2f", one)))
  c(
    "Each rank follows B to a power: 1 is as all names, and 0 is no preference",
    text_table(list(
      rank = table$rank, ties = big_number(table$ties),
      inside = nearest_percent(table$inside), "power (95%)" = powers
    ))
  )
}

describe_steps <- function(fit) {
  if (fit$K == 1L || ncol(fit$moved) == 0L) {
    return(character())
  }
  steps <- fit$steps
  shares <- steps[c("estimate", "conf.low", "conf.high")]
  shares <- lapply(shares, nearest_percent)
  c(
    "Of those who were in both waves, the share who changed community:",
    text_table(list(
      step = encodeString(steps$step), people = big_number(steps$stayed),
      "moved (95%)" = ifelse(is.na(steps$estimate), "", estimate_text(shares))
    ))
  )
}

describe_changes <- function(changes) {
  changes <- changes[!is.na(changes$estimate), ]
  if (NROW(changes) == 0L) {
    return(character())
  }
  ratios <- function(log_ratios) vapply(log_ratios, ratio_text, "")
  titles <- changes[intersect(c("relation", "term", "step"), names(changes))]
  rows <- do.call(order, lapply(unname(titles), function(of) match(of, of)))
  columns <- c(lapply(titles, encodeString), list(
    before = ratios(changes$before), after = ratios(changes$after),
    p = sub("0.000", "<0.001", sprintf("%.3f", changes$p.value), fixed = TRUE)
  ))
  c(
    "How many times likelier a name is to go to one's own, and its change:",
    text_table(lapply(columns, `[`, rows))
  )
}

# What the fit warned of, each once, with the waves and classes that it is of.
fit_cautions <- function(fit) {
  waves <- Filter(length, lapply(fit$estimates, Filter, f = Negate(is.null)))
  parts <- lapply(waves, function(fits) {
    do.call(c, lapply(unname(fits), `[[`, "parts"))
  })
  time <- rep(seq_along(parts), lengths(parts))
  parts <- do.call(c, unname(parts))
  notes <- lapply(parts, engine_for(fit)$cautions)
  titles <- paste0(names(parts), character(length(parts)))
  class <- match(titles, titles)
  notes <- lapply(split(seq_along(parts), class), function(own) {
    of_waves <- lapply(split(notes[own], time[own]), unlist)
    names(of_waves) <- names(waves)[unique(time[own])]
    notes_by_part(of_waves, "wave", bare = TRUE)
  })
  names(notes) <- unique(names(parts))
  apart <- lapply(waves, function(fits) {
    names(Filter(function(one) any(one[["relation"]]$own_communities), fits))
  })
  # A community may form later, or have dissolved, so a wave has no such note.
  fewer <- if (length(fit$estimates) > 1L && !is.null(fit[["search"]])) {
    fewer_note(stats::na.omit(fit$labels), fit$K, fit$search$shown)
  }
  c(
    own_note(unique(unlist(apart))), ratio_cautions(fit), fewer,
    notes_by_part(notes, class_word(fit$network)),
    if (isTRUE(fit[["dependence"]])) plausible_note(fit$selection$plausible)
  )
}

describe_mechanisms <- function(mechanisms) {
  if (is.null(mechanisms)) {
    return(character())
  }
  shares <- nearest_percent(mechanisms)
  is_later <- isTRUE(mechanisms["kept"] > 0)
  c(
    if (is_later) {
      paste("About", shares[[3L]], "of the names are kept from the wave before")
    },
    paste(
      "About", shares[[1L]], "of the", if (is_later) "new names" else "names",
      "are returns, and", shares[[2L]], "go to friends of friends"
    )
  )
}
