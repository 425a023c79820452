fixture_files <- list.files(test_path("fixtures"), "^format-.*\\.rds$")
stored_formats <- lapply(test_path("fixtures", fixture_files), readRDS)
names(stored_formats) <- fixture_files

# A line that each result printed in the release that stored it.
first_lines <- c(
  moments = "2 0.395 1.000", corrected = "degree-corrected, fitted by moments",
  likelihood = "2 0.232 1.000", network = "Unobserved pairs: 2",
  simulated = "40 nodes and 473 ties", survey = "40 nodes and 200 ties",
  clusters = "Singular values: 16.61 and 8.816",
  summary = "2   16          16      9.5 0.344     0.437      1.56",
  baseline = "Sizes of senders: 28 and 12"
)
stored_lines <- list(
  "format-1.rds" = c(
    first_lines,
    selection = "2 3.5069    20", gof = "0.394    0.375 to 0.43 0.571  yes",
    bbnam = "Error rates: 0.49 missed, 0.00049 false",
    study = "sbm    0.950      0.4813464"
  ),
  "format-1-1.1.0.rds" = c(
    first_lines,
    selection = "2 3.5175    19", gof = "0.394   0.386 to 0.439 0.667  yes",
    bbnam = "Error rates: 0.5 missed, 0.00087 false",
    study = "sbm    0.950      0.5288570",
    dependent = "About 22% of the names are returns, and 10% go to friends",
    partly_known = "2 0.0839 1.0000", dependent_selection = "2 -9.2906",
    dependent_summary = "2   19          19     3.79 0.198     0.723      1.21",
    dependent_gof = "0.541  0.454 to 0.628 1.000  yes",
    effects = "year  1.52 0.863 to 2.69 0.146", comparison = "2 11  8"
  ),
  "format-1-1.2.0.rds" = c(
    first_lines,
    selection = "2 3.4973    20", gof = "0.394   0.388 to 0.439 0.476  yes",
    bbnam = "Error rates: 0.5 missed, 0.00034 false",
    study = "sbm    0.975      0.5853515",
    dependent = "2 0.076 1.0000", partly_known = "2 0.077 1.0000",
    dependent_selection = "2 -30.970",
    dependent_summary = "2   19          19     3.79 0.208     0.682      1.26",
    dependent_gof = "0.541   0.497 to 0.606 1.000  yes",
    effects = "year  1.52 0.863 to 2.69 0.146", comparison = "2 11  8",
    alike = "same sex 2.1 times as often (1.6 to 2.7)",
    pooled = "7b    40          40  185 2",
    joint = "between  0.21 (0.11 to 0.37)", joint_summary = "22 (15 to 35)",
    panel = "113  10% (5% to 16%)", panel_summary = "113  10% (5% to 16%)",
    ranked = "Ranks:           1 to 6", relations = "118         113 negative",
    waves = "spring      117          114   695",
    circles = "6: 11; 19; 24"
  )
)
stored_lines[["format-2-1.2.0.9000.rds"]] <- c(
  selection = "2 3.4989    20", gof = "0.394    0.375 to 0.43 0.571  yes",
  partly_known = "2 0.0771 1.0000", panel = "113  10% (5% to 17%)",
  panel_summary = "113  10% (5% to 17%)", by_wave = "0.01 on 114 nodes",
  pooled_panel = "226  10% (6% to 15%)", spanning = "girl 0.52 1.000",
  joint_summary = "2 9.30 1.00 5.26",
  stored_lines[["format-1-1.2.0.rds"]]
)

test_that("results of every format print what they did, and plot", {
  expect_setequal(fixture_files, names(stored_lines))
  unplotted <- c(
    "nominations", "summary.nsbm_fit", "nsbm_baseline", "nsbm_comparison",
    "summary.nsbm_joint", "summary.nsbm_panel", "nsbm_results"
  )
  for (file in fixture_files) {
    results <- stored_formats[[file]]$results
    expect_setequal(names(results), names(stored_lines[[file]]))
    for (name in names(results)) {
      result <- results[[name]]
      expect_output(print(result), stored_lines[[file]][[name]], fixed = TRUE)
      if (!inherits(result, unplotted)) {
        expect_gt(length(drawn_text(plot(result))), 3)
      }
    }
  }
})

test_that("fits of every format say what they said when stored", {
  for (stored in stored_formats) {
    said <- stored$said
    for (name in names(said$means)) {
      fit <- stored$results[[name]]
      expect_equal(predict(fit, "5", c("6", "40")), said$means[[name]])
      expect_equal(connection_strength(fit), said$strength[[name]])
      expect_equal(augment(fit)$year, rep(9:10, 20))
      expect_s3_class(simulate(fit, seed = 1)[[1]], "nominations")
      for (type in fit_views) {
        expect_gt(length(drawn_text(plot(fit, type = type))), 3)
      }
    }
    expect_equal(confint(stored$results$likelihood, "B"), said$intervals)
  }
})

test_that("dependent fits and findings say what they said when stored", {
  for (stored in stored_formats[fixture_files != "format-1.rds"]) {
    results <- stored$results
    said <- stored$said
    expect_equal(confint(results$dependent, "B"), said$dependent_intervals)
    for (name in c("effects", "comparison", "dependent_gof")) {
      table <- said$tables[[name]]
      expect_equal(tidy(results[[name]])[names(table)], table)
    }
  }
})

test_that("whole surveys say what they said when stored, and can be fitted", {
  use_seed(1)
  surveys <- Filter(function(one) length(one$said$surveys), stored_formats)
  expect_gte(length(surveys), 2)
  for (stored in surveys) {
    results <- stored$results
    said <- stored$said
    for (name in names(said$surveys)) {
      tables <- said$surveys[[name]]
      result <- results[[name]]
      expect_equal(tidy(result)[names(tables$tidy)], tables$tidy)
      expect_equal(augment(result)[names(tables$augment)], tables$augment)
    }
    homophily <- tidy(results$alike, "homophily")
    expect_equal(homophily[names(said$homophily)], said$homophily)
    expect_gt(cluster_accuracy(nsbm(results$relations, 3), results$joint), 0.95)
    expect_equal(dim(nsbm(results$waves, 3)$labels), dim(results$panel$labels))
  }
})

test_that("networks and rivals of every format can be fitted and scored", {
  use_seed(1)
  for (stored in stored_formats) {
    with(stored$results, {
      expect_gt(cluster_accuracy(right_sc(network, 2), clusters), 0.9)
      expect_lt(relative_error(baseline, simulated), 1)
      expect_equal(dim(fitted(bbnam)), c(40, 40))
    })
  }
})

test_that("every stored class carries its format version", {
  versions <- as.integer(sub("^format-([0-9]+).*", "\\1", fixture_files))
  expect_setequal(versions, seq_len(format_version))
  for (i in seq_along(versions)) {
    for (result in stored_formats[[i]]$results) {
      # These are lists of networks or of results, which carry it.
      lists <- c("nsbm_relations", "nsbm_waves", "nsbm_results")
      while (inherits(result, lists)) {
        result <- result[[1L]]
      }
      carried <- if (is.data.frame(result)) attributes(result) else result
      expect_identical(carried$format_version, versions[[i]])
    }
  }
})

test_that("a result from a later release is refused", {
  fit <- stored_formats[[1]]$results$moments
  fit$format_version <- format_version + 1L
  expect_error(print(fit), "newer nsbm", class = "nsbm_error_format")
})
