#' nsbm: communities in networks collected by nomination
#'
#' When each node names its own ties, each reports in its own way. nsbm finds
#' the communities behind such reports, and fits the nomination stochastic block
#' model of Li, Levina and Zhu (2023). Start with [nsbm()], or with
#' `vignette("nsbm")`.
#'
#' | Task | Functions |
#' |---|---|
#' | Get data | [read_nominations()], [as_nominations()], [faculty_hiring()] |
#' | Join several questions or waves | [as_relations()], [as_waves()] |
#' | Prepare | [subset.nominations()], [trim_nominations()] |
#' | Find communities | [right_sc()], [right_smst()], [select_k()] |
#' | Find circles and roles | [find_circles()] |
#' | Fit | [nsbm()], [nsbm_fit()], [connection_strength()], [nsbm_gof()] |
#' | Ask | [compare_labels()], [nomination_effects()] |
#' | Hand over | [as_communities()] |
#' | Report | [plot.nsbm_fit()], [tidy.nsbm_fit()], [confint.nsbm_fit()] |
#' | Simulate | [nsbm_simulate()], [nomination_simulate()] |
#' | Compare | [baseline_fit()], [nsbm_study()] |
#' | Score | [cluster_accuracy()], [relative_error()] |
#'
#' # Limits
#'
#' Past a limit the refusal is immediate, as an error that names it.
#'
#' | What | At most |
#' |---|---|
#' | Nodes | 100 million |
#' | Ties | 2,147,483,647, the most that a `dgCMatrix` holds |
#' | Communities in a class, or in a figure | 1,000 |
#' | Communities in a class, for `vcov()` | 50 |
#' | Relations | 100 |
#' | Dense results, such as n x K rates | 400 million cells (3.2 GB) |
#' | Nodes for `fitted()`, which is n x n | 20,000 |
#' | Ties times communities, by likelihood | 400 million |
#' | Missing ties handed to a `network` | 5 million |
#' | Levels of a factor in `nomination_effects()` | 200 |
#' | A text file | 2 GB |
#'
#' Within them memory may still run out, which is an error too. That, or an
#' interrupt, leaves R usable and no thread running.
#'
#' # Options
#'
#' * `nsbm.threads`: the number of threads. The default is the number of cores,
#'   up to 8, and respects the environment variables `OMP_THREAD_LIMIT` and
#'   `_R_CHECK_LIMIT_CORES_`. Results follow [set.seed()], and are the same on
#'   any number of threads.
#' * `nsbm.progress`: whether long work shows a progress bar. By default it does
#'   at the prompt, and not in scripts or R Markdown.
#' * `nsbm.solver`: `"accurate"` finds singular vectors in double precision
#'   only. See [right_sc()].
#'
#' # Errors and stored results
#'
#' Errors inherit from `nsbm_error`, warnings from `nsbm_warning` and messages
#' from `nsbm_message`. Each also has a class for its cause, such as
#' `nsbm_warning_sparse`, so that you can silence one kind alone.
#'
#' Results are plain R objects with a `format_version`. What you store with
#' [saveRDS()] opens in every later release.
#'
#' @references Li, T., Levina, E. and Zhu, J. (2023). Community models for
#'   networks observed through edge nominations. *Journal of Machine Learning
#'   Research* 24(282), 1-36.
#' @aliases NULL nsbm-package
#' @useDynLib nsbm, .registration = TRUE
#' @importFrom Rcpp sourceCpp
#' @importClassesFrom Matrix dgCMatrix
"_PACKAGE"
