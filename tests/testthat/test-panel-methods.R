clear_panel <- function() {
  labels <- moving_labels(60, movers = 5)
  labels[60, 3] <- NA
  quiet_nsbm(planted_waves(labels, 0.01, 8, keeping = c(0.5, 0.1)), 3)
}

test_that("print() and summary() say how many moved, and who", {
  use_seed(1)
  fit <- clear_panel()
  expect_output(print(fit), "wave1 to wave2 +60 +[1-4]% \\([01]% to")
  expect_output(print(fit), "names are kept from the wave before")
  expect_output(print(fit$fits$wave2), "those of wave \"wave2\"")
  summary <- summary(fit)
  expect_identical(summary$movers$name, "p5")
  expect_identical(
    unlist(summary$movers[c("from", "to")], use.names = FALSE),
    as.character(fit$labels["p5", 1:2])
  )
  expect_output(print(summary), "p5 wave1 to wave2")
})

test_that("the tables hold what the fit does", {
  use_seed(1)
  fit <- clear_panel()
  B <- tidy(fit)
  expect_equal(B$estimate[B$wave == "wave2"], c(coef(fit)$wave2$B))
  expect_identical(tidy(fit, "step"), fit$steps)
  expect_identical(tidy(fit, "change"), fit$changes)
  narrow <- tidy(fit, "step", conf.level = 0.5)
  expect_true(all(narrow$conf.high < fit$steps$conf.high))
  expect_null(tidy(fit, "change", conf.int = FALSE)$conf.low)
  flows <- tidy(fit, "transition")
  cells <- as.matrix(flows[c("from", "to", "step")])
  expect_equal(flows$people, fit$flows[cells])
  expect_equal(flows$estimate, fit$transitions[cells])
  expect_equal(glance(fit)$moved, mean(fit$moved, na.rm = TRUE))
  table <- augment(fit)
  expect_identical(as.integer(table$.cluster), c(fit$labels))
  expect_equal(table$.moved[table$wave == "wave2"], unname(fit$moved[, 1]))
  expect_equal(table$.probability[[61]], max(fit$membership[1, , 2]))
})

test_that("augment() joins a table of people, or of people in waves", {
  use_seed(1)
  fit <- clear_panel()
  people <- data.frame(id = c("p5", "stranger"))
  table <- augment(fit, people, by = "id")
  expect_identical(as.integer(table$.cluster), c(rbind(fit$labels["p5", ], NA)))
  rows <- data.frame(name = "p5", wave = c("wave2", "wave1"))
  expect_equal(augment(fit, rows)$.moved, c(fit$moved[["p5", 1]], NA))
  expect_refusal(augment(fit, transform(rows, wave = 7)), "node", "wave1")
})

test_that("simulated waves keep ties as the data do", {
  use_seed(1)
  labels <- moving_labels(150, movers = integer())
  labels[1, 2] <- NA
  x <- planted_waves(labels, between = 0.2, keeping = c(0.7, 0.2))
  drawn <- simulate(quiet_nsbm(x, labels = labels))[[1]]
  expect_identical(presence_of(drawn), presence_of(x))
  shares <- function(x) {
    old <- as.matrix(x[[2]]$adjacency) > 0
    kept <- as.matrix(x[[3]]$adjacency)[-1, -1][old]
    tapply(kept, outer(labels[-1, 3], labels[-1, 3], "==")[old], mean)
  }
  expect_lt(max(abs(shares(drawn) - shares(x))), 0.15)
  expect_equal(unname(Matrix::rowSums(drawn[[3]]$adjacency)), rep(6, 150))
  expect_false(identical(drawn[[3]]$adjacency, x[[3]]$adjacency))
})

test_that("update() refits all waves, and one of the fits only its own", {
  use_seed(1)
  fit <- clear_panel()
  fewer <- without_remarks(update(fit, K = 2))
  expect_identical(dim(fewer$transitions), c(2L, 2L, 2L))
  expect_null(update(fit, dependence = FALSE)$mechanisms)
  expect_s3_class(update(fit$fits$wave3), "nsbm_fit")
})

test_that("edits to a panel are noticed", {
  use_seed(1)
  fit <- clear_panel()
  edits <- list(
    labels = 4L - fit$labels, moved = fit$moved[-1, ], K = 2L, fits = list(),
    network = fit$network[1:2], posterior = NULL
  )
  for (field in names(edits)) {
    expect_refusal(print(replace(fit, field, edits[field])), "damaged")
  }
})

test_that("the networks share one layout and key, and movers are ringed", {
  use_seed(1)
  fit <- clear_panel()
  page <- drawn_places(plot(fit, "network", names = c("p7", "p60")), 15, 5)
  expect_identical(sum(page$text == "Ringed nodes have probably moved."), 1L)
  expect_identical(sum(page$text == "Community (mean size)"), 1L)
  expect_identical(sum(page$text == "p60"), 2L)
  # A third of the page apart, give or take the side that a name is on.
  expect_lt(max(abs(diff(page$x[page$text == "p7"]) - 15 * 72 / 3)), 40)
  expect_true(all(names(fit$fits) %in% drawn_text(plot(fit$network))))
  note <- "Where no ribbon meets a bar, people joined or left."
  expect_true(all(c(names(fit$fits), note) %in% drawn_text(plot(fit))))
  expect_refusal(plot(fit, "flow", by = fit$labels[, 1]), "argument")
})

test_that("the flow has a ribbon for each way that people went", {
  use_seed(1)
  fit <- clear_panel()
  ribbons <- function(fit) {
    sum(grepl("^h B", drawn_page(plot(fit))))
  }
  still <- fit
  still$flows[] <- fit$flows * c(diag(3))
  expect_identical(ribbons(fit) - ribbons(still), 1L)
})
