#include "sphere/grid_slice.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace folia::sphere {
namespace {

using Signs = Vec<int>;

// Points this close, in cells of the finest level, differ by rounding only.
constexpr double coincidence = 1e-7;

Vector reflected(const Vector& point, const Signs& signs) {
  return {signs[0] * point[0], signs[1] * point[1], signs[2] * point[2]};
}

// Both lists start with a metric and K_ij.
constexpr auto adm_components = std::span(adm_names).subspan<FOLIA_ADM_GAMMA, 12>();
constexpr std::array conformal_components{"gamma_tilde_xx",
                                          "gamma_tilde_xy",
                                          "gamma_tilde_xz",
                                          "gamma_tilde_yy",
                                          "gamma_tilde_yz",
                                          "gamma_tilde_zz",
                                          "K_xx",
                                          "K_xy",
                                          "K_xz",
                                          "K_yy",
                                          "K_yz",
                                          "K_zz",
                                          "phi"};
constexpr int first_K = 6, phi_component = 12;

// Whether the fields of those names mean gamma_ij = gamma_tilde_ij / phi^2. Interpolation is exact
// at the centre of a cell, so the one nearest to a point tells.
bool is_conformal_split(const Host& host, const Moment& moment, Vector point) {
  const double spacing = host.spacing(moment.levels_at({&point, 1})[0]);
  for (double& x : point) x = (std::floor(x / spacing) + 0.5) * spacing;
  const Samples cell =
      moment.interpolate({&point, 1}, std::array{"gamma_xx", "gamma_tilde_xx", "phi"});
  return abs(cell.value(0, 0) * square(cell.value(0, 2)) / cell.value(0, 1) - 1) < 1e-9;
}

// Turns gamma_tilde_ij and its derivatives into those of gamma_ij.
void divide_by_phi_squared(Samples& samples, std::size_t point) {
  const double phi = samples.value(point, phi_component);
  Vector d_log;  // of 1 / phi^2
  FOLIA_FOR(k) d_log[k] = -2 * samples.d(point, phi_component, k) / phi;
  for (int c = 0; c < first_K; ++c) {
    double* terms = &samples.numbers[(point * samples.components + c) * samples.terms];
    const double value = terms[0];
    const Vector d{terms[1], terms[2], terms[3]};
    FOLIA_FOR(k) terms[1 + k] += value * d_log[k];
    FOLIA_FOR_SYMMETRIC(k, l) {
      terms[4 + symmetric_index(k, l)] +=
          d[k] * d_log[l] + d[l] * d_log[k] +
          value * (1.5 * d_log[k] * d_log[l] - 2 * samples.dd(point, phi_component, k, l) / phi);
    }
    for (std::size_t t = 0; t < samples.terms; ++t) terms[t] /= square(phi);
  }
}

// gamma_ij diverges at a puncture and its conformal parts do not. Four cells away they interpolate
// a hundred times better, so they are used where the formulation stores them.
Samples sample(const Host& host, const Moment& moment, const std::vector<Vector>& points) {
  if (!host.is_provided("phi") || !host.is_provided("gamma_tilde_xx") ||
      !is_conformal_split(host, moment, points.front()))
    return moment.interpolate(points, adm_components, 2);
  Samples samples = moment.interpolate(points, conformal_components, 2);
  for (std::size_t p = 0; p < points.size(); ++p) divide_by_phi_squared(samples, p);
  return samples;
}

Geometry reflected_sample(const Samples& samples, std::size_t point, const Signs& signs) {
  Geometry geometry;
  for (int i = 0; i < 3; ++i)
    for (int j = i; j < 3; ++j) {
      const int gamma = symmetric_index(i, j), K = first_K + gamma;
      const double sign = signs[i] * signs[j];
      geometry.gamma(i, j) = sign * samples.value(point, gamma);
      geometry.K(i, j) = sign * samples.value(point, K);
      FOLIA_FOR(k) {
        geometry.d_gamma[k](i, j) = sign * signs[k] * samples.d(point, gamma, k);
        geometry.d_K[k](i, j) = sign * signs[k] * samples.d(point, K, k);
      }
      FOLIA_FOR_SYMMETRIC(k, l) {
        geometry.dd_gamma(k, l)(i, j) = sign * signs[k] * signs[l] * samples.dd(point, gamma, k, l);
      }
    }
  return geometry;
}

}  // namespace

Slice grid_slice(const Host& host, const Moment& moment) {
  const double quantum = coincidence * host.spacing(host.levels() - 1);
  return [host, moment, quantum, group = host.symmetries()](const std::vector<Vector>& points) {
    std::map<Vector, std::size_t> seen;
    std::vector<Vector> distinct;
    std::vector<std::pair<std::size_t, Signs>> sources;
    for (const Vector& point : points) {
      const Signs signs =
          std::ranges::max(group, {}, [&](const Signs& s) { return reflected(point, s); });
      const Vector image = reflected(point, signs);
      Vector key;
      FOLIA_FOR(i) key[i] = std::round(image[i] / quantum);
      const auto [entry, is_new] = seen.emplace(key, distinct.size());
      if (is_new) distinct.push_back(image);
      sources.emplace_back(entry->second, signs);
    }

    const Samples samples = sample(host, moment, distinct);
    std::vector<Geometry> geometries;
    geometries.reserve(points.size());
    for (const auto& [index, signs] : sources)
      geometries.push_back(reflected_sample(samples, index, signs));
    return geometries;
  };
}

double room_around(const Host& host, const Vector& point) {
  return std::min({host.extent(0) - abs(point[0]), host.extent(1) - abs(point[1]),
                   host.extent(2) - abs(point[2])});
}

}  // namespace folia::sphere
