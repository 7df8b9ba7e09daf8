#include "options/key_path.hpp"

#include <algorithm>
#include <charconv>
#include <nlohmann/json.hpp>

#include "options/words.hpp"

namespace folia::core {

std::string join_key(const std::string& parent, const std::string& name) {
  return parent.empty() ? name : parent + '.' + name;
}

std::string join_key(const std::string& parent, std::size_t index) {
  return join_key(parent, std::to_string(index));
}

std::vector<std::string> split_key(std::string_view key) {
  std::vector<std::string> parts(1);
  for (const char c : trimmed(key)) {
    if (c == '.' || c == '[')
      parts.emplace_back();
    else if (c != ']')
      parts.back() += c;
  }
  return parts;
}

std::optional<std::size_t> as_index(std::string_view part) {
  std::size_t index = 0;
  std::from_chars(part.data(), part.data() + part.size(), index);
  return std::to_string(index) == part ? std::optional(index) : std::nullopt;
}

bool key_covers(std::string_view outer, std::string_view inner) {
  const std::vector<std::string> start = split_key(outer), whole = split_key(inner);
  return start.size() <= whole.size() &&
         std::equal(start.begin(), start.end(), whole.begin(), same_key);
}

std::string spelling_in(const Json& object, const std::string& name) {
  if (object.contains(name)) return name;
  for (const auto& member : object.items())
    if (same_key(member.key(), name)) return member.key();
  return name;
}

const Json* find_member(const Json& object, const std::string& name) {
  if (!object.is_object()) return nullptr;
  const auto found = object.find(spelling_in(object, name));
  return found == object.end() ? nullptr : &*found;
}

const Json* find_key(const Json& document, std::string_view key) {
  const Json* value = &document;
  for (const std::string& part : split_key(key)) {
    const std::optional<std::size_t> index = as_index(part);
    const bool entry = value->is_array() && index && *index < value->size();
    value = entry ? &(*value)[*index] : find_member(*value, part);
    if (value == nullptr) break;
  }
  return value;
}

std::string quoted_value(const Json& value) {
  return printable(value.dump(-1, ' ', false, Json::error_handler_t::replace));
}

}  // namespace folia::core
