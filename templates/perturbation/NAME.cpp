// Heats any fluid. A perturbation changes, in place, a row of what the initial data have given.
#include <folia/initial_row.hpp>
#include <folia/plugin.hpp>

using namespace folia;

struct Heat {
  static constexpr const char* name = "@NAME@";
  static constexpr const char* kind = "perturbation";
  static constexpr const char* help = "Raises a fluid's internal energy.";

  static Options options() {
    return {number("factor", "Multiplies eps.").at_least(1).by_default(1.01)};
  }

  explicit Heat(const Host& host) : factor(host.number("factor")) {
    if (!host.is_provided("eps")) throw std::runtime_error("the initial data hold no fluid");
  }

  void perturb(const InitialRow& row) const {
    const View eps = row.field("eps");
    for (int i = 0; i < row.cells(); i += lanes) eps.at(i).set(0, factor * eps.at(i).get(0));
  }

  double factor;
};

FOLIA_PLUGIN(Heat)
