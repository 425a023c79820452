// A sparse matrix cut into tiles that fit the cache (after the compressed
// sparse blocks of Buluc et al., 2009), for products with A and with A'.
//
// Each task owns a range of the output, and every sum runs in rising order of
// index, so neither the threads nor the size of the tiles change the result.
#ifndef NSBM_CORE_GRAPH_TILED_MATRIX_H_
#define NSBM_CORE_GRAPH_TILED_MATRIX_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "core/base/buffer.h"
#include "core/base/context.h"
#include "core/base/simd.h"
#include "core/graph/sparse.h"

namespace nsbm {

struct TileOptions {
  double unit = 1;       // The tiles hold a / unit.
  bool weighted = true;  // If not, every weight equals `unit`.
  bool portable = false;
};

class TiledMatrix {
 public:
  TiledMatrix(const SparseView& a, const TileOptions& options, Context& context)
      : n_(a.n),
        options_(options),
        row_bits_(choose_row_bits(a, context.threads())),
        column_bits_(std::min(row_bits_, 32 - row_bits_)),
        stripes_(count_chunks(n_, stripe_rows())),
        panels_(count_chunks(n_, panel_columns())),
        offsets_(panels_ * stripes_ + 1),
        cells_(a.ties()),
        weights_(options.weighted ? a.ties() : 0),
        context_(context) {
    offsets_.back() = a.start[a.n];
    context.for_each(panels_, [&](std::size_t panel) { fill(a, panel); });
  }

  // y = A x
  template <typename Row>
  void multiply(const Row* x, Row* y) const {
    context_.for_chunks(n_, stripe_rows(), [&](std::size_t lo, std::size_t hi) {
      std::fill(y + lo, y + hi, Row{});
      for (std::size_t panel = 0; panel < panels_; ++panel) {
        add_tile<false>(lo >> row_bits_, panel, x + (panel << column_bits_),
                        y + lo);
      }
    });
  }

  // x = A' y. A task takes a square of tiles at a time, to reuse each stripe.
  template <typename Row>
  void multiply_transposed(const Row* y, Row* x) const {
    context_.for_chunks(n_, stripe_rows(), [&](std::size_t lo, std::size_t hi) {
      std::fill(x + lo, x + hi, Row{});
      for (std::size_t stripe = 0; stripe < stripes_; ++stripe) {
        for (std::size_t j = lo; j < hi; j += panel_columns()) {
          add_tile<true>(stripe, j >> column_bits_, y + (stripe << row_bits_),
                         x + j);
        }
      }
    });
  }

 private:
  std::size_t stripe_rows() const { return std::size_t{1} << row_bits_; }
  std::size_t panel_columns() const { return std::size_t{1} << column_bits_; }

  // A stripe is long enough for a column to have several ties in it, so that a
  // cache line of the vectors is used more than once, but short enough to stay
  // in the cache and to give each thread a few. It always has ties enough to
  // be worth a task, so a small matrix starts no thread.
  static unsigned choose_row_bits(const SparseView& a, int threads) {
    const double n = a.n;
    const double reused = 8 * n * n / static_cast<double>(a.ties());
    const double rows = std::min(std::max(4096.0, reused), n / (3 * threads));
    const double fewest = kTaskTies * n / static_cast<double>(a.ties());
    unsigned bits = 8;
    while (bits < 19 && ((2U << bits) <= rows || (1U << bits) < fewest)) ++bits;
    return bits;
  }

  // A panel's ties stay where they are in `a`, sorted by stripe.
  void fill(const SparseView& a, std::size_t panel) {
    const std::size_t first = panel << column_bits_;
    const std::size_t last = std::min(n_, first + panel_columns());
    const unsigned bits = row_bits_;
    const auto* row = reinterpret_cast<const unsigned*>(a.row);
    std::vector<std::size_t> next(stripes_);
    for (int e = a.start[first]; e < a.start[last]; ++e) ++next[row[e] >> bits];
    std::size_t offset = a.start[first];
    for (std::size_t stripe = 0; stripe < stripes_; ++stripe) {
      offsets_[panel * stripes_ + stripe] = static_cast<int>(offset);
      offset += std::exchange(next[stripe], offset);
    }
    const std::uint32_t mask = (1U << bits) - 1;
    const double scale = 1 / options_.unit;
    for (std::size_t j = first; j < last; ++j) {
      const auto column = static_cast<std::uint32_t>((j - first) << bits);
      for (int e = a.start[j], end = a.start[j + 1]; e < end; ++e) {
        const std::size_t slot = next[row[e] >> bits]++;
        cells_[slot] = column | (row[e] & mask);
        if (options_.weighted) {
          weights_[slot] = static_cast<float>(a.weight[e] * scale);
        }
      }
    }
  }

  template <bool Transposed, typename Row>
  void add_tile(std::size_t stripe, std::size_t panel, const Row* in,
                Row* out) const {
    const int* range = &offsets_[panel * stripes_ + stripe];
    run_vectorised(options_.portable, [&]() NSBM_INLINE {
      if (options_.weighted) {
        add_cells<Transposed, true>(range[0], range[1], in, out);
      } else {
        add_cells<Transposed, false>(range[0], range[1], in, out);
      }
    });
  }

  template <bool Transposed, bool Weighted, typename Row>
  NSBM_INLINE void add_cells(std::size_t begin, std::size_t end, const Row* in,
                             Row* out) const {
    const std::uint32_t* cells = cells_.data();
    const float* weights = weights_.data();
    const unsigned bits = row_bits_;
    const std::uint32_t mask = (1U << bits) - 1;
    const auto add = [&](std::size_t e) NSBM_INLINE {
      const std::uint32_t i = cells[e] & mask;
      const std::uint32_t j = cells[e] >> bits;
      if constexpr (Weighted) {
        out[Transposed ? j : i].add(weights[e], in[Transposed ? i : j]);
      } else {
        out[Transposed ? j : i].add(in[Transposed ? i : j]);
      }
    };
    if (Transposed && sizeof(Row) * n_ <= kSmallVectorBytes) {
      interleave(begin, end, add);
      return;
    }
    std::size_t e = begin;
    // The processor fetches the scattered rows too late by itself if sums into
    // one column wait on each other, or if the stripe outgrows the near caches.
    if (Transposed || (sizeof(Row) << bits) > kNearCacheBytes) {
      const Row* scattered = Transposed ? in : out;
      NSBM_UNROLL
      for (; e + kAhead < end; ++e) {
        __builtin_prefetch(scattered + (cells[e + kAhead] & mask));
        add(e);
      }
    }
    NSBM_UNROLL
    for (; e < end; ++e) add(e);
  }

  // Calls add(e) on the cells in several streams of whole columns, side by
  // side. Sums into one column wait on each other, and those of other columns
  // fill the wait. Each column's cells keep their order.
  template <typename Add>
  NSBM_INLINE void interleave(std::size_t begin, std::size_t end,
                              const Add& add) const {
    const auto column = [&](std::size_t e) { return cells_[e] >> row_bits_; };
    std::array<std::size_t, kStreams + 1> cuts{begin};
    std::size_t shortest = end - begin;
    for (std::size_t s = 1; s <= kStreams; ++s) {
      std::size_t cut =
          std::max(cuts[s - 1], begin + (end - begin) * s / kStreams);
      while (cut > begin && cut < end && column(cut) == column(cut - 1)) ++cut;
      cuts[s] = cut;
      shortest = std::min(shortest, cut - cuts[s - 1]);
    }
    for (std::size_t step = 0; step < shortest; ++step) {
      NSBM_UNROLL
      for (std::size_t s = 0; s < kStreams; ++s) add(cuts[s] + step);
    }
    for (std::size_t s = 0; s < kStreams; ++s) {
      for (std::size_t e = cuts[s] + shortest; e < cuts[s + 1]; ++e) add(e);
    }
  }

  static constexpr std::size_t kStreams = 4;
  // A vector this small stays in the cache, and needs no prefetching.
  static constexpr std::size_t kSmallVectorBytes = std::size_t{1} << 18U;
  static constexpr double kTaskTies = 16384;
  static constexpr std::size_t kAhead = 64;  // Ties to prefetch by.
  static constexpr std::size_t kNearCacheBytes = std::size_t{1} << 21U;

  const std::size_t n_;
  const TileOptions options_;
  const unsigned row_bits_;
  const unsigned column_bits_;
  const std::size_t stripes_;
  const std::size_t panels_;
  std::vector<int> offsets_;     // Where each tile starts, panel by panel.
  Buffer<std::uint32_t> cells_;  // Column and row within the tile, packed.
  Buffer<float> weights_;
  Context& context_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_GRAPH_TILED_MATRIX_H_
