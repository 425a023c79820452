# One network, relations or waves that a user may have edited.
open_survey <- function(x) {
  if (is_waves(x)) open_waves(x) else as_networks(x)
}
