// What the core builds in one call and uses again in later ones. R holds a slot
// by an external pointer, and knows what it is for: see stored_slot() there.
// What a slot holds owns its memory and views none of R's.
#ifndef NSBM_SLOT_H_
#define NSBM_SLOT_H_

#include <memory>

#include "glue.h"

namespace nsbm::glue {

using Slot = std::shared_ptr<void>;

// Null for NULL.
inline Slot* read_slot(SEXP pointer) {
  return Rf_isNull(pointer) ? nullptr : Rcpp::XPtr<Slot>(pointer).checked_get();
}

// The value in the `slot`, which is first made from the `arguments` if there is
// none. An error or an interrupt leaves the slot empty.
template <typename Value, typename... Arguments>
std::shared_ptr<Value> filled(Slot& slot, Arguments&... arguments) {
  if (!slot) slot = std::make_shared<Value>(arguments...);
  return std::static_pointer_cast<Value>(slot);
}

}  // namespace nsbm::glue

#endif  // NSBM_SLOT_H_
