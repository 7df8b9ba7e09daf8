#include "folia/math.hpp"
#include "rows.hpp"

namespace folia::eos {
namespace {

class Polytrope {
 public:
  static constexpr const char* name = "polytrope";
  static constexpr const char* kind = "eos";
  static constexpr const char* help = "Matter that shocks cannot heat, p = K rho^gamma.";

  static Options options() {
    return {number("K", "Polytropic constant, in code units.").above(0).required(),
            number("gamma", "Adiabatic index.").above(1).required()};
  }

  explicit Polytrope(const Host& host) : K_(host.number("K")), gamma_(host.number("gamma")) {}

  DensityRange density_range() const { return any_density; }

  void evaluate(const FoliaEosRow& row) const {
    evaluate_row(row, [K = K_, gamma = gamma_, index = 1 / (gamma_ - 1)](Pack rho, Pack) {
      const Pack press_per_rho = K * (gamma == 2 ? rho : fast_pow(rho, broadcast(gamma - 1)));
      return State{index * press_per_rho, press_per_rho, gamma * press_per_rho};
    });
  }

 private:
  double K_, gamma_;
};

}  // namespace
}  // namespace folia::eos

FOLIA_PLUGIN(folia::eos::Polytrope)
