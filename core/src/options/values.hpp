// Every validated value of a run description, by the path of its key.
#pragma once

#include <map>
#include <optional>
#include <string>

namespace folia::core {

// See FoliaValue. Objects, lists and vectors have one too.
struct OptionValue {
  double number = 0;
  std::string text{};
  std::size_t count = 0;
};

struct OptionValues {
  std::map<std::string, OptionValue> by_key;

  bool has(const std::string& key) const { return by_key.contains(key); }
  double number(const std::string& key) const { return by_key.at(key).number; }
  std::optional<double> number_if_given(const std::string& key) const {
    return has(key) ? std::optional(number(key)) : std::nullopt;
  }
  // These two are empty for a key that is absent.
  std::string text(const std::string& key) const { return has(key) ? by_key.at(key).text : ""; }
  std::size_t count(const std::string& key) const { return has(key) ? by_key.at(key).count : 0; }
};

}  // namespace folia::core
