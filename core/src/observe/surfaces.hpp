// Published surfaces, whose interiors reductions can leave out.
#pragma once

#include <string>
#include <vector>

#include "folia/abi.h"
#include "grid/domain.hpp"
#include "observe/records.hpp"

namespace folia::core {

// Keeps the surface on the board, or withdraws it if null.
void publish_surface(Board& board, const std::string& name, const FoliaSurface* surface);

// The interiors of the board's surfaces and of their mirror images. Valid while the board stands.
class Interiors {
 public:
  Interiors(const Board& board, const std::vector<Signs>& symmetries);

  bool contain(const Position& point) const;

 private:
  struct Shape {
    FoliaSurface surface;
    Signs signs;
    double least_radius, greatest_radius;
  };
  std::vector<Shape> shapes_;
};

}  // namespace folia::core
