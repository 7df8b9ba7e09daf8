#include "description/settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "options/key_path.hpp"
#include "options/words.hpp"

namespace folia::core {
namespace {

std::string read_name(const OptionValues& values) {
  constexpr std::size_t longest = 200;
  std::string name = values.text("name");
  if (trimmed(name).empty() || name.size() > longest || name.find_first_of(".-") == 0 ||
      name.find_first_of("/\\") != std::string::npos || printable(name, longest) != name)
    throw BadSetting("name", fmt::format("must be a folder's name: 1 to {} bytes of UTF-8, with no "
                                         "slash or backslash, and not starting with . or -",
                                         longest));
  return name;
}

Position read_position(const OptionValues& values, const std::string& key) {
  return {values.number(key + ".0"), values.number(key + ".1"), values.number(key + ".2")};
}

std::optional<Condition> read_condition(const OptionValues& values, const std::string& key) {
  if (!values.has(key)) return std::nullopt;
  Condition condition{
      values.number_if_given(key + ".time"), trimmed(values.text(key + ".quantity")),
      values.number_if_given(key + ".below"), values.number_if_given(key + ".above")};
  if (condition.quantity.empty() && (condition.below || condition.above))
    throw BadSetting(key, "below and above need a quantity, such as \"/spacetime/lapse_min\".");
  if (condition.quantity.empty() && !condition.time)
    throw BadSetting(key, "needs a time, a quantity, or both.");
  return condition;
}

RegionSpec read_region(const OptionValues& values, const std::string& key) {
  constexpr std::size_t most_levels = 20;
  const std::string radii = key + ".radii";
  if (values.count(radii) == 0 || values.count(radii) >= most_levels)
    throw BadSetting(radii, fmt::format("must have 1 to {} entries, since a grid may have at most "
                                        "{} levels.",
                                        most_levels - 1, most_levels));
  RegionSpec region{.radii = {},
                    .centre = read_position(values, key + ".centre"),
                    .follow = trimmed(values.text(key + ".follow")),
                    .from = read_condition(values, key + ".from"),
                    .until = read_condition(values, key + ".until")};
  for (std::size_t n = 0; n < values.count(radii); ++n)
    region.radii.push_back(read_position(values, join_key(radii, n)));
  return region;
}

GridSpec read_grid(const OptionValues& values) {
  constexpr std::size_t most_regions = 64;
  static const std::map<std::string, Symmetry> symmetries{{"none", Symmetry::none},
                                                          {"bitant", Symmetry::bitant},
                                                          {"octant", Symmetry::octant},
                                                          {"bitant_pi", Symmetry::bitant_pi}};
  for (const char* key : {"grid.extent", "grid.spacing"})
    if (!values.has(key))
      throw BadSetting(
          key,
          R"(is missing; give a length above 0, or let Folia lay out the grid with "grid": {"auto": {"finest": SPACING}}.)");
  GridSpec grid{.extent = read_position(values, "grid.extent"),
                .spacing = values.number("grid.spacing"),
                .symmetry = symmetries.at(values.text("grid.symmetry")),
                .periodic = values.text("grid.boundary") == "periodic",
                .courant = values.number("time.courant"),
                .events_by_level = values.text("time.events") == "every_level"};
  const std::string regions = "grid.refinement";
  if (values.count(regions) > most_regions)
    throw BadSetting(regions, fmt::format("may have at most {} regions.", most_regions));
  for (std::size_t n = 0; n < values.count(regions); ++n)
    grid.regions.push_back(read_region(values, join_key(regions, n)));
  return grid;
}

FieldOutput read_field_output(const OptionValues& values, const std::string& key) {
  static const std::map<std::string, FieldShape> shapes{{"xy", FieldShape::xy},
                                                        {"xz", FieldShape::xz},
                                                        {"yz", FieldShape::yz},
                                                        {"volume", FieldShape::volume}};
  const std::string names = key + ".names";
  if (values.count(names) == 0) throw BadSetting(names, "must name at least one field.");
  FieldOutput output{{}, values.number(key + ".every"), shapes.at(values.text(key + ".shape"))};
  for (std::size_t n = 0; n < values.count(names); ++n)
    output.names.push_back(trimmed(values.text(join_key(names, n))));
  return output;
}

void refuse_endless_run(const RunDescription& run) {
  const double step = run.grid.time_step();
  const auto limit = [&](const std::string& key, double every, double most, const char* things) {
    const double count = run.time.end / every;
    if (!(count <= most))
      throw BadSetting(key, fmt::format("time.end = {:g} with a time step of {:g} makes {:.3g} {}; "
                                        "the limit is {:g}.",
                                        run.time.end, step, count, things, most));
  };
  limit("time.end", step, 1e12, "steps");
  const bool by_level = run.grid.events_by_level && run.output.series_every > 0;
  const double shortest = std::ldexp(step, by_level ? 1 - run.grid.levels() : 0);
  limit("output.series_every", std::max(run.output.series_every, shortest), 1e8,
        "rows in a series");
  for (std::size_t n = 0; n < run.output.fields.size(); ++n)
    limit(join_key("output.fields", n) + ".every", std::max(run.output.fields[n].every, step), 1e6,
          "snapshots");
}

}  // namespace

void read_settings(RunDescription& description) {
  const OptionValues& values = *description.values;
  description.name = read_name(values);
  description.grid = read_grid(values);
  description.time = {values.number("time.end"), values.number_if_given("time.wall_limit")};
  description.output.series_every = values.number("output.series_every");
  for (std::size_t n = 0; n < values.count("output.fields"); ++n)
    description.output.fields.push_back(read_field_output(values, join_key("output.fields", n)));
  description.checkpoint = {.enabled = values.number("checkpoint.enabled") != 0,
                            .every = values.number_if_given("checkpoint.every"),
                            .wall_every = values.number("checkpoint.wall_every")};
  refuse_endless_run(description);
}

}  // namespace folia::core
