// The barycentres of the matter on the two sides of a plane.
#pragma once

#include <array>
#include <string>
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

class Barycentres {
 public:
  explicit Barycentres(const Host& host) : symmetries_(host.symmetries()) {
    host.need("D");
    for (const std::string star : {"star_1_", "star_2_"})
      for (const char* moment : {"D", "Dx", "Dy", "Dz"}) {
        names_.push_back(star + moment);
        host.declare({.name = names_.back(), .kind = FOLIA_DERIVED});
      }
  }

  // Of the matter denser than `floor` that is nearer to each seed. A seed without any stays put.
  Halves measure(const Moment& moment, const Pair& seeds, double floor) {
    normal_ = difference(seeds);
    offset_ = dot(normal_, between(seeds));
    floor_ = floor;
    std::vector<FoliaReduction> integrals;
    integrals.reserve(names_.size());
    for (const std::string& name : names_) integrals.push_back({name.c_str(), FOLIA_INTEGRAL, 0});
    const std::vector<double> sums = moment.reduce(integrals);

    Halves halves{{sums[0], sums[moments]}, seeds};
    for (int n = 0; n < 2; ++n)
      if (halves.masses[n] > 0)
        FOLIA_FOR(i) halves.centres[n][i] = sums[n * moments + 1 + i] / halves.masses[n];
    return halves;
  }

  // Integrals take a scalar to be even under the symmetries, so each cell stands for all its
  // images.
  void derive(const Tile& tile, const View& out) const {
    const View D = tile.field("D");
    const double share = 1.0 / static_cast<double>(symmetries_.size());
    tile.for_each_pack([&](int i, int j, int k) {
      const Pack density = D.at(i, j, k).get(0);
      const Mask in_star = density > floor_;
      std::array<Pack, 2 * moments> sums{};
      if (any(in_star)) {
        for (const Vec<int>& signs : symmetries_) add_image(tile.position(i, j, k), signs, sums);
        for (Pack& sum : sums) sum = select(in_star, share * density * sum, Pack{});
      }
      for (int c = 0; c < 2 * moments; ++c) out.at(i, j, k).set(c, sums[c]);
    });
  }

 private:
  static constexpr int moments = 4;

  void add_image(Vec<Pack> x, const Vec<int>& signs, std::array<Pack, 2 * moments>& sums) const {
    FOLIA_FOR(i) x[i] *= static_cast<double>(signs[i]);
    const Pack height = normal_[0] * x[0] + normal_[1] * x[1] + normal_[2] * x[2] - offset_;
    const Pack second =
        select(height > 0, broadcast(1), select(height < 0, Pack{}, broadcast(0.5)));
    for (int n = 0; n < 2; ++n) {
      const Pack weight = n == 0 ? 1.0 - second : second;
      sums[n * moments] += weight;
      FOLIA_FOR(i) sums[n * moments + 1 + i] += weight * x[i];
    }
  }

  std::vector<Vec<int>> symmetries_;
  std::vector<std::string> names_;
  Point normal_{};
  double offset_ = 0, floor_ = 0;
};

}  // namespace folia::tracker
