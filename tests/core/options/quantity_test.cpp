#include "options/quantity.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cmath>

#include "base/errors.hpp"

namespace folia::core {
namespace {

struct KnownUnit {
  std::string name, kind;
  double per_code_unit;
};

// From M_sun = 1.476625 km = 4.925491 us = 1.98841e30 kg, and a density of 6.17583e17 g/cm^3.
constexpr double code_pascals = 6.17583e20 * 8.987551787e16;
const std::vector<KnownUnit> known_units{{"km", "length", 1.476625},
                                         {"m", "length", 1476.625},
                                         {"cm", "length", 147662.5},
                                         {"s", "time", 4.925491e-6},
                                         {"ms", "time", 4.925491e-3},
                                         {"us", "time", 4.925491},
                                         {"kg", "mass", 1.98841e30},
                                         {"g", "mass", 1.98841e33},
                                         {"g/cm^3", "density", 6.17583e17},
                                         {"kg/m^3", "density", 6.17583e20},
                                         {"Pa", "pressure", code_pascals},
                                         {"dyn/cm^2", "pressure", 10 * code_pascals},
                                         {"MeV/fm^3", "pressure", code_pascals / 1.602177e32},
                                         {"kHz", "rate", 1 / 4.925491e-3},
                                         {"/s", "rate", 1 / 4.925491e-6},
                                         {"/km", "rate", 1 / 1.476625},
                                         {"min", wall_clock_kind, 1 / 60.0},
                                         {"h", wall_clock_kind, 1 / 3600.0},
                                         {"d", wall_clock_kind, 1 / 86400.0}};

int random_below(int limit) { return *rc::gen::resize(100, rc::gen::inRange(0, limit)); }
const KnownUnit& random_unit() { return known_units[random_below(int(known_units.size()))]; }
double random_number() {
  return (random_below(2'000'000) - 999'999.5) * std::pow(10.0, random_below(80) - 40);
}
const char* random_space() { return std::array{"", " ", "  ", "\u00A0"}[random_below(4)]; }

TEST(Quantity, APlainNumberRoundTripsExactly) {
  EXPECT_TRUE(rc::check([] {
    const double number = random_number();
    const std::string text = fmt::format("{}{}{}", random_space(), number, random_space());
    RC_ASSERT(parse_quantity(text, random_unit().kind) == number);
  }));
}

TEST(Quantity, EveryUnitHasItsPublishedSize) {
  EXPECT_TRUE(rc::check([] {
    const double number = random_number();
    for (const KnownUnit& unit : known_units) {
      const std::string text =
          fmt::format("{}{}{}", number * unit.per_code_unit, random_space(), unit.name);
      RC_ASSERT(std::abs(parse_quantity(text, unit.kind) / number - 1) < 1e-6);
    }
  }));
}

TEST(Quantity, AUnitOfAnotherKindIsRefused) {
  EXPECT_TRUE(rc::check([] {
    const KnownUnit &unit = random_unit(), &other = random_unit();
    RC_PRE(unit.kind != other.kind && !(unit.name == "s" && other.kind == wall_clock_kind));
    const std::string text = fmt::format("{} {}", random_number(), unit.name);
    RC_ASSERT_THROWS_AS(parse_quantity(text, other.kind), BadInput);
    RC_ASSERT_THROWS_AS(parse_quantity(text, ""), BadInput);
  }));
}

TEST(Quantity, WhatCouldBeMisreadIsRefused) {
  for (const char* text :
       {"", "ms", "7,1", "1,000 ms", "1 000", "1.2.3", "1d3", "0x10", "1e", "nan", "inf", "1e999",
        "1e308 s", "--1", "+-1", "1 M", "1 Ms", "1 ms 2", "1/2"})
    EXPECT_THROW(parse_quantity(text, "time"), BadInput) << text;
}

}  // namespace
}  // namespace folia::core
