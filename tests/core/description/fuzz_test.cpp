// Seeded mutations of sound input. Each must be read or refused as BadInput, and nothing else.
#include <gtest/gtest.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <random>

#include "description/description.hpp"
#include "options/quantity.hpp"
#include "options/text_file.hpp"

namespace folia::core {
namespace {

class Mutator {
 public:
  std::size_t below(std::size_t limit) { return engine_() % limit; }
  template <class Words>
  std::string one_of(const Words& words) {
    return std::data(words)[below(std::size(words))];
  }

  std::string mutated(std::string text) {
    static const std::vector<std::string> tokens{
        "{",  "}",   "[",    "]",     ",", ":",  "\"",   "\\",       "//",   "/*", "*/", "\n",
        "\r", "-",   ".",    "e",     "d", "0",  "null", "1e999",    "NaN",  "“",  "”",  "[]",
        "{}", " km", "true", "\\u00", "³", "::", "\xFF", "\xFF\xFE", "\x1B", "=",  "#",  "\uFEFF"};
    for (std::size_t count = 1 + below(3); count > 0; --count) {
      const std::size_t at = below(text.size() + 1);
      switch (below(6)) {
        case 0:
          text.erase(at, below(8));
          break;
        case 1:
          text.replace(at, 1, 1, static_cast<char>(below(256)));
          break;
        case 2:
          text.insert(at, text.substr(below(text.size() + 1), below(40)));
          break;
        case 3:
          text = below(2) == 0 ? text.substr(0, at) : text.substr(at);
          break;
        default:
          text.replace(at, below(3), one_of(tokens));
      }
    }
    return text;
  }

 private:
  std::mt19937 engine_{2013};
};

// Counts both outcomes, so that a test can tell that it reached them.
struct Outcomes {
  int read = 0, refused = 0;

  template <class Attempt>
  void add(const std::string& input, const Attempt& attempt) {
    try {
      attempt();
      ++read;
    } catch (const BadInput& error) {
      ++refused;
      const std::string message = error.what();
      EXPECT_TRUE(message.size() > 10 && message.size() < 2000) << message;
      EXPECT_EQ(message.find('\x1B'), std::string::npos) << message;
    } catch (const std::exception& error) {
      ADD_FAILURE() << error.what() << " from " << testing::PrintToString(input);
    }
  }
};

const std::string fuzzed_file = FOLIA_SOURCE_DIR "/examples/collapse.json";

TEST(Fuzz, Files) {
  const std::string text = "// A star\n" + read_small_file(fuzzed_file);
  std::string utf16 = "\xFF\xFE";
  for (const char c : text) utf16 += {c, '\0'};
  Mutator mutator;
  Outcomes outcomes;
  for (int n = 0; n < 20000; ++n) {
    const std::string input = mutator.mutated(n % 8 == 0 ? utf16 : text);
    outcomes.add(input, [&] { parse_json(input, "file"); });
  }
  EXPECT_GT(std::min(outcomes.read, outcomes.refused), 500);
}

TEST(Fuzz, Quantities) {
  Mutator mutator;
  Outcomes outcomes;
  for (int n = 0; n < 10000; ++n) {
    const std::string input = mutator.mutated(mutator.one_of(std::array{"5e15 g/cm³", "-1.28e-3"}));
    outcomes.add(input, [&] { EXPECT_TRUE(std::isfinite(parse_quantity(input, "density"))); });
  }
  EXPECT_GT(std::min(outcomes.read, outcomes.refused), 500);
}

TEST(Fuzz, SettingsAreRefusedOrGiveARunThatRepeats) {
  const Json document = parse_json(
      R"({"grid": {"extent": 8, "spacing": 1, "refinement": [{"radii": [2]}]}, "time": {"end": 1},
          "initial_data": {"plugin": "tov", "central_density": 1e-3},
          "formulation": {"plugin": "ccz4"}})",
      "test");
  const std::vector<std::string> keys{"name",
                                      "plugin_path",
                                      "grid",
                                      "grid.extent",
                                      "grid.symmetry",
                                      "grid.refinement.0.radii.0",
                                      "grid.refinement[1]",
                                      "grid.refinement.0.from",
                                      "grid.refinement.0.center",
                                      "time.end",
                                      "time.wall_limit",
                                      "output",
                                      "output.fields.0",
                                      "checkpoint.enabled",
                                      "formulation",
                                      "formulation.plugin",
                                      "initial_data.polytrope",
                                      "analysis",
                                      "analysis.0",
                                      "damping"};
  const std::vector<std::string> values{"2",
                                        "-1e308",
                                        "7.1 ms",
                                        "12 h",
                                        "octant",
                                        "false",
                                        "null",
                                        "[]",
                                        "{}",
                                        "[1, 2, 3]",
                                        ".",
                                        "z4c",
                                        R"({"radii": [[1, 2, 3]]})",
                                        R"({"time": 1})",
                                        R"({"plugin": "constraints"})",
                                        R"({"names": ["rho"], "every": 1})"};
  Mutator mutator;
  Outcomes outcomes;
  for (int n = 0; n < 2500; ++n) {
    std::string setting = mutator.one_of(keys) + '=' + mutator.one_of(values);
    if (n % 2 == 0) setting = mutator.mutated(setting);
    if (setting.find('\0') != std::string::npos) continue;  // no argument holds one
    std::string first;
    outcomes.add(setting, [&] {
      first = make_description(document, "a.json", "/", parse_overrides({setting})).resolved_text;
    });
    if (first.empty()) continue;
    EXPECT_EQ(make_description(parse_json(first, "run"), "run.json", "/").resolved_text, first);
  }
  EXPECT_GT(std::min(outcomes.read, outcomes.refused), 100);
}

}  // namespace
}  // namespace folia::core
