// Views of memory that the caller owns.
#ifndef NSBM_CORE_SPARSE_H_
#define NSBM_CORE_SPARSE_H_

#include <cstddef>

namespace nsbm {

// A square matrix in compressed sparse columns. The ties that node j receives
// are the entries start[j] to start[j + 1] - 1, in rising order of sender.
struct SparseView {
  int n = 0;
  const int* start = nullptr;
  const int* row = nullptr;
  const double* weight = nullptr;

  std::size_t ties() const { return static_cast<std::size_t>(start[n]); }
};

// A dense matrix stored column by column.
template <typename Value>
struct DenseView {
  Value* data = nullptr;
  int rows = 0;
  int cols = 0;

  Value& operator()(std::size_t i, std::size_t j) const {
    return data[j * static_cast<std::size_t>(rows) + i];
  }
};

}  // namespace nsbm

#endif  // NSBM_CORE_SPARSE_H_
