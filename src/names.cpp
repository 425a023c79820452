#include "core/names.h"

#include <array>

#include "glue.h"

namespace {

bool counts_from_one(SEXP numbers) {
  constexpr R_xlen_t kBlock = 1024;
  std::array<int, kBlock> block{};
  for (R_xlen_t begin = 0; begin < Rf_xlength(numbers); begin += kBlock) {
    const R_xlen_t size =
        INTEGER_GET_REGION(numbers, begin, kBlock, block.data());
    for (R_xlen_t i = 0; i < size; ++i) {
      if (block[i] != begin + i + 1) return false;
    }
  }
  return true;
}

// R keeps as.character(1:n) as its integers until someone reads the strings,
// and writing them out takes about as long as clustering the nodes. Should R
// ever store them otherwise, this is false and the names are read as usual.
bool is_unwritten_sequence(SEXP names) {
  if (ALTREP(names) == 0) return false;
  SEXP state = R_altrep_data1(names);
  return TYPEOF(state) == LISTSXP && TYPEOF(CAR(state)) == INTSXP &&
         Rf_xlength(CAR(state)) == Rf_xlength(names) &&
         counts_from_one(CAR(state));
}

}  // namespace

// `names` is a character vector.
// [[Rcpp::export(rng = false)]]
bool cpp_names_are_plain(SEXP names, const Rcpp::List& control) {
  static_cast<void>(control);  // One short pass needs no threads or progress.
  if (is_unwritten_sequence(names)) return true;
  const SEXP* strings = STRING_PTR_RO(names);
  return nsbm::names_are_plain(Rf_xlength(names), [strings](std::size_t i) {
    return std::string_view(strings[i] == NA_STRING ? "" : CHAR(strings[i]));
  });
}
