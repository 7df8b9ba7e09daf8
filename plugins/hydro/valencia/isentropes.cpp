#include "isentropes.hpp"

#include <algorithm>
#include <optional>

#include "folia/math.hpp"

namespace folia::hydro {
namespace {

// The table's rows are densities, up to this one if the EOS has no end. Its columns are isentropes,
// evenly spaced in the logarithm of their heat at the lowest density.
constexpr int rows = 1024, columns = 320;
constexpr double densest = 1e4, first_log_heat = -65, column_step = 0.25;

// p_thermal / (rho heat), which is gamma - 1 for an ideal gas. Nothing, if the EOS takes no heat.
std::optional<double> thermal_index(const EquationOfState& eos, double rho, double heat) {
  EosPacks<FOLIA_ROW_PADDING / lanes> state;
  state.rho[0] = broadcast(rho);
  state.eps[0] = broadcast(coldest);
  eos.evaluate(state, 1);
  const double cold_eps = state.eps[0][0], cold_press = state.press[0][0];
  // With less, the differences below would be round-off.
  const double least = 1e-5 * (std::abs(cold_eps) + cold_press / rho) + 1e-30;
  state.eps[0] = broadcast(cold_eps + std::min(std::max(heat, least), 1e30));
  eos.evaluate(state, 1);
  const double taken = state.eps[0][0] - cold_eps;
  if (!(taken > 0)) return std::nullopt;
  return (state.press[0][0] - cold_press) / (rho * taken);
}

}  // namespace

Isentropes::Isentropes(const EquationOfState& eos, double lowest_density)
    : log_lowest_(std::log(lowest_density)),
      log_step_(std::max(std::log(std::min(eos.highest_density(), densest)) - log_lowest_, 1e-3) /
                (rows - 1)) {
  std::vector<double> indices;
  for (int row = 0; row < rows - 1; row += 16)
    for (const double heat : {1e-6, 1e-4, 1e-2, 1.0, 1e2})
      if (const auto index = thermal_index(eos, std::exp(log_lowest_ + row * log_step_), heat))
        indices.push_back(*index);
  if (indices.empty()) return;
  const auto [least, greatest] = std::ranges::minmax(indices);
  // Rounded, so that round-off does not hide a gamma of 2 from the fast path.
  gamma_ = 1 + std::round(indices[4 % indices.size()] * 0x1p40) / 0x1p40;
  if (greatest - least > 1e-8) tabulate(eos);
}

// The first law, d ln(heat) / d ln(rho) = thermal index, by the midpoint rule.
void Isentropes::tabulate(const EquationOfState& eos) {
  log_heats_.resize(std::size_t{rows} * columns);
  const auto slope = [&](double row, double log_heat) {
    const double rho = std::min(std::exp(log_lowest_ + row * log_step_), eos.highest_density());
    return log_step_ * thermal_index(eos, rho, std::exp(log_heat)).value_or(gamma_ - 1);
  };
  for (int column = 0; column < columns; ++column) {
    double log_heat = first_log_heat + column * column_step;
    for (int row = 0; row < rows; ++row) {
      log_heats_[row * columns + column] = log_heat;
      log_heat += slope(row + 0.5, log_heat + 0.5 * slope(row, log_heat));
    }
  }
}

double Isentropes::Row::at(int column) const {
  return log_heats[column] + fraction * (log_heats[column + columns] - log_heats[column]);
}

Isentropes::Row Isentropes::row_at(double rho) const {
  const double place = (std::log(rho) - log_lowest_) / log_step_;
  const int row = place > 0 ? static_cast<int>(std::min(place, rows - 2.0)) : 0;
  return {&log_heats_[std::size_t{columns} * row], place - row};
}

Pack Isentropes::heat(Pack rho, Pack sigma) const {
  if (!tabulated())
    return gamma_ == 2 ? rho * sigma * sigma : fast_pow(rho * sigma, broadcast(gamma_)) / rho;
  Pack heat{};
  for (int lane = 0; lane < lanes; ++lane) {
    if (!(sigma[lane] > 0)) continue;
    const double label = gamma_ * std::log(sigma[lane]) + (gamma_ - 1) * log_lowest_;
    const double place = (label - first_log_heat) / column_step;
    const int column = static_cast<int>(std::clamp(place, 0.0, columns - 2.0));
    const Row row = row_at(rho[lane]);
    heat[lane] = std::exp(std::lerp(row.at(column), row.at(column + 1), place - column));
  }
  return heat;
}

Pack Isentropes::sigma(Pack rho, Pack heat) const {
  if (!tabulated())
    return (gamma_ == 2 ? sqrt(rho * heat) : fast_pow(rho * heat, broadcast(1 / gamma_))) / rho;
  Pack sigma{};
  for (int lane = 0; lane < lanes; ++lane) {
    if (!(heat[lane] > 0)) continue;
    const double log_heat = std::log(heat[lane]);
    const Row row = row_at(rho[lane]);
    int below = 0, above = columns - 1;
    while (above - below > 1) {
      const int middle = (below + above) / 2;
      (row.at(middle) <= log_heat ? below : above) = middle;
    }
    const double place = below + (log_heat - row.at(below)) / (row.at(above) - row.at(below));
    const double label = first_log_heat + place * column_step;
    sigma[lane] = std::exp((label - (gamma_ - 1) * log_lowest_) / gamma_);
  }
  return sigma;
}

}  // namespace folia::hydro
