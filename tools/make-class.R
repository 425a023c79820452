# Simulates the example class's form export: Rscript tools/make-class.R
# It runs from the package's folder, with nsbm installed.

library(nsbm)
set.seed(1)

girls <- c(
  "Ada", "Bea", "Carmen", "Dilara", "Elif", "Freya", "Grace", "Hana", "Imani",
  "Julia", "Kaya", "Leila", "Mei", "Nora"
)
boys <- c(
  "Omar", "Pablo", "Quinn", "Ravi", "Sam", "Tomas", "Umar", "Viktor", "Wei",
  "Xavier", "Yusuf", "Zane"
)
name <- c(girls, boys)
sex <- rep(c("girl", "boy"), c(length(girls), length(boys)))

# Pupils name their own table most, and then their own sex. Two have no table.
table <- rep(1:8, c(5, 4, 4, 1, 4, 4, 3, 1))
chance <- ifelse(outer(sex, sex, "=="), 0.08, 0.005)
chance[outer(table, table, "==")] <- 0.8
diag(chance) <- 0
named <- matrix(stats::runif(length(chance)), nrow(chance)) < chance
friends <- apply(named, 1L, function(row) paste(name[row], collapse = "; "))

form <- data.frame(
  "Your name" = name, Sex = sex, "Who are your friends?" = friends,
  check.names = FALSE
)
absent <- match("Grace", name)
utils::write.csv(
  form[sample(seq_len(nrow(form))[-absent]), ],
  file.path("inst", "extdata", "class.csv"),
  row.names = FALSE
)
