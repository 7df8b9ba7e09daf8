// Thermodynamic consistency of an equation of state, cold and hot, over its range of density.
#include <cmath>
#include <limits>

#include "checks.hpp"
#include "folia/error.hpp"

namespace folia::verify {
namespace {

using Column = std::vector<double>;

struct Matter {
  Column rho, eps, press{}, sound_speed_squared{};
};

Matter evaluated(const Subject& subject, Matter matter, bool with_sound = true) {
  const int cells = static_cast<int>(matter.rho.size());
  for (Column* input : {&matter.rho, &matter.eps}) input->resize(padded(cells), input->back());
  for (Column* result : {&matter.press, &matter.sound_speed_squared})
    result->assign(padded(cells), Block::unset);
  const FoliaEosRow row{
      sizeof(FoliaEosRow), cells,
      matter.rho.data(),   matter.eps.data(),
      matter.press.data(), with_sound ? matter.sound_speed_squared.data() : nullptr};
  detail::throw_if(subject.library()
                       .interfaces()
                       .eos.value_or(FoliaEos{})
                       .evaluate(subject.hosted->self(), &row));
  for (Column* column : {&matter.rho, &matter.eps, &matter.press, &matter.sound_speed_squared})
    column->resize(cells);
  return matter;
}

// From an atmosphere to beyond the centre of any star, as far as the range allows.
Column trial_densities(const Subject& subject) {
  double lowest = 0, highest = 0;
  detail::throw_if(subject.library()
                       .interfaces()
                       .eos.value_or(FoliaEos{})
                       .density_range(subject.hosted->self(), &lowest, &highest));
  require(0 <= lowest && lowest < highest, "its range of density is {} to {}", lowest, highest);
  const double from = std::max(lowest, std::min(1e-13, 1e-3 * highest));
  const double to = std::min(highest, std::max(1e-2, 1e3 * from));
  Column rho(61);
  for (std::size_t n = 0; n < rho.size(); ++n)
    rho[n] = from * std::pow(to / from, (double(n) + 0.5) / double(rho.size()));
  return rho;
}

// Compresses by a small fraction at constant entropy, or along the cold curve.
Matter compressed(const Subject& subject, Matter matter, double fraction, bool cold) {
  for (std::size_t n = 0; n < matter.rho.size(); ++n) {
    matter.eps[n] = cold ? -std::numeric_limits<double>::infinity()
                         : matter.eps[n] + fraction * matter.press[n] / matter.rho[n];
    matter.rho[n] *= 1 + fraction;
  }
  return evaluated(subject, matter);
}

void check_states(const Subject& subject, const Matter& matter, bool cold) {
  // Fits to nuclear matter turn acausal not far above this density.
  constexpr double causal_up_to = 1e-3, step = 1e-5, tolerance = 1e-2;
  const Matter again = evaluated(subject, matter, false);
  const Matter above = compressed(subject, matter, step, cold);
  const Matter below = compressed(subject, matter, -step, cold);
  for (std::size_t n = 0; n < matter.rho.size(); ++n) {
    const double rho = matter.rho[n], eps = matter.eps[n], press = matter.press[n];
    const double sound = matter.sound_speed_squared[n], enthalpy = 1 + eps + press / rho;
    const std::string where =
        fmt::format("for {} matter at rho = {:.4g}", cold ? "cold" : "hot", rho);
    require(std::isfinite(eps + press + sound) && eps > -1 && enthalpy > 0,
            "{} it gives eps = {:.6g}, press = {:.6g} and sound_speed_squared = {:.6g}", where, eps,
            press, sound);
    require(sound >= 0 && (sound <= 1 || rho > causal_up_to),
            "{} sound_speed_squared is {:.6g}, which is not between 0 and 1", where, sound);
    require(std::abs(again.press[n] - press) <= 1e-9 * std::abs(press),
            "{} the pressure is {:.9g}, but {:.9g} when the eps that it returned is given back",
            where, press, again.press[n]);
    const Matter alone = evaluated(subject, {{rho}, {eps}}, false);
    require(alone.press[0] == again.press[n], "{} the pressure depends on the place in the row",
            where);

    const double slope = (above.press[n] - below.press[n]) / (2 * step * rho * enthalpy);
    // A hot table's slopes are too rough for this; check_hot_eos has a test that fits them.
    const bool rough = !cold && subject.library().interfaces().hot_eos;
    require(rough || std::abs(slope - sound) <= tolerance * sound + 1e-14,
            "{} sound_speed_squared is {:.6g}, but the pressure along an isentrope gives {:.6g}",
            where, sound, slope);
    const double work = (above.eps[n] - below.eps[n]) / (2 * step);
    require(!cold || std::abs(work - press / rho) <=
                         tolerance * std::abs(press / rho) + 1e-9 * std::abs(eps),
            "{} the first law fails: rho d eps / d rho is {:.6g}, but press / rho is {:.6g}", where,
            work, press / rho);
  }
}

}  // namespace

void check_eos(const Subject& subject) {
  const Column rho = trial_densities(subject);
  Matter matter =
      evaluated(subject, {rho, Column(rho.size(), -std::numeric_limits<double>::infinity())});
  check_states(subject, matter, true);
  for (double& eps : matter.eps) eps += 0.05;
  check_states(subject, evaluated(subject, matter), false);
}

}  // namespace folia::verify
