#include <algorithm>
#include <numbers>
#include <optional>

#include "../grid_needs.hpp"
#include "../initial_fluid.hpp"
#include "../resolution.hpp"
#include "f_mode.hpp"
#include "folia/plugin.hpp"
#include "folia/units.hpp"
#include "star_matter.hpp"
#include "tides.hpp"

namespace folia::tov {
namespace {

// K has a dimension that depends on gamma, so it cannot be given with a unit.
void warn_of_K_in_cgs(const Host& host, const EosState& centre) {
  const double gamma = host.number("polytrope.gamma");
  const double from_cgs = units::dyn_per_cm2 / std::pow(units::gram_per_cm3, gamma);
  if (centre.eps < 10 || !(centre.eps * from_cgs < 10)) return;
  host.warn(
      sentence("polytrope.K gives a central energy of ", centre.eps,
               " times the rest mass. K is in code units; if this value is in cgs units, use ",
               host.number("polytrope.K") * from_cgs));
}

Barotrope polytropic_matter(const Host& host, double central_density) {
  const ColdEos eos = polytrope(host.number("polytrope.K"), host.number("polytrope.gamma"));
  const EosState centre = eos(central_density);
  warn_of_K_in_cgs(host, centre);
  const double press = eos_state(host.eos(), centre.rho, centre.eps).press;
  if (std::abs(press - centre.press) > 1e-6 * centre.press)
    host.warn(
        sentence<7>("the star is not in equilibrium: its polytrope has a central pressure of ",
                    centre.press, ", but the run's EOS gives ", press));
  return {eos, 0, central_density};
}

Barotrope matter_of(const Host& host) {
  const StarMatter matter(host);
  const double central_density = matter.central_density([&](double density) {
    const Star trial(matter.up_to(density));
    return StarMasses{trial.mass(), trial.baryon_mass()};
  });
  if (matter.given_option() != "central_density")
    host.info(sentence("the central density is ", central_density));
  if (host.has("polytrope.K")) return polytropic_matter(host, central_density);
  return matter.up_to(central_density);
}

Star star_of(const Host& host) {
  try {
    return Star(matter_of(host));
  } catch (const NumericalFailure&) {
    throw OptionError(host.has("polytrope.K") ? "polytrope" : "central_density",
                      "the TOV equations cannot be solved for this matter at this central density: "
                      "the star is too extreme, or has no surface. Plain numbers are in code "
                      "units, in which K = 100, gamma = 2 and 1.28e-3 make a typical star.");
  }
}

FMode f_mode_of(const Star& star) {
  try {
    return solve_f_mode(star);
  } catch (const NumericalFailure&) {
    throw OptionError("perturbation.kind", "this star is too extreme for its f-mode to be found");
  }
}

class Tov {
 public:
  static constexpr const char* name = "tov";
  static constexpr const char* kind = "initial_data";
  static constexpr const char* help = "A spherical star at the origin, in isotropic coordinates.";

  static Options options() {
    return StarMatter::options({
        object("perturbation", "A velocity given to the fluid. The metric is not perturbed.",
               {choice("kind",
                       "radial is in proportion to the radius; f_mode is the l = 2, m = 0 "
                       "fundamental mode on a fixed spacetime.",
                       {"radial", "f_mode"})
                    .required(),
                number("surface_velocity", "v^r where the surface meets the z axis.")
                    .above(-1)
                    .below(1)
                    .required()}),
        number("sliding_speed",
               "Adds the shift beta^x = -v. With a frozen shift, the star then crosses the grid "
               "unchanged at this speed.")
            .above(-1)
            .below(1),
    });
  }

  explicit Tov(const Host& host)
      : host_(host),
        star_(star_of(host)),
        shift_(host.has("sliding_speed") ? -host.number("sliding_speed") : 0) {
    declare_initial_fluid(host);
    report_mass_and_tides(host, star_);
    const double R = star_.radius();
    host.info(sentence<7>("star of mass ", star_.mass(), ", baryon mass ", star_.baryon_mass(),
                          ", areal radius ", star_.areal_radius(), ", isotropic radius ", R));
    check_star_on_grid(host, {}, R);
    if (shift_ == 0)
      layout::publish_star(host, {{}, star_.mass(), R, star_.alpha(0)},
                           [](const Vec<int>&) { return true; });
    if (!host.has("perturbation.kind")) return;

    amplitude_ = host.number("perturbation.surface_velocity");
    if (std::abs(amplitude_) * square(star_.psi(R)) >= 1)
      throw OptionError(
          "perturbation.surface_velocity",
          sentence<7>("at this star's surface, light has v^r = ", 1 / square(star_.psi(R))));
    surface_lorentz_factor_ = 1 / std::sqrt(1 - square(amplitude_ * square(star_.psi(R))));
    if (host.text("perturbation.kind") == "f_mode") {
      mode_ = f_mode_of(star_);
      amplitude_ /= raising_factor(R) * mode_->f.slope(R);
      host.info(sentence<7>("f-mode at ",
                            mode_->omega * units::millisecond / (2 * std::numbers::pi), " kHz"));
    }
  }

  void initial_data(const FoliaInitialRow& row) const {
    for (int i = 0; i < row.cells; ++i) {
      const View adm = View(row.adm).at(i);
      const Vec<double> x{row.x[i], row.y, row.z};
      const double r = std::sqrt(dot(x, x));
      adm.set(FOLIA_ADM_ALPHA, star_.alpha(r));
      adm.set(FOLIA_ADM_BETA, shift_);
      const double psi4 = square(square(star_.psi(r)));
      FOLIA_FOR(a) adm.set(FOLIA_ADM_GAMMA + symmetric_index(a, a), psi4);
      if (r >= star_.radius()) continue;
      const EosState matter = star_.matter(r);
      InitialFluid{matter.rho, matter.eps, velocity(x, r)}.write(View(row.own).at(i));
    }
  }

  void observe(const Moment& moment) const {
    check_baryon_mass(host_, moment, star_.baryon_mass(), surface_lorentz_factor_ - 1);
  }

 private:
  // Turns the gradient of the mode's potential into v^i.
  double raising_factor(double r) const { return star_.alpha(r) / square(square(star_.psi(r))); }

  Vec<double> velocity(const Vec<double>& x, double r) const {
    Vec<double> v{};
    if (!mode_) {
      FOLIA_FOR(a) v[a] = amplitude_ * x[a] / star_.radius();
    } else if (r > 0) {
      const double cosine = x[2] / r, scale = amplitude_ * raising_factor(r);
      const double along_r = mode_->f.slope(r) * (1.5 * cosine * cosine - 0.5);
      const double along_z = mode_->f.value(r) / r * 3 * cosine;
      FOLIA_FOR(a) v[a] = scale * (along_r - along_z * cosine) * x[a] / r;
      v[2] += scale * along_z;
    }
    return v;
  }

  Host host_;
  Star star_;
  double shift_;
  double amplitude_ = 0, surface_lorentz_factor_ = 1;
  std::optional<FMode> mode_;
};

}  // namespace
}  // namespace folia::tov

FOLIA_PLUGIN(folia::tov::Tov)
