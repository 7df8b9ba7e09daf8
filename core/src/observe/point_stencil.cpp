#include "observe/point_stencil.hpp"

#include "folia/moment.hpp"

namespace folia::core {
namespace {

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

// The last cell whose centre is below the point.
int cell_below(const Location& location, int axis, double spacing) {
  const int cell = location.cell[axis];
  return std::clamp(mirrored_floor(location.point[axis] / spacing, 0.5), cell - 1, cell);
}

// The least shift of the stencil that puts it within the cells and keeps the point's own cell in
// it. Shifts are tried from the origin outwards, so that a mirror image gets the mirrored one.
std::optional<Box> shifted_into(const Boxes& cells, const Box& stencil, const Location& location) {
  const int most = stencil.size(0) / 2;
  std::optional<Box> best;
  int least = 3 * most * most + 1;
  for_each_row(Box{{0, 0, 0}, {1, 1, 1}}.grown(most), [&](int j, int k) {
    for (int i = -most; i <= most; ++i) {
      const Index shift{i, j, k};
      if (dot(shift, shift) >= least) continue;
      Box box = stencil;
      FOLIA_FOR(axis) box = box.shifted(axis, location.cell[axis] < 0 ? -shift[axis] : shift[axis]);
      if (!box.contains(location.cell) || !subtract(box, cells).empty()) continue;
      least = dot(shift, shift);
      best = box;
    }
  });
  return best;
}

}  // namespace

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

Box centred_stencil(const Location& location, double spacing) {
  Box stencil;
  FOLIA_FOR(axis) {
    const int below = cell_below(location, axis, spacing);
    stencil = stencil.with(axis, below - 2, below + 4);
  }
  return stencil;
}

Box stencil_within(const Boxes& cells, const Location& location, double spacing) {
  const Box centred = centred_stencil(location, spacing);
  const Boxes near = intersect(centred.grown(stencil_width / 2), cells);
  if (subtract(centred, near).empty()) return centred;
  for (Box stencil = centred; !stencil.empty(); stencil = stencil.grown(-1))
    if (const auto shifted = shifted_into(near, stencil, location)) return *shifted;
  throw std::logic_error("a level is less than two cells wide");
}

PointStencil::PointStencil(const Location& location, const Box& cells, double spacing)
    : signs_(location.signs) {
  FOLIA_FOR(axis) {
    const int first = cells.lo[axis], nodes = cells.size(axis);
    nearest_[axis] = std::clamp(cell_below(location, axis, spacing) - first, 0, nodes - 2);
    weights_[axis] = lagrange_weights(location.point[axis] / spacing - 0.5 - first, nodes, spacing);
  }
}

void PointStencil::interpolate(const View& u, const Signs& parity, int derivatives, bool bounded,
                               double* terms) const {
  contract(u, derivatives, terms);
  if (bounded) terms[0] = within_nearest_cells(u, terms[0]);
  for (int term = 0; term < interpolation_terms(derivatives); ++term) {
    Signs of_term = parity;
    FOLIA_FOR(axis) of_term[axis] *= term_orders[term][axis] == 1 ? -1 : 1;
    terms[term] *= sign_under(signs_, of_term);
  }
}

// Lagrange weights of the value and two derivatives, at x from the first of the nodes 0, 1, ...
std::array<PointStencil::Weights, 3> PointStencil::lagrange_weights(double x, int nodes,
                                                                    double spacing) {
  std::array<Weights, 3> weights{};
  for (int node = 0; node < nodes; ++node) {
    double value = 1, first = 0, second = 0, scale = 1;
    for (int other = 0; other < nodes; ++other) {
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
void PointStencil::contract(const View& u, int derivatives, double* terms) const {
  constexpr int row = FOLIA_ROW_PADDING;
  std::array<std::array<std::array<double, row>, stencil_width>, 3> planes;
  for (int order = 0; order <= derivatives; ++order)
    for (int j = 0; j < stencil_width; ++j)
      for (int i = 0; i < stencil_width; i += lanes) {
        Pack sum{};
        FOLIA_UNROLL
        for (int k = 0; k < stencil_width; ++k) sum += weights_[2][order][k] * u.at(i, j, k).get(0);
        store(&planes[order][j][i], sum);
      }
  for (int term = 0; term < interpolation_terms(derivatives); ++term) {
    const Index& order = term_orders[term];
    std::array<double, row> line{};
    for (int i = 0; i < stencil_width; i += lanes) {
      Pack sum{};
      FOLIA_UNROLL
      for (int j = 0; j < stencil_width; ++j)
        sum += weights_[1][order[1]][j] * load(&planes[order[2]][j][i]);
      store(&line[i], sum);
    }
    terms[term] = 0;
    for (int i = 0; i < stencil_width; ++i) terms[term] += weights_[0][order[0]][i] * line[i];
  }
}

double PointStencil::within_nearest_cells(const View& u, double value) const {
  const View first = u.at(nearest_[0], nearest_[1], nearest_[2]);
  double lowest = *first.data, highest = lowest;
  for (int corner = 1; corner < 8; ++corner) {
    const double cell = *first.at(corner & 1, (corner >> 1) & 1, corner >> 2).data;
    lowest = std::min(lowest, cell);
    highest = std::max(highest, cell);
  }
  return min(max(value, lowest), highest);
}

}  // namespace folia::core
