// Two neutron stars of any masses, spins and cold matter, in quasi-equilibrium.
#include "../../common/sentence.hpp"
#include "../grid_needs.hpp"
#include "../kept_solve.hpp"
#include "../resolution.hpp"
#include "black_hole_binary/post_newtonian.hpp"
#include "iteration.hpp"

namespace folia::binary {
namespace {

bool are_twins(const Pair<StarModel>& stars) {
  const auto marks = [](const StarModel& star) {
    return std::tuple(star.at_rest.baryon_mass(), star.at_rest.radius(), star.chi,
                      star.holds_central_density());
  };
  return marks(stars[0]) == marks(stars[1]);
}

std::optional<OptionError> asymmetry(const Problem& problem, const Vec<int>& signs) {
  if (signs[0] != signs[1])
    return OptionError("stars", "an orbit breaks this grid.symmetry; choose bitant_pi or less");
  if (signs[0] < 0 && !problem.twins)
    return OptionError("stars",
                       "grid.symmetry needs two stars of the same mass, matter and spin, given in "
                       "the same way; choose bitant or less");
  for (const StarModel& star : problem.stars)
    if (signs[2] < 0 && (star.chi[0] != 0 || star.chi[1] != 0))
      return OptionError(star.path + ".spin",
                         "a spin that is not along z breaks grid.symmetry; choose none");
  return std::nullopt;
}

void publish_grid_needs(const Host& host, const Problem& problem) {
  const auto body = [&](int star) {
    const tov::Star& at_rest = problem.stars[star].at_rest;
    return layout::Star{{(star == 0 ? -1 : 1) * first_axis(problem, star), 0, 0},
                        problem.stars[star].mass(),
                        at_rest.radius(),
                        at_rest.alpha(0)};
  };
  layout::publish_binary(host, {body(0), body(1)},
                         [&](const Vec<int>& signs) { return !asymmetry(problem, signs); });
}

void check_places(const Host& host, const Problem& problem) {
  const Pair<double> radii{problem.stars[0].at_rest.radius(), problem.stars[1].at_rest.radius()};
  if (radii[0] + radii[1] >= problem.separation)
    throw OptionError("separation",
                      sentence("the stars touch: their centres are ", problem.separation,
                               " apart, and their coordinate radii are ", radii[0], " and ",
                               radii[1], R"( in code units; a unit is given as in "45 km")"));
  for (int star = 0; star < 2; ++star)
    if (first_axis(problem, star) >= host.extent(0))
      throw OptionError("separation", sentence("star ", star + 1, " is ", first_axis(problem, star),
                                               " from the origin, which is beyond grid.extent"));
}

Problem problem_of(const Host& host) {
  if (host.count("stars") != 2) throw OptionError("stars", "a binary has two stars");
  Problem problem{.stars = {StarModel(host, 0), StarModel(host, 1)},
                  .separation = host.number("separation"),
                  .corotating = host.boolean("corotating"),
                  .holds_Omega = host.has("angular_velocity"),
                  .resolution = host.integer("resolution"),
                  .tolerance = host.number("tolerance"),
                  .most_iterations = host.integer("max_iterations")};
  problem.twins = are_twins(problem.stars);
  for (const Vec<int>& signs : host.symmetries())
    if (const std::optional<OptionError> error = asymmetry(problem, signs))
      throw OptionError(*error);
  check_places(host, problem);
  const post_newtonian::Orbit orbit = post_newtonian::quasi_circular_orbit(
      {problem.stars[0].mass(), host.vector3("stars.0.spin")},
      {problem.stars[1].mass(), host.vector3("stars.1.spin")}, problem.separation);
  if (!orbit.is_adiabatic && !host.has("radial_velocity"))
    throw OptionError("separation",
                      "these stars are too near their last stable orbit for a post-Newtonian "
                      "radial velocity; move them apart, or give radial_velocity");
  problem.radial_velocity =
      host.has("radial_velocity") ? host.number("radial_velocity") : orbit.radial_velocity;
  problem.Omega = problem.holds_Omega ? host.number("angular_velocity") : orbit.angular_velocity;
  if (problem.Omega > 1.5 * orbit.angular_velocity && problem.holds_Omega)
    throw OptionError("angular_velocity",
                      sentence("the stars would not be bound; a circular orbit has about ",
                               orbit.angular_velocity, " in code units"));
  return problem;
}

class NeutronStarBinary {
 public:
  static constexpr const char* name = "neutron_star_binary";
  static constexpr const char* kind = "initial_data";
  static constexpr const char* help =
      "Two neutron stars on a quasi-circular orbit, anticlockwise about z, in quasi-equilibrium.";

  static Options options() {
    return {
        object("stars", "The two stars. The first starts at x < 0.",
               tov::StarMatter::options({vector3("spin", "J / M^2.").by_default_json("[0, 0, 0]")}))
            .list()
            .required(),
        tov::StarMatter::options({}).back(),  // a polytrope for both
        number("separation", "Coordinate distance between the densest points.")
            .unit("length")
            .above(0)
            .required(),
        boolean("corotating", "Lock the stars to the orbit.").by_default(false),
        number("radial_velocity",
               "The separation's rate of change, in place of the post-Newtonian one.")
            .at_least(-0.1)
            .at_most(0.1),
        number("angular_velocity", "Of the orbit, in place of that which balances the forces.")
            .unit("rate")
            .above(0),
        boolean("zero_shift",
                "Start from a zero shift. The Gamma-driver never forgets the solved one, which "
                "makes the coordinate orbit wobble.")
            .by_default(false),
        integer("resolution", "Of the solver; each step costs about five times as much.")
            .at_least(1)
            .at_most(resolutions.size())
            .by_default(3),
        number("tolerance", "The solve ends when an iteration changes no unknown by more.")
            .at_least(1e-9)
            .at_most(1e-4)
            .by_default(1e-7),
        integer("max_iterations", "At each resolution.").at_least(1).by_default(200)};
  }

  explicit NeutronStarBinary(const Host& host)
      : host_(host), problem_(problem_of(host)), zero_shift_(host.boolean("zero_shift")) {
    declare_initial_fluid(host);
    declare_solve_self_contained(host);
    publish_grid_needs(host, problem_);
    for (int star = 0; star < 2; ++star) {
      publish_centre(star, first_axis(problem_, star));
      warn_of_other_eos(problem_.stars[star]);
    }
  }

  std::vector<double> solve() const {
    return solve_binary(
               problem_,
               [&](std::size_t count, const auto& body) { host_.parallel_for(count, body); },
               [&](const std::string& line) { host_.info(line); })
        .numbers(problem_.separation);
  }

  void adopt_solution(std::span<const double> numbers) {
    solution_ = Solution::of(problem_, numbers);
    flows_.clear();
    for (int star = 0; star < 2; ++star) {
      if (solution_.measures[star].central_H > problem_.stars[star].matter.greatest_H())
        throw OptionError(problem_.stars[star].path, "the star's centre is beyond its EOS's range");
      const StarState& state = solution_.states[star];
      parts_[star] = {solution_.grid(problem_, star), state.metric};
      flows_.emplace_back(problem_, star, state, resolutions[problem_.resolution - 1].flow_degree);
      publish_centre(star, state.axis);
    }
    reaches_ = {reach_of(0), reach_of(1)};
    report();
  }

  void observe(const Moment& moment) const {
    if (flows_.empty()) return;  // a resumed run does not solve
    check_baryon_mass(host_, moment,
                      solution_.states[0].baryon_mass + solution_.states[1].baryon_mass);
  }

  void initial_data(const FoliaInitialRow& row) const {
    for (int i = 0; i < row.cells; i += lanes) {
      const Pack x = load(row.x + i), y = broadcast(row.y), z = broadcast(row.z);
      const Pair<Vec<Pack>> places{
          {{solution_.states[0].axis + x, y, z}, {solution_.states[1].axis - x, -y, z}}};
      const Pair<coaxial::Jets> jets{parts_[0].at(places[0]), parts_[1].at(places[1])};
      const Metric g(jets[0], jets[1]);
      const View adm = View(row.adm).at(i), own = View(row.own).at(i);
      adm.set(FOLIA_ADM_ALPHA, g.alpha);
      if (!zero_shift_) adm.set(FOLIA_ADM_BETA, g.beta);
      FOLIA_FOR(a) adm.set(FOLIA_ADM_GAMMA + symmetric_index(a, a), g.psi4);
      adm.set(FOLIA_ADM_K, scaled(g.L_beta, g.psi4 / (2.0 * g.alpha)));

      Pack rho{}, eps{};
      Vec<Pack> v{};
      for (int star = 0; star < 2; ++star) {
        const Mask near = dot(places[star], places[star]) < square(reaches_[star]);
        if (!any(near)) continue;
        const Fluid fluid = fluid_at(star, places[star], Metric(jets[star], jets[1 - star]));
        const Mask inside = near & (fluid.H > 0);
        const MatterTable::Matter matter = problem_.stars[star].matter.at(fluid.H);
        rho = select(inside, matter.rho, rho);
        eps = select(inside, matter.eps, eps);
        FOLIA_FOR(a) v[a] = select(inside, (star == 0 ? 1 : turned[a]) * fluid.v[a], v[a]);
      }
      own.set(0, rho);
      own.set(1, eps);
      own.set(2, v);
    }
  }

 private:
  Fluid fluid_at(int star, const Vec<Pack>& x, const Metric& g) const {
    return flows_[star].at(x, g, solution_.measures[star].tilt);
  }

  // The radius within which all of a star's matter lies. No node is on the line between the stars,
  // where they reach farthest and shed first.
  double reach_of(int star) const {
    const auto H_at = [&](double r) {
      const Vec<Pack> x{broadcast(r), Pack{}, Pack{}};
      const Metric g(parts_[star].at(x),
                     parts_[1 - star].at(seen_by_companion(x, problem_.separation)));
      return fluid_at(star, x, g).H[0];
    };
    constexpr double step = 1.005, margin = 1.02;
    double r = solution_.measures[star].surface.farthest;
    while (H_at(r) > 0 && H_at(step * r) < H_at(r)) r *= step;
    if (H_at(r) > 0 || H_at(margin * r) > 0)
      throw OptionError("separation", sentence("star ", star + 1,
                                               " sheds mass towards the other; move them apart"));
    return margin * r;
  }

  void publish_centre(int star, double axis) const {
    host_.publish_initial(sentence("star_", star + 1), Point{star == 0 ? -axis : axis, 0, 0});
  }

  void warn_of_other_eos(const StarModel& star) const {
    const EosState centre = star.at_rest.matter(0);
    const double ratio = eos_state(host_.eos(), centre.rho, centre.eps).press / centre.press;
    if (std::abs(ratio - 1) > 1e-6)
      host_.warn(sentence<7>(star.path, " is not in equilibrium: the run's EOS gives ", ratio,
                             " times its polytrope's central pressure"));
  }

  void report() const {
    const auto& [first, second] = solution_.measures;
    Vec<double> J;
    FOLIA_FOR(i) J[i] = first.angular_momentum[i] + turned[i] * second.angular_momentum[i];
    const double mass = first.adm_mass + second.adm_mass, Omega = solution_.states[0].Omega;
    host_.record_initial("/initial_data/adm_mass", mass);
    host_.record_initial("/initial_data/angular_momentum", sqrt(dot(J, J)));
    host_.record_initial("/initial_data/angular_velocity", Omega);
    host_.record_initial("/initial_data/radial_velocity", problem_.radial_velocity);
    const double virial_error = (first.komar_mass + second.komar_mass) / mass - 1;
    host_.record_initial("/initial_data/virial_error", virial_error);
    host_.info(sentence<7>("binary of ADM mass ", mass, ", angular momentum ", sqrt(dot(J, J)),
                           ", angular velocity ", Omega, ", radial velocity ",
                           problem_.radial_velocity, ", virial error ", sentence<2>(virial_error)));
    for (int star = 0; star < 2; ++star) {
      const StarModel& model = problem_.stars[star];
      const StarState& state = solution_.states[star];
      const StarMeasures& measures = solution_.measures[star];
      const double density = model.matter.at(broadcast(measures.central_H)).rho[0];
      const std::string body = sentence("/initial_data/body_", star + 1);
      host_.record_initial(body + "/mass", model.mass(state.baryon_mass));
      host_.record_initial(body + "/baryon_mass", state.baryon_mass);
      host_.record_initial(body + "/central_density", density);
      host_.info(sentence<7>("star ", star + 1, " at x = ", star == 0 ? -state.axis : state.axis,
                             ": mass ", model.mass(state.baryon_mass), ", baryon mass ",
                             state.baryon_mass, ", central density ", density,
                             sentence(", coordinate radii ", measures.surface.nearest, " to ",
                                      measures.surface.farthest)));
    }
  }

  Host host_;
  Problem problem_;
  bool zero_shift_;
  Solution solution_{};
  Pair<coaxial::Field> parts_;
  std::vector<Flow> flows_;
  Pair<double> reaches_{};
};

}  // namespace
}  // namespace folia::binary

FOLIA_PLUGIN(folia::binary::NeutronStarBinary)
