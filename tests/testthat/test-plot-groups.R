class_with_years <- function() {
  x <- as_nominations(small_class())
  x$nodes$year <- c(NA, rep_len(c("50%s", "x^2", "x^2"), 29))
  x$nodes$height <- 150 + 1:30
  x
}

test_that("a network is drawn before any fit, and coloured by an attribute", {
  x <- class_with_years()
  text <- drawn_text(plot(x))
  expect_true(all(x$nodes$name %in% text))
  expect_false(any(grepl("size", text)))
  key <- c("year (size)", "50%s (10)", "x^2 (19)", "(no value) (1)")
  expect_true(all(key %in% drawn_text(plot(x, by = "year"))))
  expect_true("x^2" %in% drawn_text(plot(x, "adjacency", by = "year")))
  bands <- paste(151 + 6 * 0:4, "to", 156 + 6 * 0:4, "(6)")
  expect_true(all(bands %in% drawn_text(plot(x, by = "height"))))
})

test_that("the labels of another result are not cut into bands", {
  x <- class_with_years()
  labels <- rep_len(1:25, 30)
  of_igraph <- structure(list(membership = labels), class = "communities")
  for (by in list(of_igraph, list(labels = labels))) {
    expect_identical(plotted_values(x, by), labels)
  }
})

test_that("an attribute's groups are named, whatever it is called", {
  x <- class_with_years()
  x$nodes$Community <- rep(letters[1:10], 3)
  text <- drawn_text(plot(x, "adjacency", by = "Community"))
  expect_true(all(letters[1:10] %in% text))
})

test_that("an attribute colours the nodes without moving them", {
  x <- class_with_years()
  order_of <- function(by) {
    found <- drawn_places(plot(x, by = by))
    found$x[match(x$nodes$name, found$text)]
  }
  expect_gt(cor(order_of("year"), order_of("height")), 0.98)
})

test_that("a fit against an attribute shows each count in its cell", {
  x <- class_with_years()
  fit <- quiet_fit(x, labels = rep(c("b", "a"), c(9, 21)))
  counts <- table(fit$communities[fit$labels], x$nodes$year)
  found <- drawn_places(plot(fit, by = "year"))
  place <- function(text) found[match(text, found$text), ]
  cells <- place(as.character(counts))
  expect_lt(max(abs(cells$y - place(rownames(counts))$y[row(counts)])), 5)
  expect_lt(max(abs(cells$x - place(colnames(counts))$x[col(counts)])), 20)
  expect_match(found$text, "1 node without a value", all = FALSE)
  text <- drawn_text(plot(fit, "network", by = "year"))
  expect_true("year (size)" %in% text)
})

test_that("`by` is matched by name, and refused where it cannot be drawn", {
  x <- class_with_years()
  fit <- quiet_fit(x, 2)
  years <- setNames(x$nodes$year, x$nodes$name)
  expect_identical(
    drawn_page(plot(fit, by = rev(years[-1]))),
    drawn_page(plot(fit, by = unname(years)))
  )
  expect_refusal(plot(fit, by = "yaer"), "labels", "\"year\"")
  expect_refusal(plot(x, by = 1:3), "labels", "3 values for 30")
  expect_refusal(plot(x, by = rep(NA, 30)), "labels", "0 values")
  expect_refusal(plot(fit, "nodes", by = "year"), "argument", "no effect")
})

test_that("networks of any shape draw without a warning", {
  star <- as_nominations(rbind(c(1, 1, 1, 1), 0, 0, NA))
  for (keep in list(1, 2, 2:4, 1:4)) {
    x <- subset(star, 1:4 %in% keep)
    expect_silent(drawn_page(for (type in c("network", "adjacency")) {
      plot(x, type)
      plot(x, type, by = keep)
    }))
  }
})
