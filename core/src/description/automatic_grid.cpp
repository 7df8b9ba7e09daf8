#include "description/automatic_grid.hpp"

#include <algorithm>
#include <cmath>

#include "base/log.hpp"
#include "description/grid_layout.hpp"
#include "options/key_path.hpp"
#include "options/provenance.hpp"

namespace folia::core {
namespace {

constexpr const char* auto_key = "grid.auto";

bool is_written(const Provenance& provenance, const std::string& key) {
  const Json* given = find_key(provenance.written, key);
  return given != nullptr && !given->is_null();
}

bool is_laid_out(const Override& change) {
  return change.origin == auto_key && change.key != auto_key;
}

void refuse_rival_keys(const Provenance& provenance, const OptionValues& values) {
  for (const char* key : {"grid.spacing", "grid.refinement"})
    if (is_written(provenance, key))
      throw BadSetting(key,
                       "grid.auto sets this, so remove one of the two. To edit the layout, put the "
                       "grid that `folia check` prints in the place of grid.auto.");
  if (values.text("grid.boundary") == "periodic")
    throw BadSetting("grid.boundary", "grid.auto lays out the space around isolated bodies only.");
}

// Nothing says whether such a plugin keeps the symmetry of the initial data.
bool may_break_symmetry(const ChosenPlugin& chosen) {
  const Kind kind = chosen.library->role().kind;
  return kind == Kind::perturbation || kind == Kind::source;
}

double first_finest_spacing(const Json& grid) {
  std::size_t levels = 0;
  for (const Json& region : grid.at("refinement"))
    if (!region.contains("from")) levels = std::max(levels, region.at("radii").size());
  return std::ldexp(grid.at("spacing").get<double>(), -static_cast<int>(levels));
}

}  // namespace

std::vector<Override> automatic_grid(const Provenance& provenance,
                                     const std::vector<ChosenPlugin>& plugins,
                                     const std::shared_ptr<const OptionValues>& values) {
  refuse_rival_keys(provenance, *values);
  std::optional<double> extent;
  if (values->has("grid.extent"))
    extent = std::min({values->number("grid.extent.0"), values->number("grid.extent.1"),
                       values->number("grid.extent.2")});
  const double finest = values->number("grid.auto.finest");
  Json grid = lay_out_grid(ask_layout_needs(plugins, values, finest), finest, extent);
  const auto breaker = std::ranges::find_if(plugins, may_break_symmetry);
  if (breaker != plugins.end() && !is_written(provenance, "grid.symmetry")) {
    grid["symmetry"] = "none";
    log::info("grid.auto uses no symmetry, since {} may break it; if not, give grid.symmetry",
              breaker->library->name());
  }
  std::vector<Override> changes{{auto_key, "null", {}, auto_key}};
  for (const auto& member : grid.items())
    if (const std::string key = "grid." + member.key(); !is_written(provenance, key))
      changes.push_back({key, member.value().dump(), {}, auto_key});
  return changes;
}

std::vector<std::string> laid_out_keys(const RunDescription& description) {
  std::vector<std::string> keys;
  for (const Override& change : description.provenance->overrides)
    if (is_laid_out(change)) keys.push_back(change.key);
  return keys;
}

RunDescription keep_stored_grid(const RunDescription& description, const Json& stored) {
  const Provenance& source = *description.provenance;
  if (std::ranges::none_of(source.overrides, is_laid_out)) return description;
  const double before = first_finest_spacing(stored.at("grid"));
  if (const double now = first_finest_spacing(description.resolved->at("grid")); now != before)
    throw description.explain(BadSetting(
        "",
        fmt::format("grid.auto.finest is {}, but the checkpoint was made with {}; change it "
                    "back, or start from the initial data with --overwrite or another --output.",
                    now, before)));
  std::vector<Override> overrides = source.overrides;
  bool differs = false;
  for (Override& change : overrides) {
    const Json* kept = find_key(stored, change.key);
    if (!is_laid_out(change) || kept == nullptr) continue;
    differs |= *kept != *find_key(*description.resolved, change.key);
    change.value = kept->dump();
  }
  if (!differs) return description;
  log::info("the grid stays as this run began; grid.auto would lay out another for a new run");
  return make_description(source.original, source.file, source.folder, overrides);
}

}  // namespace folia::core
