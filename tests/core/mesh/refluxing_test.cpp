#include <gtest/gtest.h>

#include "tests/core/mesh/two_levels.hpp"

namespace folia::core {
namespace {

// Adds to the registers what a flux(axis, face's centre) carries in this time.
template <class Flux>
void let_flow(const std::vector<FluxRegister>& registers, double spacing, double duration,
              const Flux& flux) {
  for (const FluxRegister& each : registers) {
    const Box faces = each.box.with(each.axis, each.box.lo[each.axis], each.box.hi[each.axis] + 1);
    const Array fluxes({faces, 0, 1});
    for_each_cell(faces, [&](const Index& cell) {
      Position x;
      for (int axis = 0; axis < 3; ++axis)
        x[axis] = (cell[axis] + (axis == each.axis ? 0 : 0.5)) * spacing;
      *fluxes.cells().at(cell) = flux(each.axis, x);
    });
    each.add(each.box, fluxes.cells().view(each.box.lo), 0, duration);
  }
}

// An L, whose inner corner is corrected through two sides.
const Boxes bent_level = unite({{{0, 0, 0}, {8, 4, 4}}, {{0, 0, 0}, {4, 8, 4}}});

TEST(Refluxing, ChangesNothingWhereBothLevelsHaveTheSameFlux) {
  const auto flux = [](int axis, const Position& x) {
    return 1 + axis + x[0] - 2 * x[1] + 4 * x[2];
  };
  TwoLevels mesh(bent_level);
  mesh.fill(0, TwoLevels::conserved, [](const Position&) { return 1.0; });
  Refluxing& refluxing = mesh.hierarchy.coupling(1).refluxing;
  let_flow(refluxing.coarse_registers(), 1, 0.25, flux);
  for (int step = 0; step < 2; ++step) let_flow(refluxing.fine_registers(), 0.5, 0.125, flux);
  refluxing.run();
  mesh.for_each(0, TwoLevels::conserved, false, [](double D, const Position&) { ASSERT_EQ(D, 1); });
}

TEST(Refluxing, GivesCoarseCellsWhatTheFineOnesLostOnce) {
  for (const Symmetry symmetry : {Symmetry::none, Symmetry::octant}) {
    TwoLevels mesh(bent_level, symmetry);
    mesh.fill(0, TwoLevels::conserved, [](const Position&) { return 0.0; });
    Refluxing& refluxing = mesh.hierarchy.coupling(1).refluxing;
    // Its divergence is 3, and nothing crosses the planes through the origin.
    let_flow(refluxing.fine_registers(), 0.5, 0.25,
             [](int axis, const Position& x) { return x[axis]; });
    const double lost = 0.25 * 3 * double(cells_in(bent_level)) / 8;
    double pending = 0, gained = 0;
    refluxing.for_each_pending(TwoLevels::conserved, [&](double term) { pending += term; });
    EXPECT_EQ(pending, lost);

    for (int times = 0; times < 2; ++times) refluxing.run();
    mesh.for_each(0, TwoLevels::conserved, false, [&](double D, const Position&) { gained += D; });
    EXPECT_EQ(gained, lost);
    EXPECT_EQ(mesh.coarse(TwoLevels::conserved, {4, 0, 0}), 0.25 * 4);
    EXPECT_EQ(mesh.coarse(TwoLevels::conserved, {2, 2, 0}), 0.25 * (2 + 2));
    EXPECT_EQ(mesh.coarse(TwoLevels::conserved, {4, 2, 0}), 0);
  }
}

}  // namespace
}  // namespace folia::core
