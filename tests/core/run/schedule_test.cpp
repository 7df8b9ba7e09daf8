#include "run/schedule.hpp"

#include <gtest/gtest.h>

#include "run/progress_line.hpp"

namespace folia::core {
namespace {

TEST(Schedule, AnEndOnAStepTakesNoFurtherStep) {
  for (const double courant : {0.1, 0.15, 0.25, 0.3, 0.35, 0.4})
    for (const double spacing : {0.1, 0.3, 0.7, 1.6, 2.4})
      for (int steps = 0; steps < 3000; ++steps) {
        // The end as a user would type it, in decimals.
        const double end = steps * std::round(courant * spacing * 1e4) / 1e4;
        ASSERT_EQ(steps_to_reach(end, courant * spacing), steps);
        ASSERT_EQ(steps_to_reach(end + 1e-8, courant * spacing), steps + 1);
      }
}

TEST(Schedule, AnIntervalIsWholeStepsOfLevel0OrOneStepOfAFinerLevel) {
  const auto events_in_six_steps = [](double every, int finest) {
    const Interval interval(every, 2, finest);
    int events = 0;
    for (StepCount now{.finest = 4}; now.iteration < 6; now.advance(4))
      events += int(interval.ends_at(now));
    return events;
  };
  EXPECT_EQ(events_in_six_steps(5, 4), 2);
  EXPECT_EQ(events_in_six_steps(0, 4), 6);
  EXPECT_EQ(events_in_six_steps(1.5, 4), 6);
  EXPECT_EQ(events_in_six_steps(0.3, 4), 48);
  EXPECT_EQ(events_in_six_steps(0.3, 0), 6);
  EXPECT_EQ(events_in_six_steps(1e-300, 4), 96);
}

TEST(ProgressLine, DurationsHaveTwoUnitsAtMost) {
  EXPECT_EQ(duration_text(59.6), "1 min 0 s");
  EXPECT_EQ(duration_text(7500), "2 h 5 min");
  EXPECT_EQ(duration_text(3 * 86400 + 7300), "3 d 2 h");
}

}  // namespace
}  // namespace folia::core
