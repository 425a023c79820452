// The fixed parts of the priors, with the reason for each value. Their other
// parts are learnt from the network.
#ifndef NSBM_CORE_MODEL_OPTIONS_H_
#define NSBM_CORE_MODEL_OPTIONS_H_

namespace nsbm {

struct PriorOptions {
  // Members that the prior on the shares adds to each community. At 40,
  // communities of sizes 1:2:5 are labelled 0.05 less well. They also steady
  // its mean popularity.
  double share_guess = 5;
  // Of the mean log B between communities. Most name their own, but any B from
  // 0.0025 to 7 is within two standard deviations. It sets what a second
  // community costs, and hardly the labels.
  double mean_guess = -2;
  double mean_variance = 4;
  // The variance of log B about that mean counts as if two more blocks had a
  // variance of 1. Without them it falls to 0 from a poor start, and
  // communities that name one way are labelled 0.12 less well.
  double variance_guess = 1;
  double variance_guess_weight = 2;
  // The same for the powers of a relation's ranks, about 1. First choices then
  // may well keep to their community twice as firmly as the average name.
  double power_variance_guess = 0.25;
  // Imaginary senders that follow kLambdaGuess. Labels hardly depend on them,
  // but they keep every probability above 0 in a class of 25.
  double lambda_guess_weight = 10;
  // A step between waves has so many imaginary moves, among so many who might
  // have made one. More would show movers in a class that has none.
  double move_guess = 0.25;
  double redraw_guess_weight = 1;
  // Where EM begins: the share who draw their community anew.
  double first_redraw = 0.3;
  // Of the gamma prior on a flow between two communities. Flows of so many
  // people weigh as much as the guess that moves follow the shares.
  double flow_shape = 2;
  // Imaginary ties that are kept as often as all ties are, within communities
  // and again between them. They give the log odds a variance of about 1.
  double keeping_guess_weight = 4;
};

}  // namespace nsbm

#endif  // NSBM_CORE_MODEL_OPTIONS_H_
