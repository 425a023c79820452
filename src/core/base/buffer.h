// Large arrays for the hot loops.
#ifndef NSBM_CORE_BASE_BUFFER_H_
#define NSBM_CORE_BASE_BUFFER_H_

#include <cstddef>
#include <memory>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace nsbm {

inline constexpr std::size_t kHugePage = std::size_t{1} << 21U;

// On Linux, for as much of this memory as they can cover. With small pages,
// first touching it costs more than a sparse product, and random reads are
// slow.
inline void ask_for_huge_pages([[maybe_unused]] void* start,
                               [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (std::align(kHugePage, kHugePage, start, bytes) != nullptr)
    madvise(start, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

// Uninitialised, and aligned to cache lines or to huge pages.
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
    ask_for_huge_pages(data_, bytes);
  }

  Value* data() const { return data_; }
  Value& operator[](std::size_t i) const { return data_[i]; }

 private:
  static constexpr std::size_t kLine = 64;
  std::unique_ptr<char[]> storage_;
  Value* data_ = nullptr;
};

template <typename Value>
struct HugeAllocator : std::allocator<Value> {
  template <typename Other>
  struct rebind {
    using other = HugeAllocator<Other>;
  };

  Value* allocate(std::size_t size) {
    Value* values = std::allocator<Value>::allocate(size);
    ask_for_huge_pages(values, size * sizeof(Value));
    return values;
  }
};

// For an array that is read at random, and is initialised or may grow.
template <typename Value>
using HugeVector = std::vector<Value, HugeAllocator<Value>>;

}  // namespace nsbm

#endif  // NSBM_CORE_BASE_BUFFER_H_
