// A simple wave of sound of finite amplitude, in a gas with p = 0.1 rho^2, along the diagonal x =
// y.
#include <numbers>

#include "../../../plugins/initial_data/initial_fluid.hpp"

namespace folia {
namespace {

struct ToySound {
  static constexpr const char* name = "toy_sound";
  static constexpr const char* kind = "initial_data";
  static constexpr const char* help = "A simple wave, with period 2 in x and in y.";
  static Options options() { return {}; }

  explicit ToySound(const Host& host) { declare_initial_fluid(host); }

  void initial_data(const FoliaInitialRow& row) const {
    const auto riemann_integral = [](double rho) { return 2 * std::asinh(std::sqrt(0.2 * rho)); };
    for (int i = 0; i < row.cells; ++i) {
      const double rho = 1 + 0.2 * std::sin(std::numbers::pi * (row.x[i] + row.y));
      const double v = std::tanh(0.3 + riemann_integral(rho) - riemann_integral(1));
      const double along_each = v / std::numbers::sqrt2;
      InitialFluid{rho, 0.1 * rho, {along_each, along_each, 0}}.write(View(row.own).at(i));
    }
  }
};

}  // namespace
}  // namespace folia

FOLIA_PLUGIN(folia::ToySound)
