#include "observe/exact_sum.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "base/communicator.hpp"

namespace folia::core {
namespace {

constexpr int digit_bits = 32, fraction_bits = 52, exponent_of_unit = -1074;
constexpr std::uint64_t digit_mask = 0xffff'ffff;
constexpr int terms_between_carries = 1 << 29;

}  // namespace

void ExactSum::add(double value) {
  if (!std::isfinite(value)) {
    ++digits_.back();
    return;
  }
  const auto bits = std::bit_cast<std::uint64_t>(std::abs(value));
  const int biased_exponent = static_cast<int>(bits >> fraction_bits);
  // |value| is `whole` units, shifted up by `position` bits.
  const int position = std::max(biased_exponent - 1, 0);
  const std::uint64_t whole = bits - (std::uint64_t(position) << fraction_bits);
  const int digit = position / digit_bits, shift = position % digit_bits;
  const std::uint64_t upper = whole >> (digit_bits - shift);
  const std::int64_t sign = value < 0 ? -1 : 1;
  digits_[digit] += sign * std::int64_t((whole << shift) & digit_mask);
  digits_[digit + 1] += sign * std::int64_t(upper & digit_mask);
  digits_[digit + 2] += sign * std::int64_t(upper >> digit_bits);
  if (++terms_since_carry_ == terms_between_carries) carry();
}

void ExactSum::add(const ExactSum& other) {
  for (std::size_t n = 0; n < digits_.size(); ++n) digits_[n] += other.digits_[n];
  carry();
}

void ExactSum::add_all_ranks() {
  carry();
  ranks::sum(digits_);
  carry();
}

// Leaves every digit but the top one in [0, 2^32), which is a unique form.
void ExactSum::carry() {
  for (int n = 0; n + 1 < digit_count; ++n) {
    digits_[n + 1] += digits_[n] >> digit_bits;
    digits_[n] &= std::int64_t(digit_mask);
  }
  terms_since_carry_ = 0;
}

double ExactSum::value() const {
  if (digits_.back() != 0) return std::numeric_limits<double>::quiet_NaN();
  ExactSum size = *this;
  size.carry();
  const bool negative = size.digits_[digit_count - 1] < 0;
  if (negative) {
    for (std::int64_t& digit : size.digits_) digit = -digit;
    size.carry();
  }
  double total = 0;
  for (int n = 0; n < digit_count; ++n)
    total += std::ldexp(double(size.digits_[n]), n * digit_bits + exponent_of_unit);
  return negative ? -total : total;
}

}  // namespace folia::core
