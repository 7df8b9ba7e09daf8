#include "presets.hpp"

namespace folia::eos {
namespace {

Hybrid own_pieces(const Host& host) {
  for (const char* option : {"K", "gammas"})
    if (!host.has(option)) throw OptionError(option, "give a preset, or K, gammas and densities");
  const std::vector<double> gammas = host.numbers("gammas"), dividers = host.numbers("densities");
  if (gammas.empty() || gammas[0] <= 1)
    throw OptionError("gammas", "the first must exceed 1, or thin matter has infinite energy");
  if (dividers.size() + 1 != gammas.size())
    throw OptionError("densities", std::to_string(gammas.size()) + " gammas need " +
                                       std::to_string(gammas.size() - 1) + " dividing densities");
  for (std::size_t n = 1; n < dividers.size(); ++n)
    if (dividers[n] <= dividers[n - 1])
      throw OptionError("densities." + std::to_string(n), "must exceed the density before it");
  return {1, host.number("K"), gammas, dividers, host.number("thermal_gamma")};
}

Hybrid chosen_pieces(const Host& host) {
  if (!host.has("preset")) return own_pieces(host);
  for (const char* option : {"K", "gammas", "densities"})
    if (host.has(option)) throw OptionError(option, "give either this or a preset, not both");
  const std::string name = host.text("preset");
  return hybrid_of(*std::ranges::find(presets, name, &Preset::name), host.number("thermal_gamma"));
}

class PiecewisePolytrope : public Hybrid {
 public:
  static constexpr const char* name = "piecewise_polytrope";
  static constexpr const char* kind = "eos";
  static constexpr const char* help = "Cold polytropes joined end to end, with Gamma-law heat.";

  static Options options() {
    std::vector<std::string> names;
    names.reserve(presets.size());
    for (const Preset& preset : presets) names.emplace_back(preset.name);
    return {choice("preset", "A fit by Read et al. (2009), with their crust.", names),
            number("K", "Without a preset: the thinnest piece's constant, in code units.").above(0),
            number("gammas", "Without a preset: each piece's index, from thin to dense.")
                .above(0)
                .list(),
            number("densities", "Without a preset: the densities that divide the pieces.")
                .unit("density")
                .above(0)
                .list(),
            thermal_gamma_option()};
  }

  explicit PiecewisePolytrope(const Host& host) : Hybrid(chosen_pieces(host)) {}

  DensityRange density_range() const { return any_density; }
};

}  // namespace
}  // namespace folia::eos

FOLIA_PLUGIN(folia::eos::PiecewisePolytrope)
