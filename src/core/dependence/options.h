// Every constant that tunes the weights of ties, with the reason for its value.
#ifndef NSBM_CORE_DEPENDENCE_OPTIONS_H_
#define NSBM_CORE_DEPENDENCE_OPTIONS_H_

#include <cstddef>

namespace nsbm {

struct OriginOptions {
  // Shared friends are counted among at most so many of a node's friends, and
  // scaled up. That keeps dense networks linear in their ties.
  std::size_t most_scanned = 256;
  // The two chances and the shares of copied names are learnt from about so
  // many ties, which fixes them to within 0.005.
  std::size_t sampled_ties = 20000;
  // EM starts near what school surveys give. It nears a chance of 0 only
  // slowly, hence the small tolerance.
  double first_chance = 0.2;
  double tolerance = 2e-4;
  int most_steps = 100;
};

}  // namespace nsbm

#endif  // NSBM_CORE_DEPENDENCE_OPTIONS_H_
