#include "folia/plugin.hpp"
using namespace folia;

struct PassiveScalar {
  static constexpr const char *name = "passive_scalar", *kind = "matter";
  static constexpr const char* help = "A dye that moves with the fluid, and starts as a ball.";
  static constexpr bool zero_is_vacuum = true;
  static Options options() {
    return {text("field", "The name of the dye's field.").by_default("dye"),
            number("radius", "The dye is 1 in this ball.").unit("length").above(0).required(),
            vector3("centre", "The ball's centre; the origin if absent.").unit("length")};
  }
  explicit PassiveScalar(const Host& host) : radius(host.number("radius")) {
    if (host.has("centre")) centre = host.vector3("centre");
    host.declare({.name = "D_" + host.text("field"), .kind = FOLIA_CONSERVED, .carried_by = "D"});
    host.declare({.name = host.text("field"), .kind = FOLIA_DERIVED});
  }
  void initialise(const Tile& tile, View own) const {
    tile.for_each_pack([&](int i, int j, int k) {
      Vec<Pack> x = tile.position(i, j, k);
      FOLIA_FOR(a) x[a] -= centre[a];
      own.at(i, j, k).set(0, select(dot(x, x) < radius * radius, broadcast(1), Pack{}));
    });
  }
  void derive(const Tile& tile, View out) const {
    tile.for_each_pack([&, density = tile.field("D")](int i, int j, int k) {
      const Pack D = density.at(i, j, k).get(0);
      out.at(i, j, k).set(0, select(D > 0.0, tile.own().at(i, j, k).get(0) / D, Pack{}));
    });
  }
  bool rates(const Tile&, const FoliaMatterRates&) const { return false; }
  bool stress_energy(const Tile&, View) const { return false; }
  void complete(const Batch&) const {}

  double radius;
  Vec<double> centre{};
};
FOLIA_PLUGIN(PassiveScalar)
