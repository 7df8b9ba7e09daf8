#include "f_mode.hpp"

#include <cmath>
#include <stdexcept>

namespace folia::tov {
namespace {

// Mass conservation gives the Sturm-Liouville problem
//   (r^2 alpha^2 psi^2 rho f')' = rho (6 alpha^2 psi^2 - omega^2 r^2 psi^6 / c_s^2) f.
// It is singular at both ends, so each end's regular solution is carried to the middle.
class Shooting {
 public:
  Shooting(const Star& star, double omega, int intervals) : star_(star), omega_(omega) {
    const double R = star.radius();
    for (int n = 0; n <= intervals; ++n) {
      outward_places_.push_back(R * std::max(0.5 * n / intervals, 1e-4));
      inward_places_.push_back(R * std::min(1 - 0.5 * n / intervals, 1 - 1e-6));
    }
    const OdeSlope slope = [this](double r, const OdeState& y) {
      const double f = y[0], df = y[1], dH = star_.d_log_enthalpy(r);
      const double compression =
          (dH * df + wave_number_squared(r) * f) / star_.matter(r).sound_speed_squared;
      return OdeState{df,
                      6 * f / (r * r) - 2 * (1 / r - dH + star_.d_log_psi(r)) * df - compression};
    };
    // f ~ r^2 at the centre, and the surface moves without compression.
    const double inner = outward_places_[0], outer = inward_places_[0];
    outward_ = integrate(slope, {inner * inner, 2 * inner}, outward_places_, 1e-9);
    inward_ = integrate(slope, {1, -wave_number_squared(outer) / star.d_log_enthalpy(outer)},
                        inward_places_, 1e-9);
  }

  // Zero at an eigenfrequency, and positive below the lowest.
  double wronskian() const {
    return outward_.back()[1] * inward_.back()[0] - outward_.back()[0] * inward_.back()[1];
  }

  Curve joined() const {
    std::vector<double> r{0}, f{0}, df{0};
    const auto add = [&](double place, const OdeState& y, double scale) {
      r.push_back(place);
      f.push_back(scale * y[0]);
      df.push_back(scale * y[1]);
    };
    for (std::size_t n = 0; n + 1 < outward_.size(); ++n)
      add(outward_places_[n], outward_[n], inward_.back()[0] / outward_.back()[0]);
    for (std::size_t n = inward_.size(); n-- > 0;) add(inward_places_[n], inward_[n], 1);
    return {r, f, df};
  }

 private:
  double wave_number_squared(double r) const {
    return square(omega_ * square(star_.psi(r)) / star_.alpha(r));
  }

  const Star& star_;
  double omega_;
  std::vector<double> outward_places_, inward_places_;
  std::vector<OdeState> outward_, inward_;
};

}  // namespace

FMode solve_f_mode(const Star& star) {
  const auto mismatch = [&](double omega) { return Shooting(star, omega, 1).wronskian(); };
  // Steps of a quarter of the dynamical frequency are finer than the spacing of the modes.
  const double step = 0.25 * std::sqrt(star.mass() / std::pow(star.areal_radius(), 3));
  for (int n = 0; n <= 100; ++n) {
    if (mismatch(n * step) > 0) continue;
    if (n == 0) break;
    const double omega = find_root(mismatch, (n - 1) * step, n * step, 1e-8 * step);
    return {omega, Shooting(star, omega, 200).joined()};
  }
  throw std::runtime_error("found no f-mode of this star");
}

}  // namespace folia::tov
