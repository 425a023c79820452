# Colours in CIELAB as a dichromat sees them, to a first approximation: the red
# and green channels become one mixture.
seen_without <- function(colours, cone) {
  rgb <- t(col2rgb(colours)) / 255
  linear <- ifelse(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055)^2.4)
  red <- c(long = 0.1124, medium = 0.2928)[[cone]]
  mixed <- linear[, 1:2] %*% c(red, 1 - red)
  convertColor(cbind(mixed, mixed, linear[, 3])^(1 / 2.2), "sRGB", "Lab")
}

test_that("the colours stay apart for red-green colour blindness", {
  for (cone in c("long", "medium")) {
    expect_gt(min(dist(seen_without(community_colours(12), cone))), 12)
  }
  # The measure does catch a pair that such readers confuse.
  expect_lt(dist(seen_without(c("#D62728", "#5F8020"), "medium")), 12)
})

test_that("sixty communities differ in colour or symbol", {
  looks <- paste(community_colours(60), community_symbols(60))
  expect_identical(anyDuplicated(looks), 0L)
})

test_that("heat runs from light to dark, under ink that can be read", {
  fill <- heat_colours(20)
  lightness <- convertColor(t(col2rgb(fill)) / 255, "sRGB", "Lab")[, 1]
  expect_true(all(diff(lightness) < 0))
  ink <- ifelse(ink_on(fill) == "white", 100, 0)
  expect_gt(min(abs(ink - lightness)), 35)
})
