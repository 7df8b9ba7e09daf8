#include "options/json_file.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <set>

#include "base/errors.hpp"
#include "options/syntax_error.hpp"
#include "options/text_file.hpp"
#include "options/words.hpp"

namespace folia::core {
namespace {

// A first pass that builds nothing, and refuses what the parser would accept in silence.
class JsonInspector : public nlohmann::json_sax<Json> {
 public:
  JsonInspector(std::string_view text, const std::string& source) : text_(text), source_(source) {}

  bool null() override { return enter_value(); }
  bool boolean(bool) override { return enter_value(); }
  bool number_integer(number_integer_t) override { return enter_value(); }
  bool number_unsigned(number_unsigned_t) override { return enter_value(); }
  bool number_float(number_float_t, const string_t&) override { return enter_value(); }
  bool string(string_t&) override { return enter_value(); }
  bool binary(binary_t&) override { return enter_value(); }
  bool start_object(std::size_t) override { return open(); }
  bool start_array(std::size_t) override { return open(); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    Container& object = open_.back();
    object.current = name;
    if (!object.keys.insert(name).second) refuse("this key is repeated; keep only one");
    if (object.keys.size() > most_keys)
      refuse(fmt::format("an object may have at most {} keys", most_keys));
    return true;
  }

  bool parse_error(std::size_t read, const std::string&, const Json::exception& error) override {
    throw BadInput(explain_syntax_error(text_, read - 1, error.what(), source_));
  }

 private:
  static constexpr std::size_t deepest = 32, most_keys = 1000, longest_list = 10000;

  struct Container {
    std::string current;  // a key or an index
    std::set<std::string> keys;
    std::size_t entries = 0;
  };

  bool enter_value() {
    if (open_.empty() || !open_.back().keys.empty()) return true;
    open_.back().current = std::to_string(open_.back().entries++);
    if (open_.back().entries > longest_list)
      refuse(fmt::format("a list may have at most {} entries", longest_list));
    return true;
  }
  bool open() {
    enter_value();
    if (open_.size() == deepest) refuse(fmt::format("nesting may be at most {} deep", deepest));
    open_.emplace_back();
    return true;
  }
  bool close() {
    open_.pop_back();
    return true;
  }
  [[noreturn]] void refuse(const std::string& cause) const {
    std::string path;
    for (const Container& container : open_) path.append(".").append(container.current);
    throw BadInput(fmt::format("{}: {}: {}.", source_, printable(path.substr(1)), cause));
  }

  std::string_view text_;
  const std::string& source_;
  std::vector<Container> open_;
};

}  // namespace

Json read_json_file(const std::filesystem::path& file) {
  return parse_json(read_small_file(file), printable(file.string(), 4096));
}

Json parse_json(std::string_view bytes, const std::string& source) {
  constexpr bool strict = true, with_exceptions = true, with_comments = true;
  const std::string text = decode_text(bytes, source);
  JsonInspector inspector(text, source);
  Json::sax_parse(text, &inspector, Json::input_format_t::json, strict, with_comments);
  return Json::parse(text, nullptr, with_exceptions, with_comments);
}

}  // namespace folia::core
