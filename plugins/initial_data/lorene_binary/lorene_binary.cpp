// Two neutron stars in a quasi-circular orbit, from a file of LORENE's Bin_star codes.
#include <fmt/core.h>

#include <algorithm>

#include "../grid_needs.hpp"
#include "../initial_fluid.hpp"
#include "../resolution.hpp"
#include "checked_import.hpp"
#include "integrals.hpp"
#include "isolated_star.hpp"
#include "load.hpp"
#include "match_eos.hpp"

namespace folia::lorene {
namespace {

// Differences in pressure, over the central one. Two interpolations of one coarse table can differ
// by a percent.
constexpr double notable_mismatch = 2e-3, contradiction = 2e-2;

void check_eos(const Host& host, EosService eos, Star& star, int number) {
  const double mismatch = match_eos(eos, star);
  if (mismatch <= notable_mismatch) return;
  const std::string finding = fmt::format(
      "star {} was made with {}, and the run's EOS differs from that by {:.2g}% of the central "
      "pressure",
      number, star.eos, 100 * mismatch);
  if (mismatch > contradiction && !host.boolean("allow_other_eos"))
    throw std::runtime_error(finding + "; choose a matching eos, or set allow_other_eos");
  host.warn(finding + ", so it starts out of equilibrium");
}

void record_isolated_masses(const Host& host, const Binary& binary) {
  for (int n = 0; n < 2; ++n) {
    const double mass = mass_in_isolation(binary.solution().stars[n], baryon_mass(binary, n));
    host.record_initial(fmt::format("/initial_data/body_{}/mass", n + 1), mass);
    host.info(fmt::format("Star {} would have the mass {:.5f} in isolation", n + 1, mass));
  }
}

// The coordinate speed of one star's centre against the other's.
double relative_speed(const Binary& binary) {
  Binary::Sampler sampler(binary);
  const auto speed = [&](const Star& star) {
    const State state = sampler.at({broadcast(star.centre), Pack{}, Pack{}});
    return (state.alpha * state.v_u[1] - state.beta_u[1])[0];
  };
  return speed(binary.solution().stars[1]) - speed(binary.solution().stars[0]);
}

Solution read_solution(const Host& host) {
  const EosService eos = require_eos(host);
  try {
    Solution solution = checked_import(host.text("file"), host);
    if (symmetrise_twins(solution)) host.info("The stars are equal, and made exactly so");
    record_isolated_masses(host, Binary(solution, {}));
    for (int n = 0; n < 2; ++n) check_eos(host, eos, solution.stars[n], n + 1);
    return solution;
  } catch (const std::runtime_error& error) {
    throw OptionError("file", error.what());
  } catch (const std::domain_error& error) {
    throw OptionError("file", error.what());
  }
}

class LoreneBinary {
 public:
  static constexpr const char* name = "lorene_binary";
  static constexpr const char* kind = "initial_data";
  static constexpr const char* help =
      "Two neutron stars in a quasi-circular orbit, from LORENE's Bin_star codes.";

  static Options options() {
    return {path("file", "The resu.d file that LORENE's coal wrote.").required(),
            number("velocity_scale",
                   "Multiplies the fluid's velocity; 0.85 gives an eccentric orbit. Any value but "
                   "1 violates the constraints.")
                .at_least(0)
                .by_default(1.0),
            number("spin",
                   "Scales the velocity in the co-orbiting frame by 1 - spin, so 1 makes "
                   "irrotational stars corotate. Any value but 0 violates the constraints.")
                .by_default(0.0),
            boolean("zero_shift",
                    "Start from a zero shift. The Gamma-driver never forgets LORENE's, which makes "
                    "the coordinate orbit wobble.")
                .by_default(false),
            boolean("allow_other_eos", "Accept an EOS that contradicts the one in the file.")
                .adjustable()
                .by_default(false)};
  }

  explicit LoreneBinary(const Host& host)
      : binary_(read_solution(host), {host.number("velocity_scale"), host.number("spin")}),
        zero_shift_(host.boolean("zero_shift")),
        host_(host) {
    declare_initial_fluid(host);
    try {
      report(host);
    } catch (const std::domain_error& error) {
      const char* cause = host.number("velocity_scale") > 1 ? "velocity_scale"
                          : host.number("spin") != 0        ? "spin"
                                                            : "file";
      throw OptionError(cause, error.what());
    }
    const std::array bodies{body(0), body(1)};
    for (const layout::Star& star : bodies) check_star_on_grid(host, star.centre, star.radius);
    const bool twins = bodies[0].centre[0] == -bodies[1].centre[0];
    layout::publish_binary(host, bodies, [&](const Vec<int>& signs) {
      return signs[0] == signs[1] && (signs[0] > 0 || twins);
    });
  }

  void initial_data(const FoliaInitialRow& row) const {
    Binary::Sampler sampler(binary_);
    for (int i = 0; i < row.cells; i += lanes) {
      Pack x{};
      for (int lane = 0; lane < lanes; ++lane) x[lane] = row.x[std::min(i + lane, row.cells - 1)];
      const State state = sampler.at({x, broadcast(row.y), broadcast(row.z)});
      const View adm = View(row.adm).at(i), own = View(row.own).at(i);
      adm.set(FOLIA_ADM_ALPHA, state.alpha);
      if (!zero_shift_) adm.set(FOLIA_ADM_BETA, state.beta_u);
      FOLIA_FOR(a) adm.set(FOLIA_ADM_GAMMA + symmetric_index(a, a), state.psi4);
      adm.set(FOLIA_ADM_K, state.K_dd);
      own.set(0, state.rho);
      own.set(1, state.eps);
      own.set(2, state.v_u);
    }
  }

  void observe(const Moment& moment) const {
    if (moment.time() == 0)
      check_baryon_mass(host_, moment, baryon_mass(binary_, 0) + baryon_mass(binary_, 1));
  }

 private:
  layout::Star body(int n) const {
    const auto& stars = binary_.solution().stars;
    const Star& star = stars[n];
    const double share = stars[1 - n].centre / (stars[1 - n].centre - star.centre);
    return {{star.centre, 0, 0},
            share * binary_.adm_mass(),
            StarFields(star).surface({Pack{}, broadcast(1), Pack{}})[0],
            Binary::Sampler(binary_).at({broadcast(star.centre), Pack{}, Pack{}}).alpha[0]};
  }

  void report(const Host& host) const {
    const Solution& solution = binary_.solution();
    const std::array<double, 2> masses{baryon_mass(binary_, 0), baryon_mass(binary_, 1)};
    const double J = angular_momentum(binary_);
    const double omega =
        solution.omega * (relative_speed(binary_) / relative_speed(Binary(solution, {})));
    host.record_initial("/initial_data/adm_mass", binary_.adm_mass());
    host.record_initial("/initial_data/angular_momentum", J);
    host.record_initial("/initial_data/angular_velocity", omega);
    host.info(
        fmt::format("ADM mass {:.6f}, orbital angular velocity {:.8f}, angular momentum {:.5f}",
                    binary_.adm_mass(), omega, J));
    for (int n = 0; n < 2; ++n) {
      const Star& star = solution.stars[n];
      host.info(fmt::format("Star {}: baryon mass {:.5f} at x = {:.6f}, {}, made with {}", n + 1,
                            masses[n], star.centre,
                            star.irrotational ? "irrotational" : "corotating", star.eos));
    }
  }

  Binary binary_;
  bool zero_shift_;
  Host host_;
};

}  // namespace
}  // namespace folia::lorene

FOLIA_PLUGIN(folia::lorene::LoreneBinary)
