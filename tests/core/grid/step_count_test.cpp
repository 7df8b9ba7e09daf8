#include "grid/step_count.hpp"

#include <gtest/gtest.h>

namespace folia::core {

TEST(StepCount, LevelsAreAheadUntilTheFinerOnesCatchUp) {
  // Level 3 does not exist yet.
  StepCount now{.iteration = 5, .finest = 3};
  for (int step = 0; step < 3; ++step) now.advance(2);
  EXPECT_EQ(now.elapsed(), 5.75);
  EXPECT_EQ(now.level(), 2);
  EXPECT_EQ(now.next_whole_step(), 6);
  EXPECT_EQ((std::array{now.steps_of(0), now.steps_of(1), now.steps_of(2), now.steps_of(3)}),
            (std::array<std::int64_t, 4>{6, 12, 23, 46}));
  now.advance(3);
  EXPECT_EQ(now.level(), 3);
  now.advance(3);
  EXPECT_EQ(now, (StepCount{6, 0, 3}));
}

}  // namespace folia::core
