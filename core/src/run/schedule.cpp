#include "run/schedule.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string_view>

#include "evolve/simulation.hpp"

namespace folia::core {
namespace {

constexpr double most_steps = 1e12, round_off_in_steps = 1e-13;
constexpr std::int64_t most_series_rows = 10'000'000, most_field_outputs = 1'000'000;

std::int64_t whole_steps(double interval, double time_step) {
  // An interval halfway between two counts rounds up, whichever way round-off has moved it.
  const double steps = std::round(interval / time_step * (1 + round_off_in_steps));
  return static_cast<std::int64_t>(std::clamp(steps, 1.0, 2 * most_steps));
}

void limit_outputs(const std::string& key, std::int64_t count, std::int64_t most) {
  if (count > most)
    throw BadSetting(key, fmt::format("this makes {} outputs before time.end, and the limit is {}",
                                      count, most));
}

// "beta" for "beta_x"; a scalar is its own field.
std::string field_of(const Component& component) {
  for (const std::string_view suffix : {"_x", "_y", "_z", "_xx", "_xy", "_xz", "_yy", "_yz", "_zz"})
    if (component.name.ends_with(suffix))
      return component.name.substr(0, component.name.size() - suffix.size());
  return component.name;
}

// The component of that name, or else those of the field. So "K" is the scalar where there is one.
std::vector<Component> components_named(const std::string& name, const std::string& key,
                                        const std::vector<Component>& known) {
  if (const auto exact = std::ranges::find(known, name, &Component::name); exact != known.end())
    return {*exact};
  std::vector<Component> found;
  std::vector<std::string> fields;
  for (const Component& component : known) {
    const std::string field = field_of(component);
    if (field == name) found.push_back(component);
    if (std::ranges::count(fields, field) == 0) fields.push_back(field);
  }
  if (!found.empty()) return found;
  std::string list;
  for (const std::string& field : fields) list += (list.empty() ? "" : ", ") + field;
  throw BadSetting(key, "this run has no such field; it has " + list);
}

}  // namespace

double steps_to_reach(double end, double time_step) {
  return std::ceil(end / time_step * (1 - round_off_in_steps));
}

Schedule::Schedule(const RunDescription& description, const Physics& physics) {
  const double time_step = description.grid.time_step();
  const double steps = steps_to_reach(description.time.end, time_step);
  if (steps > most_steps)
    throw BadSetting(
        "time.end", fmt::format("this takes {:g} steps, and the limit is {:g}", steps, most_steps));
  last_step_ = static_cast<std::int64_t>(steps);
  series_interval_ = whole_steps(description.output.series_every, time_step);
  limit_outputs("output.series_every", last_step_ / series_interval_, most_series_rows);
  if (description.checkpoint.every)
    checkpoint_interval_ = whole_steps(*description.checkpoint.every, time_step);

  const std::vector<Component> known = sampled_components(physics);
  for (const FieldOutput& output : description.output.fields) {
    const std::string key = fmt::format("output.fields.{}", fields_.size());
    Fields& fields =
        fields_.emplace_back(Fields{output.shape, whole_steps(output.every, time_step), {}});
    limit_outputs(key + ".every", last_step_ / fields.interval, most_field_outputs);
    for (std::size_t n = 0; n < output.names.size(); ++n)
      for (const Component& component :
           components_named(output.names[n], fmt::format("{}.names.{}", key, n), known))
        fields.components.push_back(component);
  }
}

std::map<FieldShape, std::vector<Component>> Schedule::fields_due(std::int64_t step) const {
  std::map<FieldShape, std::vector<Component>> by_shape;
  for (const Fields& fields : fields_) {
    if (!due(step, fields.interval)) continue;
    for (const Component& component : fields.components)
      if (auto& chosen = by_shape[fields.shape];
          std::ranges::count(chosen, component.name, &Component::name) == 0)
        chosen.push_back(component);
  }
  return by_shape;
}

}  // namespace folia::core
