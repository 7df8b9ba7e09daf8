// The grid that a run description asks for, in code units.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace folia::core {

using Position = std::array<double, 3>;

enum class Symmetry { none, bitant, octant, bitant_pi };

// Met once any stated part holds, and from then on.
struct Condition {
  std::optional<double> time;
  std::string quantity;  // a series or published number; with no bound, met once it exists
  std::optional<double> below, above;
};

struct RegionSpec {
  std::vector<Position> radii;  // half-widths on levels 1, 2, ...
  Position centre{};
  std::string follow{};  // a published point; `centre` serves until it exists
  std::optional<Condition> from{}, until{};
};

struct GridSpec {
  Position extent{};
  double spacing = 0;
  Symmetry symmetry = Symmetry::none;
  bool periodic = false;
  std::vector<RegionSpec> regions{};
  double courant = 0;
  bool events_by_level = false;  // or else between steps of level 0 only

  double time_step() const { return courant * spacing; }
  // The most levels that the run can have.
  int levels() const;
  // The symmetry group, identity first, as the sign that each element gives each axis.
  std::vector<std::array<int, 3>> symmetry_group() const;
};

}  // namespace folia::core
