#include "folia/stencil.hpp"

#include <gtest/gtest.h>

#include "loaded_plugin.hpp"

namespace folia::testing {
namespace {

// The errors of every operator on exp(k x), at the origin.
template <int Order>
std::vector<double> stencil_errors(double h) {
  const Vec<double> k{0.7, -1.1, 1.3}, velocity{0.3, 0.2, -0.4};
  Block block(1, 1);
  block.fill(0, [&](int i, int j, int l) { return std::exp(dot(k, {i * h, j * h, l * h})); });
  const Stencil<Order> stencil(h);
  const Vec<double> d = stencil.template gradient<double>(block.view(), 0);
  const Sym<double> dd = stencil.template hessian<double>(block.view(), 0);
  std::vector<double> errors;
  FOLIA_FOR(a) errors.push_back(d[a] - k[a]);
  FOLIA_FOR_SYMMETRIC(a, b) errors.push_back(dd(a, b) - k[a] * k[b]);
  errors.push_back(stencil.advection(block.view(), 0, velocity, 0.1) - dot(velocity, k));
  return errors;
}

template <int Order>
void expect_stencil_order(double h) {
  const std::vector<double> coarse = stencil_errors<Order>(2 * h), fine = stencil_errors<Order>(h);
  for (std::size_t n = 0; n < coarse.size(); ++n)
    EXPECT_NEAR(std::log2(coarse[n] / fine[n]), Order, 0.25) << "operator " << n;
}

TEST(Stencil, ConvergesAtItsOrder) {
  expect_stencil_order<4>(0.08);
  expect_stencil_order<6>(0.08);
  expect_stencil_order<8>(0.13);  // on a finer grid, round-off shows
}

TEST(Stencil, DampsTheShortestWave) {
  Block block(1, 1);
  block.fill(0, [](int i, int, int) { return i % 2 == 0 ? 1.0 : -1.0; });
  const View at = block.view();
  EXPECT_DOUBLE_EQ(Stencil<4>(0.5).advection(at, 0, Vec<double>{}, 0.3), -0.3 / 0.5);
  EXPECT_DOUBLE_EQ(Stencil<6>(0.5).advection(at, 0, Vec<double>{}, 0.3), -0.3 / 0.5);
  EXPECT_DOUBLE_EQ(Stencil<8>(0.5).advection(at, 0, Vec<double>{}, 0.3), -0.3 / 0.5);
}

// `weights` start Order / 2 - 1 cells against the velocity.
template <int Order>
void expect_shifted_stencil(const std::vector<double>& weights, double divisor) {
  Block block(1, 1);
  for (const int direction : {1, -1})
    for (int n = -Order / 2 - 1; n <= Order / 2 + 1; ++n) {
      block.fill(0, [&](int i, int, int) { return i == direction * n ? 1.0 : 0.0; });
      const int place = n + Order / 2 - 1;
      const Vec<double> velocity{1.0 * direction, 0, 0};
      EXPECT_NEAR(Stencil<Order>(1).advection(block.view(), 0, velocity),
                  place < 0 ? 0 : weights.at(place) / divisor, 1e-15);
    }
}

TEST(Stencil, AdvectsWithTheDifferenceShiftedByOneCell) {
  expect_shifted_stencil<4>({-3, -10, 18, -6, 1}, 12);
  expect_shifted_stencil<6>({2, -24, -35, 80, -30, 8, -1}, 60);
  expect_shifted_stencil<8>({-5, 60, -420, -378, 1050, -420, 140, -30, 3}, 840);
}

}  // namespace
}  // namespace folia::testing
