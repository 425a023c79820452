// Long products, without a logarithm for each factor.
#ifndef NSBM_CORE_BASE_LOG_PRODUCT_H_
#define NSBM_CORE_BASE_LOG_PRODUCT_H_

#include <cmath>

namespace nsbm {

// The logarithm of a product of single-precision factors, taken only now and
// then.
class LogProduct {
 public:
  void multiply(float factor) {
    product_ *= factor;
    if (product_ < 1e-250 || product_ > 1e250) {
      sum_ += std::log(product_);
      product_ = 1;
    }
  }

  double value() const { return sum_ + std::log(product_); }

 private:
  double product_ = 1;
  double sum_ = 0;
};

// log(1 + x). The series is several times as quick, and right to 2e-16.
inline double log_one_plus(double x) {
  if (std::abs(x) > 1e-3) return std::log1p(x);
  return x * (1 - x * (1.0 / 2 - x * (1.0 / 3 - x / 4)));
}

}  // namespace nsbm

#endif  // NSBM_CORE_BASE_LOG_PRODUCT_H_
