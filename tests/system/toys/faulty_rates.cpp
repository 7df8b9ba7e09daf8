// A boundary and a source that are sound but for the mistake that the option `fault` names. The
// environment variable FAULTY_KIND chooses between them.
#include <cstdlib>

#include "folia/boundary.hpp"
#include "folia/plugin.hpp"

namespace {
using namespace folia;

struct FaultyRates {
  static constexpr const char *name = "faulty_rates", *help = "Makes one mistake.";
  static Options options() { return {text("fault", "The mistake.").by_default("none")}; }
  explicit FaultyRates(const Host& host)
      : fault(host.text("fault")), components(evolved_components(host)) {}

  std::string fault;
  std::vector<EvolvedComponent> components;
};

struct FaultyBoundary : FaultyRates {
  static constexpr const char* kind = "boundary";
  using FaultyRates::FaultyRates;

  void boundary(const Tile& tile, const FoliaInterior& interior, const View& rates) const {
    const BoundaryStencil stencil(tile, interior);
    tile.for_each_pack([&](int i, int j, int k) {
      const View at = tile.own().at(i, j, k);
      if (std::abs(*tile.adm(3).at(i, j, k).row(FOLIA_ADM_ALPHA) -
                   *tile.field("alpha").at(i, j, k).row(0)) > 1e-5)
        throw std::runtime_error("the core gives two lapses in the layers");
      for (const EvolvedComponent& u : components) {
        if (u.conserved && fault == "unset") continue;
        Pack rate = (fault == "asymptote" ? 0 : u.asymptote) - at.get(u.number);
        const Vec<Pack> rise = stencil.differences(at, u.number);
        FOLIA_FOR(axis)
          rate -= (fault == "one_side" ? std::abs(stencil.outward(axis)) : stencil.outward(axis)) *
                  rise[axis];
        if (fault == "centred")
          rate += at.at(0, 1).get(u.number) + at.at(0, -1).get(u.number) - 2.0 * at.get(u.number);
        rates.at(i, j, k).set(u.number, u.conserved ? Pack{} : fault == "sign" ? -rate : rate);
      }
    });
  }
};

// Heats the fluid in proportion to the lapse, which it takes by either way that a source may.
struct FaultySource : FaultyRates {
  static constexpr const char* kind = "source";
  explicit FaultySource(const Host& host)
      : FaultyRates(host),
        target(host.stored_component(fault == "auxiliary" ? "eps"
                                     : fault == "parity"  ? "S"
                                                          : "tau")) {}

  void add_sources(const Tile& tile, const View& rates) const {
    const View D = tile.field("D"), adm = tile.adm(0);
    tile.for_each_pack([&](int i, int j, int k) {
      const View out = rates.at(i, j, k);
      const Pack alpha = adm.at(i, j + (fault == "reach" ? 1 : 0), k).get(FOLIA_ADM_ALPHA);
      const Pack term = 1e-3 * alpha * D.at(i, j, k).get(0);
      out.set(target, fault == "replace" ? term : out.get(target) + term);
    });
  }

  int target;
};

}  // namespace

extern "C" const FoliaPlugin* folia_plugin() {
  const char* kind = std::getenv("FAULTY_KIND");
  return kind != nullptr && kind == std::string_view("source") ? detail::describe<FaultySource>()
                                                               : detail::describe<FaultyBoundary>();
}
