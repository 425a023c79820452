test_that("a choice of K is drawn under any title, with few ticks", {
  choice <- with_seed(1, select_k(small_class(), 4, repeats = 3))
  expect_true("z" %in% drawn_text(plot(choice, main = quote(z[1]))))
  choice$loss <- sqrt(1:300)
  choice$votes <- tabulate(choice$K, 300)
  expect_true(all(c("100", "200") %in% drawn_text(plot(choice))))
})
