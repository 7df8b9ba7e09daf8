#include "grid/validation.hpp"

#include <fmt/core.h>

#include <cmath>

#include "base/errors.hpp"
#include "grid/nesting.hpp"

namespace folia::core {
namespace {

constexpr std::array axis_names{'x', 'y', 'z'};
// These keep indices within an int and cell counts within 64 bits.
constexpr double most_index = 1 << 28, most_cells_across_half_a_level = 1 << 16;

void check_extent(const GridSpec& spec) {
  for (int axis = 0; axis < 3; ++axis) {
    const double cells = spec.extent[axis] / spec.spacing;
    if (cells > most_cells_across_half_a_level)
      throw BadSetting("grid.spacing", fmt::format("level 0 would be {:.3g} cells across, which no "
                                                   "memory holds",
                                                   2 * cells));
    if (std::abs(cells - std::round(cells)) > 1e-6 * cells)
      throw BadSetting(
          "grid.extent",
          fmt::format("it must be a whole number of spacings, and is {:.7g}; use {:.10g}", cells,
                      std::ceil(cells) * spec.spacing));
    // The Sommerfeld stencil and a stencil from the opposite boundary must not meet.
    if (!spec.periodic && std::round(cells) < 4)
      throw BadSetting("grid.extent",
                       "a radiative boundary must be 4 cells from the origin at least");
    if (std::ldexp(cells, spec.levels() - 1) > most_index)
      throw BadSetting("grid.refinement", "the finest spacing is too small a part of the extent");
  }
}

void check_region(const Domain& domain, const RegionSpec& region, const std::string& key) {
  for (int axis = 0; axis < 3; ++axis)
    if (std::abs(region.centre[axis]) > domain.whole(0).hi[axis] * domain.spacing(0))
      throw BadSetting(key + ".centre", "it lies outside the grid");

  for (int level = 1; level <= std::ssize(region.radii); ++level) {
    const std::string radius_key = fmt::format("{}.radii.{}", key, level - 1);
    const Box box = region_box(domain, {region.radii, region.centre}, level);
    const Box room = refinable(domain, level);
    for (int axis = 0; axis < 3; ++axis) {
      if (level > 1 && region.radii[level - 1][axis] > region.radii[level - 2][axis])
        throw BadSetting(radius_key,
                         "the levels cannot nest: radii go from the coarsest level to "
                         "the finest, and may not grow");
      if (box.size(axis) > 2 * most_cells_across_half_a_level)
        throw BadSetting(radius_key, fmt::format("level {} would be {} cells across, which no "
                                                 "memory holds",
                                                 level, box.size(axis)));
      if (!domain.periodic() && (box.lo[axis] < room.lo[axis] || box.hi[axis] > room.hi[axis]))
        throw BadSetting(
            radius_key,
            fmt::format("the levels cannot nest: level {} must stay within |{}| <= {:g}", level,
                        axis_names[axis], room.hi[axis] * domain.spacing(level)));
    }
  }
}

// A region that follows a point is mirrored as it moves. A fixed one must be given with its images.
void check_region_symmetry(const Domain& domain, const GridSpec& spec, const RegionSpec& region,
                           const std::string& key) {
  if (!region.follow.empty()) return;
  for (int level = 1; level <= std::ssize(region.radii); ++level) {
    Boxes refined;
    for (const RegionSpec& other : spec.regions)
      if (level <= std::ssize(other.radii))
        refined.push_back(region_box(domain, {other.radii, other.centre}, level));
    for (const Signs& signs : domain.symmetries()) {
      const Box image = Image{signs}.of(region_box(domain, {region.radii, region.centre}, level));
      if (!subtract(image, refined).empty())
        throw BadSetting(
            key + ".centre",
            fmt::format("the region breaks grid.symmetry: no region covers its image "
                        "at ({:g}, {:g}, {:g}) on level {}",
                        signs[0] * region.centre[0] + 0.0, signs[1] * region.centre[1] + 0.0,
                        signs[2] * region.centre[2] + 0.0, level));
    }
  }
}

}  // namespace

void validate(const GridSpec& spec, int ghost_width) {
  check_extent(spec);
  const Domain domain(spec, ghost_width);
  const auto key = [&](const RegionSpec& region) {
    return fmt::format("grid.refinement.{}", &region - spec.regions.data());
  };
  for (const RegionSpec& region : spec.regions) check_region(domain, region, key(region));
  for (const RegionSpec& region : spec.regions)
    check_region_symmetry(domain, spec, region, key(region));
}

}  // namespace folia::core
