// What apparent_horizon remembers of a horizon, and hands to isolated_horizon.
#pragma once

#include <optional>
#include <string>

#include "folia/moment.hpp"
#include "sphere/shape.hpp"

namespace folia::sphere {

struct Horizon {
  Shape shape;
  double area;
  Vector centroid;  // weighted by proper area

  double irreducible_mass() const;
};

// The horizon as it was last found.
struct HorizonRecord {
  Horizon horizon;
  double time;
  Vector velocity;
  bool lost;  // by the latest search
};

// "horizon_1" for index 0.
std::string horizon_name(int index);

void publish_record(const Moment& moment, int index, HorizonRecord record);
std::optional<HorizonRecord> lookup_record(const Moment& moment, int index);

}  // namespace folia::sphere
