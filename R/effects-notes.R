# What users must know to read the result of nomination_effects().

effect_subjects <- c(lambda = "lambda", names = "the number of names")

# Why some effects have no number, or a weak one. Each is also a warning.
identification_notes <- function(parts, terms, K) {
  reasons <- c(
    constant = paste(
      "it does not vary within communities, and nodes are compared only with",
      "their own, since lambda is scaled within each"
    ),
    aliased = "it follows from the other terms and the communities",
    strays = paste(
      "it is constant within communities but for a few nodes, which may be",
      "misplaced"
    ),
    vague = "the names given say too little about it",
    unseen = if (K == 1L) {
      "there is one community, and so no other to prefer it to"
    } else {
      "no community's members name people of more than one"
    }
  )
  status <- do.call(cbind, lapply(parts, `[[`, "status"))
  unknown <- lapply(names(reasons), function(reason) {
    effect_sentences(status == reason, terms, function(effect) {
      paste0("The ", effect, " is not identified: ", reasons[[reason]], ".")
    })
  })
  failed <- !vapply(parts, `[[`, TRUE, "converged")
  c(
    unlist(unknown), few_nodes_note(parts$names, terms),
    sprintf(
      "The estimates for %s did not converge. Try fewer terms.",
      effect_subjects[failed]
    )
  )
}

# `chosen` has a row for each term and a column for each parameter. Terms that
# are chosen for the same parameters share a sentence.
effect_sentences <- function(chosen, terms, sentence) {
  subjects <- apply(chosen, 1L, function(row) list_of(effect_subjects[row]))
  vapply(setdiff(subjects, ""), USE.NAMES = FALSE, function(subject) {
    sentence(
      paste("effect of", quoted(terms[subjects == subject]), "on", subject)
    )
  }, "")
}

few_nodes_note <- function(part, terms) {
  few <- part$status == "estimated" &
    part$inside_share < effect_options$least_inside
  if (any(few)) {
    paste0(
      "The communities all but follow ", quoted(terms[few]), ". Its effects ",
      "rest on the few nodes that differ from their community."
    )
  }
}

effect_remarks <- function(fit, senders) {
  c(
    character(),
    if (sum(fit[["mechanisms"]]) >= effect_options$many_copies) {
      paste(
        "Many names are returns or go to friends of friends. The ratios are of",
        "all names; in people's own choices the gaps in lambda may be larger."
      )
    },
    if (length(unique(senders$names)) == 1L) {
      paste0(
        "Everyone gave ", count_of(senders$names[[1L]], "name"),
        ", so nothing affects their number."
      )
    }
  )
}
