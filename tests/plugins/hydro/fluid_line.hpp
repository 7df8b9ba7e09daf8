// An ideal gas in flat space that varies along y alone, about a face at y = 0.
#pragma once

#include <vector>

#include "plugins/hydro/valencia/smooth_flux.hpp"

namespace folia::testing {

struct Gas {
  double rho, press;
  double u_y, u_x = 0;  // W v
};

class FluidLine {
 public:
  // gas(y) gives the cell whose centre is y. The spacing is 1.
  template <class Profile>
  explicit FluidLine(const Profile& gas, double gamma = 2) {
    for (int j = -reach; j < reach; ++j)
      for (int i = -reach; i < width - reach; i += lanes) fill(i, j, gas(j + 0.5), gamma);
  }

  // At the cell above the face.
  View cell() { return view(0); }
  View adm() { return view(hydro::stored::count); }
  View moving() { return view(hydro::stored::count + FOLIA_ADM_COMPONENTS); }
  hydro::Side below() { return {cell().at(0, -1), cell().y}; }
  hydro::Side above() { return {cell(), -cell().y}; }

 private:
  static constexpr int reach = 4, width = FOLIA_ROW_PADDING + 2 * reach;
  static constexpr int components =
      int{hydro::stored::count} + FOLIA_ADM_COMPONENTS + hydro::transport::count;

  View view(int first) {
    return View(numbers_.data(), width, components * width).at(reach, reach).from(first);
  }

  void fill(int i, int j, const Gas& gas, double gamma) {
    namespace stored = hydro::stored;
    const View own = cell().at(i, j), metric = adm().at(i, j);
    const Pack one = broadcast(1);
    for (const int c : {FOLIA_ADM_ALPHA, FOLIA_ADM_SQRT_GAMMA}) metric.set(c, one);
    FOLIA_FOR(a) metric.set(FOLIA_ADM_GAMMA + symmetric_index(a, a), one);
    if (gas.rho == 0) return;
    const double eps = gas.press / ((gamma - 1) * gas.rho);
    const hydro::Primitives fluid{
        gas.rho * one, eps * one, gas.press * one, {gas.u_x * one, gas.u_y * one, Pack{}}};
    hydro::to_conserved(fluid, metric.get_symmetric(FOLIA_ADM_GAMMA), one).write(own);
    own.set(stored::rho, fluid.rho);
    own.set(stored::eps, fluid.eps);
    own.set(stored::press, fluid.press);
    own.set(stored::W_vel, fluid.u_u);
    own.set(stored::cs2, gamma * fluid.press / fluid.rho_h());
    own.set(stored::D_sigma, own.get(stored::D) * std::pow(gas.rho * eps, 1 / gamma) / gas.rho);
    hydro::set_transport(own, metric, 1, moving().at(i, j));
  }

  std::vector<double> numbers_ = std::vector<double>(std::size_t{2} * reach * components * width);
};

}  // namespace folia::testing
