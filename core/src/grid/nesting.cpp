#include "grid/nesting.hpp"

#include <cmath>

namespace folia::core {

int nesting_margin(const Domain& domain) {
  return (domain.ghost_width() + 1) / 2 + prolongation_reach;
}

Box refinable(const Domain& domain, int level) {
  const int margin = nesting_margin(domain);
  // The evolved layers beyond the boundary count towards the margin, but refluxing needs one cell.
  Box box = domain.whole(0).grown(-std::max(1, margin - domain.ghost_width())).refined();
  for (int finer = 1; finer < level; ++finer) box = box.grown(-margin).refined();
  return box;
}

Box region_box(const Domain& domain, const Region& region, int level) {
  // A radius such as 25.6 is a whole number of cells only to round-off.
  constexpr double round_off = 1e-6;
  const double coarse_spacing = domain.spacing(level - 1);
  const Box all = domain.whole(level - 1);
  Box box;
  for (int axis = 0; axis < 3; ++axis) {
    const double half = all.hi[axis];
    const double centre = std::clamp(region.centre[axis] / coarse_spacing, -half, half);
    const double radius = std::clamp(region.radii[level - 1][axis] / coarse_spacing, 0.5, half);
    box.lo[axis] = static_cast<int>(std::floor(centre - radius + round_off));
    box.hi[axis] = static_cast<int>(std::ceil(centre + radius - round_off));
  }
  return box.refined();
}

std::vector<Boxes> nest(const Domain& domain, const std::vector<Region>& regions) {
  std::size_t finest = 0;
  for (const Region& region : regions) finest = std::max(finest, region.radii.size());
  std::vector<Boxes> levels(finest + 2);
  for (int level = static_cast<int>(finest); level > 0; --level) {
    Boxes wanted;
    for (Region region : regions) {
      domain.fold(region.centre);
      if (level <= std::ssize(region.radii)) wanted.push_back(region_box(domain, region, level));
    }
    for (const Box& finer : levels[level + 1])
      wanted.push_back(finer.coarsened().grown(nesting_margin(domain)).coarsened().refined());
    if (!domain.periodic()) wanted = intersect(refinable(domain, level), wanted);
    levels[level] = domain.folded(level, wanted);
  }
  levels[0] = {domain.stored(0)};
  while (levels.back().empty()) levels.pop_back();
  return levels;
}

}  // namespace folia::core
