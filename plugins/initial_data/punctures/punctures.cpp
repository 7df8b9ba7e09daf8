// Brill-Lindquist data: black holes at rest on a conformally flat slice.
#include <algorithm>

#include "folia/plugin.hpp"

namespace folia {
namespace {

class Punctures {
 public:
  static constexpr const char* name = "punctures";
  static constexpr const char* kind = "initial_data";
  static constexpr const char* help = "Black holes at rest and without spin (Brill-Lindquist).";
  static Options options() {
    return {object("holes", "The black holes, mirror images included.",
                   {number("mass", "Bare mass.").unit("mass").above(0).required(),
                    vector3("position", "Place of the puncture.")
                        .unit("length")
                        .by_default_json("[0, 0, 0]")})
                .list()
                .required()};
  }

  explicit Punctures(const Host& host) {
    for (int n = 0; n < host.count("holes"); ++n)
      holes_.push_back({host.number(path_of(n) + ".mass"), host.vector3(path_of(n) + ".position")});
    if (holes_.empty()) throw OptionError("holes", "at least one hole is needed");
    for (int n = 0; n < host.count("holes"); ++n) check_place(host, n);
  }

  void initial_data(const FoliaInitialRow& row) const {
    for (int i = 0; i < row.cells; ++i) {
      double psi = 1;
      for (const auto& [mass, centre] : holes_) {
        const Point offset{row.x[i] - centre[0], row.y - centre[1], row.z - centre[2]};
        // A cell may be centred on the puncture itself.
        psi += mass / (2 * std::max(std::sqrt(dot(offset, offset)), 1e-3 * mass));
      }
      const View adm = View(row.adm).at(i);
      adm.set(FOLIA_ADM_ALPHA, 1 / square(psi));
      FOLIA_FOR(a) adm.set(FOLIA_ADM_GAMMA + symmetric_index(a, a), square(square(psi)));
    }
  }

 private:
  struct Hole {
    double mass;
    Point centre;
    bool operator==(const Hole&) const = default;
  };

  static std::string path_of(int n) { return "holes." + std::to_string(n); }

  void check_place(const Host& host, int n) const {
    const Hole& hole = holes_[n];
    for (int a = 0; a < 3; ++a)
      if (std::abs(hole.centre[a]) >= host.extent(a))
        throw OptionError(path_of(n) + ".position", "it must lie inside grid.extent");
    for (const Vec<int>& signs : host.symmetries()) {
      Hole image = hole;
      for (int a = 0; a < 3; ++a) image.centre[a] *= signs[a];
      if (std::ranges::count(holes_, image) != std::ranges::count(holes_, hole))
        throw OptionError(path_of(n) + ".position",
                          "grid.symmetry needs a hole of the same mass at each mirror image of "
                          "this place; list them all, or choose less symmetry");
    }
  }

  std::vector<Hole> holes_;
};

}  // namespace
}  // namespace folia

FOLIA_PLUGIN(folia::Punctures)
