#include "nodes.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <limits>

#include "folia/units.hpp"

namespace folia::eos {
namespace {

// From one logarithm to the next: well above their rounding, and below any table's accuracy.
constexpr double least_rise = 1e-12;
constexpr double largest_share_of_holes = 0.01;
constexpr double hole = std::numeric_limits<double>::quiet_NaN();
constexpr std::array part_names{"pressure", "energy", "entropy"};

bool is_number(double value) { return std::isfinite(value); }

Axis logarithmic_axis(std::vector<double> points) {
  for (double& point : points) point = std::log2(point);
  return Axis(std::move(points));
}

// What makes all the values positive.
double shift_of(const std::vector<double>& values) {
  double least = 1;
  for (const double value : values)
    if (is_number(value)) least = std::min(least, value);
  return least > 0 ? 0 : std::max(-2 * least, 1e-10);
}

// Joins the finite values by lines, and carries the outermost on to the ends.
void bridge_holes(std::span<double> values) {
  int before = -1;
  for (int n = 0; n < std::ssize(values); ++n) {
    if (!is_number(values[n])) continue;
    for (int k = before + 1; k < n; ++k)
      values[k] = before < 0
                      ? values[n]
                      : std::lerp(values[before], values[n], double(k - before) / (n - before));
    before = n;
  }
  std::fill(values.begin() + before + 1, values.end(), values[before]);
}

// Turns all but a longest subsequence that never falls into holes, by patience sorting.
void keep_longest_rise(std::span<double> values) {
  std::vector<int> ends, previous(values.size());
  for (int n = 0; n < std::ssize(values); ++n) {
    if (!is_number(values[n])) continue;
    const auto end =
        std::ranges::upper_bound(ends, values[n], {}, [&](int k) { return values[k]; });
    previous[n] = end == ends.begin() ? -1 : end[-1];
    if (end == ends.end())
      ends.push_back(n);
    else
      *end = n;
  }
  for (int n = int(values.size()) - 1, kept = ends.back(); n >= 0; --n)
    if (n == kept)
      kept = previous[n];
    else
      values[n] = hole;
}

std::string point_of(const RawTable& table, std::size_t n) {
  const std::size_t densities = table.rho.size(), temperatures = table.temperature.size();
  return fmt::format(
      "{:.3g} g/cm^3, {:.3g} MeV and Y_e = {:.3g}", table.rho[n % densities] / units::gram_per_cm3,
      table.temperature[n / densities % temperatures], table.Y_e[n / densities / temperatures]);
}

// The points of one quantity that were replaced.
struct Repairs {
  std::size_t holes = 0, first_hole = 0, falls = 0, worst_fall = 0;
  double largest_change = 0;

  void note(std::size_t point, double stored, double repaired) {
    if (!is_number(stored)) {
      if (holes++ == 0) first_hole = point;
      return;
    }
    // A smaller change is the rounding of a text file.
    const double change = std::abs(repaired - stored);
    if (change > 1e-6) ++falls;
    if (change <= largest_change) return;
    largest_change = change;
    worst_fall = point;
  }

  void report(const RawTable& table, NodePart part, const Host& host) const {
    if (holes > 0) {
      const std::string finding =
          fmt::format("the {} is not a {} number at {} of {} points, first at {}",
                      part_names.at(part), part == log_press ? "positive" : "finite", holes,
                      table.points(), point_of(table, first_hole));
      if (double(holes) > largest_share_of_holes * double(table.points()))
        throw std::runtime_error(finding + "; a hot table must be whole, and include electrons");
      host.warn(finding + "; the temperatures beside them are joined");
    }
    if (falls > 0)
      host.warn(fmt::format(
          "the {} does not rise with the temperature at {} of {} points, which are replaced; the "
          "largest change is {:.2g}%, at {}",
          part_names.at(part), falls, table.points(), 100 * (std::exp2(largest_change) - 1),
          point_of(table, worst_fall)));
  }
};

// Matter may lose pressure as it is heated, so the pressure need not rise.
void fill_part(Nodes& nodes, NodePart part, const RawTable& table,
               const std::vector<double>& values, double shift, const Host& host) {
  Repairs repairs;
  std::vector<double> stored(table.temperature.size()), repaired;
  Node* node = nodes.values.data();
  for (std::size_t y = 0; y < table.Y_e.size(); ++y)
    for (std::size_t r = 0; r < table.rho.size(); ++r) {
      for (std::size_t t = 0; t < stored.size(); ++t)
        stored[t] = std::log2(values[table.index(r, t, y)] + shift);
      if (std::ranges::none_of(stored, is_number))
        throw std::runtime_error(
            fmt::format("the {} has no valid value at {}, or at any other "
                        "temperature there",
                        part_names.at(part), point_of(table, table.index(r, 0, y))));
      repaired = stored;
      if (part == log_press) {
        bridge_holes(repaired);
        nodes.press_rises.push_back(char(std::ranges::is_sorted(repaired)));
      } else {
        make_rising(repaired);
      }
      for (std::size_t t = 0; t < stored.size(); ++t, ++node) {
        repairs.note(table.index(r, t, y), stored[t], repaired[t]);
        (*node)[part] = repaired[t];
      }
    }
  repairs.report(table, part, host);
}

// Of the parabola through three neighbouring nodes, or the line if the axis has only two.
Node slope(const Node* node, std::ptrdiff_t stride, const Axis& axis, int n) {
  const int first = std::clamp(n - 1, 0, std::max(axis.size() - 3, 0));
  const auto secant = [&](int k) {
    return (node[(k + 1 - n) * stride] - node[(k - n) * stride]) / (axis[k + 1] - axis[k]);
  };
  if (axis.size() == 2) return secant(0);
  return secant(first) + (secant(first + 1) - secant(first)) *
                             (2 * axis[n] - axis[first] - axis[first + 1]) /
                             (axis[first + 2] - axis[first]);
}

// h c_s^2 = dp/drho + Gamma T (dp/dT) / rho, with the Grueneisen parameter Gamma = (dp/dT) /
// (rho deps/dT). Not every format has a sound speed, and those that do differ in its meaning.
double sound_speed_squared(const Nodes& nodes, const Node* node, int r, int t) {
  const Node by_rho = slope(node, nodes.log_temperature.size(), nodes.log_rho, r);
  const Node by_temperature = slope(node, 1, nodes.log_temperature, t);
  const double press_per_rho = std::exp2((*node)[log_press] - nodes.log_rho[r]);
  const double shifted_eps = std::exp2((*node)[log_eps]);
  const double heat_capacity = shifted_eps * std::max(by_temperature[log_eps], least_rise);
  // Where eps is level to the table's last digit, the ratio is noise.
  const double grueneisen =
      std::clamp(press_per_rho * by_temperature[log_press] / heat_capacity, -2.0, 2.0);
  const double adiabatic_index = by_rho[log_press] + grueneisen * by_temperature[log_press];
  return adiabatic_index * press_per_rho / (1 + shifted_eps - nodes.eps_shift + press_per_rho);
}

void fill_sound_speeds(Nodes& nodes, const Host& host) {
  constexpr double slowest = 1e-20, fastest = 1 - 1e-6;
  std::size_t unstable = 0, acausal = 0;
  double thinnest_acausal = nodes.ranges.rho[1];
  Node* node = nodes.values.data();
  for (int y = 0; y < nodes.Y_e.size(); ++y)
    for (int r = 0; r < nodes.log_rho.size(); ++r)
      for (int t = 0; t < nodes.log_temperature.size(); ++t, ++node) {
        const double sound = sound_speed_squared(nodes, node, r, t);
        (*node)[sound_squared] = sound > slowest ? std::min(sound, fastest) : slowest;
        if (!(sound > 0)) ++unstable;
        if (!(sound > 1)) continue;
        ++acausal;
        thinnest_acausal = std::min(thinnest_acausal, std::exp2(nodes.log_rho[r]));
      }
  if (unstable > 0)
    host.info(fmt::format("the squared speed of sound is negative at {} points, and is raised to 0",
                          unstable));
  if (acausal > 0)
    host.info(
        fmt::format("sound is faster than light at {} points, from {:.3g} g/cm^3, and is "
                    "slowed to that speed",
                    acausal, thinnest_acausal / units::gram_per_cm3));
}

}  // namespace

void make_rising(std::span<double> values) {
  const auto is_flaw = [](double a, double b) { return !is_number(b - a) || b - a < least_rise; };
  if (std::ranges::adjacent_find(values, is_flaw) == values.end()) return;
  for (int n = 0; n < std::ssize(values); ++n) values[n] -= n * least_rise;
  keep_longest_rise(values);
  bridge_holes(values);
  for (int n = 0; n < std::ssize(values); ++n) values[n] += n * least_rise;
}

Nodes::Nodes(const RawTable& table, const Host& host)
    : ranges{{table.rho.front(), table.rho.back()},
             {table.temperature.front(), table.temperature.back()},
             {table.Y_e.front(), table.Y_e.back()}},
      log_rho(logarithmic_axis(table.rho)),
      log_temperature(logarithmic_axis(table.temperature)),
      Y_e(table.Y_e),
      eps_shift(shift_of(table.eps)),
      entropy_shift(shift_of(table.entropy)),
      values(table.points()) {
  const auto massless =
      std::ranges::find_if(table.eps, [](double eps) { return is_number(eps) && eps <= -1; });
  if (massless != table.eps.end())
    throw std::runtime_error("the energy density is not positive at " +
                             point_of(table, massless - table.eps.begin()) +
                             "; check the units and the energy's shift");
  fill_part(*this, log_press, table, table.press, 0, host);
  fill_part(*this, log_eps, table, table.eps, eps_shift, host);
  fill_part(*this, log_entropy, table, table.entropy, entropy_shift, host);
  fill_sound_speeds(*this, host);
}

}  // namespace folia::eos
