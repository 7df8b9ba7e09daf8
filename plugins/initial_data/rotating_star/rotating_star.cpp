// A star that rotates about the z axis, rigidly or by the j-constant law.
#include <bit>
#include <optional>

#include "../../common/sentence.hpp"
#include "../grid_needs.hpp"
#include "../kept_solve.hpp"
#include "../resolution.hpp"
#include "equilibrium.hpp"
#include "tov/star.hpp"

namespace folia::rotating {
namespace {

using PropertyNumbers = std::array<double, sizeof(Properties) / sizeof(double)>;

class RotatingStar {
 public:
  static constexpr const char* name = "rotating_star";
  static constexpr const char* kind = "initial_data";
  static constexpr const char* help =
      "A star at the origin that rotates anticlockwise about z, in quasi-isotropic coordinates.";

  static Options options() {
    return tov::StarMatter::options(
        {number("axis_ratio", "The polar over the equatorial coordinate radius.")
             .at_least(0.1)
             .at_most(1)
             .required(),
         number("differential", "A / r_e in the law j = A^2 (Omega_c - Omega). Without it, rigid.")
             .at_least(0.1)});
  }

  explicit RotatingStar(const Host& host)
      : host_(host),
        matter_(host),
        shape_{host.number("axis_ratio"),
               host.has("differential") ? 1 / square(host.number("differential")) : 0} {
    declare_initial_fluid(host);
    for (const Vec<int>& signs : host.symmetries())
      if (!is_symmetric(signs))
        throw OptionError("axis_ratio",
                          "a rotating star breaks this grid.symmetry; choose bitant_pi or less");
    declare_solve_self_contained(host);
    if (const std::optional<layout::Star> star = estimate())
      layout::publish_star(host, *star, [&](const Vec<int>& signs) { return is_symmetric(signs); });
  }

  // The star's properties, and then its potentials.
  std::vector<double> solve() const {
    EquilibriumSolver solver(host_, matter_, shape_);
    const Properties star = solver.solve(matter_.central_density([&](double density) {
      const Properties trial = solver.solve(density);
      return tov::StarMasses{trial.mass, trial.baryon_mass};
    }));
    solver.check(star);
    const auto properties = std::bit_cast<PropertyNumbers>(star);
    std::vector<double> numbers = solver.potentials();
    numbers.insert(numbers.begin(), properties.begin(), properties.end());
    return numbers;
  }

  void adopt_solution(std::span<const double> numbers) {
    PropertyNumbers properties{};
    std::copy_n(numbers.begin(), properties.size(), properties.begin());
    const auto star = std::bit_cast<Properties>(properties);
    radius_ = star.radius;
    baryon_mass_ = star.baryon_mass;
    potentials_.assign(numbers.begin() + properties.size(), numbers.end());
    const RotationLaw law = shape_.rotation_law(Potentials(potentials_));
    interior_ = {matter_.up_to(greatest_contrast * star.central_density), law};
    report(star, law.central_Omega() / radius_);
    warn_of_misfits(matter_.up_to(star.central_density));
  }

  void initial_data(const FoliaInitialRow& row) const {
    const Potentials potentials(potentials_);
    for (int i = 0; i < row.cells; ++i) {
      // No cell is centred on the axis.
      const Point x{row.x[i] / radius_, row.y / radius_, row.z / radius_};
      const double r2 = dot(x, x), cos2 = x[2] * x[2] / r2;
      const Place place(shells_, std::sqrt(r2), 2 * cos2 - 1);
      const Metric g(potentials, place);
      const Vec<double> d_phi{-x[1], x[0], 0};
      Vec<double> d_omega;
      FOLIA_FOR(a) {
        const double d_xi = 4 * ((a == 2 ? x[2] : 0) - cos2 * x[a]) / r2;
        d_omega[a] = g.omega.d_r * x[a] / place.r + g.omega.d_xi * d_xi;
      }

      const View adm = View(row.adm).at(i);
      adm.set(FOLIA_ADM_ALPHA, g.N);
      FOLIA_FOR(a) adm.set(FOLIA_ADM_BETA + a, -g.omega.value * d_phi[a]);
      const double A2 = g.A * g.A, B2 = g.B * g.B;
      FOLIA_FOR_SYMMETRIC(a, b) {
        adm.set(FOLIA_ADM_GAMMA + symmetric_index(a, b),
                (a == b ? A2 : 0) + (B2 - A2) * d_phi[a] * d_phi[b] / dot(d_phi, d_phi));
        adm.set(FOLIA_ADM_K + symmetric_index(a, b),
                -B2 * (d_phi[a] * d_omega[b] + d_phi[b] * d_omega[a]) / (2 * g.N * radius_));
      }
      if (place.r < 1 && interior_) interior_->write(g, d_phi, View(row.own).at(i));
    }
  }

  void observe(const Moment& moment) const {
    if (baryon_mass_ > 0) check_baryon_mass(host_, moment, baryon_mass_);
  }

 private:
  struct Interior {
    tov::Barotrope matter;
    RotationLaw law;

    void write(const Metric& g, const Vec<double>& d_phi, View own) const {
      const Flow flow = law.flow_at(g);
      if (flow.H <= 0) return;
      const EosState fluid = matter.at(flow.H);
      const double rate = (flow.Omega - g.omega.value) / g.N;
      InitialFluid{fluid.rho, fluid.eps, {rate * d_phi[0], rate * d_phi[1], 0}}.write(own);
    }
  };

  bool is_symmetric(const Vec<int>& signs) const {
    return signs[0] == signs[1] || shape_.axis_ratio == 1;
  }

  // Without a solve: the static star of the same density or mass, flattened.
  std::optional<layout::Star> estimate() const {
    const double widening = std::pow(shape_.axis_ratio, -2.0 / 3);
    try {
      const tov::Star star(matter_.up_to(matter_.central_density([&](double density) {
        const tov::Star trial(matter_.up_to(density));
        return tov::StarMasses{trial.mass(), trial.baryon_mass()};
      })));
      return layout::Star{{}, star.mass(), widening * star.radius(), star.alpha(0)};
    } catch (const std::exception&) {
      if (matter_.given_option() == "central_density") return std::nullopt;
      // No static star is so heavy. The heaviest have coordinate radii of up to about four masses.
      const double mass = host_.number(matter_.given_option());
      return layout::Star{{}, mass, widening * 4 * mass, 0.35};
    }
  }

  void report(const Properties& star, double Omega) const {
    host_.record_initial("/initial_data/adm_mass", star.mass);
    host_.record_initial("/initial_data/angular_momentum", star.angular_momentum);
    host_.record_initial("/initial_data/angular_velocity", Omega);
    host_.record_initial("/initial_data/body_1/mass", star.mass);
    host_.record_initial("/initial_data/body_1/baryon_mass", star.baryon_mass);
    host_.info(sentence<7>("star of mass ", star.mass, ", baryon mass ", star.baryon_mass,
                           ", angular momentum ", star.angular_momentum,
                           ", central angular velocity ", Omega, ", equatorial coordinate radius ",
                           radius_, ", virial error ", sentence<2>(star.virial_error)));
  }

  void warn_of_misfits(const tov::Barotrope& matter) const {
    if (radius_ > std::min({host_.extent(0), host_.extent(1), host_.extent(2) / shape_.axis_ratio}))
      host_.warn("the star reaches beyond the grid");
    warn_if_unresolved(host_, "the star's polar radius", host_.initial_spacing({}),
                       shape_.axis_ratio * radius_, 3);
    const EosState centre = matter.at(matter.central_H());
    const double ratio = eos_state(host_.eos(), centre.rho, centre.eps).press / centre.press;
    if (std::abs(ratio - 1) > 1e-6)
      host_.warn(sentence<7>("the star is not in equilibrium: the run's EOS gives ", ratio,
                             " times its polytrope's central pressure"));
  }

  Host host_;
  tov::StarMatter matter_;
  Shape shape_;
  elliptic::Shells shells_ = star_shells();
  double radius_ = 0;
  double baryon_mass_ = 0;  // 0 in a resumed run, which does not solve
  std::vector<double> potentials_;
  std::optional<Interior> interior_;
};

}  // namespace
}  // namespace folia::rotating

FOLIA_PLUGIN(folia::rotating::RotatingStar)
