#include "plugins/preview.hpp"

#include <algorithm>

#include "folia/error.hpp"
#include "folia/tensor.hpp"
#include "grid/nesting.hpp"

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

void sample_initial_data(const HostedPlugin& source, const std::string& component,
                         std::span<const Position> points, double* values) {
  std::vector<Component> own;
  for (const DeclaredField& field : source.fields())
    if (field.kind == FOLIA_INITIAL)
      own.insert(own.end(), field.components.begin(), field.components.end());
  const auto wanted = std::ranges::find(own, component, &Component::name);
  const auto& calls = source.library().interfaces().initial_data;
  // A solver has no values before it has solved.
  if (wanted == own.end() || !calls || source.library().interfaces().solver) return;

  struct alignas(64) Row : std::array<double, FOLIA_ROW_PADDING> {};
  std::vector<Row> rows(FOLIA_ADM_COMPONENTS + own.size());
  const auto view = [&](int first) {
    return FoliaView{rows[first].data(), FOLIA_ROW_PADDING, 0, 0};
  };
  for (const Position& point : points) {
    std::ranges::fill(rows, Row{});
    rows[FOLIA_ADM_ALPHA].fill(1);
    FOLIA_FOR(i) rows[FOLIA_ADM_GAMMA + symmetric_index(i, i)].fill(1);
    Row x{};
    x.fill(point[0]);
    const FoliaInitialRow row{
        sizeof row, 1,      x.data(), point[1], point[2], view(0), view(FOLIA_ADM_COMPONENTS),
        nullptr,    nullptr};
    detail::throw_if(calls->initial_data(source.self(), &row));
    *values++ = rows[FOLIA_ADM_COMPONENTS + (wanted - own.begin())][0];
  }
}

}  // namespace folia::core
