#include "plugins/hydro/valencia/recovery.hpp"

#include <gtest/gtest.h>

#include <map>
#include <random>

#include "matter.hpp"
#include "plugins/hydro/valencia/fluid.hpp"
#include "plugins/initial_data/initial_fluid.hpp"

namespace folia::testing {
namespace {

namespace stored = hydro::stored;

constexpr Sym<double> skewed_metric{{1.7, 0.3, -0.2, 2.1, 0.4, 1.2}};
const double skewed_volume = std::sqrt(determinant(skewed_metric));

// Cells on one skewed metric, empty at first.
class Cells {
 public:
  Cells(TestMatter matter, int count, double alpha = 0.7)
      : matter_(std::move(matter)),
        count_(count),
        row_(padded(count)),
        own_(row_ * stored::count),
        adm_(row_ * FOLIA_ADM_COMPONENTS) {
    for (int i = 0; i < row_; ++i) {
      const View adm = View(adm_.data(), row_).at(i);
      adm.set(FOLIA_ADM_ALPHA, alpha);
      adm.set(FOLIA_ADM_GAMMA, skewed_metric);
      adm.set(FOLIA_ADM_SQRT_GAMMA, skewed_volume);
    }
  }

  double& operator()(int c, int i = 0) { return own_.at(c * row_ + i); }

  // From the definitions, in extended precision. z = W v.
  EosState fill(int i, double rho, double eps, double z) {
    const EosState state = eos_state(matter_.service(), rho, eps);
    const long double W = std::sqrt(1.0L + 1.0L * z * z);
    const long double inertia = (rho * (1.0L + state.eps) + state.press) * W;
    (*this)(stored::D, i) = skewed_volume * rho * W;
    (*this)(stored::tau, i) = skewed_volume * (inertia * W - state.press - rho * W);
    for (int a = 0; a < 3; ++a)
      (*this)(stored::S + a, i) =
          skewed_volume * inertia * z * contract(skewed_metric, direction()).at(a);
    return state;
  }

  static Vec<double> direction() {
    const Vec<double> d{0.3, -0.8, 0.5};
    const double length = std::sqrt(dot(contract(skewed_metric, d), d));
    return {d[0] / length, d[1] / length, d[2] / length};
  }
  double z(int i = 0) { return (*this)(stored::W_vel + 1, i) / direction()[1]; }

  // Returns the reason for each rejected cell.
  std::map<int, std::string> recover(const hydro::Policy& policy = {1e-13, 1e-5, 0.1, 3}) {
    std::map<int, std::string> rejected;
    const FoliaBatch batch{
        sizeof batch,
        count_,
        View(own_.data(), row_),
        View(adm_.data(), row_),
        [](const FoliaBatch* self, int32_t cell, const char*, const char* reason) {
          static_cast<decltype(rejected)*>(self->core)->emplace(cell, reason);
        },
        &rejected,
        nullptr};
    const hydro::EquationOfState eos(matter_.service());
    const hydro::Isentropes isentropes(eos, policy.atmosphere_density);
    hydro::recover(Batch(batch), eos, with_entropy ? &isentropes : nullptr, policy);
    return rejected;
  }

  bool with_entropy = false;

 private:
  TestMatter matter_;
  int count_, row_;
  std::vector<double> own_, adm_;
};

struct Sample {
  double rho, eps, z;
};

std::vector<Sample> samples_over_decades(int count, double log_densest) {
  std::mt19937 engine(1);
  const auto decades = [&](double from, double to) {
    return std::pow(10, std::uniform_real_distribution(from, to)(engine));
  };
  std::vector<Sample> samples(count);
  for (Sample& sample : samples)
    sample = {decades(-12, log_densest), decades(-9, 2), decades(-8, 3)};
  return samples;
}

constexpr hydro::Policy always_strict{1e-13, 0, 0, 3};

TEST(Recovery, RoundTripsOverManyDecades) {
  for (const auto& [matter, log_densest] :
       {std::pair{ideal_gas(4.0 / 3), 2.0}, {ideal_gas(2), 2.0}, {nuclear_matter(0), -2.6}}) {
    const std::vector<Sample> samples = samples_over_decades(5003, log_densest);
    Cells cells(matter, std::ssize(samples));
    std::vector<EosState> states;
    states.reserve(samples.size());
    for (const auto& [rho, eps, z] : samples)
      states.push_back(cells.fill(std::ssize(states), rho, eps, z));
    Cells before = cells;
    EXPECT_TRUE(cells.recover(always_strict).empty());
    for (int i = 0; i < std::ssize(samples); ++i) {
      const EosState& state = states[i];
      // The problem's own condition number: it grows as light and sound overtake the flow less.
      const double z = samples[i].z, W2 = 1 + z * z;
      const double bound = 1e-13 * W2 / (1 - state.sound_speed_squared * z * z / W2);
      ASSERT_EQ(cells(stored::D, i), before(stored::D, i));
      ASSERT_NEAR(cells(stored::rho, i) / state.rho, 1, bound) << i;
      ASSERT_NEAR(cells.z(i) / z, 1, bound) << i;
      ASSERT_NEAR(cells(stored::eps, i), state.eps, bound * (state.eps + z * z / W2) + 1e-18) << i;
    }
  }
}

TEST(Recovery, ACellDoesNotDependOnItsNeighbours) {
  const std::vector<Sample> samples = samples_over_decades(203, -2.6);
  Cells together(nuclear_matter(0), std::ssize(samples));
  for (int i = 0; i < std::ssize(samples); ++i)
    together.fill(i, samples[i].rho, samples[i].eps, samples[i].z);
  together.recover();
  for (int i = 0; i < std::ssize(samples); ++i) {
    Cells alone(nuclear_matter(0), 1);
    alone.fill(0, samples[i].rho, samples[i].eps, samples[i].z);
    alone.recover();
    for (int c = 0; c < stored::count; ++c) ASSERT_EQ(alone(c), together(c, i)) << i << ' ' << c;
  }
}

TEST(Recovery, AnyFiniteInputBecomesAConsistentFluid) {
  std::mt19937 engine(2);
  std::uniform_real_distribution<double> uniform(-1, 1);
  const int count = 2000;
  Cells cells(ideal_gas(2), count, 0.05);
  for (int i = 0; i < count; ++i) {
    cells(stored::D, i) = std::pow(10, 6 * uniform(engine) - 6);
    for (int c = stored::S; c <= stored::tau; ++c)
      cells(c, i) = cells(stored::D, i) * uniform(engine) * std::pow(10, 4 * uniform(engine));
  }
  EXPECT_TRUE(cells.recover().empty());
  Cells again = cells;
  EXPECT_TRUE(again.recover({1e-14, 0, 0, 3}).empty());
  for (int i = 0; i < count; ++i) {
    const Vec<double> u{cells(stored::W_vel, i), cells(stored::W_vel + 1, i),
                        cells(stored::W_vel + 2, i)};
    ASSERT_LE(dot(contract(skewed_metric, u), u), 8 + 1e-10);
    ASSERT_GE(cells(stored::eps, i), 0);
    for (int c = 0; c < stored::count; ++c)
      ASSERT_NEAR(again(c, i), cells(c, i),
                  1e-10 * (std::abs(cells(c, i)) + (c == stored::eps ? 1 : cells(stored::D, i))));
  }
}

TEST(Recovery, TheEntropySetsTheEnergyUnlessTheCellIsMarked) {
  for (const TestMatter& matter : {ideal_gas(2), ideal_gas(4.0 / 3), nuclear_matter(0)}) {
    Cells cells(matter, 1);
    cells.with_entropy = true;
    const EosState state = cells.fill(0, 1e-3, 0.3, 0.8);
    const double tau = cells(stored::tau);
    cells(stored::D_sigma) = 0.01 * hydro::heating_mark;
    cells.recover();
    const double D_sigma = cells(stored::D_sigma);
    EXPECT_NEAR(cells(stored::eps), 0.3, 1e-13);
    EXPECT_NEAR(cells(stored::cs2), state.sound_speed_squared, 1e-13);

    cells(stored::tau) = -tau;
    EXPECT_TRUE(cells.recover().empty());
    EXPECT_NEAR(cells(stored::eps), 0.3, 1e-13);
    EXPECT_NEAR(cells(stored::tau) / tau, 1, 1e-13);
    EXPECT_EQ(cells(stored::D_sigma), D_sigma);
  }
}

TEST(Recovery, ADebtKeepsItsMomentumAndEntropyButNotTheMark) {
  Cells cells(ideal_gas(2), 2);
  cells.with_entropy = true;
  for (const int i : {0, 1})
    for (const int c : {stored::D, stored::S, stored::D_sigma}) cells(c, i) = -1e-9;
  cells(stored::D_sigma, 1) = hydro::heating_mark;
  cells.recover();
  EXPECT_EQ(cells(stored::S), -1e-9);
  EXPECT_EQ(cells(stored::D_sigma), -1e-9);
  EXPECT_EQ(cells(stored::rho), 0);
  EXPECT_EQ(cells(stored::D_sigma, 1), 0);
}

TEST(Recovery, TooColdMatterIsWarmedWithoutComplaint) {
  Cells cells(nuclear_matter(0), 1);
  const EosState cold = cells.fill(0, 1e-3, coldest, 0.2);
  const double tau = std::exchange(cells(stored::tau), 0);
  EXPECT_TRUE(cells.recover().empty());
  EXPECT_NEAR(cells(stored::eps) / cold.eps, 1, 1e-12);
  EXPECT_NEAR(cells(stored::tau) / tau, 1, 1e-12);
}

TEST(Recovery, MomentumAboveEnergyIsRejectedOnlyInTheBulk) {
  for (const auto& [rho, alpha, strict] :
       {std::tuple{1e-3, 0.7, true}, {1e-7, 0.7, false}, {1e-3, 0.09, false}}) {
    Cells cells(ideal_gas(2), 11, alpha);
    cells.fill(9, rho, 0.1, 2);
    for (int a = 0; a < 3; ++a) cells(stored::S + a, 9) *= 5;
    const auto rejected = cells.recover();
    ASSERT_EQ(rejected.size(), strict ? 1 : 0);
    if (strict)
      EXPECT_EQ(rejected.at(9), "the momentum exceeds the energy, which no fluid allows");
    else
      EXPECT_NEAR(cells.z(9), std::sqrt(8), 1e-12);
  }
}

TEST(Recovery, OtherImpossibleStatesAreRejectedByName) {
  TestMatter matter = nuclear_matter(0);
  matter.range.highest = 2e-3;
  Cells cells(matter, 4);
  cells.fill(0, 2.1e-3, coldest, 0);
  cells(stored::D, 1) = -1e-3;
  cells(stored::tau, 2) = std::nan("");
  cells.fill(3, 1e-4, coldest, 3e4);
  const auto rejected = cells.recover();
  const std::array causes{"above the range", "negative", "not finite", "Lorentz factor"};
  for (int i = 0; i < 4; ++i)
    EXPECT_NE(rejected.at(i).find(causes.at(i)), std::string::npos) << rejected.at(i);
}

TEST(Recovery, ThinCellsAreEmptiedWithoutCreatingMass) {
  Cells cells(ideal_gas(2), 3);
  cells.fill(0, 0.5e-13, 1, 1);
  cells(stored::D, 1) = -1e-9;
  cells.fill(2, 1.1e-13, 1, 0);
  EXPECT_TRUE(cells.recover().empty());
  for (int c = 0; c < stored::count; ++c) {
    EXPECT_EQ(cells(c, 0), 0);
    EXPECT_EQ(cells(c, 1), c == stored::D ? -1e-9 : 0);
  }
  EXPECT_NEAR(cells(stored::rho, 2) / 1.1e-13, 1, 1e-14);
}

}  // namespace
}  // namespace folia::testing
