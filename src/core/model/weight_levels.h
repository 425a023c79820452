// Weights rounded to a few levels, so that their powers of B can be tabulated.
#ifndef NSBM_CORE_MODEL_WEIGHT_LEVELS_H_
#define NSBM_CORE_MODEL_WEIGHT_LEVELS_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <vector>

namespace nsbm {

// Level 0 is the weight 0. Each other level is the mean of the weights that it
// stands for, so their total is kept.
class WeightLevels {
 public:
  // Weights are sorted into narrow cells. Neighbouring cells are then joined,
  // least sum of squares first (Ward 1963), until `most` are left.
  WeightLevels(std::initializer_list<const double*> lists, std::size_t ties,
               std::size_t most)
      : level_(kCells), weight_(1) {
    std::vector<Bin> bins(kCells);
    for (const double* weights : lists) {
      for (std::size_t e = 0; e < ties; ++e) {
        if (weights[e] <= 0) continue;
        const std::size_t cell = cell_of(weights[e]);
        bins[cell] = {bins[cell].count + 1, bins[cell].total + weights[e],
                      cell};
      }
    }
    bins.erase(std::remove_if(bins.begin(), bins.end(),
                              [](const Bin& bin) { return bin.count == 0; }),
               bins.end());
    while (bins.size() > most) join_closest(bins);
    for (const Bin& bin : bins) {
      std::fill(level_.begin() + bin.first_cell, level_.end(), weight_.size());
      weight_.push_back(bin.total / bin.count);
    }
  }

  std::uint8_t level(double weight) const {
    return weight > 0 ? level_[cell_of(weight)] : 0;
  }
  const std::vector<double>& weights() const { return weight_; }

 private:
  // A cell is a float's exponent and first four bits: sixteen to a doubling.
  static constexpr unsigned kDroppedBits = 19;
  static constexpr std::size_t kCells = std::size_t{1} << (31 - kDroppedBits);

  struct Bin {
    double count = 0, total = 0;
    std::size_t first_cell = 0;
  };

  static std::size_t cell_of(double weight) {
    const auto single = static_cast<float>(weight);
    std::uint32_t bits = 0;
    std::memcpy(&bits, &single, sizeof bits);
    return (bits + (1U << (kDroppedBits - 1))) >> kDroppedBits;
  }

  static void join_closest(std::vector<Bin>& bins) {
    const auto loss = [&](std::size_t b) {
      const Bin& low = bins[b];
      const Bin& high = bins[b + 1];
      const double gap = high.total / high.count - low.total / low.count;
      return gap * gap / (1 / low.count + 1 / high.count);
    };
    std::size_t best = 0;
    double least = loss(0);
    for (std::size_t b = 1; b + 1 < bins.size(); ++b) {
      if (loss(b) < least) least = loss(best = b);
    }
    bins[best].count += bins[best + 1].count;
    bins[best].total += bins[best + 1].total;
    bins.erase(bins.begin() + best + 1);
  }

  std::vector<std::uint8_t> level_;
  std::vector<double> weight_;
};

}  // namespace nsbm

#endif  // NSBM_CORE_MODEL_WEIGHT_LEVELS_H_
