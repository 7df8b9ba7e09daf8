// An equation of state with a temperature and a composition, over all of its ranges.
#include <cmath>
#include <limits>

#include "checks.hpp"
#include "folia/services.hpp"

namespace folia::verify {
namespace {

struct HotMatter {
  using Values = std::vector<double>;
  using Member = Values HotMatter::*;
  Values rho, Y_e, temperature, eps, press, sound_speed_squared, entropy;

  static constexpr std::array<Member, 7> members() {
    return {&HotMatter::rho,   &HotMatter::Y_e,     &HotMatter::temperature,        &HotMatter::eps,
            &HotMatter::press, &HotMatter::entropy, &HotMatter::sound_speed_squared};
  }
  std::size_t size() const { return rho.size(); }
  HotMatter cell(std::size_t n) const {
    HotMatter one;
    for (const Member member : members()) one.*member = {(this->*member)[n]};
    return one;
  }
  HotMatter with(Member member, double value) const {
    HotMatter changed = *this;
    (changed.*member).assign(size(), value);
    return changed;
  }
  std::string where(std::size_t n) const {
    return fmt::format("at rho = {:.4g}, T = {:.4g} and Y_e = {:.4g}", rho[n], temperature[n],
                       Y_e[n]);
  }
};

HotMatter evaluated(HotEosService eos, HotMatter matter, int given) {
  const int cells = static_cast<int>(matter.size());
  for (const HotMatter::Member member : HotMatter::members()) {
    HotMatter::Values& values = matter.*member;
    values.resize(padded(cells), values.empty() ? Block::unset : values.back());
  }
  eos.evaluate_hot({0, cells, given, matter.rho.data(), matter.Y_e.data(),
                    matter.temperature.data(), matter.eps.data(), matter.press.data(),
                    matter.sound_speed_squared.data(), matter.entropy.data()});
  for (const HotMatter::Member member : HotMatter::members()) (matter.*member).resize(cells);
  return matter;
}

bool is_near(double found, double expected, double scale = 0) {
  return std::abs(found - expected) <= 1e-9 * (std::abs(expected) + scale);
}

// Spread evenly by multiples of irrational numbers, within what stars and their debris reach.
HotMatter trial_states(HotEosService eos) {
  const FoliaHotEosRanges ranges = eos.ranges();
  for (const auto& [name, range] :
       {std::pair{"density", ranges.rho}, {"temperature", ranges.temperature}, {"Y_e", ranges.Y_e}})
    require(0 <= range[0] && range[0] < range[1], "its range of {} is {} to {}", name, range[0],
            range[1]);
  const auto logarithmic = [](const double* range, double least, double most, double share) {
    const double from = std::max(range[0], std::min(least, 1e-3 * range[1]));
    return from * std::pow(std::min(range[1], std::max(most, 1e3 * from)) / from, share);
  };
  HotMatter matter;
  for (int n = 1; n <= 203; ++n) {
    const auto share = [&](double prime) { return std::fmod(n * std::sqrt(prime), 1.0); };
    matter.rho.push_back(logarithmic(ranges.rho, 1e-13, 1e-2, share(2)));
    matter.temperature.push_back(logarithmic(ranges.temperature, 0.01, 100, share(3)));
    matter.Y_e.push_back(std::lerp(ranges.Y_e[0], ranges.Y_e[1], share(5)));
  }
  return evaluated(eos, matter, FOLIA_GIVEN_TEMPERATURE);
}

void check_hot_values(const HotMatter& matter) {
  for (std::size_t n = 0; n < matter.size(); ++n) {
    const double eps = matter.eps[n], press = matter.press[n];
    const double sound = matter.sound_speed_squared[n], entropy = matter.entropy[n];
    require(std::isfinite(eps + press + entropy) && eps > -1 && press >= 0,
            "{} it gives eps = {:.6g}, press = {:.6g} and entropy = {:.6g}", matter.where(n), eps,
            press, entropy);
    require(sound >= 0 && sound <= 1,
            "{} sound_speed_squared is {:.6g}, which is not between 0 and 1", matter.where(n),
            sound);
  }
}

// Cold, dense matter hides its temperature in the last digits, and several may fit a pressure. So
// the temperature that is found need only give the same value again.
void check_inverse(HotEosService eos, const HotMatter& matter, int given, HotMatter::Member member,
                   const char* name) {
  const auto from_guess = [&](double guess) {
    return evaluated(eos, matter.with(&HotMatter::temperature, guess), given);
  };
  const HotMatter found = from_guess(0), from_hot = from_guess(matter.temperature[0] * 30);
  const HotMatter again = evaluated(eos, found, FOLIA_GIVEN_TEMPERATURE);
  for (std::size_t n = 0; n < matter.size(); ++n) {
    const double value = (matter.*member)[n];
    const double scale = given == FOLIA_GIVEN_PRESSURE ? 0 : 1e-3;
    // A pressure below the coldest is outside the range, even if warmer matter has it.
    const bool moved = given == FOLIA_GIVEN_PRESSURE && found.press[n] != value &&
                       (found.temperature[n] == eos.ranges().temperature[0] ||
                        found.temperature[n] == eos.ranges().temperature[1]);
    require(moved || is_near((again.*member)[n], value, scale),
            "{} its {} is {:.9g}, but from that it finds T = {:.6g}, where it is {:.9g}",
            matter.where(n), name, value, found.temperature[n], (again.*member)[n]);
    require(is_near(found.press[n], again.press[n]),
            "{} the pressure is {:.9g} from the {}, but {:.9g} from the temperature",
            matter.where(n), found.press[n], name, again.press[n]);
    require(
        is_near(from_hot.press[n], found.press[n]) && is_near(from_hot.eps[n], found.eps[n], 1e-3),
        "{} the state with a given {} depends on the guess", matter.where(n), name);
    const HotMatter alone = evaluated(eos, matter.cell(n).with(&HotMatter::temperature, 0), given);
    require(alone.press[0] == found.press[n] && alone.temperature[0] == found.temperature[n],
            "{} the state depends on the place in the row", matter.where(n));
  }
}

void check_coldest(HotEosService eos, const HotMatter& matter) {
  const HotMatter floored = evaluated(
      eos, matter.with(&HotMatter::eps, -std::numeric_limits<double>::infinity()), FOLIA_GIVEN_EPS);
  const HotMatter coldest =
      evaluated(eos, matter.with(&HotMatter::temperature, 0), FOLIA_GIVEN_TEMPERATURE);
  const FoliaHotEosRanges ranges = eos.ranges();
  HotMatter::Values rho = matter.rho, Y_e(padded(int(rho.size())), Block::unset);
  rho.resize(Y_e.size(), rho.back());
  eos.beta_equilibrium(int(matter.size()), rho.data(), Y_e.data());
  for (std::size_t n = 0; n < matter.size(); ++n) {
    require(is_near(coldest.temperature[n], ranges.temperature[0]),
            "it moves T = 0 to {:.6g}, but its range starts at {:.6g}", coldest.temperature[n],
            ranges.temperature[0]);
    require(is_near(floored.eps[n], coldest.eps[n], 1e-3),
            "{} eps is {:.9g}, but it moves eps = -infinity to {:.9g}", coldest.where(n),
            coldest.eps[n], floored.eps[n]);
    require(ranges.Y_e[0] <= Y_e[n] && Y_e[n] <= ranges.Y_e[1],
            "at rho = {:.4g} beta-equilibrium has Y_e = {:.6g}, which is outside its range", rho[n],
            Y_e[n]);
  }
}

// The median, since a table's slopes are rough, and wrong at its phase transitions.
void check_hot_sound(HotEosService eos, const HotMatter& matter) {
  constexpr double step = 1e-5;
  HotMatter denser = matter;
  for (std::size_t n = 0; n < matter.size(); ++n) {
    denser.eps[n] += step * matter.press[n] / matter.rho[n];
    denser.rho[n] = std::min(matter.rho[n] * (1 + step), eos.ranges().rho[1]);
  }
  denser = evaluated(eos, denser, FOLIA_GIVEN_EPS);
  // Only where the enthalpy is large does a Newtonian sound speed show.
  for (const double least_enthalpy : {0.0, 1.2}) {
    std::vector<double> ratios;
    for (std::size_t n = 0; n < matter.size(); ++n) {
      const double enthalpy = 1 + matter.eps[n] + matter.press[n] / matter.rho[n];
      const double slope = (denser.press[n] - matter.press[n]) / (step * matter.rho[n] * enthalpy);
      if (enthalpy > least_enthalpy && slope > 0 && slope < 1)
        ratios.push_back(matter.sound_speed_squared[n] / slope);
    }
    if (ratios.empty()) continue;
    std::ranges::sort(ratios);
    const double median = ratios[ratios.size() / 2];
    require(std::abs(median - 1) <= 0.05,
            "sound_speed_squared is typically {:.3g} times what the pressure along an isentrope "
            "gives",
            median);
  }
}

}  // namespace

void check_hot_eos(const Subject& subject) {
  const FoliaHotEos calls = subject.library().interfaces().hot_eos.value_or(FoliaHotEos{});
  const HotEosService eos(&calls, subject.hosted->self());
  const HotMatter matter = trial_states(eos);
  check_hot_values(matter);
  check_inverse(eos, matter, FOLIA_GIVEN_EPS, &HotMatter::eps, "eps");
  check_inverse(eos, matter, FOLIA_GIVEN_ENTROPY, &HotMatter::entropy, "entropy");
  check_inverse(eos, matter, FOLIA_GIVEN_PRESSURE, &HotMatter::press, "pressure");
  check_coldest(eos, matter);
  check_hot_sound(eos, matter);
}

}  // namespace folia::verify
