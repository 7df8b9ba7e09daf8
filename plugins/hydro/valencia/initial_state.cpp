#include "initial_state.hpp"

#include <sstream>
#include <stdexcept>

#include "fluid.hpp"

namespace folia::hydro {
namespace {

// Throws about the first of the faulty lanes of the Pack at `cell`.
void refuse(const Tile& tile, Vec<int> cell, Mask faulty, const char* quantity, Pack value,
            const char* fault, double bound) {
  for (int lane = 0; lane < lanes && cell[0] + lane < tile.cells(0); ++lane) {
    if (faulty[lane] == 0) continue;
    std::ostringstream message;
    message << "the initial " << quantity << ' ' << value[lane] << " at ("
            << tile.coordinate(0, cell[0] + lane) << ", " << tile.coordinate(1, cell[1]) << ", "
            << tile.coordinate(2, cell[2]) << ") " << fault << ' ' << bound;
    throw std::runtime_error(message.str());
  }
}

// Sets eps and the pressure of the Pack at `cell`, and returns its Y_e.
Pack start_hot(const Tile& tile, Vec<int> cell, const InitialFields& fields,
               const HotMatter& matter, Primitives& fluid) {
  const auto given = [&](View field) { return field.at(cell[0], cell[1], cell[2]).get(0); };
  const Mask filled = fluid.rho > 0.0;
  if (!any(filled)) return Pack{};
  const FoliaHotEosRanges& ranges = matter.ranges();
  HotState state{};
  state.rho = fluid.rho;
  state.Y_e = fields.Y_e ? given(fields.Y_e) : matter.beta_equilibrium(fluid.rho);
  refuse(tile, cell, filled & (state.Y_e < ranges.Y_e[0] - 1e-12), "Y_e", state.Y_e,
         "is below the range of the equation of state, which starts at", ranges.Y_e[0]);
  refuse(tile, cell, filled & (state.Y_e > ranges.Y_e[1] + 1e-12), "Y_e", state.Y_e,
         "is above the range of the equation of state, which ends at", ranges.Y_e[1]);
  const Pack eps = fields.eps ? select(filled, given(fields.eps), Pack{}) : broadcast(coldest);
  state.eps = eps;
  state = evaluated(matter, state, FOLIA_GIVEN_EPS);
  refuse(tile, cell, filled & matter.is_hottest(state) & (eps - state.eps > 1e-9 * abs(eps)), "eps",
         eps, "is too hot for the equation of state, whose temperatures in MeV end at",
         ranges.temperature[1]);
  fluid.eps = state.eps;
  fluid.press = state.press;
  return state.Y_e;
}

}  // namespace

void write_initial_state(const Tile& tile, const InitialFields& fields, const EquationOfState& eos,
                         View own) {
  if (!fields.rho) {
    tile.for_each_pack([&](int i, int j, int k) {
      clear(own.at(i, j, k), stored::conserved_count);
      if (eos.hot() != nullptr) eos.hot()->fields(own.at(i, j, k)).set(hot_stored::D_Y_e, Pack{});
    });
    return;
  }
  const View adm = tile.adm(0);
  tile.for_each_pack([&](int i, int j, int k) {
    const Sym<Pack> gamma_dd = adm.at(i, j, k).get_symmetric(FOLIA_ADM_GAMMA);
    const Pack rho = fields.rho.at(i, j, k).get(0);
    const Vec<Pack> v_u = fields.vel ? fields.vel.at(i, j, k).get_vector(0) : Vec<Pack>{};
    const Mask empty = rho <= 0.0;
    const Pack v_squared = select(empty, Pack{}, dot(contract(gamma_dd, v_u), v_u));
    refuse(tile, {i, j, k}, rho > eos.highest_density(), "density", rho,
           "is above the range of the equation of state, which ends at", eos.highest_density());
    refuse(tile, {i, j, k}, v_squared >= 1.0, "speed", sqrt(v_squared), "is not below", 1);

    const auto filled = [&](Pack value) { return select(empty, Pack{}, value); };
    Primitives fluid{filled(rho), {}, {}, {}};
    if (const HotMatter* hot = eos.hot()) {
      // The core multiplies it by D.
      hot->fields(own.at(i, j, k))
          .set(hot_stored::D_Y_e, filled(start_hot(tile, {i, j, k}, fields, *hot, fluid)));
    } else {
      EosPacks<FOLIA_ROW_PADDING / lanes> thermal;
      thermal.rho[0] = eos.in_range(rho);
      thermal.eps[0] = fields.eps ? fields.eps.at(i, j, k).get(0) : broadcast(coldest);
      eos.evaluate(thermal, 1);
      fluid.eps = thermal.eps[0];
      fluid.press = thermal.press[0];
    }
    fluid.eps = filled(fluid.eps);
    fluid.press = filled(fluid.press);
    FOLIA_FOR(c) fluid.u_u[c] = filled(v_u[c] / sqrt(1.0 - v_squared));
    to_conserved(fluid, gamma_dd, adm.at(i, j, k).get(FOLIA_ADM_SQRT_GAMMA)).write(own.at(i, j, k));
  });
}

}  // namespace folia::hydro
