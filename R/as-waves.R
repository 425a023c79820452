# Several networks as waves: told apart, read, and put in the same terms.

#' Turn data into waves
#'
#' A survey that is repeated gives a network for each *wave*. `as_waves()` reads
#' them from memory or from files, and [nsbm()] then follows the communities
#' through time.
#'
#' # Forms of input
#'
#' * **A list**, in the order of time, of anything that [as_nominations()] or
#'   [as_relations()] takes, or of paths of files. Elements without a name are
#'   called "wave1" and so on.
#' * **A long table**, or a graph, whose column `by` names each tie's wave. One
#'   called "wave", "round", "year" or the like need not be given. Waves follow
#'   a factor's levels, or are sorted if they differ only in a number or a date
#'   that begins with the year. Others keep the order of the rows.
#' * **A three-way array**, or **a file of several networks**. Several names in
#'   `sheet` give a wave for each.
#' * **A wide survey**, with `to = list(autumn = 2:4, spring = 5:7)`. If a
#'   column tells the waves apart, such a list names relations instead.
#'
#' # Who was there
#'
#' People are matched by name, and keep the order in which they first appear.
#' One who is not among a wave's nodes was *absent*: they had not joined, had
#' left, or skipped the wave, and nobody could name them. A *non-respondent* was
#' there and could be named, but gave no answer.
#'
#' * **An edge list** shows only who has a tie. To say more, give `nodes` a row
#'   for each person in each wave that they were there, with the wave's column,
#'   and `responded = FALSE` for non-respondents. Or give a list of rosters.
#' * **One roster** for all waves puts everyone in each wave of an edge list or
#'   survey. Those whom a matrix or a graph lacks are still absent.
#' * **Siena's codes** in matrices are read, with a message: a row or column of
#'   10 is an absent node, any other 10 or 9 a missing answer, and 11 a tie.
#' * **A wave without a tie** is kept. If it is a table without rows, only
#'   `nodes` can say who was there. Otherwise it is left out, with a warning.
#'
#' A wave that lacks an attribute altogether takes it from the nearest wave that
#' has it for that person, an earlier one first.
#'
#' @param x Several networks in any of the forms below, or the path of a file.
#' @param by The column or edge attribute that names each tie's wave.
#' @param ... The other arguments of [as_nominations()] and, for files, of
#'   [read_nominations()]. They apply to every wave.
#' @param relation,negative If each wave holds several relations, the arguments
#'   `by` and `negative` of [as_relations()].
#' @return A named list of `nominations`, or of relations, of class
#'   `nsbm_waves`. Each has only the nodes that were there.
#' @seealso [nsbm_panel] for the fit, [subset.nsbm_waves()] for parts, and
#'   `vignette("relations")`.
#' @examples
#' ties <- data.frame(
#'   from = c("Ann", "Bo", "Cy", "Ann", "Bo", "Di"),
#'   to = c("Bo", "Ann", "Ann", "Di", "Ann", "Bo"), wave = rep(1:2, each = 3)
#' )
#' as_waves(ties)
#'
#' # Cy did not leave, but gave no answer.
#' roster <- data.frame(
#'   name = c("Ann", "Bo", "Cy", "Ann", "Bo", "Cy", "Di"),
#'   wave = c(1, 1, 1, 2, 2, 2, 2), responded = seq_len(7) != 6
#' )
#' as_waves(ties, nodes = roster)
#'
#' # An invented survey, with a row for each form and two questions.
#' file <- system.file("extdata/year-group.csv", package = "nsbm")
#' as_waves(file, to = list(friend = 6:11, dislike = 12:13))
#' @export
as_waves <- function(x, by = NULL, ..., relation = NULL, negative = NULL) {
  if (missing(x)) abort("`x`, the networks, is missing.", class = "argument")
  asked <- parts_request(list(...), "wave")
  nodes <- asked$wanted$nodes
  asked$wanted["nodes"] <- list(if (!is_network_list(nodes)) nodes)
  waves <- pick_waves(x, by, relation, asked)
  read <- read_waves(with_rosters(waves, nodes, by, asked), asked$wanted)
  read <- with_empty_waves(read, asked$dialect)
  titles <- unique(unlist(lapply(read, names)))
  check_negative(negative, titles)
  one_table <- field_of(waves[names(read)], "one_table")
  parts <- Map(list, read = read, one_table = one_table)
  networks <- map_parts(parts, "wave", function(part) {
    read <- with_titles(part$read, titles)
    if (is.null(names(read))) {
      return(read[[1L]]$x)
    }
    declared_signs(read_relations(read, part$one_table), negative)
  })
  with_all_attributes(in_people_order(validate_waves(networks)))
}

# A wave may show one network where the others have relations with `titles`. If
# it has no tie, it has none in any of them. On a signed scale, it may happen to
# have no answer below 0.
with_titles <- function(read, titles) {
  if (!is.null(names(read)) || is.null(titles)) {
    read
  } else if (!shows_ties(read[[1L]])) {
    stats::setNames(rep(read, length(titles)), titles)
  } else {
    stats::setNames(read, if ("negative" %in% titles) "positive")
  }
}

# A wave without rows is of those on its roster. Without one, nobody is known to
# have been there.
with_empty_waves <- function(read, dialect) {
  filled <- filled_parts(do.call(c, unname(read)))
  rowless <- vapply(read, function(wave) all(vapply(wave, is_rowless, NA)), NA)
  read <- lapply(read, with_empty_parts, filled, dialect)
  unknown <- rowless &
    vapply(read, function(wave) nrow(wave[[1L]]$x$nodes) == 0L, NA)
  tell_of_rowless(names(read)[rowless & !unknown], "wave")
  if (any(unknown)) {
    warn(
      "Left out ", quoted(names(read)[unknown]), ", for which there are no ",
      "rows. To keep a wave without ties, say in `nodes` who was there.",
      class = "empty"
    )
  }
  read[!unknown]
}

# For each wave, what read_wave() gives, once Siena's codes are read.
read_waves <- function(waves, wanted) {
  held <- holding_remarks(
    map_parts(waves, "wave", read_wave), "nsbm_warning_code"
  )
  read <- held$value
  all <- filled_parts(do.call(c, unname(read)))
  check_nameless(lapply(read, `[[`, 1L))
  is_siena <- all(field_of(all, "grid")) && !any(10:11 %in% wanted$values) &&
    has_siena_codes(lapply(all, `[[`, "x"))
  if (!is_siena) {
    give_remarks(held$remarks)
    return(read)
  }
  inform(
    "Read Siena's codes: a node whose row or column is all 10 is absent, any ",
    "other 10 or 9 is a missing answer, and 11 is a tie. If they are weights, ",
    "say so as in `values = c(\"10\" = 10)`.",
    class = "code"
  )
  lapply(read, lapply, function(one) {
    if (!is_rowless(one)) one$x <- without_siena_codes(one$x)
    one
  })
}

# Telling the waves apart ----

# For each wave, its `picks` of relations, the arguments that are `listed` for
# those, and whether they are of `one_table` or known to be `rowless`.
# `relation` may name their column.
pick_waves <- function(x, by, relation, asked) {
  if (is_network_list(x) || length(asked$sheets) > 1L) {
    check_by_applies(by, "a list of networks")
    return(map_parts(list_items(x, asked, "wave"), "wave", item_wave, relation))
  }
  wanted <- asked$wanted
  input <- new_input(x, wanted, asked$dialect)
  source <- input$source()
  if (source$form == "stack") {
    return(stack_waves(input, by, relation, asked))
  }
  columns <- tie_columns(source)
  if (is.null(by) && !is.null(asked$listed$to)) {
    return(question_waves(input, columns, relation, asked))
  }
  if (is.null(by)) by <- wave_column(columns, wanted)
  columns <- columns[find_columns(by, names(columns), "by")]
  column_waves(input, columns, relation, asked)
}

# A single layer may hold the waves, and each of several may hold relations.
stack_waves <- function(input, by, relation, asked) {
  stack <- input$source()
  if (length(stack$layers) == 1L) {
    return(pick_waves(stack$layers[[1L]], by, relation, asked))
  }
  check_by_applies(by, "an array or a file of several networks")
  if (any(vapply(stack$layers, is_network_list, NA))) {
    return(pick_waves(stack$layers, NULL, relation, asked))
  }
  lone_waves(stack_picks(input, stack, asked$wanted, "wave"), asked)
}

wave_column <- function(columns, wanted) {
  by <- part_column(columns, wanted, wave_headings)
  if (is.null(by)) {
    abort(
      "`x` shows only one wave, which as_nominations() reads. To tell waves ",
      "apart, name their column in `by`, or their slots as in ",
      "`to = list(autumn = 2:4, spring = 5:7)`.",
      class = "waves"
    )
  }
  by
}

# A wave that is an element of a list, or a sheet.
item_wave <- function(item, relation) {
  picks <- unless_no_rows(pick_relations(item$x, relation, item$asked))
  if (is.null(picks)) {
    picks <- list(item_pick(item))
    return(list(picks = picks, one_table = TRUE, rowless = TRUE))
  }
  list(
    picks = picks, listed = item$asked$listed,
    one_table = !is_network_list(item$x)
  )
}

# Waves that are each one of `picks`, for which any arguments are listed.
lone_waves <- function(picks, asked) {
  lapply(with_listed(picks, asked$listed, "wave"), function(pick) {
    list(picks = list(pick), listed = list(), one_table = TRUE)
  })
}

# The slots that `to` lists are waves, unless a column tells those apart.
question_waves <- function(input, columns, relation, asked) {
  by <- part_column(columns, asked$wanted, sure_wave_headings)
  if (!is.null(by)) {
    return(column_waves(input, columns[by], relation, asked))
  }
  if (!is.null(relation)) abort_both("relation", "to = list()")
  picks <- question_picks(input, input$source(), asked$wanted, asked$listed$to)
  lone_waves(picks, asked)
}

column_waves <- function(input, columns, relation, asked) {
  all <- tie_columns(input$source())
  if (!is.null(relation)) find_columns(relation, names(all), "relation")
  waves <- column_picks(input, columns, asked$wanted, "wave")
  waves <- lapply(waves, function(pick) {
    picks <- input_picks(pick, relation, asked$listed$to)
    # A question need not be asked in every wave.
    is_asked <- vapply(picks, has_rows, NA, all)
    if (any(is_asked)) picks <- picks[is_asked]
    list(picks = picks, listed = asked$listed, one_table = TRUE)
  })
  if (is.null(asked$listed$to) || !is.null(asked$wanted$from)) {
    return(waves)
  }
  # All questions of a wave may be blank.
  picks <- lapply(unname(waves), `[[`, "picks")
  shared <- with_shared_sender(do.call(c, picks), all)
  Map(function(wave, own) {
    replace(wave, "picks", list(shared[own]))
  }, waves, consecutive(lengths(picks)))
}

has_rows <- function(pick, columns) {
  !is.null(unless_no_rows(select_layer(columns, pick$wanted)))
}

# What read_picks() gives for one `wave`. Where the roster is not the wave's
# `own`, those whom a matrix or graph lacks were absent.
read_wave <- function(wave) {
  read <- read_picks(wave$picks, wave$listed)
  listed <- lapply(read, `[[`, "listed")
  if (wave$own || any(lengths(listed) == 0L)) {
    return(read)
  }
  lapply(read, function(one) {
    there <- one$x$nodes$name %in% unlist(listed)
    if (one$grid) there <- there | make.names(one$x$nodes$name) %in% one$listed
    tied <- !is_isolated(one$x)
    if (any(there) && all(there[tied])) one$x <- keep_read(one$x, which(there))
    one
  })
}

# Rosters that say who was there ----

# Gives the picks of each of the `waves` their roster, and says whether that is
# the wave's `own`.
with_rosters <- function(waves, nodes, by, asked) {
  source <- if (is_string(nodes)) first_source(waves)
  if (!is.null(source)) {
    nodes <- read_roster(
      nodes, ids_seen(source), names(source$groups), asked$dialect
    )
  }
  needed <- !vapply(waves, function(wave) isTRUE(wave$rowless), NA)
  rosters <- wave_rosters(nodes, needed, by)
  Map(function(wave, roster) {
    wave$picks <- lapply(wave$picks, function(pick) {
      pick$wanted["nodes"] <- list(roster)
      pick
    })
    c(wave, own = !is.null(rosters))
  }, waves, if (is.null(rosters)) list(nodes) else rosters)
}

# That of the first pick with rows, or NULL.
first_source <- function(waves) {
  for (wave in waves) {
    for (pick in with_listed(wave$picks, wave$listed, "relation")) {
      source <- peek_source(pick)
      if (!is.null(source)) {
        return(source)
      }
    }
  }
}

# For each wave its part of `nodes`, or NULL if one roster is of all. `needed`
# is named by the waves, and says which must have one. A table has a column of
# waves, which may be called `by`.
wave_rosters <- function(nodes, needed, by) {
  if (is_network_list(nodes)) {
    return(listed_rosters(nodes, needed))
  }
  headings <- as.character(if (is.data.frame(nodes)) names(nodes))
  usual <- c(if (is_string(by)) heading_key(by), sure_wave_headings)
  column <- which.min(match(heading_key(headings), usual))
  if (length(column) == 0L) {
    return(NULL)
  }
  text <- cell_text(nodes[[column]])
  called <- code_labels(nodes[[column]], text)
  lapply(stats::setNames(nm = names(needed)), function(title) {
    own <- text %in% title | called %in% title | paste0("wave", text) == title
    if (!any(own) && needed[[title]]) {
      abort(
        "The roster `nodes` has no row whose ", quoted(headings[[column]]),
        " is ", quoted(title), ". It holds ", quoted(unique(text)), ".",
        class = "roster"
      )
    }
    if (any(own)) nodes[own, -column, drop = FALSE]
  })
}

listed_rosters <- function(nodes, needed) {
  titles <- names(needed)
  if (is.null(names(nodes))) {
    names(nodes) <- Find(
      function(some) length(some) == length(nodes), list(titles, titles[needed])
    )
  }
  if (!all(titles[needed] %in% names(nodes))) {
    wanted <- paste("one roster, or one for each of the waves", quoted(titles))
    abort_argument("nodes", wanted, nodes, "roster")
  }
  nodes[titles]
}

# Matching the waves ----

# For whatever takes one network or its relations.
as_networks <- function(x) {
  several <- !missing(x) && is_relations(x)
  if (several) validate_relations(x) else as_nominations(x)
}

# One network, relations or waves that a user may have edited.
open_survey <- function(x) {
  if (is_waves(x)) open_waves(x) else as_networks(x)
}

# Users can edit waves as any list.
open_waves <- function(x) {
  if (!is.list(x)) abort_argument("x", "waves from as_waves()", x)
  check_part_names(filled_names(x), "wave")
  new_waves(map_parts(x, "wave", as_networks))
}

# Those that can be followed through time.
validate_waves <- function(x) {
  x <- open_waves(x)
  if (length(x) < 2L) {
    abort(
      "There is only one wave, ", quoted(names(x)), ". Read one network with ",
      "as_nominations().",
      class = "waves"
    )
  }
  check_shared_nodes(lapply(x, node_names), "wave")
  networks <- do.call(c, lapply(unname(waves_in(x)), relations_in))
  check_same_within(networks, "wave")
  several <- vapply(x, is_relations, NA)
  if (any(several) && !all(several)) {
    abort(
      "Only some waves are sets of relations: ", quoted(names(x)[several]),
      ". Name the relation of the others too, as in ",
      "`as_relations(list(friend = network))`.",
      class = "waves"
    )
  }
  x
}

in_people_order <- function(x) {
  people <- people_of(x)
  each_network(x, function(one) {
    keep_read(one, order(match(one$nodes$name, people)))
  })
}

# A wave that lacks an attribute takes each person's from the nearest wave that
# has it, an earlier one first.
with_all_attributes <- function(x) {
  cells <- cell_table(x)
  time <- rep(seq_along(x), lengths(cells_by_wave(x)))
  new_waves(Map(function(wave, now) {
    each_network(wave, function(one) {
      for (name in setdiff(names(cells), names(one$nodes))) {
        rows <- which(!is.na(cells[[name]]))
        rows <- rows[order(time[rows] > now, abs(time[rows] - now))]
        nearest <- rows[match(one$nodes$name, cells$name[rows])]
        one$nodes[[name]] <- cells[[name]][nearest]
      }
      one
    })
  }, unclass(x), seq_along(x)))
}
