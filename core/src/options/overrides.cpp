#include "options/overrides.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/errors.hpp"
#include "options/key_path.hpp"
#include "options/words.hpp"

namespace folia::core {
namespace {

Json json_or_text(const std::string& value) {
  try {
    return parse_json(value, "");
  } catch (const BadInput&) {
    return value;
  }
}

}  // namespace

std::vector<Override> parse_overrides(const std::vector<std::string>& arguments) {
  std::vector<Override> overrides;
  for (const std::string& argument : arguments) {
    const std::size_t equals = argument.find('=');
    if (equals == std::string::npos)
      throw BadInput(fmt::format("--set {}: write KEY.PATH=VALUE, as in --set time.end=100.",
                                 printable(argument)));
    overrides.push_back({trimmed(argument.substr(0, equals)), argument.substr(equals + 1)});
  }
  return overrides;
}

void apply_override(Json& document, const Override& change) {
  const auto refusal = [&](const std::string& cause) {
    return BadInput(fmt::format("{} {}={}: {}.", change.origin, printable(change.key),
                                printable(change.value), cause));
  };
  const std::vector<std::string> parts = split_key(change.key);
  if (parts.size() > 32) throw refusal("a key's path may have at most 32 parts");
  Json value = json_or_text(change.value);
  Json* place = &document;
  std::string walked;
  for (const std::string& part : parts) {
    if (part.empty()) throw refusal("a part of the key's path is empty");
    const std::optional<std::size_t> index = as_index(part);
    const bool removing = value.is_null() && &part == &parts.back();
    if (place->is_null()) *place = index ? Json::array() : Json::object();
    if (place->is_array()) {
      if (!index || *index + (removing ? 1 : 0) > place->size() || *index > place->size())
        throw refusal(fmt::format("{} is a list of length {}, numbered from 0; \"{}\" is not in it",
                                  printable(walked), place->size(), printable(part)));
      if (removing) return place->erase(*index);
      place = &(*place)[*index];
    } else if (place->is_object()) {
      // A key that is not there stays as null, so that a misspelt one is still noticed.
      if (removing && place->erase(spelling_in(*place, part)) > 0) return;
      place = &(*place)[spelling_in(*place, part)];
    } else {
      throw refusal(fmt::format("{} is {}, which has no parts; set it as a whole",
                                printable(walked), quoted_value(*place)));
    }
    walked = join_key(walked, part);
  }
  *place = std::move(value);
}

}  // namespace folia::core
