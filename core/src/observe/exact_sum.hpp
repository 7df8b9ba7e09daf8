// A sum without round-off, and so the same in any order.
#pragma once

#include <array>
#include <cstdint>

namespace folia::core {

// A fixed-point number wide enough for every double, in 32-bit digits with room for carries.
class ExactSum {
 public:
  void add(double value);
  void add(const ExactSum& other);
  // Collective.
  void add_all_ranks();
  // NaN if any term was not finite.
  double value() const;

 private:
  void carry();

  static constexpr int digit_count = 68;
  // The last entry counts the terms that were not finite.
  std::array<std::int64_t, digit_count + 1> digits_{};
  int terms_since_carry_ = 0;
};

}  // namespace folia::core
