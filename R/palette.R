# Colours and symbols of communities, shared by all plots.

# Okabe and Ito's eight colours, then four more, each the farthest from those
# before it under simulated deuteranopia, protanopia and tritanopia.
safe_colours <- c(
  "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00",
  "#F0E442", "#222222", "#773311", "#AADD88", "#663366", "#003388"
)

negative_colour <- "#9E1B1B"

# No more colours than these can be told apart, so they repeat.
community_colours <- function(K) {
  rep_len(safe_colours, K)
}

# Past eight communities, colour alone is not enough to tell them apart.
many_communities <- function(K) {
  K > 8L
}

# Five symbols against twelve colours give this many a pair of their own.
distinct_looks <- 60L

# Filled symbols, to be coloured through `bg`.
community_symbols <- function(K) {
  if (many_communities(K)) rep_len(21:25, K) else rep(21L, K)
}

# Light to dark, so that order survives any colour vision and a grey printer.
heat_colours <- function(n) {
  grDevices::hcl.colors(n, "Blues", rev = TRUE)
}

# Black or white, whichever reads better on `fill`.
ink_on <- function(fill) {
  brightness <- crossprod(grDevices::col2rgb(fill), c(0.299, 0.587, 0.114))
  ifelse(drop(brightness) > 140, "black", "white")
}
