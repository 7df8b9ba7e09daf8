#include "options/quantity.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "base/errors.hpp"
#include "folia/units.hpp"
#include "options/words.hpp"

namespace folia::core {
namespace {

struct UnitOfMeasure {
  std::string_view kind;
  double in_code_units;
  std::vector<std::string_view> spellings;  // the usual one first
};

const std::vector<UnitOfMeasure>& unit_table() {
  using namespace units;
  const std::initializer_list<std::string_view> M_sun{"M_sun", "Msun", "M☉", "M⊙"};
  static const std::vector<UnitOfMeasure> table{
      {"length", kilometre, {"km"}},
      {"length", metre, {"m"}},
      {"length", 1e-2 * metre, {"cm"}},
      {"time", millisecond, {"ms"}},
      {"time", second, {"s"}},
      {"time", 1e-6 * second, {"us", "\u00B5s", "\u03BCs"}},
      {"mass", 1, M_sun},
      {"mass", kilogram, {"kg"}},
      {"mass", 1e-3 * kilogram, {"g"}},
      {"length", 1, M_sun},
      {"time", 1, M_sun},
      {"density", gram_per_cm3, {"g/cm^3", "g cm^-3", "g/cc"}},
      {"density", kilogram_per_m3, {"kg/m^3", "kg m^-3"}},
      {"pressure", dyn_per_cm2, {"dyn/cm^2", "dyn cm^-2", "dyne/cm^2", "erg/cm^3", "erg cm^-3"}},
      {"pressure", pascal, {"Pa"}},
      {"pressure", mev_per_fm3, {"MeV/fm^3", "MeV fm^-3"}},
      {"rate", 1e3 / second, {"1/ms", "/ms", "ms^-1", "kHz"}},
      {"rate", 1 / second, {"1/s", "/s", "s^-1", "Hz"}},
      {"rate", 1e-3 / metre, {"1/km", "/km", "km^-1"}},
      {wall_clock_kind, 60, {"min", "minute", "minutes"}},
      {wall_clock_kind, 1, {"s", "sec", "second", "seconds"}},
      {wall_clock_kind, 3600, {"h", "hr", "hour", "hours"}},
      {wall_clock_kind, 86400, {"d", "day", "days"}}};
  return table;
}

// Letter case stays, since "M" is not "m".
std::string bare_unit(std::string_view unit) {
  std::string text(unit);
  for (const char* ignored : {" ", "\u00A0", "^", "*", "·"}) text = replaced(text, ignored, "");
  for (const auto& [raised, plain] : {std::pair{"¹", "1"}, {"²", "2"}, {"³", "3"}, {"⁻", "-"}})
    text = replaced(text, raised, plain);
  return text;
}

double unit_factor(const std::string& unit, std::string_view kind) {
  if (kind.empty())
    throw BadInput(fmt::format("must be a plain number, without \"{}\".", printable(unit)));
  const std::string bare = bare_unit(unit);
  std::string_view other_kind;
  for (const UnitOfMeasure& known : unit_table())
    for (const std::string_view spelling : known.spellings) {
      if (bare_unit(spelling) != bare) continue;
      if (known.kind == kind) return known.in_code_units;
      if (other_kind.empty()) other_kind = known.kind;
    }
  const std::vector<std::string> units = units_of(kind);
  const std::string cause =
      other_kind.empty()
          ? fmt::format("unknown unit \"{}\"{}", printable(unit), did_you_mean(unit, units))
          : fmt::format("\"{}\" is a unit of {}, but a {} is needed.", unit, other_kind, kind);
  throw BadInput(fmt::format("{} Use {}, or a plain number in {}.", cause, listed(units, "or"),
                             kind == wall_clock_kind ? "seconds" : "units of G = c = M_sun = 1"));
}

// Refuses what follows a number if it is really the rest of that number.
void refuse_foreign_notation(std::string_view rest) {
  const auto next_is_one_of = [&](std::string_view set) {
    return rest.size() > 1 && set.find(rest[1]) != std::string_view::npos;
  };
  if (rest.starts_with(',') && next_is_one_of("0123456789"))
    throw BadInput("a number takes a decimal point, and no decimal comma or thousands separator.");
  if ((rest.starts_with('d') || rest.starts_with('D')) && next_is_one_of("0123456789+-"))
    throw BadInput("write the exponent with e, not with Fortran's d.");
  if (rest.starts_with(':'))
    throw BadInput("write one number and its unit, such as \"90 min\", not a clock time.");
}

}  // namespace

double parse_quantity(std::string_view text, std::string_view kind) {
  const std::string plain = replaced(trimmed(text), "\u2212", "-");
  const char* const end = plain.data() + plain.size();
  const bool plus = plain.starts_with('+') && !plain.starts_with("+-");
  double number = 0;
  const auto [stop, error] = std::from_chars(plain.data() + (plus ? 1 : 0), end, number);
  if (error == std::errc::invalid_argument) throw BadInput("is not a number.");
  if (error != std::errc()) throw BadInput("is too large or too small for double precision.");
  if (!std::isfinite(number)) throw BadInput("must be a finite number, not NaN or infinity.");

  const std::string_view rest(stop, end);
  refuse_foreign_notation(rest);
  const std::string unit = trimmed(rest);
  if (unit.empty()) return number;
  const double converted = number * unit_factor(unit, kind);
  if (!std::isfinite(converted) || (converted == 0 && number != 0))
    throw BadInput("is too large or too small for double precision.");
  return converted;
}

std::vector<std::string> units_of(std::string_view kind) {
  std::vector<std::string> units;
  for (const UnitOfMeasure& unit : unit_table())
    if (unit.kind == kind) units.emplace_back(unit.spellings.front());
  return units;
}

}  // namespace folia::core
