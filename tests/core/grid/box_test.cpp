#include <gtest/gtest.h>

#include "tests/core/grid/generators.hpp"

namespace folia::core {

constexpr Box all_random_boxes{{-8, -8, -8}, {12, 12, 12}};

TEST(Box, SubtractLeavesEachOtherCellOnce) {
  EXPECT_TRUE(rc::check([] {
    const Box box = any_box();
    const Boxes holes = any_boxes(), rest = subtract(box, holes);
    for_each_cell(all_random_boxes, [&](const Index& cell) {
      if (times_covered(rest, cell) != int(box.contains(cell) && !contains(holes, cell)))
        RC_FAIL("a cell is wrong");
    });
  }));
}

TEST(Box, UniteCoversEachCellOnceWhateverTheCuts) {
  EXPECT_TRUE(rc::check([] {
    const Boxes boxes = any_boxes(), united = unite(boxes);
    for_each_cell(all_random_boxes, [&](const Index& cell) {
      if (times_covered(united, cell) != int(contains(boxes, cell))) RC_FAIL("a cell is wrong");
    });
    Boxes cut_up;
    for (const Box& box : boxes)
      for (const Box& part : split(box, {8, any_int(1, 4), any_int(1, 4)}))
        cut_up.insert(cut_up.begin(), part);
    RC_ASSERT((unite(cut_up) == united));
  }));
}

TEST(Box, SplitTilesTheBoxWithinTheLimit) {
  EXPECT_TRUE(rc::check([] {
    const Box box = any_box().refined().refined();
    const Index largest{8 * any_int(1, 3), any_int(3, 9), any_int(3, 9)};
    const Boxes parts = split(box, largest);
    RC_ASSERT(cells_in(parts) == box.cells());
    RC_ASSERT(subtract(box, parts).empty());
    for (const Box& part : parts)
      for (int axis = 0; axis < 3; ++axis) RC_ASSERT(part.size(axis) <= largest[axis]);
  }));
}

TEST(Box, CoarseningRoundsOutwardsOnBothSidesOfZero) {
  EXPECT_EQ((Box{{-3, -2, 1}, {3, -1, 4}}.coarsened()), (Box{{-2, -1, 0}, {2, 0, 2}}));
}

}  // namespace folia::core
