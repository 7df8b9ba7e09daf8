#include "sphere/horizon_record.hpp"

#include <numbers>

namespace folia::sphere {
namespace {

std::string record_name(int index) { return horizon_name(index) + "_record"; }

}  // namespace

double Horizon::irreducible_mass() const { return sqrt(area / (16 * std::numbers::pi)); }

std::string horizon_name(int index) { return "horizon_" + std::to_string(index + 1); }

void publish_record(const Moment& moment, int index, const HorizonRecord& record) {
  const auto& [shape, area, centroid] = record.horizon;
  std::vector<double> numbers{record.time, record.lost ? 1.0 : 0.0, area};
  for (const Vector& vector : {record.velocity, centroid, shape.centre})
    for (const double component : vector) numbers.push_back(component);
  numbers.insert(numbers.end(), shape.log_radius.begin(), shape.log_radius.end());
  moment.publish(record_name(index), numbers);
}

std::optional<HorizonRecord> lookup_record(const Moment& moment, int index) {
  const std::vector<double> numbers = moment.lookup(record_name(index));
  if (numbers.empty()) return std::nullopt;
  auto next = numbers.begin();
  HorizonRecord record{};
  auto& [shape, area, centroid] = record.horizon;
  record.time = *next++;
  record.lost = *next++ != 0;
  area = *next++;
  for (Vector* vector : {&record.velocity, &centroid, &shape.centre})
    for (double& component : *vector) component = *next++;
  shape.log_radius.assign(next, numbers.end());
  return record;
}

}  // namespace folia::sphere
