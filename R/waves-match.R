# From several networks to waves: checked, and in the same terms.

# For whatever takes one network or its relations.
as_networks <- function(x) {
  several <- !missing(x) && is_relations(x)
  if (several) validate_relations(x) else as_nominations(x)
}

# Users can edit waves as any list.
open_waves <- function(x) {
  if (!is.list(x)) abort_argument("x", "waves from as_waves()", x)
  check_part_names(c(names(x), character(length(x)))[seq_along(x)], "wave")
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
  check_same_within(do.call(c, lapply(unname(unclass(x)), relations_in)), "wave")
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
