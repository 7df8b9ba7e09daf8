// Published surfaces, whose interiors reductions can leave out.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "folia/abi.h"
#include "grid/domain.hpp"

namespace folia::core {

// See FoliaSurface.
struct Surface {
  Position centre{};
  int n_theta = 0, n_phi = 0;
  std::vector<double> radii{};

  bool operator==(const Surface&) const = default;
};
using Surfaces = std::map<std::string, Surface>;

// Keeps a copy of the surface, or withdraws it if null.
void publish_surface(Surfaces& surfaces, const std::string& name, const FoliaSurface* surface);

// The interiors of surfaces and of their mirror images. Valid until the surfaces change.
class Interiors {
 public:
  Interiors(const Surfaces& surfaces, const std::vector<Signs>& symmetries);

  bool contain(const Position& point) const;

 private:
  struct Shape {
    const Surface* surface;
    Signs signs;
    double least_radius, greatest_radius;
  };
  std::vector<Shape> shapes_;
};

}  // namespace folia::core
