#include "puncture_data.hpp"

#include <algorithm>
#include <utility>

#include "../../common/sentence.hpp"
#include "../grid_needs.hpp"
#include "../kept_solve.hpp"
#include "../resolution.hpp"

namespace folia::punctures {
namespace {

// A cell may be centred on the puncture itself. In units of the bare mass.
constexpr double closest_approach = 1e-3;

Hole mirrored(Hole hole, const Vec<int>& signs) {
  const int handedness = signs[0] * signs[1] * signs[2];
  FOLIA_FOR(a) {
    hole.position[a] *= signs[a];
    hole.momentum[a] *= signs[a];
    hole.spin[a] *= handedness * signs[a];
  }
  return hole;
}

std::string as_text(const Vec<double>& v) {
  // Adding zero turns -0 into 0.
  return sentence<7>('[', v[0] + 0.0, ", ", v[1] + 0.0, ", ", v[2] + 0.0, ']');
}

void publish_grid_needs(const Host& host, const std::vector<Hole>& holes, Masses given) {
  std::vector<layout::Hole> bodies;
  for (const auto& [mass, position, momentum, spin] : holes) {
    // A hole that spins or moves fast is far heavier than its bare mass. This is a rough estimate.
    const double own = std::sqrt(mass * mass + length(spin) + dot(momentum, momentum));
    bodies.push_back({position, given == Masses::bare ? own : mass});
  }
  const bool they_move = holes.size() > 1 || holes[0].momentum != Vec<double>{};
  layout::publish_holes(host, bodies, they_move, [&](const Vec<int>& signs) {
    return std::ranges::all_of(holes, [&](const Hole& hole) {
      return std::ranges::count(holes, mirrored(hole, signs)) == std::ranges::count(holes, hole);
    });
  });
}

}  // namespace

Option PunctureData::tolerance_option() {
  return number("tolerance",
                "The solver raises its resolution until the conformal factor changes by less.")
      .at_least(1e-10)
      .at_most(1e-2)
      .by_default(1e-8);
}

PunctureData::PunctureData(const Host& host, std::vector<Hole> holes, Masses given)
    : host_(host),
      problem_{std::move(holes), given, host.number("tolerance")},
      is_static_(given == Masses::bare && std::ranges::all_of(problem_.holes, &Hole::is_static)),
      solution_{problem_.holes} {
  for (std::size_t n = 0; n < problem_.holes.size(); ++n) {
    check_place(n);
    check_symmetry(n);
    // The regions that will follow the punctures have no place yet, so take the finest level.
    check_hole_on_grid(host, problem_.holes[n].position, problem_.holes[n].mass / 2,
                       host.spacing(host.levels() - 1));
    host.publish_initial(sentence("initial_data/puncture_", n + 1), problem_.holes[n].position);
  }
  publish_grid_needs(host, problem_.holes, given);
  declare_solve_self_contained(host);
}

std::string PunctureData::option_of(std::size_t hole, const std::string& part) const {
  std::string own = sentence("holes.", hole, '.', part);
  if (host_.has(own)) return own;
  return part == "position" ? "separation" : "holes";
}

void PunctureData::check_place(std::size_t hole) const {
  const Hole& own = problem_.holes[hole];
  for (int a = 0; a < 3; ++a)
    if (std::abs(own.position[a]) >= host_.extent(a))
      throw OptionError(option_of(hole, "position"),
                        sentence<7>("hole ", hole + 1, " is at ", as_text(own.position),
                                    ", but it must lie inside grid.extent"));
  // Static holes need no solve, and are a solution at any distance.
  for (std::size_t n = 0; n < hole && !is_static_; ++n) {
    const Hole& other = problem_.holes[n];
    const double apart = elliptic::distance(own.position, other.position);
    if (const double radii = (own.mass + other.mass) / 2; apart < radii)
      throw OptionError(
          option_of(hole, "position"),
          sentence<7>("holes ", n + 1, " and ", hole + 1, " overlap: they are ", apart,
                      " apart, and their radii of half a mass add up to ", radii));
  }
}

void PunctureData::check_symmetry(std::size_t hole) const {
  const std::vector<Hole>& holes = problem_.holes;
  const Hole& own = holes[hole];
  const auto count_like = [&](const Hole& model) {
    return std::ranges::count_if(holes, [&](const Hole& other) {
      return other.mass == model.mass && other.position == model.position;
    });
  };
  for (const Vec<int>& signs : host_.symmetries()) {
    const Hole image = mirrored(own, signs);
    if (count_like(image) != count_like(own))
      throw OptionError(
          option_of(hole, problem_.given == Masses::bare ? "position" : "mass"),
          sentence<7>("grid.symmetry needs a hole of the same mass at each mirror image "
                      "of this hole, and there is none at ",
                      as_text(image.position), "; choose less symmetry, or other holes"));
    const Hole& partner = *std::ranges::find(holes, image.position, &Hole::position);
    for (const auto& [part, vector] :
         {std::pair{"momentum", &Hole::momentum}, {"spin", &Hole::spin}})
      if (partner.*vector != image.*vector)
        throw OptionError(
            option_of(hole, part),
            sentence<7>("these data break grid.symmetry: the hole at ", as_text(image.position),
                        " is a mirror image of hole ", hole + 1, ", so it needs the ", part, ' ',
                        as_text(image.*vector), " and not ", as_text(partner.*vector),
                        "; choose less symmetry"));
  }
}

std::vector<double> PunctureData::solve() const {
  if (is_static_) return {};
  try {
    return solve_hamiltonian_constraint(
        problem_, [&](std::size_t count, const auto& body) { host_.parallel_for(count, body); },
        [&](const std::string& line) { host_.info(line); });
  } catch (const std::runtime_error& error) {
    throw OptionError("holes", error.what());
  }
}

void PunctureData::adopt_solution(std::span<const double> numbers) {
  if (!is_static_) solution_ = Solution::of(problem_, numbers);
  host_.record_initial("/initial_data/adm_mass", solution_.adm_mass());
  host_.record_initial("/initial_data/angular_momentum", length(solution_.angular_momentum()));
  for (std::size_t n = 0; n < solution_.holes.size(); ++n) {
    const double mass = solution_.own_mass(n);
    // Two static holes in one place are one, and have no masses of their own.
    if (std::isfinite(mass))
      host_.record_initial(sentence("/initial_data/body_", n + 1, "/mass"), mass);
    if (is_static_) continue;
    const Hole& hole = solution_.holes[n];
    host_.record_initial(sentence("/initial_data/body_", n + 1, "/bare_mass"), hole.mass);
    host_.info(sentence<7>("hole ", n + 1, " has the mass ", mass, ", the bare mass ", hole.mass,
                           " and J / M^2 = ", length(hole.spin) / square(mass)));
  }
}

void PunctureData::initial_data(const FoliaInitialRow& row) const {
  if (is_static_) return brill_lindquist(row);
  for (int i = 0; i < row.cells; i += lanes) {
    const Vec<Pack> x{load(row.x + i), broadcast(row.y), broadcast(row.z)};
    const Background background(solution_.holes, x, closest_approach);
    const Pack psi2 = square(background.psi + solution_.u.at(x));
    const View adm = View(row.adm).at(i);
    adm.set(FOLIA_ADM_ALPHA, 1.0 / psi2);
    FOLIA_FOR(a) adm.set(FOLIA_ADM_GAMMA + symmetric_index(a, a), square(psi2));
    adm.set(FOLIA_ADM_K, scaled(background.A_dd, 1.0 / psi2));
  }
}

// Background rounds differently, and results for static holes must keep their bits.
void PunctureData::brill_lindquist(const FoliaInitialRow& row) const {
  for (int i = 0; i < row.cells; ++i) {
    double psi = 1;
    for (const auto& [mass, centre, momentum, spin] : solution_.holes) {
      const Point offset{row.x[i] - centre[0], row.y - centre[1], row.z - centre[2]};
      psi += mass / (2 * std::max(std::sqrt(dot(offset, offset)), closest_approach * mass));
    }
    const View adm = View(row.adm).at(i);
    adm.set(FOLIA_ADM_ALPHA, 1 / square(psi));
    FOLIA_FOR(a) adm.set(FOLIA_ADM_GAMMA + symmetric_index(a, a), square(square(psi)));
  }
}

}  // namespace folia::punctures
