#include "apparent_horizon/newton.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "apparent_horizon/expansion.hpp"
#include "apparent_horizon/krylov.hpp"

namespace folia::horizons {

using namespace sphere;

namespace {

// Steps and coefficients belong to the logarithm of the radius, so all of these are relative.
constexpr int most_iterations = 40;
constexpr double last_step = 1e-4;  // what remains after it is of the order of its square
constexpr double longest_step = 0.2;
constexpr double settled_step = 0.05;
constexpr double longest_cycle = 0.01;
constexpr double tail_tolerance = 1e-4;
constexpr double largest_residual = 0.05;  // root mean square of the scaled expansion
constexpr double largest_offset = 0.05;
constexpr double largest_distortion = 0.8;
constexpr std::array degrees{4, 8, 12, 16, 24, 32};

// The root mean square of the part with l_from <= l <= l_to.
double amplitude(const Spectrum& spectrum, int l_from, int l_to) {
  double sum = 0;
  for (int n = mode_count(l_from - 1); n < mode_count(std::min(l_to, degree_of(spectrum))); ++n)
    sum += square(spectrum[n]);
  return sqrt(sum);
}

// The lowest degree that holds the shape to a tolerance, or else the highest that the data carry.
// Two values of l count, since symmetry empties every other one.
int degree_for(const Shape& shape, int lowest, double tolerance, double spacing) {
  const double carried = std::numbers::pi * shape.mean_radius() / spacing;
  int degree = lowest;
  for (const int higher : degrees)
    if (higher > degree && higher <= std::max(carried, 8.0) &&
        amplitude(shape.log_radius, degree - 1, degree) > tolerance)
      degree = higher;
  return degree;
}

// A dipole is, to first order, a shift of the centre. The series is shortest without one.
bool recentre(Shape& shape) {
  Spectrum& u = shape.log_radius;
  const Vector offset =
      times(std::numbers::sqrt3, {u[mode_index(1, 1)], u[mode_index(1, -1)], u[mode_index(1, 0)]});
  if (length(offset) < largest_offset) return false;
  shape.centre = added(shape.centre, shape.mean_radius(), offset);
  for (int m = -1; m <= 1; ++m) u[mode_index(1, m)] = 0;
  return true;
}

// Newton's equation, split so that the mean radius can be steered by itself. The change
// `reshape + x grow` leaves an expansion of `level + x slope` all over the surface.
struct Linearisation {
  Spectrum reshape, grow;
  double level, slope;
};

Linearisation linearise(const Harmonics& harmonics, const SampledSurface& surface) {
  std::vector<double> expansion;
  std::vector<Jet> slopes;
  for (std::size_t p = 0; p < surface.points.size(); ++p) {
    const Direction& direction = harmonics.directions()[p];
    expansion.push_back(scaled_expansion(direction, surface.log_radius[p], surface.geometry[p]));
    slopes.push_back(linearised_expansion(direction, surface.log_radius[p], surface.geometry[p]));
  }
  const auto jacobian = [&](const Spectrum& change) {
    const std::vector<Jet> jets = harmonics.synthesise(change);
    std::vector<double> response(jets.size());
    for (std::size_t p = 0; p < jets.size(); ++p)
      for (int t = 0; t < 6; ++t) response[p] += slopes[p][t] * jets[p][t];
    return harmonics.analyse(response);
  };
  // Drops the mean, and inverts what the Jacobian is on Schwarzschild's horizon.
  const auto precondition = [&](Spectrum spectrum, double factor) {
    spectrum[0] = 0;
    for (int l = 1; l <= harmonics.l_max(); ++l)
      for (int m = -l; m <= l; ++m) spectrum[mode_index(l, m)] *= factor / (1 + l * (l + 1));
    return spectrum;
  };
  // The change of zero mean that makes an expansion uniform.
  const auto even_out = [&](const Spectrum& uneven) {
    return solve_iteratively([&](const Spectrum& x) { return precondition(jacobian(x), 1); },
                             precondition(uneven, -1));
  };

  const Spectrum residual = harmonics.analyse(expansion);
  Linearisation result{even_out(residual), even_out(jacobian({1})), 0, 0};
  result.grow[0] = 1;
  result.level = residual[0] + jacobian(result.reshape)[0];
  result.slope = jacobian(result.grow)[0];
  return result;
}

// Interpolated derivatives jump where the stencil changes. If the root lies in such a jump,
// Newton's steps cross it back and forth for ever, so each step that undoes the last is halved: a
// bisection.
class StepLimiter {
 public:
  // Shortens the step, and gives its new size.
  double limit(Spectrum& step) {
    if (step.size() != last_.size())
      reach_ = longest_step;
    else if (undoes_last(step))
      reach_ = size_of(last_) / 2;
    const double excess = std::max(1.0, size_of(step) / reach_);
    for (double& coefficient : step) coefficient /= excess;
    last_ = step;
    return size_of(step);
  }

 private:
  static double size_of(const Spectrum& step) { return amplitude(step, 0, degree_of(step)); }

  bool undoes_last(const Spectrum& step) const {
    const double along = std::inner_product(step.begin(), step.end(), last_.begin(), 0.0);
    return size_of(last_) < longest_cycle && along < -square(size_of(last_)) / 2;
  }

  Spectrum last_;
  double reach_ = longest_step;
};

// Rejects a surface whose expansion vanishes only in the modes that were solved for.
std::optional<Horizon> measure(const Slice& slice, const Shape& shape) {
  const Harmonics& harmonics = Harmonics::up_to(degree_of(shape.log_radius));
  const SampledSurface surface(shape, harmonics, slice);
  double area = 0, mean_square = 0;
  Vector moment{};
  for (std::size_t p = 0; p < surface.points.size(); ++p) {
    const Direction& direction = harmonics.directions()[p];
    const Jet& u = surface.log_radius[p];
    const double element =
        direction.solid_angle * Patch(direction, u, surface.geometry[p]).area_density;
    area += element;
    moment = added(moment, element, surface.points[p]);
    mean_square += element * square(scaled_expansion(direction, u, surface.geometry[p]));
  }
  if (!(sqrt(mean_square / area) < largest_residual)) return std::nullopt;

  // Rounding must not move a refinement region off a plane of symmetry.
  Vector centroid = times(1 / area, moment);
  for (double& x : centroid)
    if (abs(x) < 1e-6 * shape.mean_radius()) x = 0;
  return Horizon{shape, area, centroid};
}

}  // namespace

std::optional<Horizon> converge(const Slice& slice, Shape guess, double spacing) {
  Spectrum& u = guess.log_radius;
  int degree = degree_for(guess, degrees[u.size() == 1 ? 0 : 1], tail_tolerance, spacing);
  StepLimiter limiter;
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    u.resize(mode_count(degree));
    const Harmonics& harmonics = Harmonics::up_to(degree);
    const auto [reshape, grow, level, slope] =
        linearise(harmonics, SampledSurface(guess, harmonics, slice));
    if (!std::isfinite(level + slope)) return std::nullopt;

    // Near its minimum the level is convex, so from outside Newton's step never passes the outer
    // root. Beyond the minimum, a level above zero means that there is no root.
    const bool settled = amplitude(reshape, 1, degree) < settled_step;
    if (settled && slope <= 0 && level > 0) return std::nullopt;
    double growth = level < 0 ? longest_step : 0;
    if (slope > 0) growth = std::clamp(-level / slope, -longest_step, longest_step);

    Spectrum step = reshape;
    for (std::size_t n = 0; n < u.size(); ++n) step[n] += growth * grow[n];
    const double size = limiter.limit(step);
    for (std::size_t n = 0; n < u.size(); ++n) u[n] += step[n];
    if (guess.mean_radius() < fewest_cells * spacing ||
        amplitude(u, 2, degree) > largest_distortion)
      return std::nullopt;
    if (recentre(guess)) continue;

    // Detail is worth its cost only as the expansion nears zero.
    if (settled && abs(level) < 0.3)
      degree = degree_for(guess, std::max(degree, degrees[1]),
                          std::max(tail_tolerance, 0.05 * abs(level)), spacing);
    if (slope > 0 && size < last_step && degree == harmonics.l_max()) return measure(slice, guess);
  }
  return std::nullopt;
}

}  // namespace folia::horizons
