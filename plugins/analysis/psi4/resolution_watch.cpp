#include "psi4/resolution_watch.hpp"

#include <numbers>
#include <sstream>

namespace folia::waves {
namespace {

// With 8 cells to a wavelength, fourth-order differences get the wave's speed wrong by 1%.
constexpr double cells_per_wavelength = 8;
// In units of the mass, for l = m = 2 and a merger remnant's spin. It is 17 without spin.
constexpr double ringdown_wavelength = 10;

}  // namespace

std::string ResolutionWatch::check(const Multipoles& sample, double time, double spacing) {
  if (has_complained_) return {};
  if (last_modes_.empty()) first_time_ = time;
  for (std::size_t n = 0; n < last_modes_.size(); ++n) {
    power_ += std::norm(sample.modes[n].psi4);
    rate_power_ += std::norm((sample.modes[n].psi4 - last_modes_[n].psi4) / (time - last_time_));
  }
  std::string text = complaint(sample, time, spacing);
  last_modes_ = sample.modes;
  last_time_ = time;
  has_complained_ = !text.empty();
  return text;
}

std::string ResolutionWatch::complaint(const Multipoles& sample, double time,
                                       double spacing) const {
  constexpr double turn = 2 * std::numbers::pi;
  const int l_max = sample.modes.back().l;
  const double shortest = cells_per_wavelength * spacing;
  // A mass says at the start what will arrive. Without one, the signal itself must tell.
  const bool has_mass = sample.enclosed_mass > 1e-3 * radius_;
  std::ostringstream text;
  text.precision(3);
  if (turn * radius_ / l_max < shortest / 2) {
    text << "l = " << l_max << ", which varies over " << turn * radius_ / l_max;
  } else if (has_mass && last_modes_.empty()) {
    const double wavelength = ringdown_wavelength * sample.enclosed_mass;
    if (wavelength < shortest)
      text << "the ringdown of the mass inside it, with a wavelength near " << wavelength;
  } else if (!has_mass && time - first_time_ > radius_) {
    const double wavelength = turn * sqrt(power_ / rate_power_);
    if (wavelength < shortest) text << "its signal, with a wavelength near " << wavelength;
  }
  if (text.view().empty()) return {};
  text << ": the spacing there is " << spacing;
  return "cannot resolve " + text.str();
}

}  // namespace folia::waves
