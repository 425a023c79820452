# What a panel answers by asking the fit of each wave.

#' @rdname nsbm_panel
#' @export
update.nsbm_panel <- function(object, ...) {
  fit_again(open_panel(object), list(...))
}

#' @rdname nsbm_panel
#' @export
coef.nsbm_panel <- coef.nsbm_joint

#' @rdname nsbm_panel
#' @export
fitted.nsbm_panel <- fitted.nsbm_joint

#' @rdname nsbm_panel
#' @export
residuals.nsbm_panel <- residuals.nsbm_joint

#' @rdname nsbm_panel
#' @export
predict.nsbm_panel <- predict.nsbm_joint

#' @rdname nsbm_panel
#' @export
confint.nsbm_panel <- confint.nsbm_joint
