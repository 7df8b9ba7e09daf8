// Cold matter made of polytropes, with the heat of an ideal gas on top. A table is many polytropes.
#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "folia/math.hpp"
#include "rows.hpp"

namespace folia::eos {

inline Option thermal_gamma_option() {
  return number("thermal_gamma", "Adiabatic index of the heat.")
      .above(1)
      .at_most(2)
      .by_default(1.8);
}

class Hybrid {
 public:
  // gammas[n] holds between dividers[n - 1] and dividers[n], and gammas[0] must exceed 1. The first
  // piece passes through (rho, press). Pressure is continuous, and eps follows from the first law.
  Hybrid(double rho, double press, const std::vector<double>& gammas, std::vector<double> dividers,
         double thermal_gamma)
      : dividers_(std::move(dividers)), thermal_gamma_(thermal_gamma) {
    double press_per_rho = press / rho;
    double eps = press_per_rho / (gammas[0] - 1);
    for (std::size_t n = 0; n < gammas.size(); ++n) {
      // An isothermal piece's eps is a logarithm, which so small a power stands in for.
      const double exponent = std::abs(gammas[n] - 1) < 1e-6 ? 1e-6 : gammas[n] - 1;
      const double eps_offset = n == 0 ? 0 : eps - press_per_rho / exponent;
      pieces_.push_back({1 / rho, press_per_rho, exponent, eps_offset});
      if (n == dividers_.size()) break;
      press_per_rho *= std::pow(dividers_[n] / rho, exponent);
      eps = eps_offset + press_per_rho / exponent;
      rho = dividers_[n];
    }
    index_pieces();
  }

  FOLIA_INLINE State cold(Pack rho) const {
    Pack per_reference{}, reference_press_per_rho{}, exponent{}, eps_offset{};
    FOLIA_UNROLL
    for (int lane = 0; lane < lanes; ++lane) {
      const Piece& piece = piece_at(rho[lane]);
      per_reference[lane] = piece.per_reference_density;
      reference_press_per_rho[lane] = piece.reference_press_per_rho;
      exponent[lane] = piece.exponent;
      eps_offset[lane] = piece.eps_offset;
    }
    const Pack press_per_rho = reference_press_per_rho * fast_pow(rho * per_reference, exponent);
    return {eps_offset + press_per_rho / exponent, press_per_rho, (1.0 + exponent) * press_per_rho};
  }

  void evaluate(const FoliaEosRow& row) const {
    evaluate_row(row, [&](Pack rho, Pack eps) { return heated(cold(rho), eps, thermal_gamma_); });
  }

 private:
  // p / rho = reference_press_per_rho (rho / reference density)^exponent, since a steep piece's K
  // would overflow.
  struct Piece {
    double per_reference_density, reference_press_per_rho, exponent, eps_offset;
  };

  // A double's leading bits are a coarse logarithm: 32 bins to each factor of two.
  static std::int64_t bin_of(double rho) { return std::bit_cast<std::int64_t>(rho) >> 47; }

  void index_pieces() {
    if (!dividers_.empty()) first_bin_ = bin_of(dividers_.front());
    first_piece_in_bin_ = {0};
    for (std::size_t n = 0; n < dividers_.size(); ++n)
      first_piece_in_bin_.resize(bin_of(dividers_[n]) - first_bin_ + 1, static_cast<int>(n));
    // Ends every search.
    dividers_.push_back(std::numeric_limits<double>::infinity());
  }

  FOLIA_INLINE const Piece& piece_at(double rho) const {
    int n = first_piece_in_bin_[std::clamp<std::int64_t>(bin_of(rho) - first_bin_, 0,
                                                         std::ssize(first_piece_in_bin_) - 1)];
    while (rho > dividers_[n]) ++n;
    return pieces_[n];
  }

  std::vector<Piece> pieces_;
  std::vector<double> dividers_;
  std::vector<int> first_piece_in_bin_;
  std::int64_t first_bin_ = 0;
  double thermal_gamma_;
};

}  // namespace folia::eos
