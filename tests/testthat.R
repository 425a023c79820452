library(testthat)
library(nsbm)

test_check("nsbm")
