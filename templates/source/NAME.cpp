// A term in another plugin's equation: d/dt u = ... - rate u, for each component of a field.
#include <folia/plugin.hpp>

using namespace folia;

struct Decay {
  static constexpr const char* name = "@NAME@";
  static constexpr const char* kind = "source";
  static constexpr const char* help = "Makes a field decay exponentially.";

  static Options options() {
    return {text("field", "The evolved field that decays.").by_default("S"),
            number("rate", "The rate of the decay.").unit("rate").at_least(0).by_default(0.1)};
  }

  explicit Decay(const Host& host) : rate(host.number("rate")) {
    for (const StoredField& stored : host.stored_fields())
      if (stored.name == host.text("field") && stored.evolved()) field = stored;
    if (field.name.empty()) throw OptionError("field", "no plugin of this run evolves that field");
  }

  // Both views hold every stored component of the run. tile.adm(0) gives the metric.
  void add_sources(const Tile& tile, const View& rates) const {
    tile.for_each_pack([&](int i, int j, int k) {
      const View u = tile.own().at(i, j, k), out = rates.at(i, j, k);
      for (int c = field.first; c < field.first + field.components(); ++c)
        out.set(c, out.get(c) - rate * u.get(c));
    });
  }

  double rate;
  StoredField field;
};

FOLIA_PLUGIN(Decay)
