// What happens at which step of level 0. It depends on the iteration alone, so a resumed run needs
// no memory of it.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "description/description.hpp"
#include "plugins/physics.hpp"

namespace folia::core {

// The first step at or after `end`. A step that falls short only by round-off counts.
std::int64_t steps_to_reach(double end, double time_step);

class Schedule {
 public:
  // Throws BadSetting for a field that no plugin has.
  Schedule(const RunDescription& description, const Physics& physics);

  std::int64_t last_step() const { return last_step_; }
  bool series_due(std::int64_t step) const { return due(step, series_interval_); }
  bool checkpoint_due(std::int64_t step) const {
    return checkpoint_interval_ && step % *checkpoint_interval_ == 0;
  }
  std::map<FieldShape, std::vector<Component>> fields_due(std::int64_t step) const;

 private:
  struct Fields {
    FieldShape shape;
    std::int64_t interval;
    std::vector<Component> components;
  };

  bool due(std::int64_t step, std::int64_t interval) const {
    return step % interval == 0 || step == last_step_;
  }

  std::int64_t last_step_ = 0, series_interval_ = 1;
  std::optional<std::int64_t> checkpoint_interval_;
  std::vector<Fields> fields_;
};

}  // namespace folia::core
