test_that("a sociogram of 35 names everyone, and keys the roles that occur", {
  use_seed(1)
  A <- tied_groups(c(9, 7, 6, 5, 4, 3, 1), 0.8, 0.03)
  A[35, ] <- A[, 35] <- 0
  A[1, ] <- NA
  dimnames(A) <- rep(list(sprintf("Pupil (%d) $x", 1:35)), 2)
  text <- drawn_text(plot(find_circles(A)))
  expect_true(all(rownames(A) %in% text))
  expect_true(all(c("mutual", "isolate", "did not answer") %in% text))
  text <- drawn_text(plot(find_circles(cliques(c(3, 3))), names = FALSE))
  expect_equal(text, c("mutual", "one way", "member"))
})

test_that("rings lie inside the figure, and apart", {
  use_seed(2)
  for (sizes in list(c(13, 12), c(14, 6, 5, 2, 1, 1), c(25, 3), rep(3, 12))) {
    labels <- rep(seq_along(sizes), sizes)
    A <- as_nominations(tied_groups(sizes, 0.8, 0.03))$adjacency
    position <- ring_layout(A, labels, c(6, 4))
    expect_true(all(t(position) > 0 & t(position) < c(6, 4)))
    middles <- rowsum(position, labels) / sizes
    reach <- sqrt(rowSums((position - middles[labels, ])^2))
    radius <- tapply(reach, labels, max)
    needed <- stats::as.dist(outer(radius, radius, "+"))
    expect_true(all(stats::dist(middles) > needed))
  }
})

test_that("a mutual pair is one thick line, and a one-way tie is not", {
  thick_lines <- function(A) {
    page <- drawn_page(plot(find_circles(A)))
    widths <- grepl(" w$", page)
    width <- c("", page[widths])[cumsum(widths) + 1L]
    sum(width == "1.50 w" & grepl(" m .* l +S$", page))
  }
  # One more is in the key.
  expect_equal(thick_lines(cliques(c(3, 3), named = cbind(1, 4))), 7)
  expect_equal(thick_lines(cliques(c(3, 3), mutual = cbind(1, 4))), 8)
})

test_that("pooled classes get a figure each, and a school gets one", {
  use_seed(3)
  circles <- find_circles(pooled_survey())
  state <- .Random.seed
  text <- drawn_text(plot(circles, main = "Spring"))
  expect_identical(.Random.seed, state)
  titles <- grep("Spring", text, value = TRUE)
  expect_equal(titles, c("Spring: class a", "Spring: class b"))
  expect_true(all(names(circles$labels) %in% text))
  school <- find_circles(dependent_survey(300))
  expect_true("Ties received" %in% drawn_text(plot(school)))
})

test_that("a sociogram takes the user's layout", {
  circles <- find_circles(cliques(c(2, 2)))
  places <- drawn_places(plot(circles, layout = cbind(4:1, 0)))
  expect_equal(order(places$x[match(paste0("p", 1:4), places$text)]), 4:1)
})

test_that("a large ring at the edge is moved into the figure", {
  x <- as_nominations(cliques(c(12, 2, 2), cbind(c(1, 14), c(13, 15))))
  position <- ring_layout(x$adjacency, rep(1:3, c(12, 2, 2)), c(9, 3))
  expect_true(all(t(position) > 0 & t(position) < c(9, 3)))
})
