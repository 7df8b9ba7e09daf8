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

Geometry reflected_sample(const Samples& samples, std::size_t point, const Signs& signs) {
  Geometry geometry;
  for (int i = 0; i < 3; ++i)
    for (int j = i; j < 3; ++j) {
      const int gamma = symmetric_index(i, j), K = FOLIA_ADM_K - FOLIA_ADM_GAMMA + gamma;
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
  return [moment, quantum, group = host.symmetries()](const std::vector<Vector>& points) {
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

    const auto names = std::span(adm_names).subspan(FOLIA_ADM_GAMMA, 12);
    const Samples samples = moment.interpolate(distinct, names, 2);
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
