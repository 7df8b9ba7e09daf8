#include "observe/interpolation.hpp"

#include <limits>

#include "folia/moment.hpp"
#include "observe/point_stencil.hpp"

namespace folia::core {
namespace {

// Each rank writes the results of some points, and leaves the others zero.
class Interpolation {
 public:
  Interpolation(const Hierarchy& hierarchy, PerThread<TileServer>& servers,
                const InterpolationRequest& request, double* result)
      : hierarchy_(hierarchy),
        servers_(servers),
        request_(request),
        direct_(request.selection.part(false)),
        derived_(request.selection.part(true)),
        terms_(interpolation_terms(request.derivatives)),
        numbers_(request.selection.size() * terms_),
        result_(result) {
    for (int level = 0; derived_.size() > 0 && level < hierarchy.size(); ++level)
      unfolded_.push_back(hierarchy.domain().unfolded(level, hierarchy.level(level).layout.boxes));
  }

  void run() {
    const std::size_t count = request_.points.size();
    std::vector<SplitStencil> split(derived_.size() > 0 ? count : 0);
    parallel_for(count, errors_, [&](std::size_t n) {
      const auto location = locate(hierarchy_, request_.points[n]);
      const bool known = location && location->level >= request_.coarsest_level;
      std::fill_n(result_ + n * numbers_, numbers_,
                  known ? 0 : std::numeric_limits<double>::quiet_NaN());
      if (!known) return;
      const Level& level = hierarchy_.level(location->level);
      if (direct_.size() > 0)
        within_one_block(n, *location, centred_stencil(*location, level.spacing), direct_);
      if (derived_.size() == 0) return;
      // The ghosts are too few to derive fields in them, so each block derives on its own cells.
      const Box stencil = stencil_within(unfolded_[location->level], *location, level.spacing);
      const auto holds_it = [&](const Piece& block) { return block.box.contains(stencil); };
      if (stencil.size(0) == stencil_width && std::ranges::any_of(level.layout.interiors, holds_it))
        within_one_block(n, *location, stencil, derived_);
      else
        split[n] = {n, *location, stencil};
    });
    errors_.raise();
    std::erase_if(split, [](const SplitStencil& stencil) { return stencil.cells.empty(); });
    // This bounds the memory and the size of a message.
    const std::size_t batch = 1 + 4096 / (1 + derived_.size());
    for (std::size_t first = 0; first < split.size(); first += batch)
      across_blocks(std::span(split).subspan(first, std::min(batch, split.size() - first)));
    ranks::merge({result_, count * numbers_});
  }

 private:
  struct SplitStencil {
    std::size_t point;
    Location location;
    Box cells;
  };

  const std::vector<View>& evaluate(const Selection& selection, const Level& level,
                                    std::size_t block, const Box& box) {
    thread_local std::vector<View> views;
    servers_.mine().move_to(tile_setting(level, block, request_.time), box);
    selection.evaluate(servers_.mine(), views);
    return views;
  }

  void write(std::size_t point, const PointStencil& stencil, const Selection& selection,
             std::size_t c, const View& values) const {
    stencil.interpolate(values, selection.component(c).parity, request_.derivatives,
                        request_.bounded, result_ + point * numbers_ + selection.place(c) * terms_);
  }

  void within_one_block(std::size_t point, const Location& location, const Box& cells,
                        const Selection& selection) {
    const Level& level = hierarchy_.level(location.level);
    for (const std::size_t block : level.blocks) {
      if (!level.layout.interiors[block].box.contains(location.cell)) continue;
      const PointStencil stencil(location, cells, level.spacing);
      const std::vector<View>& views = evaluate(selection, level, block, cells);
      for (std::size_t c = 0; c < views.size(); ++c) write(point, stencil, selection, c, views[c]);
    }
  }

  // Of this rank's blocks and their images.
  void derive_own_cells(const SplitStencil& stencil, const Cells& gathered) {
    const Level& level = hierarchy_.level(stencil.location.level);
    for (const Image& image : hierarchy_.domain().images(level.number()))
      for (const std::size_t block : level.blocks) {
        const Box part = image.of(level.layout.interiors[block].box) & stencil.cells;
        if (part.empty()) continue;
        Box source;
        FOLIA_FOR(axis) {
          const int first =
              std::min(image.source(axis, part.lo[axis]), image.source(axis, part.hi[axis] - 1));
          source = source.with(axis, first, first + part.size(axis));
        }
        const std::vector<View>& views = evaluate(derived_, level, block, source);
        const auto from = [&](int axis, int cell) {
          return image.source(axis, cell) - source.lo[axis];
        };
        for (int c = 0; c < std::ssize(views); ++c) {
          const double sign = sign_under(image.signs, derived_.component(c).parity);
          for_each_row(part, [&](int j, int k) {
            for (int i = part.lo[0]; i < part.hi[0]; ++i)
              gathered.view({i, j, k}).set(
                  c, sign * *views[c].at(from(0, i), from(1, j), from(2, k)).data);
          });
        }
      }
  }

  // The ranks share the cells' values, since partial sums would depend on the partition.
  void across_blocks(std::span<const SplitStencil> stencils) {
    constexpr std::ptrdiff_t row = stencil_width, plane = row * row, cube = plane * row;
    // A Pack may overhang the last row.
    const std::size_t stride = derived_.size() * cube + FOLIA_ROW_PADDING;
    std::vector<double> values(stencils.size() * stride);
    const auto gathered = [&](std::size_t n) {
      return Cells{&values[n * stride], stencils[n].cells.lo, 1, row, plane, cube};
    };
    parallel_for(stencils.size(), errors_,
                 [&](std::size_t n) { derive_own_cells(stencils[n], gathered(n)); });
    errors_.raise();
    ranks::merge(values);
    parallel_for(stencils.size(), [&](std::size_t n) {
      if (static_cast<int>(n % ranks::count()) != ranks::self()) return;
      const auto& [point, location, cells] = stencils[n];
      const PointStencil stencil(location, cells, hierarchy_.level(location.level).spacing);
      for (std::size_t c = 0; c < derived_.size(); ++c)
        write(point, stencil, derived_, c, gathered(n).view(cells.lo).from(static_cast<int>(c)));
    });
  }

  const Hierarchy& hierarchy_;
  PerThread<TileServer>& servers_;
  const InterpolationRequest& request_;
  Selection direct_, derived_;
  std::size_t terms_, numbers_;  // of a component, and of a point
  double* result_;
  std::vector<Boxes> unfolded_;  // each level's cells, with their images
  ThreadErrors errors_;
};

}  // namespace

int level_at(const Hierarchy& hierarchy, const Position& point) {
  const auto location = locate(hierarchy, point);
  return location ? location->level : -1;
}

void interpolate(const Hierarchy& hierarchy, PerThread<TileServer>& servers,
                 const InterpolationRequest& request, double* result) {
  if (request.derivatives < 0 || request.derivatives > 2)
    throw std::runtime_error("interpolation gives 0, 1 or 2 derivatives");
  Interpolation(hierarchy, servers, request, result).run();
}

}  // namespace folia::core
