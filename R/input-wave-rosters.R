# Rosters that say who was there in each wave.

# Gives the picks of each of the `waves` their roster, and says whether that is
# the wave's `own`.
with_rosters <- function(waves, nodes, by, asked) {
  if (is_string(nodes)) {
    source <- first_source(waves[[1L]])
    nodes <- read_roster(
      nodes, ids_seen(source), names(source$groups), asked$dialect
    )
  }
  rosters <- wave_rosters(nodes, names(waves), by)
  Map(function(wave, roster) {
    wave$picks <- lapply(wave$picks, function(pick) {
      pick$wanted["nodes"] <- list(roster)
      pick
    })
    c(wave, own = !is.null(rosters))
  }, waves, if (is.null(rosters)) list(nodes) else rosters)
}

first_source <- function(wave) {
  pick <- with_listed(wave$picks, wave$listed, "relation")[[1L]]
  remarks <- c("nsbm_warning", "nsbm_message")
  holding_remarks(pick$input$open(pick$wanted), remarks)$value
}

# For each of the waves with these `titles`, its part of `nodes`, or NULL if one
# roster is of all. A table has a column of waves, which may be called `by`.
wave_rosters <- function(nodes, titles, by) {
  if (is_network_list(nodes)) {
    return(listed_rosters(nodes, titles))
  }
  headings <- as.character(if (is.data.frame(nodes)) names(nodes))
  usual <- c(if (is_string(by)) heading_key(by), sure_wave_headings)
  column <- which.min(match(heading_key(headings), usual))
  if (length(column) == 0L) {
    return(NULL)
  }
  cells <- nodes[[column]]
  labels <- attr(cells, "labels", exact = TRUE)
  text <- cell_text(cells)
  called <- as.character(names(labels))[match(text, cell_text(unname(labels)))]
  lapply(stats::setNames(nm = titles), function(title) {
    own <- text %in% title | called %in% title | paste0("wave", text) == title
    if (!any(own)) {
      abort(
        "The roster `nodes` has no row whose ", quoted(headings[[column]]),
        " is ", quoted(title), ". It holds ", quoted(unique(text)), ".",
        class = "roster"
      )
    }
    nodes[own, -column, drop = FALSE]
  })
}

listed_rosters <- function(nodes, titles) {
  if (is.null(names(nodes)) && length(nodes) == length(titles)) {
    names(nodes) <- titles
  }
  if (!all(titles %in% names(nodes))) {
    wanted <- paste("one roster, or one for each of the waves", quoted(titles))
    abort_argument("nodes", wanted, nodes, "roster")
  }
  nodes[titles]
}
