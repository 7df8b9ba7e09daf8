#include "observe/interpolation.hpp"

#include <limits>
#include <optional>

#include "folia/moment.hpp"

namespace folia::core {
namespace {

constexpr int stencil_width = 6;
using Weights = std::array<double, stencil_width>;

// Of each term, the order of the derivative along x, y and z.
constexpr std::array<Index, 10> term_orders{{{0, 0, 0},
                                             {1, 0, 0},
                                             {0, 1, 0},
                                             {0, 0, 1},
                                             {2, 0, 0},
                                             {1, 1, 0},
                                             {1, 0, 1},
                                             {0, 2, 0},
                                             {0, 1, 1},
                                             {0, 0, 2}}};

// Rounds down for x > 0 and treats -x as the mirror image, so that a grid without the symmetry
// chooses the same cells as one with it.
int mirrored_floor(double x, double shift) {
  const int index = static_cast<int>(std::floor(std::abs(x) - shift));
  return x >= 0 ? index : -1 - index - static_cast<int>(2 * shift);
}

struct Location {
  int level;
  Index cell;
  Position point;  // in the stored part
  Signs signs;
};

std::optional<Location> locate(const Hierarchy& hierarchy, Position point) {
  const Domain& domain = hierarchy.domain();
  const Signs signs = domain.fold(point);
  FOLIA_FOR(axis)
    if (!(std::abs(point[axis]) <= domain.whole(0).hi[axis] * domain.spacing(0)))
      return std::nullopt;
  for (int level = hierarchy.size() - 1;; --level) {
    const Box all = domain.whole(level);
    Index cell;
    FOLIA_FOR(axis)
      cell[axis] = std::clamp(mirrored_floor(point[axis] / domain.spacing(level), 0), all.lo[axis],
                              all.hi[axis] - 1);
    if (level == 0 || contains(hierarchy.level(level).layout.boxes, cell))
      return Location{level, cell, point, signs};
  }
}

// Lagrange weights of the value and two derivatives, at x from the first of the nodes 0, 1, ...
std::array<Weights, 3> lagrange_weights(double x, double spacing) {
  std::array<Weights, 3> weights;
  for (int node = 0; node < stencil_width; ++node) {
    double value = 1, first = 0, second = 0, scale = 1;
    for (int other = 0; other < stencil_width; ++other) {
      if (other == node) continue;
      second = second * (x - other) + 2 * first;
      first = first * (x - other) + value;
      value *= x - other;
      scale *= node - other;
    }
    weights[0][node] = value / scale;
    weights[1][node] = first / (scale * spacing);
    weights[2][node] = second / (scale * spacing * spacing);
  }
  return weights;
}

// The terms of one component, contracted along z, then y, then x.
void contract_stencil(const View& u, const Vec<std::array<Weights, 3>>& weights, int derivatives,
                      double* terms) {
  constexpr int row = FOLIA_ROW_PADDING;
  std::array<std::array<std::array<double, row>, stencil_width>, 3> planes;
  for (int order = 0; order <= derivatives; ++order)
    for (int j = 0; j < stencil_width; ++j)
      for (int i = 0; i < stencil_width; i += lanes) {
        Pack sum{};
        FOLIA_UNROLL
        for (int k = 0; k < stencil_width; ++k) sum += weights[2][order][k] * u.at(i, j, k).get(0);
        store(&planes[order][j][i], sum);
      }
  for (int term = 0; term < interpolation_terms(derivatives); ++term) {
    const Index& order = term_orders[term];
    std::array<double, row> line{};
    for (int i = 0; i < stencil_width; i += lanes) {
      Pack sum{};
      FOLIA_UNROLL
      for (int j = 0; j < stencil_width; ++j)
        sum += weights[1][order[1]][j] * load(&planes[order[2]][j][i]);
      store(&line[i], sum);
    }
    terms[term] = 0;
    for (int i = 0; i < stencil_width; ++i) terms[term] += weights[0][order[0]][i] * line[i];
  }
}

void interpolate_at(TileServer& server, const Level& level, std::size_t block,
                    const Location& location, const InterpolationRequest& request, double* result) {
  Box stencil;
  Vec<std::array<Weights, 3>> weights;
  FOLIA_FOR(axis) {
    const double x = location.point[axis] / level.spacing;
    const int cell = location.cell[axis];
    const int below = std::clamp(mirrored_floor(x, 0.5), cell - 1, cell);
    stencil = stencil.with(axis, below - 2, below + 4);
    weights[axis] = lagrange_weights(x - 0.5 - stencil.lo[axis], level.spacing);
  }
  server.move_to(tile_setting(level, block, 0), stencil);
  thread_local std::vector<View> views;
  request.selection.evaluate(server, views);

  const int terms = interpolation_terms(request.derivatives);
  for (std::size_t c = 0; c < views.size(); ++c, result += terms) {
    contract_stencil(views[c], weights, request.derivatives, result);
    for (int term = 0; term < terms; ++term) {
      Signs parity = request.selection.component(c).parity;
      FOLIA_FOR(axis) parity[axis] *= term_orders[term][axis] == 1 ? -1 : 1;
      result[term] *= sign_under(location.signs, parity);
    }
  }
}

}  // namespace

int level_at(const Hierarchy& hierarchy, const Position& point) {
  const auto location = locate(hierarchy, point);
  return location ? location->level : -1;
}

void interpolate(const Hierarchy& hierarchy, PerThread<TileServer>& servers,
                 const InterpolationRequest& request, double* result) {
  if (request.derivatives < 0 || request.derivatives > 2)
    throw std::runtime_error("interpolation gives 0, 1 or 2 derivatives");
  if (request.selection.has_derived())
    throw std::runtime_error("derived fields cannot be interpolated");
  const std::size_t numbers = request.selection.size() * interpolation_terms(request.derivatives);

  ThreadErrors errors;
  parallel_for(request.points.size(), errors, [&](std::size_t n) {
    double* own = result + n * numbers;
    const auto location = locate(hierarchy, request.points[n]);
    const bool known = location && location->level >= request.coarsest_level;
    std::fill_n(own, numbers, known ? 0 : std::numeric_limits<double>::quiet_NaN());
    if (!known) return;
    const Level& level = hierarchy.level(location->level);
    for (const std::size_t block : level.blocks)
      if (level.layout.interiors[block].box.contains(location->cell))
        interpolate_at(servers.mine(), level, block, *location, request, own);
  });
  errors.raise();
  ranks::merge({result, request.points.size() * numbers});
}

}  // namespace folia::core
