// A sectoral mode of any fluid within a ball. With w = (x + i y) / R about its centre,
//   delta rho / rho = density Re w^m,    delta v = velocity R grad Re w^m / m,
// and for m = 0 the velocity is radial, delta v = velocity r / R.
#include <complex>

#include "../initial_data/initial_fluid.hpp"
#include "folia/initial_row.hpp"

namespace folia {
namespace {

// Follows d eps = p / rho d ln rho by the classical Runge-Kutta method.
double compressed_eps(EosService eos, double rho, double eps, double factor) {
  constexpr double longest_step = 0.02;
  const double span = std::log(factor);
  const int steps = static_cast<int>(std::ceil(std::abs(span) / longest_step));
  const DensityRange range = eos.density_range();
  for (int step = 0; step < steps; ++step) {
    const double h = span / steps;
    const auto slope = [&](double part, double slope_before) {
      const double density =
          std::clamp(rho * std::exp((step + part) * h), range.lowest, range.highest);
      return eos_state(eos, density, eps + part * h * slope_before).press / density;
    };
    const double k1 = slope(0, 0), k2 = slope(0.5, k1), k3 = slope(0.5, k2), k4 = slope(1, k3);
    eps += h * (k1 + 2 * k2 + 2 * k3 + k4) / 6;
  }
  return eps;
}

class FluidMode {
 public:
  static constexpr const char* name = "fluid_mode";
  static constexpr const char* kind = "perturbation";
  static constexpr const char* help =
      "Perturbs the density and velocity of any star, at constant entropy. The metric stays.";

  static Options options() {
    const auto amplitude = [](const char* option, const char* meaning) -> Option {
      return number(option, meaning).above(-1).below(1).by_default(0.0);
    };
    return {integer("m", "The azimuthal number: 0 is radial, 1 one-armed, 2 a bar.")
                .at_least(0)
                .at_most(16)
                .required(),
            amplitude("density", "The relative change of the density at the radius."),
            amplitude("velocity", "The change of the velocity at the radius."),
            number("radius", "Of a ball that holds the star. Nothing changes outside it.")
                .unit("length")
                .above(0)
                .required(),
            vector3("centre", "Of that ball.").unit("length").by_default_json("[0, 0, 0]")};
  }

  explicit FluidMode(const Host& host)
      : m_(host.integer("m")),
        density_(host.number("density")),
        velocity_(host.number("velocity")),
        radius_(host.number("radius")),
        centre_(host.vector3("centre")) {
    if (!host.is_provided("rho")) throw std::runtime_error("the initial data hold no fluid");
    if (velocity_ != 0 && !host.is_provided("vel"))
      throw OptionError("velocity", "the initial data give no velocity to add this to");
    if (density_ == 0 && velocity_ == 0)
      throw OptionError("density", "give a density or a velocity, or nothing is perturbed");
    if (density_ != 0 && host.is_provided("eps")) eos_ = require_eos(host);
  }

  void perturb(const FoliaInitialRow& points) const {
    const InitialRow row(points);
    const View density = row.field("rho"), eps = row.field("eps"), vel = row.field("vel");
    for (int i = 0; i < row.cells(); ++i) {
      Vec<double> x{points.x[i], points.y, points.z};
      FOLIA_FOR(a) x[a] = (x[a] - centre_[a]) / radius_;
      double& rho = density.data[i];
      if (!(rho > 0) || dot(x, x) > 1) continue;

      const std::complex<double> w(x[0], x[1]);
      std::complex<double> lower_power = 1;  // w^(m - 1)
      for (int n = 1; n < m_; ++n) lower_power *= w;
      const double factor = 1 + density_ * (m_ == 0 ? 1 : (lower_power * w).real());
      if (eos_) eps.data[i] = compressed_eps(eos_, rho, eps.data[i], factor);
      rho *= factor;
      const Vec<double> flow =
          m_ == 0 ? x : Vec<double>{lower_power.real(), -lower_power.imag(), 0};
      if (vel)
        FOLIA_FOR(a) vel.row(a)[i] += velocity_ * flow[a];
    }
  }

 private:
  int m_;
  double density_, velocity_, radius_;
  Vec<double> centre_;
  EosService eos_;
};

}  // namespace
}  // namespace folia

FOLIA_PLUGIN(folia::FluidMode)
