#include "observe/exact_sum.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <random>

namespace folia::core {

double exact_sum_of(const std::vector<double>& terms) {
  ExactSum sum;
  for (const double term : terms) sum.add(term);
  return sum.value();
}

TEST(ExactSum, KeepsWhatRoundingWouldLose) {
  EXPECT_EQ(exact_sum_of({1e300, -0.1, -1e300}), -0.1);
  for (const double alone : {0.0, DBL_TRUE_MIN, -DBL_MIN, 1.0 / 3, DBL_MAX, -DBL_MAX})
    EXPECT_EQ(exact_sum_of({alone}), alone);
  EXPECT_TRUE(std::isnan(exact_sum_of({1, NAN})));
}

TEST(ExactSum, IsTheSameInAnyOrderAndGrouping) {
  std::mt19937_64 random(1);
  std::vector<double> terms(1000);
  for (double& term : terms)
    term = std::ldexp(std::normal_distribution<>()(random), int(random() % 80));
  const double expected = exact_sum_of(terms);
  std::ranges::shuffle(terms, random);
  std::array<ExactSum, 2> groups;
  for (const double term : terms) groups[random() % 2].add(term);
  groups[0].add(groups[1]);
  EXPECT_EQ(groups[0].value(), expected);
}

}  // namespace folia::core
