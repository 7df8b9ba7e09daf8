#include "rows.hpp"

namespace folia::eos {
namespace {

class IdealGas {
 public:
  static constexpr const char* name = "ideal_gas";
  static constexpr const char* kind = "eos";
  static constexpr const char* help = "The Gamma-law gas, p = (gamma - 1) rho eps.";

  static Options options() { return {number("gamma", "Adiabatic index.").above(1).required()}; }

  explicit IdealGas(const Host& host) : gamma_(host.number("gamma")) {}

  DensityRange density_range() const { return any_density; }

  void evaluate(const FoliaEosRow& row) const {
    evaluate_row(row, [gamma = gamma_](Pack, Pack eps) { return heated(State{}, eps, gamma); });
  }

 private:
  double gamma_;
};

}  // namespace
}  // namespace folia::eos

FOLIA_PLUGIN(folia::eos::IdealGas)
