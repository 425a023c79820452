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
};

}  // namespace nsbm

#endif  // NSBM_CORE_MODEL_OPTIONS_H_
