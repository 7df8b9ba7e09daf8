#include "plugins/preview.hpp"

#include <algorithm>

#include "grid/nesting.hpp"
#include "plugins/initial_rows.hpp"

namespace folia::core {

InitialLevels::InitialLevels(const GridSpec& grid) : domain_(grid, Physics().ghost_width) {
  std::vector<Region> regions;
  for (const RegionSpec& region : grid.regions)
    if (!region.from || region.from->time == 0.0) regions.push_back({region.radii, region.centre});
  levels_ = nest(domain_, regions);
}

int InitialLevels::at(const Position& point) const {
  return finest_level_at(domain_, levels_, point);
}

void sample_initial_data(const HostedPlugin::List& plugins, const std::string& component,
                         std::span<const Position> points, double* values) {
  Physics sources;
  for (const auto& plugin : plugins) {
    const Interfaces& offered = plugin->library().interfaces();
    // A solver has no values before it has solved.
    if (offered.solver) return;
    if (!offered.initial_data && !offered.perturbation) continue;
    Instance source{.name = plugin->library().name(),
                    .file = plugin->library().file().string(),
                    .self = std::shared_ptr<void>(plugin, plugin->self()),
                    .initial_data = offered.initial_data ? &*offered.initial_data : nullptr,
                    .perturbation = offered.perturbation ? &*offered.perturbation : nullptr};
    add_fields(plugin->fields(), source, sources);
    sources.instances.push_back(std::move(source));
  }
  const auto wanted = std::ranges::find(sources.initial, component, &Component::name);
  if (wanted == sources.initial.end()) return;

  struct alignas(64) Row : std::array<double, FOLIA_ROW_PADDING> {};
  std::vector<Row> rows(FOLIA_ADM_COMPONENTS + sources.initial.size());
  for (const Position& point : points) {
    Row x{};
    x.fill(point[0]);
    evaluate_initial_row(sources, {1, x.data(), point[1], point[2]},
                         {rows.front().data(), FOLIA_ROW_PADDING});
    *values++ = rows[FOLIA_ADM_COMPONENTS + (wanted - sources.initial.begin())][0];
  }
}

}  // namespace folia::core
