test_that("an edited fit is refused before the core reads it", {
  fit <- moments_fit(clear_network(), K = 2, degree_corrected = TRUE)
  edits <- list(
    labels = fit$labels + 5L, labels = fit$labels[-1], labels = NULL,
    labels = factor(fit$labels), labels = replace(fit$labels, 1, NA),
    rates = fit$rates[-1, ], B = diag(3), K = 3, K = NA, theta = 1,
    lambda = NULL, popularity = 1:2, network = NULL, network = "none"
  )
  readers <- list(print, summary, fitted, simulate, nsbm_gof)
  for (edit in seq_along(edits)) {
    field <- names(edits)[edit]
    edited <- fit
    edited[[field]] <- edits[[edit]]
    for (read in readers) {
      expect_error(
        read(edited), paste0("\\$", field, "` is not as"),
        class = "nsbm_error_damaged"
      )
    }
  }
})

test_that("broken ties and other objects are refused", {
  fit <- moments_fit(clear_network(), K = 2)
  fit$network$adjacency@i[1] <- 1000L
  for (read in list(summary, simulate, nsbm_gof)) {
    expect_error(read(fit), class = "nsbm_error_damaged")
  }
  expect_error(nsbm_gof(), "`fit`.*is missing", class = "nsbm_error")
  expect_error(connection_strength(diag(2)), "`fit` must be of class")
})

test_that("an edited posterior never reaches the core", {
  fit <- quiet_fit(clear_network(), 2, method = "likelihood")
  edits <- list(
    list(membership = 1), list(posterior = NULL),
    list(posterior = list(senders = list(labels = rep(3L, 50)))),
    list(posterior = list(senders = list(counts = diag(2)))),
    list(posterior = list(model = list(log_b = diag(1)))),
    list(posterior = list(model = list(edges = 1)))
  )
  for (edit in edits) {
    expect_error(
      confint(utils::modifyList(fit, edit)), names(edit),
      class = "nsbm_error_damaged"
    )
  }
})
