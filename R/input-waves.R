# Tells the waves of an input apart, and then the relations of each.

# For each wave, its `picks` of relations, the arguments that are `listed` for
# those, and whether they are of `one_table`. `relation` may name their column.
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
  list(
    picks = pick_relations(item$x, relation, item$asked),
    listed = item$asked$listed, one_table = !is_network_list(item$x)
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
  lapply(column_picks(input, columns, asked$wanted, "wave"), function(pick) {
    picks <- input_picks(pick, relation, asked$listed$to)
    # A question need not be asked in every wave.
    is_asked <- vapply(picks, function(one) has_rows(all, one$wanted), NA)
    if (any(is_asked)) picks <- picks[is_asked]
    list(picks = picks, listed = asked$listed, one_table = TRUE)
  })
}

has_rows <- function(columns, wanted) {
  tryCatch(
    is.list(select_layer(columns, wanted)),
    nsbm_error_empty = function(condition) FALSE
  )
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
