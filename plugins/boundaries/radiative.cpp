#include "folia/plugin.hpp"
#include "sommerfeld.hpp"

namespace folia {
namespace {

class Radiative {
 public:
  static constexpr const char* name = "radiative";
  static constexpr const char* kind = "boundary";
  static constexpr const char* help = "Each field leaves as a spherical wave, at its own speed.";
  static Options options() { return {}; }

  explicit Radiative(const Host& host) : components_(evolved_components(host)) {}

  void boundary(const Tile& tile, const FoliaInterior& interior, const View& rates) const {
    write_sommerfeld_rates(components_, tile, BoundaryStencil(tile, interior), rates);
  }

 private:
  std::vector<EvolvedComponent> components_;
};

}  // namespace
}  // namespace folia

FOLIA_PLUGIN(folia::Radiative)
