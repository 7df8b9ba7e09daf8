#include "options/resolver.hpp"

#include <fmt/core.h>

#include <climits>
#include <cmath>

#include "options/key_path.hpp"
#include "options/option_text.hpp"
#include "options/provenance.hpp"
#include "options/quantity.hpp"
#include "options/words.hpp"

namespace folia::core {
namespace {

bool has_flag(const Option& option, unsigned flag) { return (option.flags & flag) != 0; }

bool is_broken_json(const Json& given) {
  return given.is_string() && given.get_ref<const std::string&>().find_first_of("[{") == 0;
}

BadSetting wrong_value(const std::string& key, const Json& given, const std::string& allowed) {
  const char* hint = is_broken_json(given) ? " This was read as text: it is in quotes, or it is "
                                             "not valid JSON (a shell removes unprotected quotes)."
                                           : "";
  return {key, fmt::format("must be {}.{}", allowed, hint)};
}

bool is_in_range(const Option& option, double number) {
  return !(has_flag(option, FOLIA_AT_LEAST) && number < option.minimum) &&
         !(has_flag(option, FOLIA_ABOVE) && number <= option.minimum) &&
         !(has_flag(option, FOLIA_AT_MOST) && number > option.maximum) &&
         !(has_flag(option, FOLIA_BELOW) && number >= option.maximum);
}

double checked_number(const Option& option, const Json& given, const std::string& key) {
  const std::string allowed = allowed_entry(option);
  if ((!given.is_number() && !given.is_string()) || is_broken_json(given))
    throw wrong_value(key, given, allowed);
  double number = 0;
  try {
    number = given.is_number() ? given.get<double>()
                               : parse_quantity(given.get<std::string>(), option.unit_kind);
  } catch (const BadInput& error) {
    throw BadSetting(key, fmt::format("{} Allowed: {}.", error.what(), allowed));
  }
  const bool whole = option.type == FOLIA_INTEGER;
  if (!std::isfinite(number) || !is_in_range(option, number) ||
      (whole && number != std::floor(number))) {
    const bool converted = given.is_string() && !option.unit_kind.empty();
    throw BadSetting(
        key, fmt::format("must be {}{}. {}", allowed,
                         converted ? fmt::format(", but comes to {:g}", number) : "", option.help));
  }
  if (whole && std::abs(number) > INT_MAX)
    throw BadSetting(key, fmt::format("must lie between -{0} and {0}.", INT_MAX));
  return number;
}

bool checked_boolean(const Json& given, const std::string& key) {
  if (given.is_boolean()) return given.get<bool>();
  for (const bool truth : {true, false})
    if (given.is_string() && same_word(given.get<std::string>(), truth ? "true" : "false"))
      return truth;
  throw wrong_value(key, given, "true or false");
}

std::string checked_choice(const Option& option, const Json& given, const std::string& key) {
  if (!given.is_string() && !given.is_number())
    throw wrong_value(key, given, allowed_entry(option));
  const std::string word =
      given.is_string() ? given.get<std::string>() : fmt::format("{}", given.get<double>());
  for (const std::string& choice : option.choices)
    if (choice == word) return choice;
  for (const std::string& choice : option.choices)
    if (same_word(choice, word)) return choice;
  throw BadSetting(
      key, fmt::format("must be {}{}", allowed_entry(option), did_you_mean(word, option.choices)));
}

void refuse_unknown_keys(const Json& object, const std::vector<std::string>& known,
                         const std::string& key, const std::string& owner) {
  for (const auto& member : object.items()) {
    const std::string& name = member.key();
    const auto declared = std::ranges::find_if(
        known, [&](const std::string& candidate) { return same_key(candidate, name); });
    if (declared == known.end())
      throw BadSetting(join_key(key, name),
                       fmt::format("unknown key{} {} takes {}.", did_you_mean(name, known), owner,
                                   known.empty() ? "none" : listed(known, "and")));
    if (*declared != name && object.contains(*declared))
      throw BadSetting(join_key(key, name),
                       fmt::format("this key is repeated as \"{}\"; keep only one.", *declared));
  }
}

}  // namespace

Json Resolver::members(const Options& options, const Json& object, const std::string& key,
                       const std::string& owner, const std::vector<std::string>& other_keys) const {
  std::vector<std::string> known = option_names(options);
  known.insert(known.end(), other_keys.begin(), other_keys.end());
  refuse_unknown_keys(object, known, key, owner);

  Json result = Json::object();
  for (const Option& option : options) {
    const std::string path = join_key(key, option.name);
    const Json* given = find_member(object, option.name);
    // A null in a file is refused, since that is how many programs write NaN.
    if (given != nullptr && !(given->is_null() && provenance_.override_of(path) != nullptr))
      result[option.name] = value(option, *given, path);
    else if (!option.default_json.empty())
      result[option.name] = value(option, parse_json(option.default_json, "default"), path);
    else if (has_flag(option, FOLIA_REQUIRED))
      throw BadSetting(path,
                       fmt::format("is missing; give {}. {}", allowed_value(option), option.help));
  }
  return result;
}

Json Resolver::value(const Option& option, const Json& given, const std::string& key) const {
  if (!has_flag(option, FOLIA_LIST)) return entry(option, given, key);
  const bool wordy = option.type == FOLIA_TEXT || option.type == FOLIA_PATH;
  if (wordy && given.is_string() && !is_broken_json(given))
    return value(option, Json::array({given}), key);
  if (!given.is_array()) throw wrong_value(key, given, allowed_value(option));
  Json result = Json::array();
  for (std::size_t n = 0; n < given.size(); ++n)
    result.push_back(entry(option, given[n], join_key(key, n)));
  values_.by_key[key].count = given.size();
  return result;
}

Json Resolver::entry(const Option& option, const Json& given, const std::string& key) const {
  OptionValue& stored = values_.by_key[key];
  switch (option.type) {
    case FOLIA_NUMBER:
      return stored.number = checked_number(option, given, key);
    case FOLIA_INTEGER:
      return static_cast<int>(stored.number = checked_number(option, given, key));
    case FOLIA_BOOLEAN:
      stored.number = checked_boolean(given, key) ? 1 : 0;
      return stored.number != 0;
    case FOLIA_TEXT:
      return stored.text = text(option, given, key);
    case FOLIA_CHOICE:
      return stored.text = checked_choice(option, given, key);
    case FOLIA_PATH:
      return stored.text = provenance_.locate(key, text(option, given, key)).string();
    case FOLIA_VECTOR:
      stored.count = 3;
      return vector(option, given, key);
    default:
      if (!given.is_object())
        throw wrong_value(key, given,
                          "an object with the keys " + listed(option_names(option.members), "and"));
      return members(option.members, given, key, "The object " + key);
  }
}

Json Resolver::vector(const Option& option, const Json& given, const std::string& key) const {
  const bool one_for_all = has_flag(option, FOLIA_ONE_FOR_ALL);
  if (given.is_array() ? given.size() != 3 : !one_for_all)
    throw wrong_value(key, given,
                      allowed_entry(option) + (given.size() > 3 ? ", with no decimal comma" : ""));
  Json result = Json::array();
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const std::string part = join_key(key, axis);
    result.push_back(values_.by_key[part].number = given.is_array()
                                                       ? checked_number(option, given[axis], part)
                                                       : checked_number(option, given, key));
  }
  return one_for_all && result[0] == result[1] && result[1] == result[2] ? result[0] : result;
}

std::string Resolver::text(const Option& option, const Json& given, const std::string& key) const {
  if (!given.is_string()) {
    // --set name=1.10 means those four characters.
    const Override* change = provenance_.override_of(key);
    if (given.is_primitive() && change != nullptr && key_covers(key, change->key))
      return change->value;
    throw wrong_value(key, given, allowed_entry(option) + " in quotes");
  }
  std::string words = given.get<std::string>();
  if (std::ranges::any_of(words, [](unsigned char c) { return c < ' '; }))
    throw BadSetting(key, "may not hold control characters. A backslash starts an escape in JSON.");
  if (option.type == FOLIA_PATH && words.empty()) throw BadSetting(key, "a path may not be empty.");
  return words;
}

Json resolve_declared(const Option& option, const std::string& json) {
  const Provenance nowhere;
  OptionValues unused;
  return Resolver(nowhere, unused).value(option, parse_json(json, "JSON"), option.name);
}

}  // namespace folia::core
