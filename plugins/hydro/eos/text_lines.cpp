#include "text_lines.hpp"

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstring>
#include <fstream>
#include <optional>
#include <sstream>

namespace folia::eos {
namespace {

std::optional<double> parse_number(std::string word) {
  std::ranges::replace_if(
      word, [](char c) { return c == 'D' || c == 'd'; }, 'e');
  const char *first = word.data() + (word[0] == '+' ? 1 : 0), *last = word.data() + word.size();
  double value = 0;
  const auto [end, error] = std::from_chars(first, last, value);
  if (error != std::errc() || end != last || !std::isfinite(value)) return std::nullopt;
  return value;
}

// With every kind of line end turned into \n.
std::string plain_text(const std::string& file) {
  std::ifstream stream(file, std::ios::binary);
  if (!stream) throw std::runtime_error("cannot read " + file + ": " + std::strerror(errno));
  std::string text;
  for (char c = 0; stream.get(c);) {
    if (c == 0)
      throw std::runtime_error(file + " is binary or UTF-16; save it as ASCII or UTF-8 text");
    if (c != '\r' || stream.peek() != '\n') text += c == '\r' ? '\n' : c;
  }
  const std::string byte_order_mark = "\xEF\xBB\xBF";
  return text.starts_with(byte_order_mark) ? text.substr(byte_order_mark.size()) : text;
}

}  // namespace

std::vector<TextLine> read_lines(const std::string& file) {
  std::istringstream text(plain_text(file));
  std::vector<TextLine> lines;
  int line_number = 0;
  for (std::string content; std::getline(text, content);) {
    TextLine line{file + ", line " + std::to_string(++line_number), {}, {}};
    std::istringstream words(content.substr(0, content.find('#')));
    for (std::string word; line.stray.empty() && words >> word;) {
      if (const std::optional<double> number = parse_number(word))
        line.numbers.push_back(*number);
      else
        line.stray = word.substr(0, 40);
    }
    if (!line.numbers.empty() || !line.stray.empty()) lines.push_back(std::move(line));
  }
  return lines;
}

}  // namespace folia::eos
