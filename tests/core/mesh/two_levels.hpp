// A small mesh without plugins. Each cell holds one smooth and one conserved component.
#pragma once

#include "mesh/hierarchy.hpp"
#include "tests/core/grid/generators.hpp"

namespace folia::core {

struct TwoLevels {
  static constexpr int smooth = 0, conserved = 1;
  struct NothingToComplete : Completion {
    void complete(const View& /*row*/, int /*cells*/) const override {}
  };

  // The spacing of level 0 is 1, and `fine` is in cells of level 1.
  explicit TwoLevels(const Boxes& fine, Symmetry symmetry = Symmetry::none)
      : hierarchy({.extent = {8, 8, 8}, .spacing = 1, .symmetry = symmetry, .courant = 0.25}, 3,
                  {{.name = "u"}, {.name = "D", .kind = FOLIA_CONSERVED}}, completion, errors) {
    hierarchy.allocate({{hierarchy.domain().stored(0)}, fine});
  }

  // Calls body(value, centre) for one component of each cell, and of each ghost if asked to.
  template <class Body>
  void for_each(int number, int c, bool with_ghosts, const Body& body) const {
    const Level& level = hierarchy.level(number);
    for (const std::size_t block : level.blocks)
      for_each_cell(level.layout.interiors[block].box.grown(with_ghosts ? 3 : 0),
                    [&](const Index& cell) {
                      Position x;
                      for (int axis = 0; axis < 3; ++axis)
                        x[axis] = (cell[axis] + 0.5) * level.spacing;
                      body(*level.cells()[block].view(cell).row(c), x);
                    });
  }
  template <class Function>
  void fill(int number, int c, const Function& function) {
    for_each(number, c, true, [&](double& value, const Position& x) { value = function(x); });
  }
  double& coarse(int c, const Index& cell) const {
    return *hierarchy.level(0).cells()[0].view(cell).row(c);
  }

  ThreadErrors errors;
  NothingToComplete completion;
  Hierarchy hierarchy;
};

}  // namespace folia::core
