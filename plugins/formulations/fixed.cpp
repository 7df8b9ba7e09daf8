// The Cowling approximation: the ADM variables keep their initial values.
#include "folia/plugin.hpp"
#include "lapse_minimum.hpp"

namespace folia {
namespace {

class Fixed : public LapseMinimum {
 public:
  static constexpr const char* name = "fixed";
  static constexpr const char* kind = "formulation";
  static constexpr const char* help = "A spacetime frozen at its initial data.";
  static Options options() { return {}; }

  explicit Fixed(const Host& host) : LapseMinimum(host) {
    host.declare({.name = "alpha", .asymptote = 1, .speed = 0});
    host.declare({.name = "beta", .tensor = FOLIA_VECTOR_FIELD, .speed = 0});
    host.declare({.name = "gamma", .tensor = FOLIA_SYMMETRIC_FIELD, .asymptote = 1, .speed = 0});
    host.declare({.name = "K", .tensor = FOLIA_SYMMETRIC_FIELD, .speed = 0});
    if (host.damping()) host.info("a fixed spacetime has no damping, so that role is ignored");
  }

  void initialise(const Tile& tile, const View& own) const {
    const View adm = tile.adm(0);
    tile.for_each_pack([&](int i, int j, int k) { copy(adm.at(i, j, k), own.at(i, j, k)); });
  }

  void rates(const Tile& tile, const View& out) const {
    tile.for_each_pack([&](int i, int j, int k) {
      for (int c = 0; c < stored; ++c) out.at(i, j, k).set(c, Pack{});
    });
  }

  void complete(const Batch& /*batch*/) const {}

  void to_adm(const Batch& batch, const View& adm) const {
    const View own = batch.own();
    for (int i = 0; i < batch.cells(); i += lanes) {
      copy(own.at(i), adm.at(i));
      adm.at(i).set(FOLIA_ADM_SQRT_GAMMA,
                    sqrt(determinant(own.at(i).get_symmetric(FOLIA_ADM_GAMMA))));
    }
  }

 private:
  static constexpr int stored = FOLIA_ADM_SQRT_GAMMA;

  static void copy(const View& from, const View& to) {
    for (int c = 0; c < stored; ++c) to.set(c, from.get(c));
  }
};

}  // namespace
}  // namespace folia

FOLIA_PLUGIN(folia::Fixed)
