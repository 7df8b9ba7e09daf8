// The barycentres of the matter on the two sides of a plane.
#pragma once

#include <array>
#include <vector>

#include "folia/plugin.hpp"

namespace folia::tracker {

using Pair = std::array<Point, 2>;

inline Point difference(const Pair& pair) {
  return {pair[1][0] - pair[0][0], pair[1][1] - pair[0][1], pair[1][2] - pair[0][2]};
}
inline double separation(const Pair& pair) { return sqrt(dot(difference(pair), difference(pair))); }
inline Point between(const Pair& pair, double second_share = 0.5) {
  Point point;
  FOLIA_FOR(i) point[i] = (1 - second_share) * pair[0][i] + second_share * pair[1][i];
  return point;
}

struct Halves {
  std::array<double, 2> masses{};
  Pair centres{};

  double mass() const { return masses[0] + masses[1]; }
  Point common_centre() const { return between(centres, masses[1] / mass()); }
};

// Of the matter denser than `floor` that is nearer to each seed. A seed without any stays put.
inline Halves measure_halves(const Moment& moment, const Pair& seeds, double floor) {
  constexpr std::array<Vec<int>, 4> moments{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  // Equal seeds have no plane between them, and share all the matter.
  const int sides = seeds[0] == seeds[1] ? 1 : 2;
  std::vector<WeightedReduction> integrals;
  for (int side = 0; side < sides; ++side) {
    const Point normal = difference({seeds[1 - side], seeds[side]});
    for (const Vec<int>& powers : moments)
      integrals.push_back({.component = "D",
                           .powers = powers,
                           .mask = "D",
                           .above = floor,
                           .normal = normal,
                           .offset = dot(normal, between(seeds))});
  }
  const std::vector<double> sums = moment.reduce_weighted(integrals);

  Halves halves{{}, seeds};
  for (int n = 0; n < 2; ++n) {
    const double* own = &sums[n % sides * moments.size()];
    halves.masses[n] = own[0] * sides / 2;
    if (own[0] > 0)
      FOLIA_FOR(i) halves.centres[n][i] = own[1 + i] / own[0];
  }
  return halves;
}

}  // namespace folia::tracker
