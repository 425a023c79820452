# A way of fitting is an engine: a list that answers for its own estimates,
# intervals, printed lines and tidy columns. Code outside the engines asks the
# engine, and never which method a fit has. A fit stores only the engine's name,
# as `$method` and `$dependence`, so stored fits hold no code.
#
# To fit:
#   options(...)    Checks the method's own arguments, and returns them.
#   fit(...)        The fields for new_fit(), from `x`, `K`, `labels`,
#                   `communities`, `degree_corrected` and `options`. The labels
#                   are NULL, or integers from 1 to K in their final order.
#   infers_labels   Whether some of those may be NA.
#   by_class        Whether pooled classes are fitted one by one.
#   k_method        The method of select_k() to use when K is not given.
#
# To read a fit:
#   valid_fields(fit)            For each field of its own, whether it is whole.
#   has_intervals                Whether intervals() returns; if not, it aborts.
#   intervals(fit, parm, level)  list(lower, upper), shaped as the estimate.
#   log_likelihood(fit)          A `logLik`. It aborts if there is none.
#   node_columns(fit)            Its own columns of augment().
#   fit_columns(fit)             The last columns of glance().
#
# To draw from a fit:
#   sampler(fit)                      A function that draws one matrix of ties.
#   statistics(fit, nsim)             For nsbm_gof(), as rewired_statistics().
#   conditional_means(fit, from, to)  The means of pairs, given all other ties.
#
# To word a fit, each as a character vector that may be empty:
#   describe(fit)   Lines under the title.
#   cautions(fit)   What the fit warned of, for those who meet it later.
#   remarks(fit)    What summary() adds.
#   silent_basis    What the estimates of a node that named nobody rest on.
#   poor_totals     What to try when nsbm_gof() finds weight misplaced.
#   misfit_advice   The same, by name, for other statistics that are too high.

# In the order of `method` in nsbm_fit().
engines <- function() {
  list(moments = moments_engine, likelihood = likelihood_engine)
}

# Only the likelihood method has an engine for dependence.
engine_named <- function(method, dependence = FALSE) {
  if (dependence) dependent_engine() else engines()[[method]]()
}

engine_of <- function(fit) {
  engine <- engine_named(fit$method, isTRUE(fit[["dependence"]]))
  if (inherits(fit, "nsbm_pooled")) pooled_engine(engine) else engine
}
