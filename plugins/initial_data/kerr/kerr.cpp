// Initial data for one spinning black hole.
#include <cmath>
#include <optional>

#include "../grid_needs.hpp"
#include "../resolution.hpp"
#include "folia/plugin.hpp"
#include "kerr_slice.hpp"

namespace folia::kerr {
namespace {

class Kerr {
 public:
  static constexpr const char* name = "kerr";
  static constexpr const char* kind = "initial_data";
  static constexpr const char* help =
      "A Kerr black hole in puncture form, with a pre-collapsed lapse and no shift.";

  static Options options() {
    return {
        number("mass", "The hole's mass M.").unit("mass").above(0).by_default(1.0),
        vector3("spin", "J / M^2, of length below 1.").by_default_json("[0, 0, 0]"),
        vector3("position", "Where the puncture is.").unit("length").by_default_json("[0, 0, 0]")};
  }

  explicit Kerr(const Host& host)
      : mass_(host.number("mass")),
        spin_(host.vector3("spin")),
        position_(host.vector3("position")),
        least_radius_(host.spacing(host.levels() - 1) / 4) {
    if (dot(spin_, spin_) >= 1) throw OptionError("spin", "its length must be below 1");
    for (const Vec<int>& signs : host.symmetries())
      if (const std::optional<OptionError> error = asymmetry(signs)) throw OptionError(*error);
    layout::publish_holes(host, {{position_, mass_}}, false,
                          [&](const Vec<int>& signs) { return !asymmetry(signs); });
    check_hole_on_grid(host, position_, mass_ * (1 + std::sqrt(1 - dot(spin_, spin_))) / 4,
                       host.initial_spacing(position_));
  }

  void initial_data(const FoliaInitialRow& row) const {
    for (int cell = 0; cell < row.cells; ++cell) {
      const Vec<double> x{row.x[cell] - position_[0], row.y - position_[1], row.z - position_[2]};
      const SliceData data = slice_at(mass_, spin_, x, least_radius_);
      const View adm = View(row.adm).at(cell);
      adm.set(FOLIA_ADM_ALPHA, std::pow(determinant(data.gamma), -1.0 / 6));
      adm.set(FOLIA_ADM_GAMMA, data.gamma);
      adm.set(FOLIA_ADM_K, data.K);
    }
  }

 private:
  std::optional<OptionError> asymmetry(const Vec<int>& signs) const {
    const int handedness = signs[0] * signs[1] * signs[2];
    FOLIA_FOR(i) {
      if (signs[i] * position_[i] != position_[i])
        return OptionError("position", "grid.symmetry would put a second hole opposite this one");
      if (handedness * signs[i] * spin_[i] != spin_[i])
        return OptionError("spin", "a hole with this spin does not have the grid's symmetry");
    }
    return std::nullopt;
  }

  double mass_;
  Vec<double> spin_, position_;
  double least_radius_;  // keeps a cell that is centred on the puncture finite
};

}  // namespace
}  // namespace folia::kerr

FOLIA_PLUGIN(folia::kerr::Kerr)
