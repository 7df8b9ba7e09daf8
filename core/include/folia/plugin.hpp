// Turns a C++ class into a plugin. The class has
//
//   static constexpr const char *name, *kind, *help;
//   static folia::Options options();
//   a constructor from const folia::Host&
//
// and the member functions of one or more of the concepts below. FOLIA_PLUGIN(Class) exports it.
#pragma once

#include <concepts>
#include <memory>
#include <string_view>

#include "folia/gauge.hpp"
#include "folia/host.hpp"
#include "folia/moment.hpp"
#include "folia/options.hpp"
#include "folia/tile.hpp"

namespace folia {

template <class P>
concept Formulation = requires(const P plugin, Tile tile, Batch batch, View out) {
  plugin.initialise(tile, out);
  plugin.rates(tile, out);
  plugin.complete(batch);
  plugin.to_adm(batch, out);
};

// `rates` and `stress_energy` return whether they wrote anything. The class may also have
// `static constexpr bool zero_is_vacuum = true`; see FoliaMatter.
template <class P>
concept Matter = requires(const P plugin, Tile tile, Batch batch, View out,
                          FoliaMatterRates rates) {
  plugin.initialise(tile, out);
  { plugin.rates(tile, rates) } -> std::same_as<bool>;
  { plugin.stress_energy(tile, out) } -> std::same_as<bool>;
  plugin.complete(batch);
};

template <class P>
concept Damping = requires(const P plugin, FoliaDampingRow row) {
  plugin.damping(row);
};

template <class P>
concept Eos = requires(const P plugin, FoliaEosRow row) {
  { plugin.density_range() } -> std::same_as<DensityRange>;
  plugin.evaluate(row);
};

template <class P>
concept HotEos = Eos<P> &&
    requires(const P plugin, FoliaHotEosRow row, const double* rho, double* Y_e) {
  { plugin.ranges() } -> std::same_as<FoliaHotEosRanges>;
  plugin.evaluate_hot(row);
  plugin.beta_equilibrium(row.cells, rho, Y_e);
};

// These four go by the kind too, since an older plugin may use their names for other ends.
template <class P>
concept GaugeCondition = (P::kind == std::string_view("gauge")) &&
                         requires(const P plugin, const GaugeState state, GaugeTerms terms) {
  plugin.gauge(state, terms);
};

template <class P>
concept BoundaryCondition = (P::kind == std::string_view("boundary")) &&
                            requires(const P plugin, Tile tile, FoliaInterior interior,
                                     View rates) {
  plugin.boundary(tile, interior, rates);
};

template <class P>
concept SourceTerm = (P::kind == std::string_view("source") ||
                      BoundaryCondition<P>)&&requires(const P plugin, Tile tile, View rates) {
  plugin.add_sources(tile, rates);
};

template <class P>
concept InitialPerturbation = (P::kind == std::string_view("perturbation")) &&
                              requires(const P plugin, FoliaInitialRow row) {
  plugin.perturb(row);
};

template <class P>
concept InitialData = requires(const P plugin, FoliaInitialRow row) {
  plugin.initial_data(row);
};

// Initial data that are solved for once, on one rank. See FoliaSolver.
template <class P>
concept SolvedInitialData = InitialData<P> &&
    requires(P plugin, const P unchanged, std::span<const double> solution) {
  { unchanged.solve() } -> std::same_as<std::vector<double>>;
  plugin.adopt_solution(solution);
};

template <class P>
concept Deriver = requires(const P plugin, Tile tile, View out) {
  plugin.derive(tile, out);
};

template <class P>
concept Observer = requires(P plugin, Moment moment) {
  plugin.observe(moment);
};

namespace detail {

// The C entry points of class P. Only those of the concepts that it meets are instantiated.
template <class P>
struct Thunks {
  // A plugin of any kind may offer these two, so nothing else would notice that one is mistyped.
  static_assert(
      Observer<P> || !requires { &P::observe; }, "observe must take (const folia::Moment&)");
  static_assert(
      Deriver<P> || !requires { &P::derive; },
      "derive must be const, and take (const folia::Tile&, const folia::View&)");

  static_assert(
      SolvedInitialData<P> || !requires { &P::adopt_solution; },
      "adopt_solution takes (std::span<const double>), and needs std::vector<double> solve() "
      "const");

  static const P& as(const void* self) { return *static_cast<const P*>(self); }

  template <class Body>
  static FoliaError blaming(const FoliaHost* host, const Body& body) {
    return guarded([&] {
      try {
        body();
      } catch (const OptionError& error) {
        host->blame(host, error.option.c_str());
        throw;
      }
    });
  }
  static FoliaError create(const FoliaHost* host, void** self) {
    return blaming(host, [&] {
      std::unique_ptr<P> plugin(new P(Host(*host)));
      // A core without threads for plugins does not know solvers either.
      if constexpr (SolvedInitialData<P>)
        if (member_or_zero(*host, &FoliaHost::parallel_for) == nullptr)
          plugin->adopt_solution(plugin->solve());
      *self = plugin.release();
    });
  }
  static void destroy(void* self) { delete static_cast<P*>(self); }

  static FoliaError initialise(const void* self, const FoliaTile* tile, const FoliaView* own) {
    return guarded([&] { as(self).initialise(Tile(*tile), View(*own)); });
  }
  static FoliaError rates(const void* self, const FoliaTile* tile, const FoliaView* out) {
    return guarded([&] { as(self).rates(Tile(*tile), View(*out)); });
  }
  static FoliaError complete(const void* self, const FoliaBatch* batch) {
    return guarded([&] { as(self).complete(Batch(*batch)); });
  }
  static FoliaError to_adm(const void* self, const FoliaBatch* batch, const FoliaView* adm) {
    return guarded([&] { as(self).to_adm(Batch(*batch), View(*adm)); });
  }
  static FoliaError matter_rates(const void* self, const FoliaTile* tile,
                                 const FoliaMatterRates* out, int32_t* written) {
    return guarded([&] { *written = as(self).rates(Tile(*tile), *out); });
  }
  static FoliaError stress_energy(const void* self, const FoliaTile* tile, const FoliaView* out,
                                  int32_t* written) {
    return guarded([&] { *written = as(self).stress_energy(Tile(*tile), View(*out)); });
  }
  static FoliaError damping(const void* self, const FoliaDampingRow* row) {
    return guarded([&] { as(self).damping(*row); });
  }
  static FoliaError density_range(const void* self, double* lowest, double* highest) {
    return guarded([&] {
      const DensityRange range = as(self).density_range();
      *lowest = range.lowest;
      *highest = range.highest;
    });
  }
  static FoliaError evaluate(const void* self, const FoliaEosRow* row) {
    return guarded([&] { as(self).evaluate(*row); });
  }
  static FoliaError ranges(const void* self, FoliaHotEosRanges* out) {
    return guarded([&] { *out = as(self).ranges(); });
  }
  static FoliaError evaluate_hot(const void* self, const FoliaHotEosRow* row) {
    return guarded([&] { as(self).evaluate_hot(*row); });
  }
  static FoliaError beta_equilibrium(const void* self, int32_t cells, const double* rho,
                                     double* Y_e) {
    return guarded([&] { as(self).beta_equilibrium(cells, rho, Y_e); });
  }
  static FoliaError gauge(const void* self, const FoliaGaugeRow* row) {
    return guarded([&, state = View(row->state), out = View(row->terms)] {
      for (int i = 0; i < row->cells; i += lanes) {
        GaugeTerms terms = GaugeTerms::from(out.at(i));
        as(self).gauge(GaugeState::from(state.at(i), row->time, row->time_step), terms);
        terms.write_to(out.at(i));
      }
    });
  }
  static FoliaError boundary(const void* self, const FoliaTile* tile, const FoliaInterior* interior,
                             const FoliaView* out) {
    return guarded([&] { as(self).boundary(Tile(*tile), *interior, View(*out)); });
  }
  static FoliaError add_sources(const void* self, const FoliaTile* tile, const FoliaView* out) {
    return guarded([&] { as(self).add_sources(Tile(*tile), View(*out)); });
  }
  static FoliaError perturb(const void* self, const FoliaInitialRow* row) {
    return guarded([&] { as(self).perturb(*row); });
  }
  static FoliaError initial_data(const void* self, const FoliaInitialRow* row) {
    return guarded([&] { as(self).initial_data(*row); });
  }
  static FoliaError solve(const void* self, const FoliaHost* host, size_t* count,
                          const double** solution) {
    return blaming(host, [&] {
      thread_local std::vector<double> numbers;
      numbers = as(self).solve();
      *count = numbers.size();
      *solution = numbers.data();
    });
  }
  static FoliaError adopt_solution(void* self, const FoliaHost* host, size_t count,
                                   const double* solution) {
    return blaming(host, [&] { static_cast<P*>(self)->adopt_solution({solution, count}); });
  }
  static FoliaError derive(const void* self, const FoliaTile* tile, const FoliaView* out) {
    return guarded([&] { as(self).derive(Tile(*tile), View(*out)); });
  }
  static FoliaError observe(void* self, const FoliaMoment* moment) {
    return guarded([&] { static_cast<P*>(self)->observe(Moment(*moment)); });
  }

  static constexpr bool zero_is_vacuum = requires { requires P::zero_is_vacuum; };

  template <class Interface, auto... members>
  static constexpr Interface table{sizeof(Interface), members...};

  static const void* find_interface(const char* wanted) {
    const std::string_view id = wanted;
    if constexpr (Formulation<P>)
      if (id == FOLIA_FORMULATION_1)
        return &table<FoliaFormulation, initialise, rates, complete, to_adm>;
    if constexpr (Matter<P>)
      if (id == FOLIA_MATTER_1)
        return &table<FoliaMatter, initialise, matter_rates, stress_energy, complete,
                      zero_is_vacuum>;
    if constexpr (Damping<P>)
      if (id == FOLIA_DAMPING_1) return &table<FoliaDamping, damping>;
    if constexpr (Eos<P>)
      if (id == FOLIA_EOS_1) return &table<FoliaEos, density_range, evaluate>;
    if constexpr (HotEos<P>)
      if (id == FOLIA_EOS_2) return &table<FoliaHotEos, ranges, evaluate_hot, beta_equilibrium>;
    if constexpr (GaugeCondition<P>)
      if (id == FOLIA_GAUGE_1) return &table<FoliaGauge, gauge>;
    if constexpr (BoundaryCondition<P>)
      if (id == FOLIA_BOUNDARY_1) return &table<FoliaBoundary, boundary>;
    if constexpr (SourceTerm<P>)
      if (id == FOLIA_SOURCE_1) return &table<FoliaSource, add_sources>;
    if constexpr (InitialPerturbation<P>)
      if (id == FOLIA_PERTURBATION_1) return &table<FoliaPerturbation, perturb>;
    if constexpr (InitialData<P>)
      if (id == FOLIA_INITIAL_DATA_1) return &table<FoliaInitialData, initial_data>;
    if constexpr (SolvedInitialData<P>)
      if (id == FOLIA_SOLVER_1) return &table<FoliaSolver, solve, adopt_solution>;
    if constexpr (Deriver<P>)
      if (id == FOLIA_DERIVER_1) return &table<FoliaDeriver, derive>;
    if constexpr (Observer<P>)
      if (id == FOLIA_OBSERVER_1) return &table<FoliaObserver, observe>;
    return nullptr;
  }
};

template <class P>
const FoliaPlugin* describe() {
  static const ExportedOptions options(P::options());
  static const FoliaPlugin plugin{FOLIA_ABI_VERSION,
                                  sizeof(FoliaPlugin),
                                  P::name,
                                  P::kind,
                                  P::help,
                                  options.get(),
                                  Thunks<P>::create,
                                  Thunks<P>::destroy,
                                  Thunks<P>::find_interface};
  return &plugin;
}

}  // namespace detail
}  // namespace folia

#define FOLIA_PLUGIN(...) \
  extern "C" const FoliaPlugin* folia_plugin() { return folia::detail::describe<__VA_ARGS__>(); }
