// The run's EOS plugin, called on many Packs at once.
#pragma once

#include <array>
#include <limits>
#include <optional>

#include "folia/host.hpp"
#include "folia/view.hpp"
#include "hot_matter.hpp"

namespace folia::hydro {

// The eps that asks an EOS for cold matter.
inline constexpr double coldest = -std::numeric_limits<double>::infinity();

template <int capacity>
struct EosPacks {
  std::array<Pack, capacity> rho, eps, press, sound_speed_squared;
};

class EquationOfState {
 public:
  explicit EquationOfState(EosService service, const std::optional<HotMatter>& hot = {})
      : service_(service), range_(service.density_range()), hot_(hot) {}

  // Null unless the EOS has a temperature and a composition.
  const HotMatter* hot() const { return hot_ ? &*hot_ : nullptr; }

  double lowest_density() const { return range_.lowest; }
  double highest_density() const { return range_.highest; }

  // The nearest density that the EOS accepts, even for the NaN that padding may hold.
  FOLIA_INLINE Pack in_range(Pack rho) const {
    return min(max(broadcast(range_.lowest), rho), range_.highest);
  }

  // Moves eps into its range, and sets the pressure and sound speed, of the first `count` Packs.
  template <int capacity>
  void evaluate(EosPacks<capacity>& packs, int count) const {
    const auto row = [](auto& array) { return reinterpret_cast<double*>(array.data()); };
    const FoliaEosRow cells{sizeof(FoliaEosRow), padded(count * lanes),
                            row(packs.rho),      row(packs.eps),
                            row(packs.press),    row(packs.sound_speed_squared)};
    static_assert(capacity * lanes % FOLIA_ROW_PADDING == 0);
    for (int n = count; n * lanes < cells.cells; ++n) {
      packs.rho[n] = packs.rho[count - 1];
      packs.eps[n] = packs.eps[count - 1];
    }
    service_.evaluate(cells);
  }

 private:
  EosService service_;
  DensityRange range_;
  std::optional<HotMatter> hot_;
};

}  // namespace folia::hydro
