// Each field leaves as a plane wave along the boundary's normal n: d/dt u = -v n^i d_i u.
#include <folia/boundary.hpp>
#include <folia/plugin.hpp>

using namespace folia;

struct PlaneWaves {
  static constexpr const char* name = "@NAME@";
  static constexpr const char* kind = "boundary";
  static constexpr const char* help = "Each field leaves along the normal, at its own speed.";

  static Options options() { return {}; }

  explicit PlaneWaves(const Host& host) : components(evolved_components(host)) {}

  // The tile lies in the layers beyond a face, an edge or a corner. It needs every evolved rate.
  void boundary(const Tile& tile, const FoliaInterior& interior, const View& rates) const {
    const BoundaryStencil stencil(tile, interior);
    const Vec<double> n{1.0 * stencil.outward(0), 1.0 * stencil.outward(1),
                        1.0 * stencil.outward(2)};
    const double scale = 1 / (tile.spacing() * std::sqrt(dot(n, n)));
    tile.for_each_pack([&](int i, int j, int k) {
      for (const EvolvedComponent& u : components) {
        const Vec<Pack> rise = stencil.differences(tile.own().at(i, j, k), u.number);
        const Pack slope = scale * (n[0] * rise[0] + n[1] * rise[1] + n[2] * rise[2]);
        rates.at(i, j, k).set(u.number, u.conserved ? Pack{} : -u.speed * slope);
      }
    });
  }

  std::vector<EvolvedComponent> components;
};

FOLIA_PLUGIN(PlaneWaves)
