#include "binary.hpp"

#include <algorithm>
#include <numbers>
#include <stdexcept>
#include <utility>

namespace folia::lorene {
namespace {

Pack exponential(Pack exponent) {
  for (int lane = 0; lane < lanes; ++lane) exponent[lane] = std::exp(exponent[lane]);
  return exponent;
}

ColdMatter matter_at(const Star& star, double enthalpy) {
  const int last = static_cast<int>(star.matter.size()) - 1;
  const double place = last * std::sqrt(std::sqrt(enthalpy / star.top_enthalpy));
  const int row = static_cast<int>(std::min(place, last - 1.0));
  const ColdMatter &below = star.matter[row], &above = star.matter[row + 1];
  return {std::lerp(below.rho, above.rho, place - row),
          std::lerp(below.eps, above.eps, place - row)};
}

Vec<Pack> on_x_axis(double x) { return {broadcast(x), Pack{}, Pack{}}; }

}  // namespace

Binary::Sampler::Sampler(const Binary& binary)
    : binary_(binary),
      fields_{StarFields(binary.solution_.stars[0]), StarFields(binary.solution_.stars[1])} {}

State Binary::Sampler::metric_at(const Vec<Pack>& position) {
  parts_ = {fields_[0].at(position), fields_[1].at(position)};
  const auto total = [&](int part) { return parts_[0][part] + parts_[1][part]; };
  State state{};
  state.alpha = exponential(total(log_lapse));
  state.psi4 = exponential(2.0 * (total(log_lapse_psi2) - total(log_lapse)));
  FOLIA_FOR(i) state.beta_u[i] = total(shift + i);
  // The conformal metric does not change, and the slice is maximal.
  for (int c = 0; c < 5; ++c)
    state.K_dd.components[c] = state.psi4 / (2.0 * state.alpha) * total(shear + c);
  state.K_dd(2, 2) = -(state.K_dd(0, 0) + state.K_dd(1, 1));
  return state;
}

// The velocity of whatever rests in the co-orbiting frame.
Vec<Pack> Binary::Sampler::corotation(const State& state, const Vec<Pack>& position) const {
  const double omega = binary_.solution_.omega;
  return {(state.beta_u[0] - omega * position[1]) / state.alpha,
          (state.beta_u[1] + omega * position[0]) / state.alpha, state.beta_u[2] / state.alpha};
}

void Binary::Sampler::add_fluid(int n, const Vec<Pack>& position, State& state) const {
  const Star& star = binary_.solution_.stars[n];
  const Parts& parts = parts_[n];
  const Mask inside = parts[log_enthalpy] > 0;
  if (!any(inside)) return;

  const Vec<Pack> orbit_u = corotation(state, position);
  Vec<Pack> v_u = orbit_u;
  if (star.irrotational) {
    const Pack h = exponential(parts[log_enthalpy]);
    const Vec<Pack> u_d{parts[internal_flow] / h,
                        (parts[internal_flow + 1] + binary_.central_flow_[n]) / h,
                        parts[internal_flow + 2] / h};
    const Pack W = sqrt(1.0 + dot(u_d, u_d) / state.psi4);
    FOLIA_FOR(i) v_u[i] = u_d[i] / (W * state.psi4);
  }
  const auto [velocity_scale, spin] = binary_.variant_;
  FOLIA_FOR(i) v_u[i] = velocity_scale * (v_u[i] - spin * (v_u[i] - orbit_u[i]));
  if (any(inside & (state.psi4 * dot(v_u, v_u) >= 1)))
    throw std::domain_error("the fluid would move faster than light");

  FOLIA_FOR(i) state.v_u[i] = select(inside, v_u[i], state.v_u[i]);
  for (int lane = 0; lane < lanes; ++lane) {
    if (inside[lane] == 0) continue;
    const ColdMatter matter = matter_at(star, parts[log_enthalpy][lane]);
    state.rho[lane] = matter.rho;
    state.eps[lane] = matter.eps;
  }
}

State Binary::Sampler::at(const Vec<Pack>& position) {
  State state = metric_at(position);
  for (int star = 0; star < 2; ++star) add_fluid(star, position, state);
  return state;
}

Binary::Binary(Solution solution, Variant variant)
    : solution_(std::move(solution)), variant_(variant) {
  // LORENE stores the velocity potential less that of a translation with the star's centre.
  Sampler sampler(*this);
  for (int n = 0; n < 2; ++n) {
    const Star& star = solution_.stars[n];
    const Vec<Pack> centre = on_x_axis(star.centre);
    const State state = sampler.metric_at(centre);
    central_flow_[n] = std::exp(sampler.parts_[n][log_enthalpy][0]) * star.central_lorentz_factor *
                       state.psi4[0] * sampler.corotation(state, centre)[1][0];
  }
}

double Binary::adm_mass() const {
  // ln psi^4 = 2M/r + O(1/r^2). A difference drops the solver's error at infinity.
  constexpr double r = 1e7;
  Sampler sampler(*this);
  const auto psi4 = [&](double y) { return sampler.at({Pack{}, broadcast(y), Pack{}}).psi4[0]; };
  return r * std::log(psi4(r) / psi4(2 * r));
}

// The midpoint rule over the quarter y, z > 0, in angles that make the integrand nearly periodic:
// r = R sin(s), theta and phi.
double Binary::baryon_mass(int star) const {
  constexpr int n_s = 32, n_theta = 8, n_phi = 6;
  constexpr double d_s = std::numbers::pi / 2 / n_s, d_theta = std::numbers::pi / 2 / n_theta,
                   d_phi = std::numbers::pi / n_phi;
  Sampler sampler(*this);
  const auto along_ray = [&](const Vec<Pack>& direction) {
    const Pack radius = sampler.fields_[star].surface(direction);
    double sum = 0;
    for (int first = 0; first < n_s; first += lanes) {
      Pack r = (lane_numbers() + (first + 0.5)) * d_s;
      for (int lane = 0; lane < lanes; ++lane) r[lane] = radius[0] * std::sin(r[lane]);
      const State state = sampler.at(
          {solution_.stars[star].centre + r * direction[0], r * direction[1], r * direction[2]});
      const Pack D = state.rho * state.psi4 *
                     sqrt(state.psi4 / (1.0 - state.psi4 * dot(state.v_u, state.v_u)));
      const Pack shell = D * r * r * sqrt(radius * radius - r * r) * d_s;
      for (int lane = 0; lane < lanes; ++lane) sum += shell[lane];
    }
    return sum;
  };

  double mass = 0;
  for (int t = 0; t < n_theta; ++t) {
    const double theta = (t + 0.5) * d_theta;
    // Fejer's weight: sin(theta) d_theta, exact for the harmonics that the points resolve.
    double weight = 1;
    for (int k = 1; k < n_theta; ++k) weight -= 2 * std::cos(2 * k * theta) / (4 * k * k - 1);
    for (int p = 0; p < n_phi; ++p) {
      const double phi = (p + 0.5) * d_phi;
      mass += 4 * weight / n_theta * d_phi *
              along_ray({broadcast(std::sin(theta) * std::cos(phi)),
                         broadcast(std::sin(theta) * std::sin(phi)), broadcast(std::cos(theta))});
    }
  }
  return mass;
}

}  // namespace folia::lorene
