// An EOS with a temperature and a composition, and the fields that the fluid has with one.
#pragma once

#include <array>

#include "folia/host.hpp"
#include "folia/view.hpp"

namespace folia::hydro {

// These follow the scheme's own stored components.
namespace hot_stored {
enum : int { D_Y_e, Y_e, temperature, count };
}

struct HotState {
  Pack rho, Y_e, temperature, eps, press, cs2, entropy;
};

class HotMatter {
 public:
  // `first` is the number of D_Y_e among the fluid's stored components.
  HotMatter(HotEosService service, int first);

  const HotEosService& service() const { return service_; }
  const FoliaHotEosRanges& ranges() const { return ranges_; }
  FOLIA_INLINE View fields(View cell) const { return cell.from(first_); }

  // The nearest state that the EOS accepts, even for the NaN that padding may hold.
  FOLIA_INLINE void move_into_range(HotState& state) const {
    const auto within = [](Pack value, const double* range) {
      return min(max(broadcast(range[0]), value), range[1]);
    };
    state.rho = within(state.rho, ranges_.rho);
    state.Y_e = within(state.Y_e, ranges_.Y_e);
  }
  // With a margin for the round-off of finding a temperature in degenerate matter.
  FOLIA_INLINE Mask is_coldest(const HotState& state) const {
    return state.temperature <= 1.001 * ranges_.temperature[0];
  }
  FOLIA_INLINE Mask is_hottest(const HotState& state) const {
    return state.temperature >= (1 - 1e-9) * ranges_.temperature[1];
  }
  Pack beta_equilibrium(Pack rho) const;

  // Whether matter that keeps the EOS's entropy obeys the first law.
  bool has_isentropes() const { return has_isentropes_; }
  // The label sigma of an isentrope is its entropy above this, and 0 for the coldest matter.
  double least_entropy() const { return least_entropy_; }

 private:
  void examine_entropy();

  HotEosService service_;
  FoliaHotEosRanges ranges_;
  int first_;
  bool has_isentropes_ = false;
  double least_entropy_ = 0;
};

// Gathers cells, so that one call of the EOS serves many. Only the chosen lanes reach the EOS, so
// no cell's result depends on the others in its Pack.
class HotEosQueue {
 public:
  // `given` is FOLIA_GIVEN_EPS or one of its kind. The states must be within the EOS's range.
  HotEosQueue(const HotMatter& matter, int given, bool with_entropy = false)
      : matter_(matter),
        given_(given),
        with_entropy_(with_entropy || given == FOLIA_GIVEN_ENTROPY) {}

  // The state is set by the next `flush` at the latest.
  void add(HotState& state, Mask chosen);
  void flush();

 private:
  static constexpr int capacity = 16 * FOLIA_ROW_PADDING;
  using Row = std::array<double, capacity>;

  alignas(64) Row rho_, Y_e_, temperature_, eps_, press_, cs2_, entropy_;
  std::array<HotState*, capacity> states_;
  std::array<int, capacity> lanes_;
  const HotMatter& matter_;
  int given_;
  bool with_entropy_;
  int count_ = 0;
};

// All lanes of one state.
inline HotState evaluated(const HotMatter& matter, HotState state, int given) {
  matter.move_into_range(state);
  HotEosQueue queue(matter, given, true);
  queue.add(state, ~Mask{});
  queue.flush();
  return state;
}

}  // namespace folia::hydro
