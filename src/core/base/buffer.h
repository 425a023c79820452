// Large uninitialised arrays for the hot loops.
#ifndef NSBM_CORE_BASE_BUFFER_H_
#define NSBM_CORE_BASE_BUFFER_H_

#include <cstddef>
#include <memory>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace nsbm {

// Aligned to cache lines, and on Linux to huge pages where they are on offer:
// with small pages, first touching the memory costs more than a sparse product.
template <typename Value>
class Buffer {
 public:
  Buffer() = default;

  explicit Buffer(std::size_t size) {
    std::size_t bytes = size * sizeof(Value);
    const std::size_t alignment = bytes >= kHugePage / 2 ? kHugePage : kLine;
    bytes = (bytes + alignment - 1) / alignment * alignment;
    std::size_t space = bytes + alignment;
    storage_.reset(new char[space]);
    void* start = storage_.get();
    data_ = static_cast<Value*>(std::align(alignment, bytes, start, space));
#ifdef MADV_HUGEPAGE
    if (alignment == kHugePage) madvise(data_, bytes, MADV_HUGEPAGE);
#endif
  }

  Value* data() const { return data_; }
  Value& operator[](std::size_t i) const { return data_[i]; }

 private:
  static constexpr std::size_t kLine = 64;
  static constexpr std::size_t kHugePage = std::size_t{1} << 21U;
  std::unique_ptr<char[]> storage_;
  Value* data_ = nullptr;
};

}  // namespace nsbm

#endif  // NSBM_CORE_BASE_BUFFER_H_
