test_that("each relation has a panel, with dislikes dashed, under one key", {
  use_seed(1)
  x <- clear_relations()
  fit <- quiet_nsbm(x, 2)
  for (text in list(
    drawn_text(plot(fit, main = "7b")),
    drawn_text(plot(x, by = "side", main = "7b"))
  )) {
    for (once in c("friend", "dislike", "7b", "2 (20)")) {
      expect_equal(sum(text == once), 1, label = once)
    }
    expect_equal(sum(text == "Dashed ties are negative."), 1)
  }
  is_dashed <- function(code) {
    any(grepl("^\\[ [0-9. ]+\\] 0 d", drawn_page(code)))
  }
  expect_true(is_dashed(plot(x)))
  expect_false(is_dashed(plot(x["friend"])))
})

test_that("strengths and directions stand side by side", {
  use_seed(1)
  fit <- quiet_nsbm(clear_relations(), 2)
  places <- drawn_places(plot(fit, "strength"), width = 10)
  titles <- places[places$text %in% names(fit$fits), ]
  expect_equal(titles$y[[1]], titles$y[[2]], tolerance = 0.01)
  expect_equal(sum(places$text == "Community nominated"), 2)
  text <- drawn_text(plot(fit, "relations"))
  expect_true(all(c("Within the communities", "Between them") %in% text))
  expect_refusal(plot(fit, "strength", by = "side"), "argument")
})

test_that("panels leave the graphical parameters as they were", {
  use_seed(1)
  fit <- quiet_nsbm(clear_relations(), 2)
  withr::local_pdf(NULL)
  kept <- c("mfrow", "mar", "oma", "cex", "xpd")
  for (rows in 1:2) {
    graphics::par(mfrow = c(rows, 1), cex = 0.9)
    before <- graphics::par(kept)
    plot(fit)
    plot(fit, "strength")
    expect_equal(graphics::par(kept), before)
  }
})
