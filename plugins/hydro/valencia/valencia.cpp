#include <algorithm>
#include <optional>

#include "atmosphere_check.hpp"
#include "fluid.hpp"
#include "fluxes.hpp"
#include "folia/plugin.hpp"
#include "initial_state.hpp"
#include "recovery.hpp"
#include "sources.hpp"

namespace folia::hydro {
namespace {

class Valencia {
 public:
  static constexpr const char* name = "valencia";
  static constexpr const char* kind = "hydro";
  static constexpr const char* help = "A perfect fluid in flux-conservative form.";
  static constexpr bool zero_is_vacuum = true;

  static Options options() {
    return {
        choice("scheme",
               "Fifth-order differences that keep the entropy, or the paper's PPM with HLLE.",
               {"high_order", "ppm"})
            .by_default("high_order")
            .formerly("ppm"),
        number("atmosphere_density", "Cells below this density are emptied.")
            .adjustable()
            .unit("density")
            .above(0)
            .by_default(1e-13),
        number("lenient_density",
               "Below this density an unphysical state is repaired and does not stop the run.")
            .adjustable()
            .unit("density")
            .at_least(0)
            .by_default(1e-5),
        number("lenient_lapse",
               "Below this lapse an unphysical state is repaired and does not stop the run.")
            .adjustable()
            .at_least(0)
            .by_default(0.1),
        number("lenient_lorentz_factor", "The largest Lorentz factor below either lenient value.")
            .adjustable()
            .above(1)
            .at_most(1e4)
            .by_default(3.0),
        number("removal_lapse", "Matter decays away below this lapse; 0 keeps all of it.")
            .adjustable()
            .at_least(0)
            .below(1)
            .by_default(0.0),
        number("removal_time", "The e-folding time of that decay.")
            .adjustable()
            .unit("time")
            .above(0)
            .by_default("0.025 ms"),
    };
  }

  explicit Valencia(const Host& host)
      : high_order_(host.text("scheme") == "high_order"),
        eos_(eos_of(host, high_order_)),
        policy_{std::max(host.number("atmosphere_density"), eos_.lowest_density()),
                host.number("lenient_density"), host.number("lenient_lapse"),
                host.number("lenient_lorentz_factor"), repair_counters(host)},
        removal_{host.number("removal_lapse"), host.number("removal_time")} {
    const auto declare = [&](const char* field, int field_kind, int tensor) {
      host.declare(
          {.name = field, .kind = field_kind, .tensor = tensor, .reach = flux_reach, .speed = 0});
    };
    declare("D", FOLIA_CONSERVED, FOLIA_SCALAR_FIELD);
    declare("S", FOLIA_CONSERVED, FOLIA_VECTOR_FIELD);
    declare("tau", FOLIA_CONSERVED, FOLIA_SCALAR_FIELD);
    for (const char* field : {"rho", "eps", "press"})
      declare(field, FOLIA_AUXILIARY, FOLIA_SCALAR_FIELD);
    declare("W_vel", FOLIA_AUXILIARY, FOLIA_VECTOR_FIELD);
    if (high_order_) {
      // Not from the atmosphere's density, which may change on resuming while sigma stays.
      if (eos_.hot() == nullptr) isentropes_.emplace(eos_, std::max(1e-13, eos_.lowest_density()));
      declare("sound_speed_squared", FOLIA_AUXILIARY, FOLIA_SCALAR_FIELD);
      host.declare({.name = "D_sigma",
                    .kind = FOLIA_CONSERVED,
                    .reach = flux_reach,
                    .speed = 0,
                    .depends_on_eos = true});
    }
    if (eos_.hot() != nullptr) declare_hot(host);
    host.provide(rho_max_series);
    host.provide(baryon_mass_series);
    host.declare_range(rho_max_series, 0, std::min(eos_.highest_density(), 1e9));
    check_atmosphere(host);
  }

  void initialise(const Tile& tile, View own) const {
    write_initial_state(
        tile, {tile.field("rho"), tile.field("eps"), tile.field("vel"), tile.field("Y_e")}, eos_,
        own);
    if (high_order_)
      tile.for_each_pack([&](int i, int j, int k) {
        own.at(i, j, k).set(stored::D_sigma, broadcast(heating_mark));
      });
  }

  bool rates(const Tile& tile, const FoliaMatterRates& out) const {
    if (!holds_matter(tile, 1)) return false;
    if (high_order_) {
      write_high_order_fluxes(tile, out);
      write_carried_sources(tile, removal_, out.rates);
    } else {
      write_ppm_fluxes(tile, eos_, out);
    }
    write_sources(tile, removal_, out.rates);
    if (const HotMatter* hot = eos_.hot()) {
      if (high_order_)
        mark_entropy_jumps(tile, hot->fields(tile.own()).from(hot_stored::temperature), out.rates);
      tile.for_each_pack([rates = hot->fields(out.rates)](int i, int j, int k) {
        rates.at(i, j, k).set(hot_stored::D_Y_e, Pack{});
      });
    }
    return true;
  }

  bool stress_energy(const Tile& tile, View out) const {
    if (!holds_matter(tile, 0)) return false;
    write_stress_energy(tile, tile.adm(0), out);
    return true;
  }

  void complete(const Batch& batch) const {
    if (eos_.hot() != nullptr) return recover_hot(batch, eos_, high_order_, policy_);
    recover(batch, eos_, isentropes_ ? &*isentropes_ : nullptr, policy_);
  }

  void observe(const Moment& moment) const {
    if (!moment.row_due()) return;
    const std::vector<double> results =
        moment.reduce({{"rho", FOLIA_MAXIMUM, 0}, {"D", FOLIA_INTEGRAL, 0}});
    moment.record(rho_max_series, results[0]);
    moment.record(baryon_mass_series, results[1]);
    moment.append_row({"rho.maximum.asc", nullptr, nullptr},
                      {static_cast<double>(moment.iteration()), moment.time(), results[0]});
    if (eos_.hot() == nullptr) return;
    const std::vector<double> hot =
        moment.reduce({{"temperature", FOLIA_MAXIMUM, 0}, {"D_Y_e", FOLIA_INTEGRAL, 0}});
    moment.record(temperature_max_series, hot[0]);
    moment.record(proton_mass_series, hot[1]);
  }

 private:
  static constexpr const char* rho_max_series = "/hydro/rho_max";
  static constexpr const char* baryon_mass_series = "/hydro/baryon_mass";
  static constexpr const char* temperature_max_series = "/hydro/temperature_max";
  static constexpr const char* proton_mass_series = "/hydro/proton_mass";

  void declare_hot(const Host& host) {
    host.declare({.name = "D_Y_e",
                  .kind = FOLIA_CONSERVED,
                  .reach = flux_reach,
                  .speed = 0,
                  .carried_by = "D"});
    for (const char* field : {"Y_e", "temperature"})
      host.declare({.name = field, .kind = FOLIA_AUXILIARY, .reach = flux_reach, .speed = 0});
    host.provide(temperature_max_series);
    host.provide(proton_mass_series);
    policy_.counters.too_hot = host.counter("/hydro/repairs/too_hot");
    policy_.counters.Y_e_out_of_range = host.counter("/hydro/repairs/Y_e_out_of_range");
    policy_.counters.no_root = host.counter("/hydro/repairs/no_root");
    if (high_order_ && !eos_.hot()->has_isentropes())
      host.warn(
          "the entropy of the equation of state contradicts its pressure and energy, so the energy "
          "sets the temperature in every cell, and a cold star will warm up");
  }

  static RepairCounters repair_counters(const Host& host) {
    const auto counter = [&](const char* repair) {
      return host.counter(std::string("/hydro/repairs/") + repair);
    };
    return {counter("emptied"),  counter("negative_density"),
            counter("too_cold"), counter("momentum_above_energy"),
            counter("too_fast"), counter("too_dense")};
  }

  static EquationOfState eos_of(const Host& host, bool high_order) {
    if (const HotEosService hot = host.hot_eos())
      return EquationOfState(host.eos(),
                             HotMatter(hot, high_order ? stored::count : stored::ppm_count));
    if (const EosService eos = host.eos()) return EquationOfState(eos);
    throw std::runtime_error(
        R"(a fluid needs an equation of state, such as "eos": {"plugin": "ideal_gas", "gamma": 2})");
  }

  bool high_order_;
  EquationOfState eos_;
  Policy policy_;
  Removal removal_;
  std::optional<Isentropes> isentropes_;  // with the high-order scheme, unless the EOS is hot
};

}  // namespace
}  // namespace folia::hydro

FOLIA_PLUGIN(folia::hydro::Valencia)
