#include "sphere/horizon_record.hpp"

#include <numbers>

namespace folia::sphere {
namespace {

std::string record_name(int index) { return horizon_name(index) + "_record"; }

Moment::Parts parts_of(HorizonRecord& record) {
  auto& [shape, area, centroid] = record.horizon;
  return {{"time", record.time},           {"lost", record.lost},  {"area", area},
          {"velocity", record.velocity},   {"centroid", centroid}, {"centre", shape.centre},
          {"log_radius", shape.log_radius}};
}

}  // namespace

double Horizon::irreducible_mass() const { return sqrt(area / (16 * std::numbers::pi)); }

std::string horizon_name(int index) { return "horizon_" + std::to_string(index + 1); }

void publish_record(const Moment& moment, int index, HorizonRecord record) {
  moment.publish_parts(record_name(index), parts_of(record));
}

std::optional<HorizonRecord> lookup_record(const Moment& moment, int index) {
  HorizonRecord record{};
  if (!moment.lookup_parts(record_name(index), parts_of(record))) return std::nullopt;
  return record;
}

}  // namespace folia::sphere
